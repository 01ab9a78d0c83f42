"""Small games on seeded random graphs, and their values by brute force.

The seed is part of the position, so one compiled copy plays any number of different games.
"""

from dataclasses import dataclass
from fractions import Fraction

from plyground.games import CHANCE, Game

SIZES = (-1e9, -7.25, -1, -1e-7, 0, 1e-7, 2e-7, 1 / 3, 1, 4.5, 1e9, 1e9 + 1)


def drawn(seed, node, what, count):
    mixed = (seed * 7919 + node * 104729 + what * 1299709 + 12345) % 1000003
    return (mixed * mixed * 31 + mixed) % 999983 % count


@dataclass
class Graph(Game):
    """A position is a seed and a node. Without cycles, moves lead only to higher nodes."""

    name = "graph"
    players: int = 2
    objective: str = "payoff"
    has_chance: bool = False
    total: float | None = 0
    """The sum of the payoffs for two, or None if they are unrelated."""
    nodes: int = 12
    has_cycles: bool = False
    draw_by_repetition: int | None = None

    def start(self):
        return 1, 0

    def to_move(self, position):
        seed, node = position
        if self.has_chance and drawn(seed, node, 1, 3) == 0:
            return CHANCE
        return self.turn_holder(position)

    def turn_holder(self, position):
        return drawn(position[0], position[1], 2, self.players)

    def odds(self, position, roll):
        return 1 + drawn(position[0], position[1], 3 + roll, 5)

    def legal_moves(self, position):
        seed, node = position
        if node >= self.nodes:
            return []
        return list(range(2 if self.has_cycles else 1 + drawn(seed, node, 7, 3)))

    def play(self, position, move):
        seed, node = position
        if self.has_cycles:
            return seed, drawn(seed, node, 10 + move, self.nodes + 3)
        return seed, node + 1 + drawn(seed, node, 10 + move, 5)

    def payoffs(self, position):
        seed, node = position
        if self.objective == "win" and self.players > 1:
            winner = drawn(seed, node, 20, self.players)
            return [float(seat == winner) for seat in range(self.players)]
        paid = [float(SIZES[drawn(seed, node, 20 + s, len(SIZES))]) for s in range(self.players)]
        if self.players == 2 and self.total is not None:
            return [paid[0], self.total - paid[0]]
        return paid


def worth(game, position):
    """Of a finished game. For wins, 1 for the winner and -1 for the others."""
    payoffs = game.payoffs(position)
    if game.objective == "win" and game.players > 1:
        payoffs = [2 * payoff - 1 for payoff in payoffs]
    return [Fraction(payoff) for payoff in payoffs]


def brute_force(game, position, history=(), against=None):
    """Each seat's value by maxⁿ over whole histories, or with all playing `against` one seat."""
    limit = game.draw_by_repetition
    if limit and history.count(position) + 1 >= limit:
        return [Fraction(0)] * game.players
    if not (legal := game.legal_moves(position)):
        return worth(game, position)
    values = [
        brute_force(game, game.play(position, move), (*history, position), against)
        for move in legal
    ]
    if (mover := game.to_move(position)) == CHANCE:
        odds = [game.odds(position, roll) for roll in legal]
        return [
            sum(ways * value[seat] for ways, value in zip(odds, values, strict=True)) / sum(odds)
            for seat in range(game.players)
        ]
    if against is None or mover == against:
        return max(values, key=lambda value: value[mover])
    return min(values, key=lambda value: value[against])
