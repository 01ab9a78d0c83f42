"""The rules of Othello for two."""

from typing import Any, NamedTuple

from plyground.games.interface import Move, Seat
from plyground.games.native import Ints, bits, compiled
from plyground.games.native.bits import Bits
from plyground.games.othello.flanks import captured, capturing_squares
from plyground.games.seats import write_two_sides

PASS: Move = 64


@compiled
class OthelloPosition(NamedTuple):
    mover: Bits
    enemy: Bits
    seat: Seat

    def to_move(self) -> Seat:
        return self.seat

    def empty(self) -> Bits:
        return ~(self.mover | self.enemy)

    def empties(self) -> int:
        return bits.count(self.empty())

    def playable(self) -> Bits:
        return capturing_squares(self.mover, self.enemy)

    def passed(self) -> "OthelloPosition":
        return OthelloPosition(self.enemy, self.mover, self.seat ^ 1)

    def generate(self, moves: Ints) -> int:
        moves[0] = PASS
        return max(1, bits.write_squares(self.playable(), moves))

    def count_moves(self, scratch: Ints) -> int:
        squares = self.playable()
        return bits.count(squares) if squares else int(self.passed().playable() != 0)

    def play(self, move: Move) -> "OthelloPosition":
        if move == PASS:
            return self.passed()
        return self.turned(captured(self.mover, self.enemy, move), move)

    def random_child(self, scratch: Ints, luck: Any) -> "OthelloPosition":
        """For playouts, which need not list the moves."""
        squares = self.playable()
        if not squares:
            return self.passed()
        return self.play(bits.nth_lowest(squares, luck.index(bits.count(squares))))

    def turned(self, flips: Bits, square: int) -> "OthelloPosition":
        """After a move to `square` that is known to capture `flips`."""
        mover = self.mover | flips | bits.bit(square)
        return OthelloPosition(self.enemy ^ flips, mover, self.seat ^ 1)

    def is_over(self) -> bool:
        return self.playable() == 0 and self.passed().playable() == 0

    def payoff(self, seat: Seat) -> int:
        """The disc difference, with the empty squares going to the winner."""
        own, other = bits.count(self.mover), bits.count(self.enemy)
        lead = 64 - 2 * other if own > other else 2 * own - 64 if own < other else 0
        return lead if seat == self.seat else -lead

    def write_cells(self, cells: Ints) -> int:
        return write_two_sides(self.mover, self.enemy, self.seat, 64, cells)

    def key(self) -> int:
        return bits.mix(bits.mix(0, self.mover), self.enemy)


START = OthelloPosition(1 << 28 | 1 << 35, 1 << 27 | 1 << 36, 0)
