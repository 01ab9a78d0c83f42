"""Depth-first branch-and-bound on edges, with the 1-tree bound (Volgenant and Jonker 1982)."""

import math
from dataclasses import dataclass, field

from plyground.engine.knowledge.tsp.one_tree import FORBIDDEN, FREE, REQUIRED, OneTree
from plyground.engine.search.limits import Limits
from plyground.games.native import Floats, Ints, compiled, float_zeros, recursive, tail, zeros

_DEEPEST = 500
_STEPS, _PERIOD = 40, 4


@compiled
@dataclass
class Branching:
    tree: OneTree
    best: float
    grain: float
    """A better tour is shorter by at least this."""
    bottlenecks: Floats
    trees_left: int
    is_complete: bool = True
    links: Ints = field(init=False)
    """Of the best tour that it has found: each node's two neighbours."""
    trail: Ints = field(init=False)
    """The pairs of nodes whose edges have been decided, to be undone."""
    decided: int = 0
    saved_penalties: Floats = field(init=False)

    def __post_init__(self) -> None:
        self.links, self.trail = zeros(2 * self.tree.size), zeros(len(self.tree.ends))
        self.saved_penalties = float_zeros(self.tree.size * _DEEPEST)

    def set_status(self, pair: int, status: int) -> None:
        size = self.tree.size
        self.tree.status[pair] = self.tree.status[pair % size * size + pair // size] = status

    def decide(self, pair: int, status: int) -> None:
        self.set_status(pair, status)
        self.trail[self.decided], self.decided = pair, self.decided + 1

    def undo_to(self, decided: int) -> None:
        while self.decided > decided:
            self.decided -= 1
            self.set_status(self.trail[self.decided], FREE)

    def count(self, node: int, status: int) -> int:
        tree, total = self.tree, 0
        for arc in range(tree.first_arc[node], tree.first_arc[node + 1]):
            total += tree.status[node * tree.size + tree.ends[arc]] == status
        return total

    def settle_degrees(self) -> bool:
        """Decide what follows from each node's having two edges. False if that cannot be."""
        tree, before = self.tree, -1
        while before != self.decided:
            before = self.decided
            for node in range(tree.size):
                required, free = self.count(node, REQUIRED), self.count(node, FREE)
                if not required <= 2 <= required + free:
                    return False
                if free and (required == 2 or required + free == 2):
                    for arc in range(tree.first_arc[node], tree.first_arc[node + 1]):
                        pair = node * tree.size + tree.ends[arc]
                        if tree.status[pair] == FREE:
                            self.decide(pair, FORBIDDEN if required == 2 else REQUIRED)
        return True

    def forbid_costly(self, room: float) -> None:
        """The edges that would raise the bound by more than there is room for."""
        tree = self.tree
        tree.write_bottlenecks(self.bottlenecks)
        for node in range(tree.size):
            for arc in range(tree.first_arc[node], tree.first_arc[node + 1]):
                pair = node * tree.size + tree.ends[arc]
                rise = tree.weight(node, arc) - self.bottlenecks[pair]
                if tree.status[pair] == FREE and rise > room:
                    self.decide(pair, FORBIDDEN)

    def branching_edge(self) -> int:
        """The longest free edge of the tree that meets a node with too many."""
        tree, chosen, longest = self.tree, -1, -math.inf
        for node in range(tree.size):
            for arc in range(tree.first_arc[node], tree.first_arc[node + 1]):
                end = tree.ends[arc]
                if tree.degrees[node] > 2 and self.is_in_tree(node, end):
                    pair = node * tree.size + end
                    if tree.status[pair] == FREE and tree.lengths[arc] > longest:
                        chosen, longest = pair, tree.lengths[arc]
        return chosen

    def is_in_tree(self, node: int, other: int) -> bool:
        tree = self.tree
        if node == 0 or other == 0:
            return tree.hooks[0] == node + other or tree.hooks[1] == node + other
        is_child = node != tree.order[0] and tree.parents[node] == other
        return is_child or (other != tree.order[0] and tree.parents[other] == node)

    def keep_tour(self, length: float) -> None:
        tree, self.best, linked = self.tree, length, 0
        for node in range(tree.size):
            for arc in range(tree.first_arc[node], tree.first_arc[node + 1]):
                if self.is_in_tree(node, tree.ends[arc]):
                    self.links[linked], linked = tree.ends[arc], linked + 1


@recursive
def branch(search: Branching, limits: Limits, depth: int) -> None:
    """Leaves what it has decided on the trail."""
    tree = search.tree
    if depth == _DEEPEST or search.trees_left <= 0 or limits.is_late() or limits.reached:
        search.is_complete = False
        return
    if not search.settle_degrees():
        return
    enough, search.trees_left = search.best - search.grain, search.trees_left - _STEPS
    bound = tree.ascend(search.best, enough, _STEPS, _PERIOD, limits)
    if bound > enough:
        return
    if tree.is_tour():
        search.keep_tour(bound)
        return
    search.forbid_costly(enough - bound)
    edge = search.branching_edge()
    decided, saved = search.decided, tail(search.saved_penalties, depth * tree.size)
    for node in range(tree.size):
        saved[node] = tree.penalties[node]
    for status in (FORBIDDEN, REQUIRED):
        for node in range(tree.size):
            tree.penalties[node] = saved[node]
        search.decide(edge, status)
        branch(search, limits, depth + 1)
        search.undo_to(decided)
