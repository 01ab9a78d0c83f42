"""Tic-tac-toe in two and three dimensions: the first to fill a line wins."""

import functools
import itertools
from typing import ClassVar, NamedTuple

from plyground.games.errors import PositionError
from plyground.games.interface import CompiledGame, Move, Seat, unreadable
from plyground.games.native import Ints, Lookup, bits, compiled
from plyground.games.native.bits import Bits
from plyground.games.notation import (
    COLUMNS,
    check_marks,
    draw_square_board,
    marks_for_two,
    places_of,
    rearranged,
    tidy_marks,
)
from plyground.games.options import squeezed
from plyground.games.seats import write_two_sides

SHAPES = ((3, 2), (3, 3), (4, 3))
"""Each board's side and dimensions. One position type serves all three, so they compile once."""

SQUARE, SMALL_CUBE, LARGE_CUBE = range(3)


def points(shape: int) -> list[tuple[int, ...]]:
    """The coordinates of the cells, in the order of their numbers."""
    side, dimensions = SHAPES[shape]
    return list(itertools.product(range(side), repeat=dimensions))


@functools.cache
def symmetries(shape: int) -> list[list[int]]:
    """The ways to renumber the cells that keep every line a line: 8, 48 and 192 of them.

    Besides turns and reflections, a side of four allows swapping its inner and outer layers.
    """
    side, dimensions = SHAPES[shape]
    number = {point: cell for cell, point in enumerate(points(shape))}
    scrambles = [
        order
        for order in itertools.permutations(range(side))
        if all(order[at] + order[side - 1 - at] == side - 1 for at in range(side))
    ]
    images = {
        tuple(
            number[
                tuple(
                    order[side - 1 - point[axis] if flip else point[axis]] for axis, flip in pairs
                )
            ]
            for point in points(shape)
        )
        for order in scrambles[: len(scrambles) // 2]  # the other half are their reflections
        for axes in itertools.permutations(range(dimensions))
        for flips in itertools.product((False, True), repeat=dimensions)
        for pairs in [list(zip(axes, flips, strict=True))]
    }
    return [list(image) for image in sorted(images)]


def _directions(shape: int) -> list[tuple[int, Bits]]:
    """For each direction: the step between cell numbers, and the cells where lines start."""
    side, dimensions = SHAPES[shape]
    found = []
    for heading in itertools.product((-1, 0, 1), repeat=dimensions):
        step = sum(delta * side**axis for axis, delta in enumerate(reversed(heading)))
        starts = [
            cell
            for cell, point in enumerate(points(shape))
            if all(0 <= at + (side - 1) * by < side for at, by in zip(point, heading, strict=True))
        ]
        if step > 0:
            found.append((step, bits.from_squares(starts)))
    return found


_ALL_DIRECTIONS = [_directions(shape) for shape in range(len(SHAPES))]
SIDE = Lookup(side for side, _ in SHAPES)
CELLS = Lookup(bits.from_squares(range(side**dimensions)) for side, dimensions in SHAPES)
DIRECTION_COUNT = Lookup(map(len, _ALL_DIRECTIONS))
DIRECTIONS = Lookup((found + [(0, 0)] * 13)[:13] for found in _ALL_DIRECTIONS)


@compiled
def full_lines(cells: Bits, shape: int, direction: int) -> Bits:
    """The first cells of the lines in one direction that lie wholly within `cells`."""
    step, starts = DIRECTIONS[shape][direction][0], DIRECTIONS[shape][direction][1]
    for index in range(SIDE[shape]):
        starts &= bits.shift_right(cells, index * step)
    return starts


@compiled
def has_line(cells: Bits, shape: int) -> bool:
    if bits.count(cells) < SIDE[shape]:
        return False
    lines = 0
    for direction in range(DIRECTION_COUNT[shape]):
        lines |= full_lines(cells, shape, direction)
    return lines != 0


@compiled
class LinePosition(NamedTuple):
    mover: Bits
    enemy: Bits
    shape: int

    def empty(self) -> Bits:
        return CELLS[self.shape] & ~(self.mover | self.enemy)

    def to_move(self) -> Seat:
        return bits.count(self.mover | self.enemy) & 1

    def generate(self, moves: Ints) -> int:
        return bits.write_squares(self.empty(), moves)

    def play(self, move: Move) -> "LinePosition":
        return LinePosition(self.enemy, self.mover | bits.bit(move), self.shape)

    def passed(self) -> "LinePosition":
        """As if the mover could pass."""
        return LinePosition(self.enemy, self.mover, self.shape)

    def is_over(self) -> bool:
        return self.empty() == 0 or has_line(self.enemy, self.shape)

    def payoff(self, seat: Seat) -> int:
        if not has_line(self.enemy, self.shape):
            return 0
        return -1 if seat == self.to_move() else 1

    def write_cells(self, cells: Ints) -> int:
        count = bits.count(CELLS[self.shape])
        return write_two_sides(self.mover, self.enemy, self.to_move(), count, cells)

    def key(self) -> int:
        return bits.mix(bits.mix(0, self.mover), self.enemy)


class LineGame(CompiledGame[LinePosition]):
    shape: ClassVar[int]
    max_moves = 64

    def __init__(self) -> None:
        self._side = SIDE[self.shape]
        self._names = [
            "".join(str(at + 1) for at in layer) + f"{COLUMNS[column]}{row + 1}"
            for *layer, row, column in points(self.shape)
        ]

    def start(self) -> LinePosition:
        return LinePosition(0, 0, self.shape)

    def parse_position(self, text: str) -> LinePosition:
        marks = tidy_marks(text)
        check_marks(marks, len(self._names), "XO")
        crosses, noughts = (bits.from_squares(places_of(mark, marks)) for mark in "XO")
        seat = marks.count("X") - marks.count("O")
        if seat not in (0, 1):
            raise PositionError(
                f"X has {marks.count('X')} marks and O has {marks.count('O')}, "
                "but they take turns and X goes first"
            )
        mover, enemy = (noughts, crosses) if seat else (crosses, noughts)
        if has_line(mover, self.shape):
            raise PositionError(f"{'XO'[seat]} has a line, so {'OX'[seat]} cannot have moved last")
        before_last = (enemy & ~bits.bit(cell) for cell in bits.squares(enemy))
        if enemy and all(has_line(cells, self.shape) for cells in before_last):
            raise PositionError(f"{'OX'[seat]} has lines that no single move can have completed")
        return LinePosition(mover, enemy, self.shape)

    def format_position(self, position: LinePosition) -> str:
        return marks_for_two(position.mover, position.enemy, position.to_move(), len(self._names))

    def format_move(self, position: LinePosition, move: Move) -> str:
        return self._names[move]

    def symmetries(self, position: LinePosition) -> list[LinePosition]:
        marks = self.format_position(position)
        return [self.parse_position(rearranged(marks, image)) for image in symmetries(self.shape)]

    def draw(self, position: LinePosition) -> str:
        marks, area = self.format_position(position), self._side**2
        layers = [
            draw_square_board(marks[at : at + area], self._side)
            for at in range(0, len(marks), area)
        ]
        if len(layers) > 1:
            layers = [[f"layer {n}".rjust(len(rows[0])), *rows] for n, rows in enumerate(layers, 1)]
        return "\n".join("    ".join(parts) for parts in zip(*layers, strict=True))

    def _read_move(self, position: LinePosition, text: str) -> Move:
        if squeezed(text) not in self._names:
            parts = "column and row" if self.shape == SQUARE else "layer, column and row"
            raise unreadable(text, f"{parts}, from {self._names[0]} to {self._names[-1]}")
        return self._names.index(squeezed(text))

    def _why_illegal(self, position: LinePosition, move: Move) -> str:
        return "the cell is taken"

    def seat_name(self, seat: Seat) -> str:
        return "XO"[seat]


class TicTacToe(LineGame):
    """Three in a row on a 3×3 board.

    X and O take turns to mark an empty cell. The first to fill a row, a column or a diagonal wins.
    """

    name = "tictactoe"
    shape = SQUARE


class TicTacToe3D(LineGame):
    """Three in a row in a 3×3×3 cube.

    X and O take turns to mark an empty cell. The first to fill a straight line wins, within a
    layer or through all three.
    """

    name = "tictactoe3d"
    shape = SMALL_CUBE


class Qubic(LineGame):
    """Four in a row in a 4×4×4 cube.

    X and O take turns to mark an empty cell. The first to fill a straight line wins, within a
    layer or through all four.
    """

    name = "qubic"
    shape = LARGE_CUBE
