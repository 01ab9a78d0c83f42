"""The capturing rule, on bitboards. Square 0 is a1, 7 is h1 and 63 is h8.

Four lanes follow the four axes at once: rows, columns and both diagonals.
"""

from plyground.games import bits
from plyground.games.bits import Bits
from plyground.games.lanes import Lanes, Shifts, in_every_lane, lanes, nonzero, shifts, union
from plyground.games.native import compiled

NOT_FILE_A = bits.word(0xFEFEFEFEFEFEFEFE)
NOT_FILE_H = bits.word(0x7F7F7F7F7F7F7F7F)
# A run never includes an edge file, except along it. That also stops shifts from wrapping round.
_INNER_FILES = NOT_FILE_A & NOT_FILE_H


@compiled
def _steps(squares: int) -> Shifts:
    return shifts(squares, 8 * squares, 7 * squares, 9 * squares)


@compiled
def _runs(origins: Bits, others: Bits) -> tuple[Lanes, Lanes]:
    """The unbroken runs of `others` that lead away from `origins`, up and down each axis."""
    one, two, start = _steps(1), _steps(2), in_every_lane(origins)
    inner = others & _INNER_FILES
    path = lanes(inner, others, inner, inner)
    up, down = path & (start << one), path & (start >> one)
    up, down = up | (path & (up << one)), down | (path & (down >> one))
    pairs_up = path & (path << one)
    pairs_down = pairs_up >> one
    for _ in range(2):  # two squares at a time, to the longest run of six
        up, down = up | (pairs_up & (up << two)), down | (pairs_down & (down >> two))
    return up, down


@compiled
def capturing_squares(own: Bits, others: Bits) -> Bits:
    """The empty squares where a disc would flank a run."""
    up, down = _runs(own, others)
    return union((up << _steps(1)) | (down >> _steps(1))) & ~(own | others)


@compiled
def captured(own: Bits, others: Bits, square: int) -> Bits:
    """The discs that a disc on `square` flanks."""
    up, down = _runs(bits.bit(square), others)
    ends = in_every_lane(own)
    closed_up, closed_down = nonzero((up << _steps(1)) & ends), nonzero((down >> _steps(1)) & ends)
    return union((up & closed_up) | (down & closed_down))


@compiled
def around(discs: Bits) -> Bits:
    """`discs` and every square next to one, diagonals included."""
    row = discs | bits.shift_left(discs & NOT_FILE_H, 1) | bits.shift_right(discs & NOT_FILE_A, 1)
    return row | bits.shift_left(row, 8) | bits.shift_right(row, 8)
