"""Reference values and error messages of the two-player games."""

import functools
from collections import Counter

import pytest

from plyground.engine.players.leaf_count import LeafCounter
from plyground.games import (
    IllegalMoveError,
    OptionError,
    PositionError,
    UnknownGameError,
    UnreadableMoveError,
    load_game,
)
from plyground.games.lines import DIRECTIONS, LARGE_CUBE, SIDE, SMALL_CUBE, SQUARE, symmetries
from plyground.games.native import bits


def test_tictactoe_census():
    game = load_game("tictactoe")

    @functools.cache
    def census(position):
        moves = game.legal_moves(position)
        own = Counter(["nodes"] if moves else ["nodes", game.payoffs(position)[0]])
        return sum((census(game.play(position, move)) for move in moves), own)

    assert census(game.start()) == {"nodes": 549_946, 1: 131_184, -1: 77_904, 0: 46_080}
    assert census.cache_info().currsize == 5478


def test_exactly_the_reachable_tictactoe_positions_are_accepted():
    game, accepted = load_game("tictactoe"), []
    for number in range(3**9):
        try:
            accepted.append(
                game.parse_position("".join("-XO"[number // 3**i % 3] for i in range(9)))
            )
        except PositionError:
            continue
    assert len(accepted) == 5478
    assert sum(position.is_over() for position in accepted) == 958


@pytest.mark.parametrize(
    ("shape", "line_count", "symmetry_count"),
    [(SQUARE, 8, 8), (SMALL_CUBE, 49, 48), (LARGE_CUBE, 76, 192)],
)
def test_lines_and_symmetries(shape, line_count, symmetry_count):
    lines = {
        frozenset(range(start, start + SIDE[shape] * step, step))
        for step, starts in DIRECTIONS[shape]
        for start in bits.squares(starts)
    }
    assert len(lines) == line_count
    assert len(symmetries(shape)) == symmetry_count
    for image in symmetries(shape):
        assert {frozenset(image[cell] for cell in line) for line in lines} == lines


@pytest.mark.long
def test_othello_perft():
    game = load_game("othello")
    count = LeafCounter(game)
    assert [count(game.start(), depth) for depth in range(1, 13)] == [
        *(4, 12, 56, 244, 1396, 8200, 55092, 390216),
        *(3005288, 24571284, 212258800, 1939886636),
    ]


def test_othello_gives_empty_squares_to_the_winner():
    game = load_game("othello")
    assert game.payoffs(game.after("d3c3b3d2e1d6d7e3f4")) == [64, -64]


def test_a_forced_pass_may_be_written_or_left_out():
    game, opening = load_game("othello"), "d3 c3 b3 b2 f5 a3 a1 c1"
    assert game.legal_moves(game.after(opening)) == [64]
    assert game.after(f"{opening} e3") == game.after(f"{opening} PA, e3")


def test_cube_notation_is_layer_column_row():
    game = load_game("tictactoe3d")
    assert game.format_position(game.after("2b3")).index("X") == 9 + 2 * 3 + 1


@pytest.mark.parametrize(
    ("spec", "move", "error", "cause"),
    [
        ("othello", "z9", UnreadableMoveError, "a1 to h8"),
        ("othello", "d4", IllegalMoveError, "taken"),
        ("othello", "a1", IllegalMoveError, "flanks no disc"),
        ("othello", "pass", IllegalMoveError, "may not pass"),
        ("qubic", "b2", UnreadableMoveError, "layer, column and row"),
        ("nim", "5-1", IllegalMoveError, "no pile 5"),
        ("nim", "2-4", IllegalMoveError, "pile 2 has only 3"),
        ("nim", "2-0", IllegalMoveError, "at least one"),
        ("nim:cap=2", "2-3", IllegalMoveError, "at most 2"),
    ],
)
def test_bad_moves_name_their_cause(spec, move, error, cause):
    with pytest.raises(error, match=cause):
        load_game(spec).after(move)


@pytest.mark.parametrize(
    ("spec", "text", "cause"),
    [
        ("tictactoe", "XX-------", "take turns"),
        ("tictactoe", "XXXOOO---", "X has a line"),
        ("tictactoe", "X-", "9 squares, but 2"),
        ("tictactoe", "Q--------", "not 'Q'"),
        ("othello", "-" * 64 + " X", "centre"),
        ("othello", "X" * 64, "side to move"),
        ("nim", "3 -1", "not '-1'"),
        ("nim", "9999 9999", "at most 10000"),
    ],
)
def test_bad_positions_name_their_cause(spec, text, cause):
    with pytest.raises(PositionError, match=cause):
        load_game(spec).parse_position(text)


@pytest.mark.parametrize(
    ("spec", "error", "cause"),
    [
        ("otello", UnknownGameError, "did you mean othello"),
        ("nim:miser=true", OptionError, "did you mean misere"),
        ("nim:misere=maybe", OptionError, "true or false"),
        ("nim:cap", OptionError, "key=value"),
        ("nim:cap=1,cap=2", OptionError, "twice"),
    ],
)
def test_bad_specs_name_their_cause(spec, error, cause):
    with pytest.raises(error, match=cause):
        load_game(spec)
