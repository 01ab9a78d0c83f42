"""Monte Carlo tree search for payoffs: UCT on their means, scaled by the range that it has seen.

Nothing bounds a payoff, so a node is proved only once all its children are.
"""

import math
from dataclasses import dataclass, field
from typing import Any

from plyground.engine.search.knowledge import write_payoffs
from plyground.engine.search.mcts import (
    CHILDREN,
    DISTANCE,
    FIRST_CHILD,
    MOVER,
    ROOT,
    SURE,
    VISITS,
    WINNERS,
    Tree,
)
from plyground.engine.search.payoffs import compensated_sum, estimated_payoff, write_playout
from plyground.engine.search.state import Search
from plyground.games.interface import CHANCE, Position, Seat, odds
from plyground.games.native import Floats, Ints, compiled, float_zeros, tail

IS_PROVED = WINNERS
_ODDS = _PLACE = DISTANCE
"""A roll's odds, or another move's place among the legal ones."""


@compiled
@dataclass
class PayoffTree(Tree):
    players: int = 1
    means: Floats = field(init=False)
    """For each node, each seat's mean payoff, or its true one if the node is proved."""
    result: Floats = field(init=False)
    """Of this simulation."""
    lowest: Floats = field(init=False)
    highest: Floats = field(init=False)

    def __post_init__(self) -> None:
        super().__post_init__()
        self.means = float_zeros(self.players * self.capacity)
        self.result, self.lowest, self.highest = (float_zeros(self.players) for _ in range(3))

    def means_of(self, number: int) -> Floats:
        return tail(self.means, self.players * number)

    def share(self, number: int, seat: Seat) -> float:
        return self.means_of(number)[seat]

    def mean(self, number: int, seat: Seat) -> float:
        return self.means_of(number)[seat]

    def add_children(self, position: Position, moves: Ints, count: int) -> None:
        places = tail(moves, count)
        for index in range(count):
            places[index] = index
        for left in range(count, 0, -1):
            index, child = self.luck.index(left), self.size
            self.add(moves[index])
            self.bounds[2 * child], self.node(child)[_PLACE] = math.inf, places[index]
            if position.to_move() == CHANCE:
                self.node(child)[_ODDS] = odds(position, moves[index])
            moves[index], places[index] = moves[left - 1], places[left - 1]

    def copy_extras(self, old: Any, number: int) -> None:
        self.copy(old.means_of(number), self.means_of(self.size))

    def copy(self, source: Floats, target: Floats) -> None:
        for seat in range(self.players):
            target[seat] = source[seat]

    def curiosity(self, parent: Ints) -> float:
        spread = self.highest[parent[MOVER]] - self.lowest[parent[MOVER]]
        return (spread if spread > 0 else 1.0) * math.sqrt(math.log(parent[VISITS] + 1))

    def learn(self, search: Search, position: Position, leaf_ply: int, holder: Seat) -> None:
        self.value_leaf(search, position, self.path[leaf_ply])
        if search.limits.reached:
            return
        for seat in range(self.players):
            payoff, is_first = self.result[seat], self.simulations == 0
            self.lowest[seat] = payoff if is_first else min(self.lowest[seat], payoff)
            self.highest[seat] = payoff if is_first else max(self.highest[seat], payoff)
        self.simulations += 1
        for ply in range(leaf_ply, 0, -1):
            number, above = self.path[ply], self.path[ply - 1]
            node, parent = self.node(number), self.node(above)
            chooser = max(parent[MOVER], 0)
            self.visit(number)
            self.bounds[2 * number] = -math.inf if node[IS_PROVED] else self.mean(number, chooser)
            self.bounds[2 * number + 1] = 1 / math.sqrt(node[VISITS])
            if node[IS_PROVED]:
                self.note_proof(above, number)
            # Where a proved move is better than this one looks, that is what the parent is worth.
            if parent[SURE] and self.mean(parent[SURE], chooser) > self.mean(number, chooser):
                self.copy(self.means_of(parent[SURE]), self.result)
        self.visit(ROOT)

    def value_leaf(self, search: Search, position: Position, number: int) -> None:
        if not self.node(number)[IS_PROVED] and position.is_over():
            write_payoffs(position, self.players, self.means_of(number))
            self.node(number)[IS_PROVED] = 1
        if self.node(number)[IS_PROVED]:
            self.copy(self.means_of(number), self.result)
        elif self.clear_lead:
            for seat in range(self.players):
                self.result[seat] = estimated_payoff(search.knowledge, position, seat)
        else:
            scratch = search.moves_at(0)
            write_playout(position, self.players, self.result, scratch, self.luck, search.limits)

    def visit(self, number: int) -> None:
        node, means = self.node(number), self.means_of(number)
        node[VISITS] += 1
        for seat in range(0 if node[IS_PROVED] else self.players):
            mean = means[seat] if node[VISITS] > 1 else 0.0
            means[seat] = mean + (self.result[seat] - mean) / node[VISITS]

    def note_proof(self, number: int, proved_child: int) -> None:
        """Of equal moves the first legal one is taken, as in maxⁿ."""
        node, means = self.node(number), self.means_of(number)
        first, mover, sure = node[FIRST_CHILD], node[MOVER], node[SURE]
        if mover != CHANCE:
            payoff, best = self.mean(proved_child, mover), self.mean(sure, mover)
            is_earlier = self.node(proved_child)[_PLACE] < self.node(sure)[_PLACE]
            if not sure or payoff > best or (payoff == best and is_earlier):
                node[SURE] = proved_child
        for child in range(first, first + node[CHILDREN]):
            if not self.node(child)[IS_PROVED]:
                return
        node[IS_PROVED] = 1
        if mover != CHANCE:
            self.copy(self.means_of(node[SURE]), means)
            return
        for seat in range(self.players):
            total, lost, ways = 0.0, 0.0, 0.0
            for child in range(first, first + node[CHILDREN]):
                weight = float(self.node(child)[_ODDS])
                total, lost = compensated_sum(total, lost, weight * self.mean(child, seat))
                ways += weight
            means[seat] = (total + lost) / ways
