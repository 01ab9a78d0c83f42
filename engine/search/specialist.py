"""Where a game may add methods of its own to a search: a book, a solver, a filter of moves."""

from collections.abc import Callable, Iterator
from typing import Any, Generic, NamedTuple

from plyground.engine.search.deepening import FixedDepthSearch, Iteration
from plyground.engine.search.knowledge import P
from plyground.engine.search.limits import NO_LIMIT
from plyground.engine.search.scores import MAX_DEPTH, Depth
from plyground.engine.search.state import Search
from plyground.games.interface import Seat


class Assignment(NamedTuple, Generic[P]):
    """One thread's work on one position."""

    search: Search
    position: P
    depths: range
    run: FixedDepthSearch
    deepen: Callable[[range], Iterator[Iteration]]
    """The generic search over some of the depths, with scores as users see them."""
    threads: int
    is_fixed: bool
    """The result must not depend on earlier searches."""
    may_remember: bool
    """Whether moves have the numbers that they had in the last search, which it may build on."""
    seat: Seat
    """Whose score is wanted. Only with payoffs can it be another than the holder of the turn."""
    is_for_proof: bool
    """Whether only a proof is wanted, even if the search has a limit."""

    @property
    def is_unlimited(self) -> bool:
        """Whether only a proof will end the search."""
        return not self.is_fixed and self.search.limits.deadline >= NO_LIMIT

    @property
    def is_shallow(self) -> bool:
        """Whether a depth was asked for, and so nothing beyond it is to be seen."""
        return self.deepest < MAX_DEPTH

    @property
    def deepest(self) -> Depth:
        return self.depths.stop - 1


class Specialist(Generic[P]):
    """This one adds nothing. Each thread has its own. It is not compiled, but may call what is."""

    ranks_moves = False
    """Whether it has `rank_moves`. If not, each move is searched in turn."""

    def prepare(self, search: Search, start: P) -> None:
        """Compile and load. The search has no nodes to spend."""

    def iterate(self, job: Assignment[P]) -> Iterator[Iteration]:
        """Ever better results, until one is proved or the search's limits are reached."""
        return job.deepen(job.depths)

    def rank_moves(self, job: Assignment[P]) -> list[Iteration]:
        """A result for each move, the best first."""
        raise NotImplementedError

    def outlook(self, knowledge: Any, child: P, depth: Depth) -> dict[str, float]:
        """The chances of each kind of result for whoever has moved to `child`, if known."""
        return {}
