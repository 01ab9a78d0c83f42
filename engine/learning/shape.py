"""The sizes of a network, and where each of its weights lies."""

from typing import NamedTuple, cast

import numpy as np
from numpy.typing import NDArray

from plyground.games.native import Floats, float_zeros

INNER = 32
"""The units of the second hidden layer."""

_GRAIN = 2.0**-12
"""Sums of multiples of this are exact, so a value never depends on what was evaluated before."""

_CACHE_LINE = 16


class Layers(NamedTuple):
    """Views of the weights, in the order in which they are stored. Outputs see both layers."""

    first: NDArray[np.float32]
    first_to_outputs: NDArray[np.float32]
    biases: NDArray[np.float32]
    second: NDArray[np.float32]
    """A row for each unit of the first layer, and then a row of biases for each head."""
    second_to_outputs: NDArray[np.float32]


class Shape(NamedTuple):
    words: int
    """Of 64 inputs each."""
    hidden: int
    outputs: int
    heads: int = 1
    """Sets of output weights, for different stages of the game."""
    is_deep: bool = False
    """Whether there is a second hidden layer."""

    @property
    def biases_at(self) -> int:
        return (64 * self.words + self.heads * self.outputs) * self.hidden

    @property
    def second_at(self) -> int:
        end = self.biases_at + self.heads * self.outputs
        return end + -end % _CACHE_LINE * self.is_deep

    @property
    def size(self) -> int:
        rows = self.hidden + self.heads + self.heads * self.outputs
        return self.second_at + rows * INNER * self.is_deep

    def layers(self, weights: Floats) -> Layers:
        flat = np.asarray(weights)
        rows = flat[: self.biases_at].reshape(-1, self.hidden)
        deeper = flat[self.second_at :].reshape(-1, INNER)
        return Layers(
            rows[: 64 * self.words],
            rows[64 * self.words :],
            flat[self.biases_at :][: self.heads * self.outputs],
            deeper[: self.hidden + self.heads],
            deeper[self.hidden + self.heads :],
        )

    def untrained(self, seed: int) -> Floats:
        weights = float_zeros(self.size, "f")
        np.asarray(weights)[:] = np.random.default_rng(seed).normal(0, 0.06, self.size)
        return weights

    def rounded(self, weights: Floats) -> Floats:
        return cast(Floats, (np.round(np.asarray(weights) / _GRAIN) * _GRAIN).data)

    def grown_from(self, small: "Shape", weights: Floats) -> Floats:
        """Weights that give the values of a smaller network with one layer, and can learn more."""
        grown = self.rounded(self.untrained(0))
        old, new = small.layers(weights), self.layers(grown)
        new.first[:, : small.hidden] = new.first_to_outputs[:] = new.second_to_outputs[:] = 0
        new.first[: len(old.first), : small.hidden] = old.first
        new.first_to_outputs[:, : small.hidden], new.biases[:] = old.first_to_outputs, old.biases
        return grown
