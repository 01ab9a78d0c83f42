"""Users' classes: compiled by themselves, and never with another answer than Python's."""

import dataclasses

import own_games
import pytest
from helpers import ROOT, long, random_game, shared
from kalah import Kalah
from own_games import Domineering, Hanoi, Lock, Race, Sticks

from plyground.engine import Engine, solve
from plyground.engine.players.leaf_count import LeafCounter
from plyground.games import CHANCE, Game, notes
from plyground.games.errors import PositionError, RulesError
from plyground.games.users.files import open_game


def example(name):
    return open_game(str(ROOT / "examples" / "games" / f"{name}.py"))


def is_compiled(engine):
    return engine._player.is_compiled


@pytest.fixture
def told(monkeypatch):
    monkeypatch.setattr(notes, "told", set())
    return notes.told


@pytest.mark.parametrize(
    ("make", "algorithm", "depth"),
    [
        (Kalah, None, 5),
        (Domineering, None, 3),
        (lambda: open_game(str(shared("games/connect4.py"))), None, 5),
        (lambda: example("breakthrough"), None, 3),
        long(lambda: example("hex"), None, 2),
        long(lambda: example("dots_and_boxes"), None, 3),
        long(lambda: example("gomoku"), None, 3),
        long(Kalah, "minimax", 3),
        long(Race, None, 3),
        long(lambda: Race(players=3), None, 3),
        long(lambda: Sticks(players=3), "paranoid", 6),
        long(lambda: Sticks(players=3), "maxn", 6),
    ],
)
def test_compiled_and_uncompiled_search_the_very_same_tree(make, algorithm, depth, told):
    game = make()
    fast, slow = (Engine(game, algorithm=algorithm, compile=how) for how in (True, False))
    count = LeafCounter(game)
    for position in random_game(game, 77)[::4]:
        one, other = (engine.analyze(position, depth=depth) for engine in (fast, slow))
        assert dataclasses.replace(one, seconds=0) == dataclasses.replace(other, seconds=0)
        assert count(position, 2) == LeafCounter(game, may_compile=False)(position, 2)
    refusals = {note for note in told if "several sizes" not in note}
    assert (is_compiled(fast), count.is_compiled, is_compiled(slow), refusals) == (
        True,
        True,
        False,
        set(),
    )


class Overflowing(Lock):
    def opened(self, number):
        return (number * 2**62 * 3 + 4) % 11


class Huge(Lock):
    def opened(self, number):
        return (number + 10) ** 77 % 11


class Wider(Lock):
    def opened(self, number):
        return number + (1 << 63) + 7


@pytest.mark.parametrize(
    ("cls", "stays_compiled"), [(Overflowing, True), (Wider, True), (Huge, False)]
)
def test_a_number_that_outgrows_64_bits_deep_in_a_search_is_noticed(cls, stays_compiled, told):
    game = cls()
    position, engine = game.after("0 3 1 4"), Engine(game)
    engine.analyze(game.start(), depth=2)
    assert is_compiled(engine)
    found, expected = engine.solve(position), Engine(game, compile=False).solve(position)
    assert (found.score, found.exact, found.pv) == (1, True, expected.pv)
    assert is_compiled(engine) == stays_compiled == (not told)
    line = cls.opened.__code__.co_firstlineno + 1
    assert all(f"line {line}: a number here outgrows 64 bits" in remark for remark in told)


class OutOfRange(Lock):
    def opened(self, number):
        return (1, 2, 3)[number + 9]


class Endless(Lock):
    def opened(self, number):
        while number != 0:
            number = number % 3 + 1
        return number


@pytest.mark.parametrize("threads", [1, 2])
def test_an_exception_deep_in_a_compiled_search_is_the_users_own(threads):
    engine = Engine(game := OutOfRange(), threads=threads)
    with pytest.raises(IndexError) as raised:
        engine.solve(game.start())
    assert raised.traceback[-1].name == "opened"
    assert engine.solve(game.after("1")).score == -1
    assert is_compiled(engine)


def test_a_loop_that_never_ends_is_told_with_its_line_and_position():
    line = Endless.opened.__code__.co_firstlineno + 1
    with pytest.raises(RulesError, match=rf"line {line}: this loop does not end(?s:.*)\(8,8,1\)"):
        Engine(Endless()).solve((0, 0, 1))


def test_a_position_unlike_any_in_play_is_searched_rightly():
    game = Kalah()
    position = game.start()._replace(seeds=(*game.start().seeds[:13], 2**70), mover=1)
    assert (
        Engine(game).analyze(position, depth=1).score
        == Engine(game, compile=False).analyze(position, depth=1).score
    )


WEIGHT = [0.25]


class Tuned(Sticks):
    def evaluate(self, position, seat):
        return WEIGHT[0] * self.factor * (1 if position[1] == seat else -1)


def test_constants_that_are_changed_between_searches_count(monkeypatch):
    game = Tuned()
    game.factor, engine = 1, Engine(game)
    scores = [engine.analyze(game.start(), depth=2).score]
    game.factor = 2
    scores.append(engine.analyze(game.start(), depth=2).score)
    WEIGHT[0] = 0.125
    scores.append(engine.analyze(game.start(), depth=2).score)
    WEIGHT[0] = 0.25
    assert (scores, is_compiled(engine)) == ([0.25, 0.5, 0.25], True)


class Counting(Sticks):
    calls = 0

    def play(self, position, move):
        self.calls += 1
        return super().play(position, move)


class Texts(Sticks):
    def start(self):
        return frozenset(range(5)), 0

    def legal_moves(self, position):
        return sorted(position[0])

    def play(self, position, move):
        return position[0] - {move}, 1 - position[1]


@pytest.mark.parametrize(
    ("game", "line", "words"),
    [
        (Counting(sticks=5), 1, "self.calls is assigned to; keep all"),
        (Texts(), 0, "holds a frozenset; use"),
    ],
)
def test_what_does_not_compile_runs_as_python_with_one_line(game, line, words, told):
    engine = Engine(game)
    assert (engine.solve(game.start()).score, is_compiled(engine)) == (1, False)
    (remark,) = told
    assert f"{__file__}, line {game.play.__code__.co_firstlineno + line}: " in remark
    assert words in remark
    assert "\n" not in remark


def test_a_copy_that_answers_otherwise_is_not_used(monkeypatch, told):
    from plyground.games.compiler import library

    monkeypatch.setitem(library.FUNCTIONS, min, library.FUNCTIONS[max])
    engine = Engine(game := Sticks(sticks=8))
    assert (engine.solve(game.start()).score, is_compiled(engine)) == (-1, False)
    assert f"{own_games.__file__}, line" in min(told)


@pytest.mark.long
@pytest.mark.parametrize("algorithm", ["astar", *map(long, ["idastar", "rtastar", "bfs"])])
@pytest.mark.parametrize("make", [Hanoi, lambda: dataclasses.replace(example("pancakes"), size=6)])
def test_a_compiled_puzzle_is_solved_as_in_python(make, algorithm, told):
    puzzle = make()
    start = puzzle.start() if algorithm != "idastar" else solve_halfway(puzzle)
    fast, slow = (solve(puzzle, start, algorithm=algorithm, compile=how) for how in (True, False))
    assert dataclasses.replace(fast, seconds=0) == dataclasses.replace(slow, seconds=0)
    assert not told


def solve_halfway(puzzle):
    position, moves = puzzle.start(), solve(puzzle).moves
    for move in moves[: len(moves) // 2]:
        position = puzzle.play(position, move)
    return position


def test_the_default_notation_reads_what_it_writes_and_refuses_the_rest():
    for game in (
        Race(players=3),
        Domineering(),
        Hanoi(),
        example("hex"),
        example("dots_and_boxes"),
    ):
        for position in random_game(game, 5, most_moves=40):
            again = game.parse_position(game.format_position(position))
            assert (again, type(again)) == (position, type(position))
        for text in ("", "(1,2", "(1,2,3,4,5)", "__import__('os')", "(" * 500, "('a',0)"):
            with pytest.raises(PositionError):
                game.parse_position(text)
    assert Hanoi().after("0 1, (0, 2)") == Hanoi().after("(0,1) (0, 2)") == ((4, 3), (1,), (2,))


class LongOdds(Game):
    """Move 1 wins but for one chance in ten million, and move 4 wins for certain."""

    has_chance = True

    def start(self):
        return 0

    def to_move(self, position):
        return CHANCE if position == 1 else 0

    def odds(self, position, roll):
        return 1 if roll == 2 else 9_999_999

    def legal_moves(self, position):
        return {0: [1, 4], 1: [2, 3]}.get(position, [])

    def play(self, position, move):
        return move

    def payoffs(self, position):
        return [-1, 1] if position == 2 else [1, -1]


@pytest.mark.parametrize("evaluate", ["none", lambda game, position, seat: 40 * position - seat])
def test_a_sure_win_with_dice_is_worth_1_whatever_the_evaluations_scale(evaluate):
    engine = Engine(LongOdds(), algorithm="expectiminimax", evaluate=evaluate, compile=False)
    found, risky = engine.analyze(0, depth=3), engine.analyze(1, depth=3)
    assert (found.move, found.score, found.exact) == (4, 1, True)
    assert 0.99999 < risky.score < 1
