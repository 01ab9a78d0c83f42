"""How much the engine may spend on a move."""

import math
from dataclasses import dataclass

from plyground.engine.search.limits import NO_LIMIT, Limits
from plyground.engine.search.scores import MAX_DEPTH
from plyground.games import InputError
from plyground.games.native import Ints, nanoseconds
from plyground.protocol.records import Clock

DEFAULT_SECONDS = 1.0
SHORTEST_SEARCH = 0.0005

_LONGEST_RESERVE = 0.1


@dataclass(frozen=True)
class Budget:
    """The search ends at the first limit that it reaches. With none, it runs to a proof."""

    seconds: float | None = None
    depth: int | None = None
    nodes: int | None = None
    usual: float | None = None
    """On a clock for the whole game: the seconds to aim at, since any saved are not lost."""

    def __post_init__(self) -> None:
        for name, limit in (("time", self.seconds), ("depth", self.depth), ("nodes", self.nodes)):
            if limit is not None and not limit > 0:
                raise InputError(f"{name} must be above 0, not {limit}")
        if (self.depth or 0) > MAX_DEPTH:
            raise InputError(f"depth must be at most {MAX_DEPTH}, not {self.depth}")

    def or_default(self) -> "Budget":
        return Budget(DEFAULT_SECONDS) if self == Budget() else self

    def limits(self, stop: Ints, threads: int = 1) -> Limits:
        """For one thread of a search that starts now."""
        nodes = max(1, min(self.nodes or NO_LIMIT, NO_LIMIT) // threads)
        deadline = nanoseconds() + int(min((self.seconds or math.inf) * 1e9, NO_LIMIT))
        return Limits(nodes, deadline, stop)

    def evenly(self) -> "Budget":
        """For a search that takes all the time it is given."""
        seconds = min(filter(None, (self.seconds, self.usual)), default=None)
        return Budget(seconds, self.depth, self.nodes)

    def is_spent(self, seconds: float, is_settled: bool) -> bool:
        """Whether to stop between iterations. A move that has just changed gets more time."""
        return self.usual is not None and seconds > self.usual * (0.6 if is_settled else 1.5)

    @property
    def is_fixed(self) -> bool:
        """Whether the amount of work is set, so that the result must not depend on the past."""
        return self.depth is not None or self.nodes is not None


def clock_allowance(clock: Clock, remaining: float, decisions_left: float) -> Budget:
    """The time for one move, with `remaining` seconds on the clock."""
    usable = remaining - min(0.3 * remaining, _LONGEST_RESERVE)  # being late loses the game
    if clock.move_ms is not None:
        return Budget(max(usable, SHORTEST_SEARCH))
    usual = usable / decisions_left + 0.9 * clock.increment_ms / 1000
    return Budget(max(min(2.5 * usual, usable / 2), SHORTEST_SEARCH), usual=usual)
