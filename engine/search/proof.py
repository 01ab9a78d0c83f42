"""Allis's proof-number search: grow the tree where the least work could settle the root.

It runs in Python and keeps the whole tree, so it suits games where expanding a node is real work.
Transpositions share a node; the game must never repeat a position.
"""

import math
from collections.abc import Callable, Hashable, Iterable, Iterator
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from plyground.games.interface import Move


class Branch(NamedTuple):
    move: Move
    position: Hashable
    proof: float = 1
    """About how many leaves it would take to prove that the attacker wins; 0 if that is known."""
    disproof: float = 1
    handicap: float = 1
    """Makes an unpromising move of the attacker's look so many times dearer than it is."""


@dataclass(eq=False, slots=True)
class Node:
    position: Any
    is_attackers_turn: bool
    proof: float = 1
    disproof: float = 1
    children: "list[tuple[Move, float, Node]] | None" = None
    parents: "list[Node]" = field(default_factory=list)

    @property
    def is_settled(self) -> bool:
        return self.proof == 0 or self.disproof == 0

    def best(self) -> "tuple[Move, float, Node]":
        assert self.children
        if self.is_attackers_turn:
            return min(self.children, key=lambda edge: edge[1] * edge[2].proof)
        return min(self.children, key=lambda edge: edge[2].disproof)

    def update(self) -> bool:
        """From the children. True if anything has changed."""
        assert self.children is not None
        before = self.proof, self.disproof
        proofs = [handicap * child.proof for _, handicap, child in self.children]
        disproofs = [child.disproof for _, _, child in self.children]
        if self.is_attackers_turn:
            self.proof, self.disproof = min(proofs, default=math.inf), sum(disproofs)
        else:
            self.proof, self.disproof = sum(proofs), min(disproofs, default=math.inf)
        return (self.proof, self.disproof) != before


class ProofSearch:
    """The sides take turns. `expand` may leave out the moves that plainly fail for their side."""

    def __init__(self, expand: Callable[[Any, bool], Iterable[Branch] | None]) -> None:
        self._expand = expand
        self.nodes: dict[tuple[Hashable, bool], Node] = {}

    def node_for(self, position: Hashable, is_attackers_turn: bool) -> Node:
        key = position, is_attackers_turn
        return self.nodes.setdefault(key, Node(position, is_attackers_turn))

    def grow(self, root: Node) -> bool:
        """Expand the most proving node. False if `expand` gave up, by returning None."""
        node = root
        while node.children is not None:
            node = node.best()[2]
        if (branches := self._expand(node.position, node.is_attackers_turn)) is None:
            return False
        node.children = []
        for move, position, proof, disproof, handicap in branches:
            key = position, not node.is_attackers_turn
            if (child := self.nodes.get(key)) is None:
                child = self.nodes[key] = Node(*key, proof, disproof if proof else math.inf)
            child.parents.append(node)
            node.children.append((move, handicap, child))
        changed = {node: None}
        while changed:  # a ply at a time, so that a shared ancestor is updated once
            changed = {parent: None for node in changed if node.update() for parent in node.parents}
        return True


def strategy(root: Node) -> Iterator[tuple[Any, Move]]:
    """The attacker's move in each position of a proof."""
    waiting, seen = [root], {root}
    while waiting:
        node = waiting.pop()
        edges = node.children or []
        if node.is_attackers_turn and edges:
            edges = [node.best()]
            yield node.position, edges[0][0]
        waiting += [child for _, _, child in edges if child not in seen]
        seen.update(child for _, _, child in edges)
