"""Adam (Kingma and Ba): each weight moves by its recent gradient over that gradient's size."""

import math
from dataclasses import dataclass, field

from plyground.games.native import Floats, compiled, float_zeros
from plyground.games.native.vectors import load, square_roots, store

_WIDTH = 16
_MOMENTUM, _PATIENCE = 0.9, 0.999
_TINY = 1e-9
"""Keeps the moments of an unused weight from fading into subnormal numbers, which are slow."""
_LEAST_SIZE = 1e-5


@compiled
@dataclass
class Adam:
    weights: Floats
    """A copy, which is padded to whole groups."""
    size: int = 0
    steps: int = 0
    gradient: Floats = field(init=False)
    moments: Floats = field(init=False)
    """For each group of weights: the gradient's running mean, and then that of its square."""

    def __post_init__(self) -> None:
        given, self.size = self.weights, len(self.weights) + -len(self.weights) % _WIDTH
        self.weights = float_zeros(self.size, "f")[: len(given)]
        self.weights[:] = given
        self.gradient, self.moments = float_zeros(self.size, "f"), float_zeros(2 * self.size, "f")

    def step(self, rate: float) -> None:
        """Move along the gradient, and clear it."""
        self.steps += 1
        rate *= math.sqrt(1 - _PATIENCE**self.steps) / (1 - _MOMENTUM**self.steps)
        weights, gradient, moments = self.weights, self.gradient, self.moments
        for at in range(0, self.size, _WIDTH):
            slope = load(gradient, at, _WIDTH) + _TINY
            mean = load(moments, 2 * at, _WIDTH) * _MOMENTUM + slope * (1 - _MOMENTUM)
            square = load(moments, 2 * at + _WIDTH, _WIDTH) * _PATIENCE
            square = square + slope * slope * (1 - _PATIENCE)
            change = mean / (square_roots(square) + _LEAST_SIZE) * rate
            store(weights, at, load(weights, at, _WIDTH) + change)
            store(gradient, at, slope * 0.0)
            store(moments, 2 * at, mean)
            store(moments, 2 * at + _WIDTH, square)
