"""Keeps payoffs, which are floats, in the memory of the transposition table."""

from dataclasses import dataclass, field
from typing import Any, NamedTuple, cast

from plyground.engine.search.scores import Depth
from plyground.engine.search.table import EXACT, LOWER, NO_INDEX, UPPER, Table
from plyground.games.native import Floats, Ints, compiled, zeros

_DATA, _CHECK, _PAYOFF = range(3)
"""An entry's words. It fills a bucket, and its data has the age and depth where `Table` has."""


@compiled
class PayoffEntry(NamedTuple):
    payoff: float
    best: int
    depth: Depth
    bound: int

    def settles(self, alpha: float, beta: float) -> bool:
        return (
            self.bound == EXACT
            or (self.bound == LOWER and self.payoff >= beta)
            or (self.bound == UPPER and self.payoff <= alpha)
        )


@compiled
@dataclass
class PayoffTable:
    """One thread's view. A key has two buckets, and an entry that two wrote matches no key."""

    word: Ints = field(default_factory=lambda: zeros(1))
    number: Floats = field(init=False)
    """The same memory as `word`."""

    def __post_init__(self) -> None:
        self.number = cast(Any, self.word).cast("B").cast("d")

    def probe(self, table: Table, key: int) -> PayoffEntry:
        for at in (table.bucket(key), table.bucket(key ^ 1)):
            data, self.word[0] = table.words[at + _DATA], table.words[at + _PAYOFF]
            if data ^ self.word[0] ^ table.words[at + _CHECK] == key:
                return PayoffEntry(self.number[0], data >> 16, data >> 8 & 0xFF, data & 3)
        return PayoffEntry(0.0, NO_INDEX, 0, 0)

    def store(self, table: Table, key: int, entry: PayoffEntry) -> None:
        at, other = table.bucket(key), table.bucket(key ^ 1)
        if _worth(table, other, key) < _worth(table, at, key):
            at = other
        self.number[0] = entry.payoff
        data = entry.best << 16 | entry.depth << 8 | table.age << 3 | entry.bound
        table.words[at + _DATA], table.words[at + _PAYOFF] = data, self.word[0]
        table.words[at + _CHECK] = data ^ self.word[0] ^ key


@compiled
def _worth(table: Table, at: int, key: int) -> int:
    """Of keeping an entry: least if it is for the same key, and then if it is old or shallow."""
    data = table.words[at + _DATA]
    if data ^ table.words[at + _PAYOFF] ^ table.words[at + _CHECK] == key:
        return -1
    return data >> 8 & 0xFF if (data & 0xFF) >> 3 == table.age else 0
