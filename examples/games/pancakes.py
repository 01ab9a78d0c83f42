"""A puzzle, with a heuristic of its own."""

import random
from dataclasses import dataclass

from plyground.games import Puzzle, option, whole_number


@dataclass
class Pancakes(Puzzle):
    """Sort a stack of pancakes.

    A move turns over so many from the top. The smallest belongs on top.
    """

    name = "pancakes"
    size: int = option(16, "pancakes", whole_number(2, 60))
    seed: int = option(0, "picks the stack")

    def start(self):
        return tuple(random.Random(self.seed).sample(range(self.size), self.size))

    def moves(self, stack):
        return list(range(2, self.size + 1))

    def play(self, stack, count):
        return stack[:count][::-1] + stack[count:]

    def is_solved(self, stack):
        return stack == tuple(range(self.size))

    def heuristic(self, stack):
        """Each gap between neighbours, the plate included, takes a move to close."""
        return sum(abs(a - b) > 1 for a, b in zip(stack, (*stack[1:], self.size), strict=True))
