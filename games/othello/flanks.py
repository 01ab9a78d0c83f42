"""The capturing rule, on bitboards. Square 0 is a1, 7 is h1 and 63 is h8.

Four lanes follow the four axes at once: rows, columns and both diagonals.
"""

from plyground.games.native import Lookup, bits, compiled
from plyground.games.native.bits import Bits
from plyground.games.native.lanes import (
    Shifts,
    exceeds,
    in_every_lane,
    lanes,
    less_one,
    nonzero,
    row_of,
    shifts,
    union,
)

NOT_FILE_A = bits.word(0xFEFEFEFEFEFEFEFE)
NOT_FILE_H = bits.word(0x7F7F7F7F7F7F7F7F)
# A run never includes an edge file, except along it. That also stops shifts from wrapping round.
INNER_FILES = NOT_FILE_A & NOT_FILE_H


def _ray(square: int, down: int, right: int) -> Bits:
    places = ((square // 8 + n * down, square % 8 + n * right) for n in range(1, 8))
    return bits.from_squares(8 * row + file for row, file in places if 0 <= row < 8 > file >= 0)


_AXES = ((0, 1), (1, 0), (1, -1), (1, 1))
_RAYS_UP, _RAYS_DOWN = (
    Lookup([_ray(square, way * down, way * right) for down, right in _AXES] for square in range(64))
    for way in (1, -1)
)


@compiled
def steps(squares: int) -> Shifts:
    return shifts(squares, 8 * squares, 7 * squares, 9 * squares)


@compiled
def capturing_squares(own: Bits, others: Bits) -> Bits:
    """The empty squares where a disc would flank a run."""
    one, two, start = steps(1), steps(2), in_every_lane(own)
    inner = others & INNER_FILES
    path = lanes(inner, others, inner, inner)
    up, down = path & (start << one), path & (start >> one)
    up, down = up | (path & (up << one)), down | (path & (down >> one))
    pairs_up = path & (path << one)
    pairs_down = pairs_up >> one
    for _ in range(2):  # two squares at a time, to the longest run of six
        up, down = up | (pairs_up & (up << two)), down | (pairs_down & (down >> two))
    return union((up << one) | (down >> one)) & ~(own | others)


@compiled
def captured(own: Bits, others: Bits, square: int) -> Bits:
    """The discs that a disc on `square` flanks: each ray up to its first stop, if that is own."""
    ends, path = in_every_lane(own), in_every_lane(others)
    up, down = row_of(_RAYS_UP, square), row_of(_RAYS_DOWN, square)

    stops = up & ~path
    borrowed = less_one(stops)  # sets all below the lowest stop, and clears that one
    flanked = up & path & borrowed & nonzero(stops & ~borrowed & ends)

    stops = down & ~path
    beyond = stops | stops >> steps(1)
    beyond |= beyond >> steps(2)
    beyond |= beyond >> steps(4)
    return union(flanked | down & ~beyond & exceeds(stops & ends, stops & ~ends))


@compiled
def around(discs: Bits) -> Bits:
    """`discs` and every square next to one, diagonals included."""
    row = discs | bits.shift_left(discs & NOT_FILE_H, 1) | bits.shift_right(discs & NOT_FILE_A, 1)
    return row | bits.shift_left(row, 8) | bits.shift_right(row, 8)
