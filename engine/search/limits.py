"""Counts nodes, and says when a search must stop."""

from dataclasses import dataclass, field

from plyground.games.native import Ints, compiled, is_raised, nanoseconds, zeros

NO_LIMIT = 1 << 62

_NODES_BETWEEN_LOOKS = 64


@compiled
@dataclass
class Limits:
    """The search reads the clock itself: a timer thread can wait 4 ms for a busy core."""

    node_limit: int = NO_LIMIT
    deadline: int = NO_LIMIT
    """In `nanoseconds`."""
    stop: Ints = field(default_factory=lambda: zeros(1))
    """Another thread sets its first item to end the search."""
    nodes: int = 0
    next_look: int = 0
    reached: bool = False
    """Once set, what the search returns is meaningless."""

    def count_node(self) -> bool:
        """False if the search must stop instead."""
        if self.nodes >= self.next_look:
            if self.is_late() or self.nodes >= self.node_limit:
                self.reached = True
                return False
            self.next_look = min(self.nodes + _NODES_BETWEEN_LOOKS, self.node_limit)
        self.nodes += 1
        return True

    def is_late(self) -> bool:
        """Whether time is up, or the search has been told to stop."""
        if nanoseconds() >= self.deadline or is_raised(self.stop):
            self.reached = True
            return True
        return False
