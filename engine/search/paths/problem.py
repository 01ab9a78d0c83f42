"""What every path search works with."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, NamedTuple, TypeAlias

from plyground.engine.search.limits import Limits
from plyground.games.interface import Move
from plyground.games.native import Floats, Ints, bits, compiled, float_zeros, tail, zeros
from plyground.games.puzzle import Rules, State

SLACK = 1e-9
"""Costs this close are equal: the same steps can add up differently in another order."""


class Found(NamedTuple):
    moves: list[Move] | None
    is_complete: bool
    """The search ended by itself, and not at a limit."""
    bound: float


Runnable: TypeAlias = Callable[[Callable[..., Any]], Callable[..., Any]]
"""Gives a function's machine code, or where nothing is to be compiled, the function."""
Planner: TypeAlias = Callable[[Rules, State, Limits, Runnable], Found]
"""A puzzle's own search. With no nodes to spend, it only compiles."""


@compiled
@dataclass
class Heuristic:
    """Estimates the cost from a state to the goal. This one knows nothing.

    A depth-first search calls `estimate` once, and then reports each step down and back up. A
    heuristic can use that to work out only what a move changes.
    """

    def estimate(self, state: State) -> float:
        return 0.0

    def after(self, estimate: float, state: State, child: State) -> float:
        """The estimate for a child of the current state."""
        return self.estimate(child)

    def follow(self, state: State, neighbour: State) -> None:
        """The current state becomes a child, or the parent again."""


@compiled
def hash_of(state: State) -> int:
    key = 0
    for word in state:
        key = bits.mix(key, word)
    return key


@compiled
@dataclass
class Problem:
    rules: Rules
    heuristic: Heuristic
    max_depth: int
    """Of a depth-first search."""
    limits: Limits = field(default_factory=Limits)
    """Counts the nodes expanded."""
    generated: int = 0
    is_too_deep: bool = False

    move_stack: Ints = field(init=False)
    estimate_stack: Floats = field(init=False)
    path: Ints = field(init=False)
    """The moves from the root."""
    path_keys: Ints = field(init=False)

    def __post_init__(self) -> None:
        room = (self.rules.max_moves + 1) * (self.max_depth + 1)
        self.move_stack, self.estimate_stack = zeros(room), float_zeros(room)
        self.path, self.path_keys = zeros(self.max_depth + 1), zeros(self.max_depth + 1)

    def moves_at(self, ply: int) -> Ints:
        return tail(self.move_stack, (self.rules.max_moves + 1) * ply)

    def estimates_at(self, ply: int) -> Floats:
        return tail(self.estimate_stack, (self.rules.max_moves + 1) * ply)

    def enter(self, state: State, ply: int) -> bool:
        """Count a node of a depth-first search. False if it is to be left at once."""
        if ply == self.max_depth:
            self.is_too_deep = self.limits.reached = True
        if self.limits.reached or not self.limits.count_node():
            return False
        if self.rules.has_short_cycles():
            self.path_keys[ply] = hash_of(state)
        return True

    def turns_back(self, child: State, ply: int) -> bool:
        """Whether a child of the state at `ply` is on the path already."""
        is_repeat = False
        if self.rules.has_short_cycles():
            key = hash_of(child)
            for earlier in range(ply + 1):
                is_repeat |= self.path_keys[earlier] == key
        return is_repeat
