"""How much the engine may spend on a move."""

import math
import os
from dataclasses import dataclass

from plyground.engine.search.limits import NO_LIMIT, Limits
from plyground.engine.search.scores import MAX_DEPTH
from plyground.games import InputError
from plyground.games.native import Ints, nanoseconds
from plyground.games.options import duration, duration_or_zero
from plyground.protocol.records import Clock

DEFAULT_SECONDS = 1.0
SHORTEST_SEARCH = 0.0005

_EXPECTED_MOVES_LEFT = 18
_LONGEST_RESERVE = 0.1


@dataclass(frozen=True)
class Budget:
    """The search ends at the first limit that it reaches. With none, it runs to a proof."""

    seconds: float | None = None
    depth: int | None = None
    nodes: int | None = None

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

    @property
    def is_fixed(self) -> bool:
        """Whether the amount of work is set, so that the result must not depend on the past."""
        return self.depth is not None or self.nodes is not None


def clock_allowance(clock: Clock, remaining: float) -> float:
    """The seconds to spend on one move, with `remaining` on the clock."""
    usable = remaining - min(0.3 * remaining, _LONGEST_RESERVE)  # being late loses the game
    if clock.move_ms is None:
        share = usable / _EXPECTED_MOVES_LEFT + 0.9 * clock.increment_ms / 1000
        usable = min(share, usable / 2)
    return max(usable, SHORTEST_SEARCH)


def read_clock(text: str) -> Clock:
    """From `5s` for each move, or `3m+2s`."""
    base, plus, increment = text.partition("+")
    base_ms = max(1, round(1000 * duration(base)))
    if not plus:
        return Clock(move_ms=base_ms)
    return Clock(base_ms=base_ms, increment_ms=round(1000 * duration_or_zero(increment)))


def usable_cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1
