"""A neural network with binary inputs and one hidden layer of rectified units."""

import math
from dataclasses import dataclass
from typing import NamedTuple, Self, cast

import numpy as np

from plyground.games.native import Floats, Ints, bits, compiled, float_zeros, tail, zeros
from plyground.games.native.vectors import load, store, total, where_positive

_BLOCK = 64
"""The hidden units that fit in the vector registers at once."""

_GRAIN = 2.0**-12
"""Sums of multiples of this are exact, so a value never depends on what was evaluated before."""


class Shape(NamedTuple):
    words: int
    """Of 64 inputs each."""
    hidden: int
    outputs: int
    heads: int = 1
    """Sets of output weights, for different stages of the game."""

    @property
    def rows(self) -> int:
        return 64 * self.words + self.heads * self.outputs

    @property
    def size(self) -> int:
        """A row of weights for each input and for each output, and then the outputs' biases."""
        return self.rows * self.hidden + self.heads * self.outputs

    def untrained(self, seed: int) -> Floats:
        weights = float_zeros(self.size, "f")
        np.asarray(weights)[:] = np.random.default_rng(seed).normal(0, 0.06, self.size)
        return weights

    def rounded(self, weights: Floats) -> Floats:
        return cast(Floats, (np.round(np.asarray(weights) / _GRAIN) * _GRAIN).data)


@compiled
def tally(count: int, width: int, at: int) -> int:
    """A count as inputs: so many are on, out of the `width` that start at `at` in a word."""
    return bits.shift_left((1 << min(count, width)) - 1, at)


@compiled
def logistic(logit: float) -> float:
    return 1 / (1 + math.exp(-logit))


@compiled
@dataclass
class Network:
    """Set `inputs`, call `run`, and read `values`.

    The hidden sums are kept, and only the inputs that differ from the last run's are paid for.
    A search evaluates positions that are a move or two apart, so those are few.
    """

    weights: Floats
    words: int
    hidden: int
    outputs: int
    biases_at: int
    inputs: Ints
    summed: Ints
    """The inputs that `sums` is for."""
    sums: Floats
    rows: Ints
    """Where the weights of each input that has changed start."""
    signs: Floats
    """1 if it came on, and -1 if it went off."""
    values: Floats
    head: int = 0

    @classmethod
    def of(cls, shape: Shape, weights: Floats) -> Self:
        words, hidden, outputs, _ = shape
        inputs = zeros(words), zeros(words), float_zeros(hidden, "f")
        scratch = zeros(64 * words), float_zeros(64 * words, "f")
        sizes = words, hidden, outputs, shape.rows * hidden
        return cls(weights, *sizes, *inputs, scratch[0], scratch[1], float_zeros(max(outputs, 8)))

    def run(self, head: int) -> None:
        weights, sums, hidden = self.weights, self.sums, self.hidden
        rows, signs, count = self.rows, self.signs, 0
        for word in range(self.words):
            now = self.inputs[word]
            changed, self.summed[word] = now ^ self.summed[word], now
            while changed:
                place, changed = bits.lowest(changed), bits.without_lowest(changed)
                rows[count], signs[count] = (64 * word + place) * hidden, 2 * (now >> place & 1) - 1
                count += 1
        for at in range(0, hidden, _BLOCK):
            block = load(sums, at, _BLOCK)
            for index in range(count):
                block = block + load(weights, rows[index] + at, _BLOCK) * signs[index]
            store(sums, at, block)

        self.head = head
        for output in range(self.outputs):
            row, block = self.output_row(output), load(sums, 0, _BLOCK)
            products = where_positive(block, block) * load(row, 0, _BLOCK)
            for at in range(_BLOCK, hidden, _BLOCK):
                block = load(sums, at, _BLOCK)
                products = products + where_positive(block, block) * load(row, at, _BLOCK)
            self.values[output] = total(products) + weights[self.bias_of(output)]

    def output_row(self, output: int) -> Floats:
        row = 64 * self.words + self.head * self.outputs + output
        return tail(self.weights, row * self.hidden)

    def bias_of(self, output: int) -> int:
        return self.biases_at + self.head * self.outputs + output

    def nudge(self, steps: Floats) -> None:
        """Backpropagation: move the last run's outputs, each by its step times its gradient."""
        weights, rows, count = self.weights, self.rows, 0
        for word in range(self.words):
            while self.summed[word]:  # this clears it, as the sums are about to be out of date
                rows[count] = (64 * word + bits.lowest(self.summed[word])) * self.hidden
                self.summed[word], count = bits.without_lowest(self.summed[word]), count + 1
        for at in range(0, self.hidden, _BLOCK):
            block = load(self.sums, at, _BLOCK)
            back = block * 0.0
            store(self.sums, at, back)
            for output in range(self.outputs):
                row = self.output_row(output)
                before = load(row, at, _BLOCK)
                back = back + before * steps[output]
                store(row, at, before + where_positive(block, block) * steps[output])
            back = where_positive(block, back)
            for index in range(count):
                store(weights, rows[index] + at, load(weights, rows[index] + at, _BLOCK) + back)
        for output in range(self.outputs):
            weights[self.bias_of(output)] += steps[output]

    def forget(self) -> None:
        """Drop the sums, and with them any rounding errors."""
        for word in range(self.words):
            self.summed[word] = 0
        for unit in range(self.hidden):
            self.sums[unit] = 0.0
