"""Games that are played for their payoffs, and what else users' games declare to the searches."""

import json
import math
import random
from dataclasses import dataclass, field
from fractions import Fraction

import pytest
from helpers import long, shared

from plyground.clients.cli.figures.tree_picture import picture
from plyground.clients.cli.figures.tree_text import outline
from plyground.clients.cli.figures.tree_words import TreeWords
from plyground.clients.cli.trees import show_tree
from plyground.engine import Engine
from plyground.engine.players.analysis import Task
from plyground.engine.players.budget import Budget
from plyground.engine.players.game_player import GamePlayer
from plyground.engine.players.traces.game_tree import TreePlayer
from plyground.games import CHANCE, Game, OptionError, load_game, notes
from plyground.games.errors import RulesError
from plyground.games.ordinary.samples import random_roll

EITHER_WAY = pytest.mark.parametrize("may_compile", [False, long(True)])


@pytest.fixture(autouse=True)
def told(monkeypatch):
    monkeypatch.setattr(notes, "told", set())
    return notes.told


class Tree(Game):
    """Tuples take turns, a dict has chance's odds, and a list or a number is the payoffs."""

    name, objective = "tree", "payoff"

    def __init__(self, tree, players=2, has_chance=False, objective="payoff"):
        self.tree, self.players = tree, players
        self.has_chance, self.objective = has_chance, objective

    def _at(self, path):
        node, turns = self.tree, 0
        for move in path:
            turns += isinstance(node, tuple)
            node = node[move]
        return node, turns % self.players

    def start(self):
        return ()

    def to_move(self, path):
        return CHANCE if isinstance(self._at(path)[0], dict) else self._at(path)[1]

    def turn_holder(self, path):
        return self._at(path)[1]

    def odds(self, path, roll):
        return roll

    def legal_moves(self, path):
        node = self._at(path)[0]
        return (
            list(range(len(node)) if isinstance(node, tuple) else node)
            if (isinstance(node, tuple | dict))
            else []
        )

    def play(self, path, move):
        return (*path, move)

    def payoffs(self, path):
        node = self._at(path)[0]
        return node if isinstance(node, list) else [node, -node][: self.players]


TEXTBOOK = ((3, 12, 8), (2, 4, 6), (14, 5, 2))


def solved(game, algorithm=None, position=None, may_compile=False):
    player = GamePlayer(game, algorithm, may_compile=may_compile)
    found = player.think(Task(game.start() if position is None else position, Budget()))
    assert found.exact
    return found.move, found.score


@pytest.mark.parametrize("algorithm", [None, "minimax", "maxn", "paranoid", "mcts"])
def test_the_textbooks_tree(algorithm, told):
    assert solved(Tree(TEXTBOOK), algorithm) == (0, 3)
    assert not told


@pytest.mark.parametrize("algorithm", [None, "mcts"])
def test_fractions_and_payoffs_that_cancel_out(algorithm):
    thirds = Tree(({2: Fraction(1, 2), 1: -9}, -3), 2, True)
    assert solved(thirds, algorithm) == (0, pytest.approx(-8 / 3, rel=1e-15))
    cancelling = Tree((0, {1: 6e17, 2: 3e-7, 3: -2e17}), 1, True)
    assert solved(cancelling, algorithm) == (1, pytest.approx(1e-7, rel=1e-15, abs=0))


def test_a_finished_game_is_worth_its_payoff():
    assert solved(Tree((4.5, 1)), position=(0,)) == (None, -4.5)


@pytest.mark.parametrize("payoff", [math.inf, 1e250])
def test_a_payoff_that_has_no_mean_is_an_error(payoff):
    with pytest.raises(RulesError, match="of a size below 1e200"):
        solved(Tree((1, payoff)))


@dataclass
class Lock(Game):
    """The seats take turns at ten digits. Only nines, which no random game finds, pay both."""

    name, objective = "lock", "payoff"

    def start(self):
        return 0, 0

    def to_move(self, position):
        return position[0] % 2

    def legal_moves(self, position):
        return list(range(10)) if position[0] == position[1] < 8 else []

    def play(self, position, digit):
        return position[0] + 1, position[1] + (digit == 9)

    def payoffs(self, position):
        return [1e9 + 0.5, 1e9] if position[1] == 8 else [2.0, 3.0]


@EITHER_WAY
@pytest.mark.parametrize("algorithm", [None, "alphabeta", "minimax"])
def test_a_sum_that_only_a_pruned_branch_breaks_leads_to_maxn(algorithm, may_compile, told):
    assert solved(Lock(), algorithm, may_compile=may_compile) == (9, 1e9 + 0.5)
    assert ["maxn is used in its place" in note for note in told] == [True] * bool(algorithm)


def test_what_one_of_two_can_be_sure_of_is_not_the_value_without_a_constant_sum():
    player = GamePlayer(Tree((([5, 5], [0, 1]), [1, 1])), "paranoid", may_compile=False)
    found = player.think(Task((), Budget()))
    assert (found.move, found.score, found.exact) == (1, 1, False)


def test_an_algorithm_for_two_does_not_fit_one():
    with pytest.raises(OptionError, match="expectimax"):
        GamePlayer(Tree((1, 2), 1), "alphabeta")


@pytest.mark.parametrize(
    ("tree", "is_noted"), [((1, 10, -1), True), ((2, -1), True), ((7, 0, -7), False)]
)
def test_sizes_that_do_not_count_are_noted(tree, is_noted, told):
    assert solved(Tree(tree, objective="win")) == (0, 1)
    assert ['objective = "payoff"' in note for note in told] == [True] * is_noted


def test_an_evaluation_is_in_payoffs(told):
    engine = Engine(Tree(TEXTBOOK), evaluate=lambda _, path, __: 1e6 / (1 + path[0]), compile=False)
    found = engine.analyze((), depth=1)
    assert (found.move, found.score, found.exact) == (0, 1e6, False)
    assert not told


class Throws(Game):
    """Throw a coin for 1 or 2 points, up to 30 times, or stop. A multiple of 7 pays nothing."""

    name, players, has_chance = "throws", 1, True

    def start(self):
        return 1, 30, False

    def to_move(self, position):
        return CHANCE if position[2] else 0

    def legal_moves(self, position):
        return [1, 2] if position[1] else []

    def play(self, position, move):
        points, left, is_thrown = position
        if is_thrown:
            return points + move, left - 1, False
        return points, left * (move == 1), move == 1

    def payoffs(self, position):
        return [position[0] * (position[0] % 7 > 0)]


@EITHER_WAY
def test_a_position_that_is_reached_in_many_ways_is_worked_out_once(may_compile):
    values = [Fraction(points * (points % 7 > 0)) for points in range(70)]
    paid = values[:]
    for _ in range(12):
        values = [max(paid[at], sum(values[at + 1 : at + 3]) / 2) for at in range(70)]
    found = GamePlayer(Throws(), may_compile=may_compile).think(Task((1, 12, False), Budget()))
    assert (found.score, found.exact) == (values[1], True)
    assert found.nodes < 2**12


class Dawdle(Game):
    """Wait, or take one of three steps to a prize."""

    name, players = "dawdle", 1

    def start(self):
        return 0

    def to_move(self, position):
        return 0

    def legal_moves(self, position):
        return [0, 1] if position < 3 else []

    def play(self, position, move):
        return position + move

    def payoffs(self, position):
        return [5]


def test_endless_play_that_is_cut_off_is_another_sum():
    class Truce(Dawdle):
        """Seat 0 ends the game, or lets seat 1 choose between ending it and going on for ever."""

        players, objective = 2, "payoff"

        def to_move(self, position):
            return position % 2

        def legal_moves(self, position):
            return {0: [10, 1], 1: [19, 1], 2: [0]}.get(position, [])

        def payoffs(self, position):
            return [-5, -5] if position == 10 else [-6, -4]

    assert not GamePlayer(Truce(), may_compile=False).think(Task(0, Budget())).exact


def test_of_equal_moves_the_one_that_makes_progress_is_played():
    player = GamePlayer(Dawdle(), evaluate=lambda *_: 0.0, may_compile=False)
    results = [player.think(Task(position, Budget())) for position in (2, 1, 0, 1, 2)]
    assert {(found.move, found.score, found.exact) for found in results} == {(1, 5, False)}


@pytest.mark.long
@pytest.mark.parametrize(
    ("algorithm", "limit"), [(None, {"nodes": 20}), (None, {"depth": 2}), ("mcts", {"depth": 1})]
)
def test_2048_without_an_evaluation_beats_random_moves(algorithm, limit):
    game = load_game(f"{shared('games/g2048.py')}:size=3")
    engine = Engine(game, algorithm=algorithm)

    def score(seed, choose):
        luck, at = random.Random(seed), game.start()
        while legal := game.legal_moves(at):
            is_roll = game.to_move(at) == CHANCE
            at = game.play(at, random_roll(game, at, luck) if is_roll else choose(at, legal, luck))
        return at.score

    searched = sum(score(s, lambda at, *_: engine.analyze(at, **limit).move) for s in range(8))
    assert searched > 2 * sum(score(s, lambda _, legal, luck: luck.choice(legal)) for s in range(8))


def drawn(game, algorithm, capsys):
    tree = TreePlayer(game, algorithm, None, []).tree(game.start(), Budget())
    show_tree(tree, {"pv": []}, None, True)
    assert picture(TreeWords(tree))
    return json.loads(capsys.readouterr().out)["tree"], "\n".join(outline(TreeWords(tree)))


def test_the_drawn_tree_has_the_textbooks_cuts(capsys):
    root, text = drawn(Tree(TEXTBOOK), None, capsys)
    replies = [(n["kind"], n["value"], n["bound"], n["skipped"]) for n in root["children"]]
    assert replies == [
        ("min", 3, "exact", []),
        ("min", 2, "upper", ["1", "2"]),
        ("min", 2, "exact", []),
    ]
    assert "cut off (2 ≤ α): 1 2" in text  # noqa: RUF001


@pytest.mark.parametrize("algorithm", ["maxn", "mcts"])
def test_a_drawn_tree_has_each_seats_payoff(algorithm, capsys):
    game = Tree((([1e-7, 2, 6], [4, 1, 0]), [-2.5, 0, 10**9]), 3)
    root, text = drawn(game, algorithm, capsys)
    assert root["payoffs"] == [1e-7, 2, 6]
    assert "= 1e-07" in text if algorithm == "mcts" else "(-2.5, 0, 1000000000)" in text


def test_a_drawn_tree_changes_to_maxn_too():
    tree = TreePlayer(Lock(), None, None, []).tree((7, 7), Budget())
    assert (tree.algorithm, tree.found.score) == ("maxn", 1e9)


class Flip(Game):
    """Turn a number round, which leaves 0.0 as it is, or give up."""

    name, players, draw_by_repetition = "flip", 1, 2

    def start(self):
        return 0.0, 0

    def to_move(self, position):
        return 0

    def legal_moves(self, position):
        return [] if position[1] else [0, 1]

    def play(self, position, move):
        return -position[0], move

    def payoffs(self, position):
        return [-1]


@EITHER_WAY
def test_both_zeros_are_one_position(may_compile):
    player = GamePlayer(Flip(), may_compile=may_compile)
    found = player.think(Task((0.0, 0), Budget(depth=1)))
    assert (found.score, found.exact, player.is_compiled) == (0, True, may_compile)


@dataclass(frozen=True)
class Counted:
    is_over: int
    turns: int = field(compare=False)


class Waiting(Flip):
    def start(self):
        return Counted(0, 0)

    def legal_moves(self, position):
        return [] if position.is_over else [0, 1]

    def play(self, position, move):
        return Counted(move, position.turns + 1)


def test_a_repetition_goes_by_the_positions_own_equality(told):
    assert solved(Waiting(), may_compile=True) == (0, 0)
    assert ["Counted's ==" in note for note in told] == [True]


def test_a_text_that_leaves_out_part_of_a_position_proves_nothing_false():
    class Lossy(Tree):
        def format_position(self, path):
            return str(len(path))

    lost, won = (((-1,),),), (((1,),),)
    assert solved(Lossy(((lost,), (won,)), objective="win")) == (1, 1)


class Large(Flip):
    draw_by_repetition = None

    def __init__(self, cells, moves):
        self.cells, self.moves = cells, moves

    def start(self):
        return (0,) * self.cells, 0

    def legal_moves(self, position):
        return [] if position[1] else range(self.moves)

    def play(self, position, move):
        return position[0], 1 + move


def test_too_many_cells_run_as_python(told):
    assert solved(Large(100_000, 2), may_compile=True) == (0, -1)
    assert ["100001 cells; keep it to 4096" in note for note in told] == [True]


@pytest.mark.parametrize("may_compile", [False, True])
def test_too_many_moves_are_refused(may_compile):
    with pytest.raises(RulesError, match=r"line \d+: a position may have up to 10000 moves"):
        solved(Large(1, 10**6), may_compile=may_compile)
