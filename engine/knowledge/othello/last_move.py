"""The result with one empty square. Every line is full, so one side's discs say it all."""

from plyground.games.native import Lookup, bits, compiled
from plyground.games.native.bits import Bits
from plyground.games.othello.two import OthelloPosition

_FILE_A, _FILE_TO_BYTE = 0x0101010101010101, 0x0102040810204080


def _flanked(place: int, own: int) -> int:
    above, below = own >> place + 1, own & (1 << place) - 1
    return (bits.lowest(above) if above else 0) + (place - below.bit_length() if below else 0)


_FLANKED = Lookup([_flanked(place, own) for own in range(256)] for place in range(8))


def _diagonal(square: int, slope: int) -> Bits:
    rows = ((square // 8 + slope * (file - square % 8), file) for file in range(8))
    return bits.from_squares(8 * row + file for row, file in rows if 0 <= row < 8)


_DIAGONALS = Lookup([_diagonal(square, 1), _diagonal(square, -1)] for square in range(64))


@compiled
def _top_byte(discs: Bits, factor: int) -> int:
    return bits.shift_right(bits.wrapping_multiply(discs, factor), 56)


@compiled
def _flips(own: Bits, square: int) -> int:
    """A multiplication gathers each line into one byte."""
    by_file, diagonals = _FLANKED[square & 7], _DIAGONALS[square]
    return (
        by_file[own >> (square & 56) & 255]
        + by_file[_top_byte(own & diagonals[0], _FILE_A)]
        + by_file[_top_byte(own & diagonals[1], _FILE_A)]
        + _FLANKED[square >> 3][_top_byte(own >> (square & 7) & _FILE_A, _FILE_TO_BYTE)]
    )


@compiled
def last_result(position: OthelloPosition, square: int) -> int:
    """Both sides' flips are counted, which costs less than guessing wrongly who can move."""
    lead = 2 * bits.count(position.mover) - 63
    won, lost = _flips(position.mover, square), _flips(position.enemy, square)
    if_passed = lead - 1 - 2 * lost + 2 * ((lost == 0) & (lead > 0))
    return if_passed + (lead + 1 + 2 * won - if_passed & -int(won > 0))
