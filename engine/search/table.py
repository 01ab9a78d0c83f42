"""The transposition table: a fixed number of search results, found again by hash key."""

import mmap
from dataclasses import dataclass, field
from typing import NamedTuple, Self

from plyground.engine.search.scores import Depth, Score, further_away
from plyground.games.native import Ints, bits, compiled, prefetch, zeros

LOWER, UPPER = 1, 2
EXACT = LOWER | UPPER
"""What a score says about the true value. 0 marks an empty entry."""

NO_INDEX = 0xFFFF

_BUCKET_WORDS = 4  # two entries of two words
BUCKET_BYTES = 8 * _BUCKET_WORDS
_AGES = 32
_CLAIMS = 1 << 12


@compiled
class Entry(NamedTuple):
    score: Score
    best: int
    """The best move's index among the generated moves, or `NO_INDEX`."""
    depth: Depth
    bound: int
    proved: bool
    """The score rests on finished games alone, so searching deeper cannot change it."""

    def settles(self, alpha: Score, beta: Score) -> bool:
        return (
            self.bound == EXACT
            or (self.bound == LOWER and self.score >= beta)
            or (self.bound == UPPER and self.score <= alpha)
        )


@compiled
def no_entry() -> Entry:
    return Entry(0, NO_INDEX, 0, 0, False)


@compiled
def bound_of(score: Score, alpha: Score, beta: Score) -> int:
    return LOWER if score >= beta else UPPER if score <= alpha else EXACT


@compiled
@dataclass
class Table:
    """An entry is its packed data, and its key xor that data.

    Threads share the table without locks: an entry that two wrote at once matches no key.
    """

    words: Ints
    mask: int
    age: int = 0
    claims: Ints = field(default_factory=lambda: zeros(_CLAIMS))
    """The keys of positions that some thread is searching now."""

    @classmethod
    def of_size(cls, size_bytes: int) -> Self:
        buckets = 1 << max(size_bytes // BUCKET_BYTES, 1).bit_length() - 1
        return cls(zeros(buckets * _BUCKET_WORDS), buckets - 1)

    def touch(self) -> None:
        """Make the system hand over the memory now, and not page by page on a player's clock."""
        for index in range(0, len(self.words), mmap.PAGESIZE // 8):
            self.words[index] |= 0

    def start_search(self) -> None:
        self.mask = len(self.words) // _BUCKET_WORDS - 1
        self.grow_older()

    def grow_older(self) -> None:
        """Keep what is known, but let it give way to new entries."""
        self.age = (self.age + 1) % _AGES

    def start_afresh(self, expected_nodes: int) -> None:
        """Forget everything. Only as much is cleared, and used, as the search needs."""
        buckets = min(1 << expected_nodes.bit_length(), len(self.words) // _BUCKET_WORDS)
        self.mask = buckets - 1
        used = self.words[: buckets * _BUCKET_WORDS].cast("B")
        blank = bytes(min(len(used), 1 << 16))
        for start in range(0, len(used), len(blank)):
            used[start : start + len(blank)] = blank

    def bucket(self, key: int) -> int:
        return (key & self.mask) * _BUCKET_WORDS

    def expect(self, key: int) -> None:
        prefetch(self.words, self.bucket(key))

    def claim(self, key: int, is_held: bool) -> None:
        self.claims[key & _CLAIMS - 1] = key if is_held else 0

    def is_claimed(self, key: int) -> bool:
        return self.claims[key & _CLAIMS - 1] == key

    def probe(self, key: int, ply: int) -> Entry:
        at = self.bucket(key)
        data = self.words[at]
        if data ^ self.words[at + 1] != key:
            data = self.words[at + 2]
            if data ^ self.words[at + 3] != key:
                return no_entry()
        score = further_away(data >> 32, ply)
        return Entry(score, data >> 16 & 0xFFFF, data >> 8 & 0xFF, data & 3, data & 4 != 0)

    def store(self, key: int, ply: int, entry: Entry) -> None:
        """A bucket's first entry keeps this search's deepest result; the second, the latest."""
        at = self.bucket(key)
        first = self.words[at]
        is_precious = first >> 3 & _AGES - 1 == self.age and first >> 8 & 0xFF > entry.depth
        if is_precious and first ^ self.words[at + 1] != key:
            at += 2
        # Wins are kept by their distance from this position, which may come up at another ply.
        score = bits.shift_left(further_away(entry.score, -ply), 32)
        flags = self.age << 3 | entry.proved << 2 | entry.bound
        data = score | entry.best << 16 | entry.depth << 8 | flags
        self.words[at], self.words[at + 1] = data, data ^ key
