"""The modules, constants, classes and functions that generated programs may use."""

import dataclasses
import enum
import functools
import heapq  # noqa: F401
import itertools  # noqa: F401
import math  # noqa: F401
import operator
from collections import deque  # noqa: F401
from typing import NamedTuple

FULL = (1 << 64) - 1
ROWS = [[1, 2], [3], [], [0, 5, 5]]
STEPS = [3, -1, 0, 2]
LINES = ((0, 1, 2), (3, 4), (), (5,), (1, 3, 5))
SQUARES = tuple(i * i % 11 for i in range(12))
WEIGHTS = (0.1, 1, 0.7, -2, 0.25, 0)
TENTHS = (0.1,) * 10
LARGE = (1 << 64, 3, -(1 << 100), 0, 1 << 63)
MARKS = ("X", None, "O", ".", "X")
PAIRS = [(0, 1), (2, -1), (0, 0)]
WORTH = {"X": 3, "O": -2, None: 0, ".": 1, "": 5}
COSTS = {0: 1, 1: 4, 2: -1, 3: 0, -1: 2, 5: 9}
NEAR = {0: [1, 2], 1: [0], 2: [], (0, 1): [3]}
PLACES = {0: [1, 2], 1: [0], 2: [], -1: [3, 3]}
CORNERS = {0, 2, -3}
EVENS = frozenset(range(-6, 20, 2))
MUTABLE = (ROWS, STEPS, PAIRS, WORTH, COSTS, NEAR, PLACES, CORNERS)


class Mark(enum.Enum):
    CROSS = 1
    NOUGHT = 2
    BLANK = 0

    def other(self):
        return Mark.CROSS if self is Mark.NOUGHT else Mark.NOUGHT


class Suit(enum.StrEnum):
    X = "X"
    CLUBS = "clubs"


class Side(enum.IntEnum):
    L = 0
    R = 1


class Rank(enum.IntEnum):
    LOW = 1
    HIGH = 2


class Rights(enum.IntFlag):
    SHORT = 1
    LONG = 2


class Point(NamedTuple):
    x: int
    y: int = 7

    @property
    def size(self):
        return abs(self.x) + abs(self.y)

    def moved(self, by):
        return self._replace(x=self.x + by)


class Board(NamedTuple):
    """A tuple that is indexed in a way of its own."""

    left: int
    right: int

    def __getitem__(self, index):
        return self.left * index + self.right


@dataclasses.dataclass(frozen=True)
class Cell:
    row: int
    column: int = 0
    note: int = dataclasses.field(default=0, compare=False)

    def __post_init__(self):
        assert self.row != 5

    @functools.cached_property
    def around(self):
        return [self.row, self.column]


@dataclasses.dataclass(frozen=True)
class Bag:
    size: int
    items: list = dataclasses.field(default_factory=list)

    def __len__(self):
        return self.size

    def __iter__(self):
        yield self.size
        yield from self.items

    def __contains__(self, item):
        return item == self.size or len(self.items)

    def __getitem__(self, index):
        return self.items[index]

    def __setitem__(self, index, item):
        self.items[index] = item

    def __iadd__(self, item):
        self.items.append(item)
        return self


@dataclasses.dataclass(frozen=True, eq=False)
class Vector:
    x: int
    y: int

    def __add__(self, other):
        if not isinstance(other, Vector):
            return NotImplemented
        return Vector(self.x + other.x, self.y + other.y)

    def __rmul__(self, times):
        return Vector(times * self.x, times * self.y)

    def __neg__(self):
        return Vector(-self.x, -self.y)

    def __bool__(self):
        return self.x != 0

    def __eq__(self, other):
        return self.x == other.x

    def __lt__(self, other):
        return self.x < other.y

    @staticmethod
    def unit():
        return Vector(1, 1)

    @classmethod
    def both(cls, n):
        return cls(n, y=n)


class Rules:
    size = 3

    def bonus(self, n):
        return n + self.size


class House(Rules):
    def __init__(self):
        self.size, self.table = 4, [2, 7, 1]

    @property
    def area(self):
        return self.size**2

    def bonus(self, n):
        return 2 * super().bonus(n)


HOUSE = House()
ORIGIN = Point(0, 0)
triple = functools.partial(operator.mul, 3)


def pick(first, /, second=2, *others, last=0):
    return first * 3 + second - last + len(others)


def push(items, item):
    items.append(item)
    return len(items)


def apply(function, argument):
    return function(argument)


def adder(n):
    return lambda other: n + other


def countdown(n):
    while n > 0:
        yield n
        n -= 2
    return n


def find(items, wanted):
    for index, item in enumerate(items):
        if item == wanted:
            return index
    return None


def fibonacci(n):
    return n if n < 2 else fibonacci(n - 1) + fibonacci(n - 2)


def fill(items, n):
    if n > 0:
        items.append(n)
        fill(items, n - 2)
    return items


@functools.cache
def digits(n):
    return [n % 3, n // 3]


@functools.cache
def doubled(n):
    return doubled(-n) if n < -1 else (n, n)


@functools.cache
def factors(n):
    return None if n % 2 else ([2], n // 2)
