"""Paranoid search and Best-Reply Search.

Both recast a game of several players as a duel between the root's mover and a coalition of all the
others. So each is only a kind of position, and alpha-beta does the searching.
"""

from dataclasses import dataclass
from typing import NamedTuple

from plyground.engine.search.knowledge import Knowledge
from plyground.engine.search.repetition import depends_on_path
from plyground.engine.search.scores import Depth, Score
from plyground.games.interface import Move, Position, Reorderable, Seat
from plyground.games.native import Ints, bits, compiled, tail

LONER, COALITION = 0, 1

_SEAT_BITS = 3


@compiled
def _loner_payoff(position: Position, loner: Seat, players: int) -> int:
    """The most for a sole win, 0 for a shared one, and else minus the number of seats ahead."""
    own, ahead, level = position.payoff(loner), 0, -1
    for seat in range(players):
        other = position.payoff(seat)
        ahead, level = ahead + (other > own), level + (other == own)
    return -ahead if ahead or level else players - 1


@compiled
class Paranoid(NamedTuple):
    """Everyone moves in turn, and all the others play to hurt the loner."""

    actual: Position
    loner: Seat
    players: int

    def to_move(self) -> Seat:
        return LONER if self.actual.to_move() == self.loner else COALITION

    def generate(self, moves: Ints) -> int:
        return self.actual.generate(moves)

    def actual_move(self, move: Move) -> tuple[Position, Move]:
        return self.actual, move

    def play(self, move: Move) -> "Paranoid":
        return Paranoid(self.actual.play(move), self.loner, self.players)

    def is_over(self) -> bool:
        return self.actual.is_over()

    def payoff(self, seat: Seat) -> int:
        payoff = _loner_payoff(self.actual, self.loner, self.players)
        return payoff if seat == LONER else -payoff

    def key(self) -> int:
        return bits.mix(self.actual.key(), self.loner)

    def depends_on_path(self) -> bool:
        return depends_on_path(self.actual)


@compiled
class BestReply(Paranoid):
    """Between two of the loner's moves, only the opponent with the most harmful move gets one.

    Such lines cannot really be played, but the loner looks much further along its own plans.
    A coalition's move carries the seat that makes it.
    """

    actual: Reorderable

    def generate(self, moves: Ints) -> int:
        if self.to_move() == LONER:
            return self.actual.generate(moves)
        total = 0
        for seat in range(self.players):
            if seat != self.loner:
                count = self.actual.with_mover(seat).generate(tail(moves, total))
                for index in range(total, total + count):
                    moves[index] = moves[index] << _SEAT_BITS | seat
                total += count
        return total

    def actual_move(self, move: Move) -> tuple[Reorderable, Move]:
        if self.to_move() == LONER:
            return self.actual, move
        return self.actual.with_mover(move & (1 << _SEAT_BITS) - 1), move >> _SEAT_BITS

    def play(self, move: Move) -> "BestReply":
        before, actual_move = self.actual_move(move)
        after = before.play(actual_move)
        if self.to_move() == COALITION:
            after = after.with_mover(self.loner)
        return BestReply(after, self.loner, self.players)


@compiled
@dataclass
class CoalitionKnowledge(Knowledge[Paranoid]):
    actual: Knowledge[Position]
    scratch: Ints
    """A word for each seat."""

    def evaluate(self, position: Paranoid) -> Score:
        """The loner's lead: half over the best of the others, and half over their mean."""
        best, total, standings = -(1 << 30), 0, self.scratch
        self.actual.standings(position.actual, position.players, standings)
        for seat in range(position.players):
            if seat != position.loner:
                best, total = max(best, standings[seat]), total + standings[seat]
        others = position.players - 1
        lead = others * (2 * standings[position.loner] - best) - total
        return lead if position.to_move() == LONER else -lead

    def root_moves(self, position: Paranoid, moves: Ints, count: int) -> int:
        return self.actual.root_moves(position.actual, moves, count)

    def plausible_moves(self, position: Paranoid, moves: Ints, count: int) -> int:
        """Only the loner's: the coalition may well give up ground to get in the way."""
        if position.to_move() == COALITION:
            return count
        return self.actual.plausible_moves(position.actual, moves, count)

    def hint(self, position: Paranoid, move: Move, depth: Depth) -> int:
        before, actual_move = position.actual_move(move)
        return self.actual.hint(before, actual_move, depth)
