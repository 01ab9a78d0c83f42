"""A neural network with binary inputs and one or two hidden layers of rectified units."""

import math
from dataclasses import dataclass
from typing import Self

from plyground.engine.learning.shape import INNER, Shape
from plyground.games.native import Floats, Ints, bits, compiled, float_zeros, tail, zeros
from plyground.games.native.vectors import load, positives, store, total, where_positive

_BLOCK = 64
"""The hidden units that fit in the vector registers at once."""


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
    heads: int
    biases_at: int
    second_at: int
    """0 without a second layer."""
    inputs: Ints
    summed: Ints
    """The inputs that `sums` is for."""
    sums: Floats
    inner_sums: Floats
    rows: Ints
    """Where the weights of each input that has changed start."""
    signs: Floats
    """1 if it came on, and -1 if it went off."""
    values: Floats
    head: int = 0

    @classmethod
    def of(cls, shape: Shape, weights: Floats) -> Self:
        words, hidden, outputs, heads, is_deep = shape
        return cls(
            weights,
            words,
            hidden,
            outputs,
            heads,
            shape.biases_at,
            shape.second_at * is_deep,
            inputs=zeros(words),
            summed=zeros(words),
            sums=float_zeros(hidden, "f"),
            inner_sums=float_zeros(INNER, "f"),
            rows=zeros(64 * words),
            signs=float_zeros(64 * words, "f"),
            values=float_zeros(max(outputs, 8)),
        )

    def run(self, head: int) -> None:
        self.head = head
        self.update_sums()
        if self.second_at:
            self.run_second_layer()
        weights, sums = self.weights, self.sums
        for output in range(self.outputs):
            row, block = tail(weights, self.output_row(output)), load(sums, 0, _BLOCK)
            products = where_positive(block, block) * load(row, 0, _BLOCK)
            for at in range(_BLOCK, self.hidden, _BLOCK):
                block = load(sums, at, _BLOCK)
                products = products + where_positive(block, block) * load(row, at, _BLOCK)
            value = total(products) + weights[self.bias_of(output)]
            if self.second_at:
                inner = load(self.inner_sums, 0, INNER)
                from_inner = load(weights, self.inner_output_row(output), INNER)
                value += total(where_positive(inner, inner) * from_inner)
            self.values[output] = value

    def update_sums(self) -> None:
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

    def run_second_layer(self) -> None:
        """Most units of the first are off, and cost nothing."""
        weights, sums = tail(self.weights, self.second_at), self.sums
        inner = load(weights, (self.hidden + self.head) * INNER, INNER)
        other = inner * 0.0  # two sums take turns, so that neither waits for its last addition
        for at in range(0, self.hidden, _BLOCK):
            active = positives(load(sums, at, _BLOCK))
            while active:
                unit, active = at + bits.lowest(active), bits.without_lowest(active)
                inner, other = other, inner + load(weights, unit * INNER, INNER) * sums[unit]
        store(self.inner_sums, 0, inner + other)

    def output_row(self, output: int) -> int:
        return (64 * self.words + self.head * self.outputs + output) * self.hidden

    def inner_output_row(self, output: int) -> int:
        row = self.hidden + self.heads + self.head * self.outputs + output
        return self.second_at + row * INNER

    def bias_of(self, output: int) -> int:
        return self.biases_at + self.head * self.outputs + output

    def add_gradient(self, steps: Floats, into: Floats) -> None:
        """Backpropagation: add each step times the gradient of that output in the last run.

        `into` is laid out as the weights are, and may be the weights. The sums are used up.
        """
        weights, rows, count = self.weights, self.rows, 0
        for word in range(self.words):
            while self.summed[word]:
                rows[count] = (64 * word + bits.lowest(self.summed[word])) * self.hidden
                self.summed[word], count = bits.without_lowest(self.summed[word]), count + 1
        if self.second_at:
            self.back_from_outputs_to_second_layer(steps, into)
        for at in range(0, self.hidden, _BLOCK):
            block = load(self.sums, at, _BLOCK)
            if self.second_at:
                self.back_from_second_layer(at, into)
            back = load(self.sums, at, _BLOCK) * (1.0 if self.second_at else 0.0)
            store(self.sums, at, block * 0.0)
            for output in range(self.outputs):
                row = self.output_row(output) + at
                back = back + load(weights, row, _BLOCK) * steps[output]
                store(
                    into,
                    row,
                    load(into, row, _BLOCK) + where_positive(block, block) * steps[output],
                )
            back = where_positive(block, back)
            for index in range(count):
                store(into, rows[index] + at, load(into, rows[index] + at, _BLOCK) + back)
        for output in range(self.outputs):
            into[self.bias_of(output)] += steps[output]

    def back_from_outputs_to_second_layer(self, steps: Floats, into: Floats) -> None:
        """Leaves each inner sum's gradient in its place."""
        inner = load(self.inner_sums, 0, INNER)
        back = inner * 0.0
        for output in range(self.outputs):
            row = self.inner_output_row(output)
            back = back + load(self.weights, row, INNER) * steps[output]
            store(into, row, load(into, row, INNER) + where_positive(inner, inner) * steps[output])
        back, row = where_positive(inner, back), self.second_at + (self.hidden + self.head) * INNER
        store(into, row, load(into, row, INNER) + back)
        store(self.inner_sums, 0, back)

    def back_from_second_layer(self, at: int, into: Floats) -> None:
        """Likewise for the active sums of one block."""
        back, active = load(self.inner_sums, 0, INNER), positives(load(self.sums, at, _BLOCK))
        while active:
            unit, active = at + bits.lowest(active), bits.without_lowest(active)
            row, activation = self.second_at + unit * INNER, self.sums[unit]
            self.sums[unit] = total(load(self.weights, row, INNER) * back)
            store(into, row, load(into, row, INNER) + back * activation)

    def forget(self) -> None:
        """Drop the sums, and with them any rounding errors."""
        for word in range(self.words):
            self.summed[word] = 0
        for unit in range(self.hidden):
            self.sums[unit] = 0.0
