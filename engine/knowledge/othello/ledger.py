"""What the solver has found out: bounds on results, kept in the search's table."""

from dataclasses import dataclass, field
from typing import NamedTuple

from plyground.engine.knowledge.othello.endings import MEMO_WORDS
from plyground.engine.search.scores import MAX_PLY
from plyground.engine.search.state import Search
from plyground.engine.search.table import EXACT, NO_INDEX, Entry
from plyground.games.interface import Move
from plyground.games.native import Ints, Lookup, compiled, zeros
from plyground.games.othello.two import OthelloPosition

CAUTIONS = Lookup([70, 160, 250, 0])
"""ProbCut's caution at each level of certainty. The last level has no ProbCut."""
SURE = len(CAUTIONS) - 1

NOWHERE = MAX_PLY
_OPEN_WINDOW = 99


@compiled
class Bounds(NamedTuple):
    lower: int
    upper: int
    best: Move

    def settle(self, alpha: int) -> bool:
        return self.lower > alpha or self.upper <= alpha

    def score(self, alpha: int) -> int:
        return self.lower if self.lower > alpha else self.upper


@compiled
@dataclass
class Ledger:
    """One thread's view of the table, at one level of certainty."""

    search: Search
    level: int = SURE
    is_shared: bool = False
    """Other threads are solving the same position."""
    path: Ints = field(default_factory=lambda: zeros(2 * MAX_PLY))
    """The key and the alpha of each position on the way from the root."""
    memo: Ints = field(default_factory=lambda: zeros(MEMO_WORDS))
    """For positions too near to the end to be worth a place in the table."""
    overtaken_at: int = NOWHERE
    """The ply of a position on the path that another thread has settled."""
    overtaken_score: int = 0

    def key_of(self, position: OthelloPosition) -> int:
        return ~position.key() ^ self.search.salt  # apart from the generic search's entries

    def recall(self, key: int) -> Bounds:
        """Bounds from a less certain search are no bounds, but its move is still a good guess."""
        entry = self.search.table.probe(key, 0)
        if entry.bound == 0 or entry.score >> 16 < self.level:
            return Bounds(-64, 64, entry.best)
        return Bounds((entry.score >> 8 & 255) - 64, (entry.score & 255) - 64, entry.best)

    def note(self, key: int, empties: int, bounds: Bounds) -> None:
        packed = self.level << 16 | bounds.lower + 64 << 8 | bounds.upper + 64
        self.search.table.store(key, 0, Entry(packed, bounds.best, empties, EXACT, False))

    def note_score(
        self, key: int, empties: int, known: Bounds, found: Bounds, alpha: int, beta: int
    ) -> None:
        lower = found.lower if found.lower > alpha else min(known.lower, found.upper)
        upper = found.upper if found.upper < beta else max(known.upper, found.lower)
        keeps_move = found.lower <= alpha and known.best != NO_INDEX
        self.note(key, empties, Bounds(lower, upper, known.best if keeps_move else found.best))

    def step_to(self, ply: int, key: int, alpha: int, beta: int) -> None:
        self.path[2 * ply] = key
        self.path[2 * ply + 1] = alpha if beta - alpha == 1 and ply else _OPEN_WINDOW

    def look_back(self, ply: int) -> None:
        """Find out whether another thread has made the work at `ply` needless."""
        for earlier in range(1, ply + 1):
            alpha = self.path[2 * earlier + 1]
            known = self.recall(self.path[2 * earlier])
            if alpha != _OPEN_WINDOW and known.settle(alpha):
                self.overtaken_at, self.overtaken_score = earlier, known.score(alpha)
                return
