"""`solve`, where the search alone has no proof, and where nothing has one."""

import functools
import math
import runpy
import signal
import subprocess
from dataclasses import dataclass
from fractions import Fraction

import pytest
from helpers import COMMAND, child_process, cli, cli_json, long, shared
from own_games import Sticks

from plyground.engine import Engine
from plyground.engine.players import game_solver
from plyground.engine.players.analysis import Task
from plyground.engine.players.budget import Budget
from plyground.engine.players.enumerator import Enumerator
from plyground.games import CHANCE, Game, load_game

CORRIDOR = """
from plyground.engine.players.analysis import Task
from plyground.engine.players.budget import Budget
from plyground.engine.players.enumerator import Enumerator
from plyground.games import Game

class Corridor(Game):
    \"""Seat 0 walks to and fro, and wins at cell 3. Seat 1 only waits.\"""
    {member}
    def start(self): return 0, 0
    def to_move(self, p): return p[1]
    def legal_moves(self, p): return [] if p[0] == {goal} else [0] if p[1] else [1, -1][: 1 + (p[0] > 0)]
    def play(self, p, step): return p[0] + step, 1 - p[1]
    def payoffs(self, p): return [1, -1]
"""  # noqa: E501


@pytest.fixture
def corridor(tmp_path):
    def write(member="", goal=3):
        (file := tmp_path / "corridor.py").write_text(CORRIDOR.format(member=member, goal=goal))
        return file

    return write


@pytest.fixture(autouse=True)
def _short_turns(monkeypatch):
    monkeypatch.setattr(game_solver, "_FIRST_TURN_SECONDS", 0.02)


def solved(game, position=None, **options):
    return Engine(game, compile=False).solve(position or game.start(), **options)


@pytest.mark.parametrize(("sticks", "value"), [(400, -1), (2002, 1), long(100_000, -1)])
def test_a_line_deeper_than_the_search_is_proved(sticks, value):
    found = solved(Sticks(), (sticks, 0))
    assert (found.score, found.exact, sum(found.pv)) == (value, True, sticks)
    assert len(found.pv) == sticks // 2 if value < 0 else found.move == sticks % 4


@pytest.mark.long
def test_moves_that_have_repeated_can_spoil_a_win(corridor):
    file = corridor("draw_by_repetition = 3")
    once, twice = "1 0 1 0 -1 0", "1 0 1 0 -1 0 -1 0"
    values = [cli_json("solve", file, "--no-compile", "--moves", m)[0] for m in (once, twice)]
    assert [(found["value"], found["optimal"]) for found in values] == [(1, True), (0, True)]
    assert "repetition" in cli("solve", file, "--moves", f"{twice} 1 0", status=2).stderr


def test_giving_up_shows_no_value_and_says_why(corridor):
    endless = "solve", corridor(goal=-1), "--no-compile"
    (found,) = cli_json(*endless, "--time", "100ms")
    assert (found["value"], found["optimal"], found["reason"]) == (None, False, "the time ran out")
    row = cli(*endless, "--memory", 1).stdout.splitlines()[1]
    assert row.split()[1] == "unknown"
    assert "depth of 124 plies, and the memory limit of 1 MiB" in row


def test_a_named_algorithm_works_alone_and_a_note_says_why_it_gives_up(corridor, caplog):
    game = runpy.run_path(str(corridor(goal=200)))["Corridor"]()
    assert not Engine(game, algorithm="alphabeta", compile=False).solve(game.start()).exact
    assert "depth of 124 plies" in caplog.text
    assert (solved(game).score, len(solved(game).pv)) == (1, 399)


def test_a_loss_to_all_the_others_together_is_no_value(caplog):
    assert not solved(Sticks(players=3), (300, 0)).exact
    assert "maxn" in caplog.text


@pytest.mark.long
def test_ctrl_c_ends_an_enumeration(corridor):
    command = [*COMMAND, "solve", corridor(goal=-1), "--no-compile"]
    with child_process(command, stdout=subprocess.PIPE) as process:
        process.stdout.readline()
        with pytest.raises(subprocess.TimeoutExpired):
            process.wait(3)
        process.send_signal(signal.SIGINT)
    assert process.returncode == 130


@dataclass
class OwnPig(Game):
    goal: int
    objective: str = "win"
    has_chance = True

    def start(self):
        return (0, 0), 0, 0, False

    def to_move(self, position):
        return CHANCE if position[3] else position[2]

    def turn_holder(self, position):
        return position[2]

    def legal_moves(self, position):
        scores, total, seat, is_rolling = position
        if scores[seat] + total >= self.goal:
            return []
        return [1, 2, 3, 4, 5, 6] if is_rolling else ["hold", "roll"]

    def play(self, position, move):
        scores, total, seat, _ = position
        if move == "hold":
            scores = tuple(score + total * (own == seat) for own, score in enumerate(scores))
        if move in ("hold", 1):
            return scores, 0, 1 - seat, False
        return scores, total + (move != "roll" and move), seat, move == "roll"

    def payoffs(self, position):
        return [1 - position[2], position[2]]


@pytest.mark.parametrize("goal", [8, long(18)])
def test_a_users_pig_has_the_value_of_ours(goal):
    ours = load_game(f"pig:goal={goal}")
    chance = solved(ours).score
    assert solved(OwnPig(goal)).score == pytest.approx(2 * chance - 1, abs=1e-10)
    assert solved(OwnPig(goal, "payoff")).score == pytest.approx(chance, abs=1e-10)


class Hand(Game):
    """Its moves come in the order of a set, which depends on how the set was built."""

    players = 1

    def start(self):
        return frozenset(), 0

    def to_move(self, position):
        return 0

    def legal_moves(self, position):
        hand, played = position
        return (
            [] if played else list(hand) if len(hand) == 2 else [c for c in (0, 8) if c not in hand]
        )

    def play(self, position, card):
        hand, _ = position
        return (hand, card + 1) if len(hand) == 2 else (frozenset([*hand, card]), 0)

    def payoffs(self, position):
        return [position[1]]


def test_each_position_of_a_game_for_one_is_worked_out_once():
    enumerator = Enumerator(game := Hand(), Task(game.start(), Budget()), 1)
    enumerator.work(math.inf)
    assert (enumerator.proof.score, enumerator.proof.pv[-1], enumerator.positions) == (9, 8, 6)


@pytest.mark.long
def test_small_2048_has_the_value_of_plain_expectimax():
    game = runpy.run_path(str(file := shared("games/g2048.py")))["G2048"](size=2)

    @functools.cache
    def value(position):
        if not (legal := game.legal_moves(position)):
            return Fraction(game.payoffs(position)[0])
        values = [value(game.play(position, move)) for move in legal]
        if game.to_move(position) != CHANCE:
            return max(values)
        odds = [game.odds(position, roll) for roll in legal]
        return sum(map(Fraction.__mul__, values, odds)) / sum(odds)

    (found,) = cli_json("solve", f"{file}:size=2")
    assert (found["value"], found["optimal"]) == (pytest.approx(value(game.start()), 1e-12), True)


@pytest.mark.long
@pytest.mark.parametrize(
    ("name", "position", "value", "first"),
    [
        ("margin", "(0,0)", 10, "2"),
        ("gamble", "(0,0)", 4.5, "2"),
        ("repeating", "(0,4,0)", 0, "-1"),
        ("sticks20", "(400,0)", -1, "1"),
    ],
)
def test_what_the_last_release_got_wrong(name, position, value, first):
    (found,) = cli_json("solve", shared(f"faults/games/{name}.py"), "--position", position)
    assert (found["value"], found["optimal"], found["moves"][0]) == (value, True, first)


class OneByOne(Sticks):
    def legal_moves(self, position):
        return [1] if position[0] else []


class InLists(OneByOne):
    def play(self, position, move):
        return list(super().play(position, move))


def test_positions_that_cannot_be_listed_are_left_to_the_search(caplog):
    assert solved(InLists(), [7, 0]).score == 1
    assert not solved(InLists(), [600, 0]).exact
    assert "not hashable" in caplog.text


class Brittle(OneByOne):
    def play(self, position, move):
        return super().play(position, move) if position[0] != 20 else 1 // 0


def test_an_exception_that_only_enumeration_meets_is_the_users_own(caplog):
    with pytest.raises(ZeroDivisionError):
        solved(Brittle(), (600, 0))
    assert "play fails" in caplog.text
