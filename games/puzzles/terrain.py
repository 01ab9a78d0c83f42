"""A grid's squares, and the marks and numbers that they are written with."""

import functools
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from plyground.games.errors import PositionError, quoted
from plyground.games.options import squeezed
from plyground.games.readers.numbers import is_number, read_cost, read_count

WALL = 0.0
WEIGHTS = {
    **dict.fromkeys(".GS", 1.0),
    **dict.fromkeys("@OTW#%█", WALL),
    **{digit: float(digit) for digit in "123456789"},
}


@dataclass(eq=False)
class Terrain:
    rows: list[list[float]]
    """What a straight step onto each square costs, or `WALL`."""


class Trip(NamedTuple):
    terrain: Terrain
    start: tuple[int, int]
    goal: tuple[int, int]


def read_row(squares: Sequence[str], width: int, marks: Mapping[str, float]) -> list[float]:
    row = [marks[square] if square in marks else _weight(square) for square in squares]
    if len(row) != width:
        raise PositionError(f"the map is {width} wide, but a row has {len(row)} squares")
    return row


def _weight(text: str) -> float:
    if not is_number(text):
        raise PositionError(f"a map has . for ground and @ for walls, not {quoted(text)}")
    if not (weight := read_cost(text, "a weight")):
        raise PositionError("among weights, 0 could be a wall or a free step; write # for a wall")
    return weight


@functools.lru_cache(maxsize=16)
def written_terrain(text: str) -> Terrain:
    """Rows with `/` between. A square is a mark, or if there are commas, what they separate."""
    rows = [
        row.removesuffix(",").split(",") if "," in text else row for row in text.upper().split("/")
    ]
    return Terrain([read_row(row, len(rows[0]), WEIGHTS) for row in rows])


def square_on(rows: Sequence[Sequence[object]], text: str) -> tuple[int, int]:
    x, _, y = squeezed(text).partition(",")
    return read_count(x, "x in x,y", len(rows[0]) - 1), read_count(y, "y in x,y", len(rows) - 1)


def trip_on(terrain: Terrain, start: str, goal: str) -> Trip:
    ends = square_on(terrain.rows, start), square_on(terrain.rows, goal)
    for x, y in ends:
        if terrain.rows[y][x] == WALL:
            raise PositionError(f"{x},{y} is inside a wall")
    return Trip(terrain, *ends)
