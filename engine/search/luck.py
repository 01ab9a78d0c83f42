"""Seeded random numbers for compiled code."""

from dataclasses import dataclass
from typing import Any

from plyground.engine.search.limits import Limits
from plyground.games.interface import CHANCE, Move, Position, odds
from plyground.games.native import Ints, bits, compiled, overridable

_LONGEST_PLAYOUT = 2000
_PLIES_BETWEEN_LOOKS = 32


@compiled
@dataclass
class Luck:
    seed: int
    draws: int = 0

    def below(self, bound: int) -> int:
        self.draws += 1
        return bits.shift_right(bits.mix(self.seed, self.draws), 1) % bound

    def happens(self, chance: float) -> bool:
        return self.below(1 << 30) < chance * (1 << 30)

    def index(self, count: int) -> int:
        """Like `below`, for up to a million or so, without the time that a division takes."""
        self.draws += 1
        return bits.shift_right(bits.mix(self.seed, self.draws), 32) * count >> 32


@compiled
def random_move(position: Position, moves: Ints, count: int, luck: Luck) -> Move:
    """One of the position's moves: any is as likely as another, but a roll goes by its odds."""
    if position.to_move() != CHANCE:
        return moves[luck.index(count)]
    ways = 0
    for index in range(count):
        ways += odds(position, moves[index])
    way, index = luck.below(ways) - odds(position, moves[0]), 0
    while way >= 0 and index < count - 1:
        index += 1
        way -= odds(position, moves[index])
    return moves[index]


@overridable
def random_child(position: Any, scratch: Ints, luck: Luck) -> Any:
    """Of an unfinished game."""
    return position.play(random_move(position, scratch, position.generate(scratch), luck))


@compiled
def play_out(
    position: Position, scratch: Ints, luck: Luck, limits: Limits
) -> tuple[Position, bool]:
    """The end of a game of random moves, and whether it was reached."""
    for ply in range(_LONGEST_PLAYOUT):
        if position.is_over():
            return position, True
        if ply % _PLIES_BETWEEN_LOOKS == _PLIES_BETWEEN_LOOKS - 1 and limits.is_late():
            break
        position = random_child(position, scratch, luck)
    return position, False
