"""Seeded random numbers for compiled code."""

from dataclasses import dataclass

from plyground.games.native import bits, compiled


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
