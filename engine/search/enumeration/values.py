"""What is known of each position's value, and backward induction where there is no cycle."""

import math
from array import array

from plyground.engine.search.enumeration.graph import Graph, Node
from plyground.games.interface import CHANCE, Seat


class Values:
    """Each seat's value in each position, with the best move.

    In a strictly competitive game, only seat 0's is kept: seat 0 raises it and seat 1 lowers it.
    That is a game for one, or a game for two whose payoffs have a constant sum from 0.
    """

    def __init__(self, graph: Graph, seats: int) -> None:
        self.graph, size = graph, len(graph.children)
        ends = (own for own, after in zip(graph.numbers, graph.children, strict=True) if not after)
        sums = {math.fsum(payoffs) for payoffs in ends} if seats == 2 else set()
        self.total = max(sums, default=0.0)
        self.is_competitive = seats == 1 or (
            seats == 2 and self.total >= 0 and all(math.isclose(each, self.total) for each in sums)
        )
        self.endless = self.total / 2 if self.is_competitive else 0.0
        """What endless play is taken to be worth. It pays 0, so any other figure must not count."""
        self.by_seat = [array("d", [0]) * size for _ in range(1 if self.is_competitive else seats)]
        self.choices = array("i", [0]) * size
        """The index of the best move."""
        self.distances = array("i", [0]) * size
        """The plies to the end of the game, or to the next roll."""

    def of(self, node: Node, seat: Seat) -> float:
        if self.is_competitive and seat:
            return self.total - self.by_seat[0][node]
        return self.by_seat[seat][node]

    def sign(self, node: Node) -> int:
        """In a strictly competitive game: 1 if the mover raises the value, and else -1."""
        return -1 if self.graph.movers[node] else 1

    def back_up(self, node: Node) -> None:
        """Work a node out from its children, which are all known."""
        children, numbers = self.graph.children[node], self.graph.numbers[node]
        if not children:
            for values, payoff in zip(self.by_seat, numbers, strict=False):
                values[node] = payoff
        elif self.graph.movers[node] == CHANCE:
            for values in self.by_seat:
                pairs = zip(numbers, children, strict=True)
                total = math.fsum(ways * values[child] for ways, child in pairs)
                values[node] = total / sum(numbers)
        else:
            self.choose(node, self._best_child(node))

    def choose(self, node: Node, child: Node) -> None:
        self.choices[node] = self.graph.children[node].index(child)
        self.distances[node] = self.distances[child] + 1
        for values in self.by_seat:
            values[node] = values[child]

    def _best_child(self, node: Node) -> Node:
        children = self.graph.children[node]
        if not self.is_competitive:  # the first of equal moves, as in maxⁿ
            return max(children, key=self.by_seat[self.graph.movers[node]].__getitem__)
        values, sign = self.by_seat[0], self.sign(node)
        best = (max if sign > 0 else min)(map(values.__getitem__, children))
        equals = [child for child in children if values[child] == best]
        is_losing = sign * (best - self.endless) < 0
        return (max if is_losing else min)(equals, key=self.distances.__getitem__)
