"""Held and Karp's bound: the cheapest 1-tree, under penalties that push each degree towards 2.

A 1-tree is a spanning tree of all nodes but the first, and two edges from that one. A tour is one.
"""

import math
from dataclasses import dataclass, field
from typing import Self, cast

import numpy as np
from numpy.typing import NDArray

from plyground.engine.search.limits import Limits
from plyground.games.native import Floats, Ints, compiled, float_zeros, zeros
from plyground.games.puzzles.distances import Matrix

FREE, REQUIRED, FORBIDDEN = range(3)
_UNSEEN, _JOINED = -1, -2


@compiled
@dataclass
class OneTree:
    size: int
    first_arc: Ints
    """By node, and one more at the end. Each edge is two arcs."""
    ends: Ints
    lengths: Floats
    penalties: Floats
    status: Ints = field(init=False)
    """Of each pair of nodes."""
    is_left_out: Ints = field(init=False)
    order: Ints = field(init=False)
    """The nodes as they joined the tree."""
    parents: Ints = field(init=False)
    hooks: Ints = field(init=False)
    """The two neighbours of the first node."""
    keys: Floats = field(init=False)
    """Of the edge to each node's parent: its weight, or minus infinity if it is required."""
    weights: Floats = field(init=False)
    degrees: Ints = field(init=False)
    heap: Ints = field(init=False)
    places: Ints = field(init=False)
    """In the heap."""
    pulls: Floats = field(init=False)
    best_penalties: Floats = field(init=False)

    def __post_init__(self) -> None:
        self.status, self.hooks = zeros(self.size**2, "b"), zeros(2)
        self.is_left_out, self.order, self.parents, self.degrees, self.heap, self.places = (
            zeros(self.size) for _ in range(6)
        )
        self.keys, self.weights, self.pulls, self.best_penalties = (
            float_zeros(self.size) for _ in range(4)
        )
        self.is_left_out[0] = 1

    @classmethod
    def of(cls, lengths: Matrix, has_edge: NDArray[np.bool_], penalties: Matrix) -> Self:
        first_arc = np.concatenate([[0], np.cumsum(has_edge.sum(axis=1))]).astype(np.int64)
        ends = (np.flatnonzero(has_edge) % len(lengths)).astype(np.int64)
        floats = (cast(Floats, numbers.data) for numbers in (lengths[has_edge], penalties.copy()))
        return cls(len(lengths), first_arc.data, ends.data, *floats)

    def weight(self, node: int, arc: int) -> float:
        return self.lengths[arc] + self.penalties[node] + self.penalties[self.ends[arc]]

    def key(self, node: int, arc: int) -> float:
        status = self.status[node * self.size + self.ends[arc]]
        if status == FREE:
            return self.weight(node, arc)
        return -math.inf if status == REQUIRED else math.inf

    def span(self, root: int, count: int) -> float:
        """Prim's tree of the `count` nodes that are not left out. Infinite if there is none."""
        keys, places = self.keys, self.places
        for node in range(self.size):
            places[node] = _JOINED if self.is_left_out[node] else _UNSEEN
            keys[node], self.degrees[node] = math.inf, 0
        node, total, queued = root, 0.0, 0
        for joined in range(count):
            if joined:
                if not queued:
                    return math.inf
                node, queued = self.heap[0], queued - 1
                self.sink(self.heap[queued], queued)
                total += self.weights[node]
                self.degrees[node] += 1
                self.degrees[self.parents[node]] += 1
            places[node], self.order[joined] = _JOINED, node
            for arc in range(self.first_arc[node], self.first_arc[node + 1]):
                end = self.ends[arc]
                key = self.key(node, arc)
                if key < keys[end] and places[end] != _JOINED:
                    keys[end], self.weights[end] = key, self.weight(node, arc)
                    self.parents[end] = node
                    if places[end] == _UNSEEN:
                        places[end], queued = queued, queued + 1
                    self.lift(end)
        return total

    def lift(self, node: int) -> None:
        heap, at = self.heap, self.places[node]
        while at and self.keys[heap[at - 1 >> 1]] > self.keys[node]:
            heap[at] = heap[at - 1 >> 1]
            self.places[heap[at]], at = at, at - 1 >> 1
        heap[at], self.places[node] = node, at

    def sink(self, node: int, queued: int) -> None:
        """From the top."""
        heap, keys, at = self.heap, self.keys, 0
        while 2 * at + 1 < queued:
            child = 2 * at + 1
            child += child + 1 < queued and keys[heap[child + 1]] < keys[heap[child]]
            if keys[heap[child]] >= keys[node]:
                break
            heap[at], self.places[heap[child]], at = heap[child], at, child
        heap[at], self.places[node] = node, at

    def attach(self, node: int, taken: int, hook: int) -> float:
        """The weight of the best edge from a node that is left out to the tree, but to `taken`."""
        least, weight = math.inf, math.inf
        for arc in range(self.first_arc[node], self.first_arc[node + 1]):
            end = self.ends[arc]
            if self.key(node, arc) < least and end != taken and not self.is_left_out[end]:
                least, weight, self.hooks[hook] = self.key(node, arc), self.weight(node, arc), end
        self.keys[node] = least
        return weight

    def bound(self) -> float:
        """No tour that keeps to `status` is shorter."""
        total = self.span(1, self.size - 1)
        for hook in range(2):
            total += self.attach(0, self.hooks[0] if hook else -1, hook)
            self.degrees[self.hooks[hook]] += 1
        self.degrees[0] = 2
        for node in range(self.size):
            total -= 2 * self.penalties[node]
        return total

    def is_tour(self) -> bool:
        is_so = True
        for node in range(self.size):
            is_so &= self.degrees[node] == 2
        return is_so

    def ascend(self, goal: float, enough: float, steps: int, period: int, limits: Limits) -> float:
        """Subgradient steps towards `goal`, halved after each `period` without a better bound.

        It leaves the tree of the best bound, and stops early at a tour or beyond `enough`.
        """
        best, scale, idle, bound = -math.inf, 1.0, 0, -math.inf
        momentum = 1 - 1 / (1 + period / 8)  # it evens out the zigzag of a long ascent
        for step in range(steps + 1):
            is_last = step == steps or scale < 1e-4 or limits.reached
            for node in range(self.size if is_last and step else 0):
                self.penalties[node] = self.best_penalties[node]
            bound = self.bound()
            if is_last or bound > enough or self.is_tour():
                break
            limits.count_node()
            best, idle = (bound, 0) if bound > best else (best, idle + 1)
            scale, idle = (scale / 2, 1) if idle > period else (scale, idle)
            norm = 0
            for node in range(self.size):
                excess = self.degrees[node] - 2
                norm += excess * excess
                self.pulls[node] = excess + momentum * (self.pulls[node] - excess) * (step > 0)
                if idle == 0:
                    self.best_penalties[node] = self.penalties[node]
            length = scale * (goal - bound) / norm
            for node in range(self.size):
                self.penalties[node] += length * self.pulls[node]
        return bound

    def write_bottlenecks(self, table: Floats) -> None:
        """For each pair of nodes: the key of the edge that one between them would replace."""
        size = self.size
        for joined in range(size - 1):
            node = self.order[joined]
            row, above = node * size, self.parents[node] * size
            table[row + node], table[row], table[node] = -math.inf, self.keys[0], self.keys[0]
            for index in range(joined):
                other = self.order[index]
                table[row + other] = max(table[above + other], self.keys[node])
                table[other * size + node] = table[row + other]
