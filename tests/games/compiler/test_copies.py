"""A compiled copy keeps the classes of a position's values, also where random games never go."""

import dataclasses
import enum
import functools
from typing import NamedTuple

import pytest
from helpers import shared

from plyground.engine import Engine
from plyground.games import Game, load_game
from plyground.games.compiler.copies import CompiledCopy
from plyground.games.compiler.errors import NotCompilableError


class Climb(Game):
    """One seat picks 0, 1 or 2 ten times. Only ten 2s put `summit` in the position."""

    base = summit = 0

    def start(self):
        return 0, 0, self.base

    def to_move(self, position):
        return 0

    def legal_moves(self, position):
        return [0, 1, 2] if position[0] < 10 else []

    def play(self, position, move):
        height = position[1] + move
        return position[0] + 1, height, self.summit if height == 20 else self.base

    def payoffs(self, position):
        return [1, -1] if self.is_won(position[2]) else [-1, 1]


class Side(enum.IntEnum):
    LEFT = 0


@pytest.mark.parametrize(
    ("base", "summit", "is_won"),
    [
        (0.0, 0, lambda value: isinstance(value, int)),
        (0, 0.0, lambda value: isinstance(value, float)),
        (0.5, 3, lambda value: value * 3**33 % 1 == 0 and value > 1),
        (Side.LEFT, 0, lambda value: value is not Side.LEFT),
        (0, Side.LEFT, lambda value: value is Side.LEFT),
        (True, 1, lambda value: value is not True),
    ],
)
def test_a_rare_value_of_another_class_is_not_taken_for_its_equal(base, summit, is_won):
    game = Climb()
    game.base, game.summit, game.is_won = base, summit, is_won
    found = Engine(game, algorithm="alphabeta").analyze(game.start(), depth=10)
    assert (found.score, found.exact, found.move) == (1, True, 2)


class ThroughAList(Climb):
    def start(self):
        return 0, 0, False

    def play(self, position, move):
        fields = list(position)
        fields[0], fields[2] = fields[0] + 1, move == 2
        return tuple(fields)

    def is_won(self, value):
        return value


def test_a_truth_value_that_has_been_among_integers_still_compiles():
    copy = CompiledCopy(game := ThroughAList(), None, game.start())
    assert copy.program.call(copy.new_context(), "advance", game.start(), 2) == (0, (1, 0, True))


def test_two_games_keep_their_own_enums_of_one_name():
    def compiled():
        way = enum.Enum("Way", "UP DOWN")
        game = ThroughAList()
        game.legal_moves = lambda position: list(way) if position[0] < 3 else []
        game.play = lambda position, move: (position[0] + 1, 0, move is way.UP)
        return way, CompiledCopy(game, None, game.start())

    for way, copy in [compiled(), compiled()]:
        assert copy.program.call(copy.new_context(), "moves", (0, 0, False)) == tuple(way)


def test_a_list_inside_a_frozen_constant_is_seen_to_change():
    @dataclasses.dataclass(frozen=True, eq=False)
    class Settings:
        winners: list

    game, both = ThroughAList(), (Settings([True]), Settings([False]))
    game.is_won = lambda value: value in both[value].winners
    assumptions = CompiledCopy(game, None, game.start()).program.assumptions
    assert assumptions.hold()
    both[1].winners.append(True)
    assert not assumptions.hold()


def test_a_repetition_is_not_told_from_words_that_differ_for_equal_numbers():
    game = ThroughAList()
    game.draw_by_repetition, game.play = 2, lambda position, move: (position[0] + 1, 0.0, False)
    with pytest.raises(NotCompilableError, match="always an integer or always a float"):
        CompiledCopy(game, None, game.start())


@pytest.mark.parametrize("name", ["false_proof", "wide_loop"])
def test_the_search_proves_what_python_proves(name):
    game = load_game(shared(f"faults/games/{name}.py"))
    found = Engine(game, algorithm="alphabeta").analyze(game.start(), depth=12)
    assert (found.score, found.exact) == (1, True)


@functools.cache
def staircases(steps):
    return 1 if steps < 2 else staircases(steps - 1) + staircases(steps - 2)


def test_recursion_that_needs_its_cache_runs_as_python():
    game = Climb()
    game.summit, game.is_won = 60, lambda value: staircases(value) > 1
    found = Engine(game, algorithm="alphabeta").analyze(game.start(), depth=10)
    assert (found.score, found.exact) == (1, True)


def test_a_position_that_fits_no_layout_runs_as_python():
    game = Climb()
    game.base, game.is_won = 0.5, lambda value: value < 1
    assert Engine(game, algorithm="alphabeta").analyze((9, 0, 2**53 + 1), depth=2).score == 1


@pytest.mark.parametrize(
    "change",
    [
        "prizes[1] = prizes.pop(1)",
        "prizes[2] = 20.0",
        "Piece.ROOK.worth = 9",
        "scaled.keywords['by'] = 7",
        "Pair.total = lambda pair: 0",
        "scale.__code__ = (lambda number, by: 0).__code__",
    ],
)
def test_any_change_to_what_was_compiled_in_is_noticed(change):
    class Pair(NamedTuple):
        first: int

        def total(self):
            return self.first

    def scale(number, by):
        return number * by

    Piece = enum.Enum("Piece", "ROOK")  # noqa: N806
    prizes, scaled, Piece.ROOK.worth = {1: 10, 2: 20}, functools.partial(scale, by=2), 5
    game = ThroughAList()
    game.is_won = lambda won: scaled(Pair(won).total()) + Piece.ROOK.worth > min(prizes.values())
    assumptions = CompiledCopy(game, None, game.start()).program.assumptions
    assert assumptions.hold()
    exec(change)
    assert not assumptions.hold()
