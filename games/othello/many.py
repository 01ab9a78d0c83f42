"""The rules of Othello for three to six, after Rolit."""

from typing import NamedTuple

from plyground.games.interface import Move, Seat
from plyground.games.native import Ints, bits, compiled
from plyground.games.native.bits import Bits
from plyground.games.othello.flanks import around, captured, capturing_squares
from plyground.games.seats import Colours, next_seat


@compiled
class RolitPosition(NamedTuple):
    discs: Colours
    seat: Seat
    players: int

    def to_move(self) -> Seat:
        return self.seat

    def with_mover(self, seat: Seat) -> "RolitPosition":
        return RolitPosition(self.discs, seat, self.players)

    def captures(self) -> Bits:
        own = self.discs.of(self.seat)
        return capturing_squares(own, self.discs.taken ^ own)

    def generate(self, moves: Ints) -> int:
        taken = self.discs.taken
        return bits.write_squares(self.captures() or around(taken) ^ taken, moves)

    def play(self, move: Move) -> "RolitPosition":
        own = self.discs.of(self.seat)
        gained = captured(own, self.discs.taken ^ own, move) | bits.bit(move)
        discs = self.discs.painted(gained, self.seat)
        return RolitPosition(discs, next_seat(self.seat, self.players), self.players)

    def is_over(self) -> bool:
        return self.discs.taken == -1

    def payoff(self, seat: Seat) -> int:
        return bits.count(self.discs.of(seat))

    def write_cells(self, cells: Ints) -> int:
        return self.discs.write_cells(64, cells)

    def key(self) -> int:
        return self.discs.mixed_into(self.seat)
