"""Depth-first search of a graph: moves in their order, and no state expanded twice."""

from dataclasses import dataclass, field

from plyground.engine.search.paths.nodes import NO_NODE, Nodes
from plyground.engine.search.paths.problem import Problem
from plyground.games.interface import Move
from plyground.games.native import Ints, compiled, zeros
from plyground.games.puzzle import NO_MOVE, State


@compiled
@dataclass
class Stack:
    """A node that is reached again before its turn is pushed again, and its old entry skipped."""

    nodes: Nodes
    size: int = 0
    is_full: bool = False
    entries: Ints = field(init=False)
    is_closed: Ints = field(init=False)

    def __post_init__(self) -> None:
        self.entries = zeros(self.nodes.capacity, "i")
        self.is_closed = zeros(self.nodes.capacity, "b")

    def push(self, state: State, parent: int, move: Move, cost: float) -> None:
        node, _ = self.nodes.node_for(state)
        if not self.is_closed[node]:
            self.nodes.link(node, parent, move, cost, 0.0)
            self.entries[self.size] = node
            self.size += 1


def depth_first(problem: Problem, stack: Stack, start: State) -> int:
    """The first goal that is taken from a new stack, or `NO_NODE`."""
    nodes = stack.nodes
    nodes.clear(start)
    stack.push(start, NO_NODE, NO_MOVE, 0.0)
    while stack.size:
        stack.size -= 1
        node = stack.entries[stack.size]
        if stack.is_closed[node]:
            continue
        state = nodes.state(node, start)
        if problem.rules.is_goal(state):
            return node
        stack.is_full = max(nodes.size, stack.size) + problem.rules.max_moves >= nodes.capacity
        if stack.is_full or not problem.limits.count_node():
            return NO_NODE
        _expand(problem, stack, node, state)
    return NO_NODE


@compiled
def _expand(problem: Problem, stack: Stack, node: int, state: State) -> None:
    rules, moves = problem.rules, problem.moves_at(0)
    stack.is_closed[node] = 1
    count = rules.generate(state, moves)
    problem.generated += count
    for index in range(count):
        move = moves[count - 1 - index]  # so that the first ends up on top
        cost = stack.nodes.cost(node) + rules.cost(state, move)
        stack.push(rules.play(state, move), node, move, cost)
