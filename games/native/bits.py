"""Sets of squares in signed 64-bit words, alike in Python and in machine code.

`&`, `|`, `^` and `~` are safe as they are. Anything that can carry into bit 63 belongs here,
because Python's integers do not wrap.
"""

from collections.abc import Iterable
from typing import TypeAlias

from plyground.games.native.buffers import Ints
from plyground.games.native.marks import compiled

Bits: TypeAlias = int

ALL = (1 << 64) - 1
_SIGN = 1 << 63


def word(value: int) -> Bits:
    """The low 64 bits of `value`, as a signed word. For constants, not for compiled code."""
    return ((value & ALL) ^ _SIGN) - _SIGN


def from_squares(squares: Iterable[int]) -> Bits:
    return word(sum(1 << square for square in set(squares)))


def squares(bits: Bits) -> list[int]:
    found, bits = [], bits & ALL
    while bits:
        found.append((bits & -bits).bit_length() - 1)
        bits &= bits - 1
    return found


# Each of these seven compiles to one instruction. Shifts go by 0 to 63 places.


def count(bits: Bits) -> int:
    return (bits & ALL).bit_count()


def lowest(bits: Bits) -> int:
    """The lowest square in the set, or 64 if it is empty."""
    return (bits & -bits).bit_length() - 1 if bits else 64


def highest(bits: Bits) -> int:
    """The highest square in the set, or -1 if it is empty."""
    return (bits & ALL).bit_length() - 1


def shift_left(bits: Bits, places: int) -> Bits:
    return word(bits << places)


def shift_right(bits: Bits, places: int) -> Bits:
    return (bits & ALL) >> places if places else bits


def wrapping_add(left: int, right: int) -> int:
    return word(left + right)


def wrapping_multiply(left: int, right: int) -> int:
    return word(left * right)


@compiled
def bit(square: int) -> Bits:
    return shift_left(1, square)


@compiled
def without_lowest(bits: Bits) -> Bits:
    return bits & wrapping_add(bits, -1)


@compiled
def nth_lowest(bits: Bits, skipped: int) -> int:
    """By halving, which has no branch to mispredict."""
    square = 0
    for width in (32, 16, 8, 4, 2, 1):
        below = count(shift_right(bits, square) & (1 << width) - 1)
        is_beyond = -int(below <= skipped)
        square, skipped = square + (width & is_beyond), skipped - (below & is_beyond)
    return square


@compiled
def write_squares(bits: Bits, out: Ints) -> int:
    """Write the squares of the set to `out`, lowest first, and return how many there are."""
    total = count(bits)
    for index in range(total):
        out[index] = lowest(bits)
        bits = without_lowest(bits)
    return total


GOLDEN = word(0x9E3779B97F4A7C15)
"""2⁶⁴ divided by the golden ratio: multiplying by it spreads small numbers over the top bits."""


@compiled
def mix(key: int, value: int) -> int:
    """Fold `value` into a hash key. Every bit of both reaches every bit of the result."""
    key = wrapping_add(wrapping_multiply(key, GOLDEN), value)
    key = wrapping_multiply(key ^ shift_right(key, 32), GOLDEN)
    key = wrapping_multiply(key ^ shift_right(key, 29), GOLDEN)
    return key ^ shift_right(key, 32)
