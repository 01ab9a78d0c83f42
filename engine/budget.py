"""How much the engine may spend on a move."""

from dataclasses import dataclass

from plyground.engine.search.scores import MAX_DEPTH
from plyground.games import InputError

DEFAULT_SECONDS = 1.0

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

    @property
    def is_fixed(self) -> bool:
        """Whether the amount of work is set, so that the result must not depend on the past."""
        return self.depth is not None or self.nodes is not None


def safely_within(seconds: float) -> float:
    """What may be spent of `seconds` when being late loses the game."""
    return seconds - min(0.3 * seconds, _LONGEST_RESERVE)


def share_of_clock(remaining: float, increment: float) -> float:
    """The seconds for one move, when `remaining` must last for the rest of the game."""
    share = safely_within(remaining) / _EXPECTED_MOVES_LEFT + 0.9 * increment
    return min(share, safely_within(remaining) / 2)
