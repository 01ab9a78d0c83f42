"""Four words worked on at once. Compiled, they are one vector register.

In Python they are one long integer with a gap after each word, so that `&` and `|` cost no call:
the server runs this for every move.
"""

from collections.abc import Sequence
from typing import TypeAlias

from plyground.games.native.bits import ALL, Bits, word

Lanes: TypeAlias = int
"""Supports `&`, `|`, `^`, `& ~`, and `<<` and `>>` by `shifts`, lane by lane."""

_A, _B, _C, _D = (ALL << 128 * lane for lane in range(4))
_WORDS = _A | _B | _C | _D
_ONES = _WORDS // ALL


class Shifts:
    def __init__(self, a: int, b: int, c: int, d: int) -> None:
        self._places = a, b, c, d

    def __rlshift__(self, vector: Lanes) -> Lanes:
        a, b, c, d = self._places
        return _WORDS & (
            (vector & _A) << a | (vector & _B) << b | (vector & _C) << c | (vector & _D) << d
        )

    def __rrshift__(self, vector: Lanes) -> Lanes:
        a, b, c, d = self._places
        return _WORDS & (
            (vector & _A) >> a | (vector & _B) >> b | (vector & _C) >> c | (vector & _D) >> d
        )


def shifts(a: int, b: int, c: int, d: int) -> Shifts:
    return Shifts(a, b, c, d)


def lanes(a: Bits, b: Bits, c: Bits, d: Bits) -> Lanes:
    return a & ALL | (b & ALL) << 128 | (c & ALL) << 256 | (d & ALL) << 384


def row_of(table: Sequence[Sequence[Bits]], index: int) -> Lanes:
    """One load, from a `Lookup` with four words a row."""
    return lanes(*table[index])


def union(vector: Lanes) -> Bits:
    vector |= vector >> 256
    return word(vector | vector >> 128)


def nonzero(vector: Lanes) -> Lanes:
    """All ones in each lane that has any."""
    return ((vector + _WORDS) >> 64 & _ONES) * ALL


def less_one(vector: Lanes) -> Lanes:
    return ((vector | _ONES << 64) - _ONES) & _WORDS


def exceeds(left: Lanes, right: Lanes) -> Lanes:
    """All ones in each lane where `left` is the greater. Neither may have bit 63."""
    return ((left + (right ^ _WORDS)) >> 64 & _ONES) * ALL


def in_every_lane(bits: Bits) -> Lanes:
    return (bits & ALL) * _ONES
