"""Draws by repetition, and table keys that stay sound although a value then depends on the path.

Counted in full, a position's key includes all that has stood before it, in any order.

A contest of two sides without chance allows a shortcut. Whoever can force a result better than a
draw can do so without returning to any position, so the search may take a first return as a draw.
The true value then depends only on which of the game's earlier positions have one return left,
and only those go into the key. A result that rests on a return to a position further up the
line holds for that line alone, and `depends_on_path` keeps it out of the table.
"""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

from plyground.engine.search.scores import MAX_PLY
from plyground.games.native import Ints, bits, compiled, overridable, zeros


@compiled
@dataclass
class Repetitions:
    """The positions of the game so far and of the line that is being searched, by their keys."""

    limit: int = 0
    """A position that stands this many times is a draw. 0 if there is no such rule."""
    takes_shortcut: bool = False
    mask: int = 0
    earlier: Ints = field(default_factory=lambda: zeros(2))
    """An open hash table of keys and counts, up to and including the root."""
    last_returns: int = 0
    """A hash of those of them that are a draw if they stand once more."""
    line: Ints = field(default_factory=lambda: zeros(MAX_PLY))
    histories: Ints = field(default_factory=lambda: zeros(MAX_PLY))
    """For each ply, a hash of all that has stood so far."""
    is_open: Ints = field(default_factory=lambda: zeros(MAX_PLY))
    """For each ply, whether the shortcut has met a return to an earlier ply below it."""

    def start(self, limit: int, history: Iterable[int], root: int) -> None:
        """Not compiled."""
        counts = Counter([*history, root])
        self.limit, self.takes_shortcut = limit, False
        self.mask = (2 << len(counts).bit_length()) - 1
        self.earlier = zeros(2 * (self.mask + 1))
        for key, count in counts.items():
            slot = self.slot_of(key)
            self.earlier[slot], self.earlier[slot + 1] = key, count
        last = (key for key, count in counts.items() if count >= limit - 1)
        self.last_returns = bits.mix(bits.word(sum(last)), limit)
        self.line[0], self.histories[0] = root, bits.word(sum(counts.elements()))

    def slot_of(self, key: int) -> int:
        slot = key & self.mask
        while self.earlier[2 * slot + 1] and self.earlier[2 * slot] != key:
            slot = slot + 1 & self.mask
        return 2 * slot

    def arrive(self, ply: int, key: int) -> bool:
        """Put a position on the line. True if the game is then drawn.

        Only a playout goes past `MAX_PLY`, and it counts no repetitions there.
        """
        if ply >= MAX_PLY:
            return False
        self.line[ply], self.is_open[ply] = key, 0
        self.histories[ply] = bits.wrapping_add(self.histories[ply - 1], key)
        count = self.earlier[self.slot_of(key) + 1] + 1
        if count >= self.limit:
            return True
        for before in range(ply):
            if self.line[before] == key:
                count += before > 0  # the root is among the earlier ones
                if self.takes_shortcut:
                    for between in range(before + 1, ply):
                        self.is_open[between] = 1
                    return True
        return count >= self.limit

    def table_key(self, ply: int, key: int) -> int:
        return bits.mix(key, self.last_returns if self.takes_shortcut else self.histories[ply])


@overridable
def depends_on_path(position: Any) -> bool:
    """Whether what has just been found for this position may be wrong after other moves to it."""
    return False
