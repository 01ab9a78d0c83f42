"""Buro's Multi-ProbCut: a shallow value far outside the window stands in for the deep one.

There are two chances to cut: by the evaluation, and then by a probe of about half the depth.
"""

from typing import NamedTuple

from plyground.engine.search.scores import Depth, Score, is_decisive
from plyground.engine.search.state import Search
from plyground.games.interface import Position
from plyground.games.native import compiled

CAUTION = 110
"""How far outside the window is far, in hundredths of a standard deviation."""


@compiled
def probe_depth(depth: Depth) -> Depth:
    """It has the same parity, since evaluations tend to favour one end of a move."""
    return min(depth - 2, 2 * (depth // 4) + depth % 2)


@compiled
class Probe(NamedTuple):
    depth: Depth
    """0 if there is nothing to search."""
    bound: Score
    is_high: bool
    """The deep value is expected to be above the window, and not below it."""
    is_needless: bool
    """The evaluation alone is far enough out."""

    def is_confirmed_by(self, score: Score) -> bool:
        return (score > self.bound) == self.is_high


@compiled
def probe_for(
    search: Search, position: Position, depth: Depth, alpha: Score, caution: int
) -> Probe:
    """The null-window search that may show on which side of `alpha` the deep value lies."""
    knowledge = search.knowledge
    if is_decisive(alpha):
        return Probe(0, alpha, False, False)
    lead = knowledge.evaluate(position) - alpha
    is_high, sign = lead > 0, 1 if lead > 0 else -1
    if 100 * abs(lead) > (caution + 60) * knowledge.doubt(position, depth, False):
        return Probe(0, alpha, is_high, True)
    margin = caution * knowledge.doubt(position, depth, True) // 100
    is_hopeful = 3 * abs(lead) > margin
    return Probe(probe_depth(depth) if is_hopeful else 0, alpha + sign * margin, is_high, False)
