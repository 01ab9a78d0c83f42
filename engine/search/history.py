"""Memories of moves that caused cut-offs, which tend to cause them again."""

from dataclasses import dataclass, field

from plyground.engine.search.scores import MAX_PLY, Depth
from plyground.games.interface import Move
from plyground.games.native import Ints, bits, compiled, zeros

_SLOT_BITS = 12
_CEILING_BITS = 14
_KILLER_BONUS = 100


@compiled
def _slot(move: Move, ply: int) -> int:
    hashed = bits.shift_right(bits.wrapping_multiply(move, bits.GOLDEN), 64 - _SLOT_BITS)
    return 2 * hashed + (ply & 1)


@compiled
@dataclass
class History:
    killers: Ints = field(default_factory=lambda: zeros(2 * MAX_PLY))
    """The last two such moves at each ply."""
    credit: Ints = field(default_factory=lambda: zeros(2 << _SLOT_BITS, "h"))
    """By hashed move and side, wherever in the tree."""

    def forget(self) -> None:
        self.killers, self.credit = zeros(len(self.killers)), zeros(len(self.credit), "h")

    def reward(self, move: Move, ply: int, depth: Depth) -> None:
        if self.killers[2 * ply] != move:
            self.killers[2 * ply + 1] = self.killers[2 * ply]
            self.killers[2 * ply] = move
        self.adjust(move, ply, depth * depth)

    def adjust(self, move: Move, ply: int, change: int) -> None:
        """Old credit fades as new comes in, which keeps it within the ceiling."""
        slot = _slot(move, ply)
        change = max(-1024, min(16 * change, 1024))
        self.credit[slot] += change - (self.credit[slot] * abs(change) >> _CEILING_BITS)

    def killer_among(self, moves: Ints, count: int, ply: int) -> int:
        """The index of the most recent killer that is legal here, or -1."""
        first = second = -1
        for index in range(count):
            first = index if moves[index] == self.killers[2 * ply] else first
            second = index if moves[index] == self.killers[2 * ply + 1] else second
        return first if first >= 0 else second

    def killer_bonus(self, move: Move, ply: int) -> int:
        if move == self.killers[2 * ply]:
            return _KILLER_BONUS
        return _KILLER_BONUS // 2 if move == self.killers[2 * ply + 1] else 0

    def credit_bonus(self, move: Move, ply: int) -> int:
        return self.credit[_slot(move, ply)] >> _CEILING_BITS - 8
