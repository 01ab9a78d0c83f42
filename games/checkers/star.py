"""The star: 121 holes, numbered row by row from the top, and sets of them."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from plyground.games.native import Lookup, bits, compiled
from plyground.games.native.bits import Bits

ROW_LENGTHS = (1, 2, 3, 4, 13, 12, 11, 10, 9, 10, 11, 12, 13, 4, 3, 2, 1)
HOLES = sum(ROW_LENGTHS)
OUTSIDE = 127
"""Stands for every place off the board."""

PLACES = [
    (row - 8, 2 * index - (length - 1))
    for row, length in enumerate(ROW_LENGTHS)
    for index in range(length)
]
"""Rows below the centre, and half-steps to its right."""

NAMES = [
    f"{chr(ord('a') + row)}{index + 1}"
    for row, length in enumerate(ROW_LENGTHS)
    for index in range(length)
]

_NUMBERS = {place: hole for hole, place in enumerate(PLACES)}
_HEADINGS = ((0, 2), (1, 1), (1, -1), (0, -2), (-1, -1), (-1, 1))
_TIPS = [_NUMBERS[tip] for tip in ((-8, 0), (-4, 12), (4, 12), (8, 0), (4, -12), (-4, -12))]


@compiled
class Holes(NamedTuple):
    low: Bits
    high: Bits

    def has(self, hole: int) -> int:
        return (self.low if hole < 64 else self.high) >> (hole & 63) & 1

    def any(self) -> bool:
        return self.low | self.high != 0

    def size(self) -> int:
        return bits.count(self.low) + bits.count(self.high)

    def first(self) -> int:
        return bits.lowest(self.low) if self.low else 64 + bits.lowest(self.high)

    def without_first(self) -> "Holes":
        high = self.high if self.low else bits.without_lowest(self.high)
        return Holes(bits.without_lowest(self.low), high)

    def joined(self, other: "Holes") -> "Holes":
        return Holes(self.low | other.low, self.high | other.high)

    def less(self, other: "Holes") -> "Holes":
        return Holes(self.low & ~other.low, self.high & ~other.high)


@compiled
def only(hole: int, is_wanted: int) -> Holes:
    """The set of one hole if `is_wanted` is 1, and the empty set if it is 0. Without a branch."""
    place = bits.shift_left(is_wanted, hole & 63)
    return Holes(place if hole < 64 else 0, 0 if hole < 64 else place)


def each(holes: Holes) -> Iterator[int]:
    while holes.any():
        yield holes.first()
        holes = holes.without_first()


def _words(holes: Iterable[int]) -> tuple[Bits, Bits]:
    both = sum(1 << hole for hole in set(holes) - {OUTSIDE})
    return bits.word(both), bits.word(both >> 64)


def _ray(hole: int, steps: int) -> list[int]:
    row, column = PLACES[hole]
    return [
        _NUMBERS.get((row + steps * down, column + steps * right), OUTSIDE)
        for down, right in _HEADINGS
    ]


def distance(start: int, end: int) -> int:
    """In steps, on an empty board."""
    rows, columns = (abs(a - b) for a, b in zip(PLACES[start], PLACES[end], strict=True))
    return max(rows, (rows + columns) // 2)


NEIGHBOURS = Lookup(_ray(hole, 1) for hole in range(HOLES))
LANDINGS = Lookup(_ray(hole, 2) for hole in range(HOLES))
_ADJACENT = Lookup(map(_words, NEIGHBOURS))

# Corners count clockwise from the top.
TO_TIP = Lookup([distance(hole, tip) for hole in range(HOLES)] for tip in _TIPS)
CORNER_HOLES = [[hole for hole in range(HOLES) if steps[hole] <= 3] for steps in TO_TIP]
_CORNERS = Lookup(map(_words, CORNER_HOLES))

HOMES = {2: (0, 3), 3: (0, 2, 4), 4: (0, 1, 3, 4), 5: (0, 1, 2, 3, 4), 6: (0, 1, 2, 3, 4, 5)}
"""By the number of players: each seat's corner."""

GOALS = Lookup(
    [(home + 3) % 6 for home in (*HOMES.get(players, ()), *[0] * 6)[:6]] for players in range(7)
)
"""By the number of players and the seat: the opposite corner."""


@compiled
def adjacent(hole: int) -> Holes:
    return Holes(_ADJACENT[hole][0], _ADJACENT[hole][1])


@compiled
def corner(number: int) -> Holes:
    return Holes(_CORNERS[number][0], _CORNERS[number][1])
