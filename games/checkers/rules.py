"""The rules of Chinese Checkers."""

from typing import NamedTuple

from plyground.games.checkers.star import (
    GOALS,
    HOLES,
    LANDINGS,
    NEIGHBOURS,
    OUTSIDE,
    TO_TIP,
    Holes,
    adjacent,
    corner,
    only,
)
from plyground.games.interface import NOBODY, Move, Seat
from plyground.games.native import Ints, bits, compiled, tail
from plyground.games.seats import Colours, next_seat

PASS: Move = 0
"""From the first hole to itself."""

_FULL_CORNER_DISTANCE = 20


@compiled
def moving(start: int, end: int) -> Move:
    return start << 7 | end


@compiled
def ends_of(move: Move) -> tuple[int, int]:
    return move >> 7, move & 127


@compiled
def hops_from(hole: int, taken: Holes) -> Holes:
    """Where one hop can land. It may name `OUTSIDE`, which callers have already ruled out."""
    landings = Holes(0, 0)
    for heading in range(6):
        is_bridged = taken.has(NEIGHBOURS[hole][heading])
        landings = landings.joined(only(LANDINGS[hole][heading], is_bridged))
    return landings.less(taken)


@compiled
def destinations(start: int, taken: Holes) -> Holes:
    reached, unexplored = only(OUTSIDE, 1), only(start, 1)
    while unexplored.any():
        new = hops_from(unexplored.first(), taken).less(reached)
        reached, unexplored = reached.joined(new), unexplored.without_first().joined(new)
    return reached.less(only(OUTSIDE, 1)).joined(adjacent(start).less(taken))


@compiled
class CheckersPosition(NamedTuple):
    low: Colours
    high: Colours
    seat: Seat
    players: int
    moves_left: int
    """Until the cap."""
    winner: Seat

    def to_move(self) -> Seat:
        return self.seat

    def with_mover(self, seat: Seat) -> "CheckersPosition":
        low, high, _, players, moves_left, winner = self
        return CheckersPosition(low, high, seat, players, moves_left, winner)

    def occupied(self) -> Holes:
        return Holes(self.low.taken, self.high.taken)

    def pieces(self, seat: Seat) -> Holes:
        return Holes(self.low.of(seat), self.high.of(seat))

    def generate(self, moves: Ints) -> int:
        count, starts, moves[0] = 0, self.pieces(self.seat), PASS
        while starts.any():
            start, starts = starts.first(), starts.without_first()
            ends = destinations(start, self.occupied())
            for _ in range(ends.size()):
                moves[count], ends = moving(start, ends.first()), ends.without_first()
                count += 1
        return max(count, 1)

    def play(self, move: Move) -> "CheckersPosition":
        low, high, seat, players, moves_left, _ = self
        start, end = ends_of(move)
        left, entered = only(start, int(move != PASS)), only(end, int(move != PASS))
        low = low.cleared(left.low).painted(entered.low, seat)
        high = high.cleared(left.high).painted(entered.high, seat)
        seat, winner = next_seat(seat, players), NOBODY
        after = CheckersPosition(low, high, seat, players, moves_left - 1, winner)
        for player in range(players):  # a move can also fill another player's goal
            if TO_TIP[GOALS[players][player]][end] <= 3 and after.has_won(player):
                winner = player
        return CheckersPosition(low, high, seat, players, moves_left - 1, winner)

    def has_won(self, seat: Seat) -> bool:
        """The goal is full, and not only of others' pieces. So parking at home blocks nothing."""
        goal = corner(GOALS[self.players][seat])
        return not goal.less(self.occupied()).any() and goal.less(self.pieces(seat)).size() < 10

    def is_over(self) -> bool:
        return self.winner != NOBODY or self.moves_left <= 0

    def distance_left(self, seat: Seat) -> int:
        steps, pieces = TO_TIP[GOALS[self.players][seat]], self.pieces(seat)
        total = -_FULL_CORNER_DISTANCE
        while pieces.any():
            total, pieces = total + steps[pieces.first()], pieces.without_first()
        return total

    def progress(self, seat: Seat) -> int:
        return 1 if seat == self.winner else -self.distance_left(seat)

    def payoff(self, seat: Seat) -> int:
        if self.players > 2:
            return self.progress(seat)
        return max(-1, min(self.progress(seat) - self.progress(1 - seat), 1))

    def write_cells(self, cells: Ints) -> int:
        return self.low.write_cells(64, cells) + self.high.write_cells(HOLES - 64, tail(cells, 64))

    def key(self) -> int:
        return self.high.mixed_into(self.low.mixed_into(bits.mix(self.seat, self.moves_left)))
