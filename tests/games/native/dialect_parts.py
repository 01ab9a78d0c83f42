"""The classes, tables and functions that generated programs of our dialect may use."""

import functools
import random
from dataclasses import dataclass
from typing import NamedTuple

from plyground.games.native import (
    Ints,
    Lookup,
    compiled,
    float_zeros,
    overridable,
    recursive,
    zeros,
)

LIMIT, HALF, ORIGIN = 37, 0.5, (3, -4)
BYTES = Lookup([-128, 127, 0, 5])
SHORTS = Lookup([128, -129, 1, -32768])
LONGS = Lookup([1 << 31, -(1 << 63), (1 << 63) - 1, 0])
REALS = Lookup([0.25, -3, 1e10, 0.0])
GRID = Lookup([[(row - 1) * 7**column << 40 for column in range(4)] for row in range(4)])
CUBE = Lookup([[[9 * a - 5 * b + c for c in range(2)] for b in range(4)] for a in range(2)])
RAGGED = Lookup([[1, 2], [3], [4, 5, 6], [7, 8]])

ITEMS = 8
CODES = {"words": "q", "ints": "i", "shorts": "h", "ushorts": "H", "tiny": "b", "utiny": "B"}
PARAMETERS = f"a, b, x, p, pair, state, alias, doubles, singles, {', '.join(CODES)}"


@compiled
class Pair(NamedTuple):
    left: int
    right: int = 7

    def swapped(self, extra=0, more=2):
        return Pair(self.right ^ extra, self.left ^ more)

    def size(self):
        return self.left & 3

    @staticmethod
    def constant(first=1, second=2):
        return second


@compiled
class Mixed(NamedTuple):
    pair: Pair
    weight: float = 1.5
    is_set: bool = True


@compiled
class Contrary(NamedTuple):
    """A tuple that does not behave as one."""

    left: int
    right: int

    def __eq__(self, other):
        return self.left != other[0]

    def __getitem__(self, index):
        return 9

    def __len__(self):
        return 1

    def __iter__(self):
        return iter((self.right, self.left))


@compiled
@dataclass
class Inner:
    count: int


@compiled
@dataclass
class State:
    count: int
    mean: float
    is_used: bool
    items: Ints
    inner: Inner

    def advanced(self, step=1):
        """Shows the order in which operands are worked out, and which are left out."""
        self.count = (self.count & 0xFFFF) * 3 + (step & 255)
        return self.count


@overridable
def size(owner):
    return 11


@recursive
def folded(pair: Pair, steps: int) -> Pair:
    return folded(pair.swapped(steps), steps - 1) if steps > 0 else pair


def _negating(function):
    return functools.wraps(function)(lambda *arguments: -function(*arguments))


@compiled
@_negating
def decorated(pair):
    return pair.left


def _enclosing(LIMIT):  # noqa: N803
    @compiled
    def enclosed():
        return LIMIT

    return enclosed


enclosed = _enclosing(5)


def arguments(seed):
    """Fresh values for `PARAMETERS`."""
    rng = random.Random(seed)

    def word():
        edge = rng.choice([0, 0, 0, 0, 0, 1 << 31, 1 << 53, (1 << 63) - 21])
        return rng.choice([1, -1]) * (edge + rng.choice([0, 1, rng.randrange(21)]))

    def filled(buffer, low, high, scale=1):
        for index in range(ITEMS):
            buffer[index] = rng.choice([low, high, 0, rng.randint(low, high)]) * scale
        return buffer

    def new_state():
        items = filled(zeros(ITEMS), -99, 99)
        return State(rng.randrange(99), rng.randint(-9, 9) / 4, rng.random() < 0.5, items, Inner(3))

    state, real = new_state(), rng.choice([0.0, -0.0, 0.5, -2.5, 3.5, rng.uniform(-99, 99)])
    ranges = (-999, 999), (-999, 999), (-99, 99), (0, 65535), (-128, 127), (0, 255)
    return (
        *(word(), word(), real, rng.random() < 0.5, Pair(word(), rng.randint(-9, 9))),
        *(state, rng.choice([state, new_state()])),
        *(filled(float_zeros(ITEMS, code), -16, 16, 0.25) for code in "df"),
        *(
            filled(zeros(ITEMS, code), *span)
            for code, span in zip(CODES.values(), ranges, strict=True)
        ),
    )
