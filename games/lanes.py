"""Four words worked on at once. Compiled, they are one vector register."""

from __future__ import annotations

from plyground.games.bits import ALL, Bits, word
from plyground.games.native import compiled


class Lanes:
    """Supports `&`, `|`, `<<` and `>>`, lane by lane. Written out flat: the server runs this."""

    __slots__ = ("a", "b", "c", "d")

    def __init__(self, a: int, b: int, c: int, d: int) -> None:
        self.a, self.b, self.c, self.d = a, b, c, d

    def __and__(self, other: Lanes) -> Lanes:
        return Lanes(self.a & other.a, self.b & other.b, self.c & other.c, self.d & other.d)

    def __or__(self, other: Lanes) -> Lanes:
        return Lanes(self.a | other.a, self.b | other.b, self.c | other.c, self.d | other.d)

    def __lshift__(self, by: Lanes) -> Lanes:
        return lanes(self.a << by.a, self.b << by.b, self.c << by.c, self.d << by.d)

    def __rshift__(self, by: Lanes) -> Lanes:
        return Lanes(self.a >> by.a, self.b >> by.b, self.c >> by.c, self.d >> by.d)


def lanes(a: Bits, b: Bits, c: Bits, d: Bits) -> Lanes:
    return Lanes(a & ALL, b & ALL, c & ALL, d & ALL)


def union(vector: Lanes) -> Bits:
    return word(vector.a | vector.b | vector.c | vector.d)


def nonzero(vector: Lanes) -> Lanes:
    """All ones in each lane that has any."""
    return Lanes(vector.a and ALL, vector.b and ALL, vector.c and ALL, vector.d and ALL)


@compiled
def in_every_lane(bits: Bits) -> Lanes:
    return lanes(bits, bits, bits, bits)
