"""Fits the network to labelled positions, by stochastic gradient descent."""

from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from plyground.engine.knowledge.othello.network import (
    ACTIVATIONS,
    BIASES,
    DISC,
    HEAD,
    INNER,
    PHASES,
    POOLED,
    SECOND,
    TO_SECOND,
    WHOLE,
    WIDTH,
    PatternNetwork,
    Weights,
    phase_of,
)
from plyground.engine.knowledge.othello.patterns import (
    BY_A_CORNER,
    BY_A_SIDE,
    CENTRE_AT,
    FEATURES,
    MOVES_AT,
    ROWS,
    SHAPES,
    SIDES_AT,
    TABLE_OF,
    Patterns,
)
from plyground.engine.knowledge.othello.selfplay import SAMPLE_WORDS, Samples
from plyground.games.native import (
    Floats,
    Ints,
    compiled,
    float_zeros,
    native,
    prefetch,
    tail,
    zeros,
)
from plyground.games.native.vectors import Vector, load, store, total, where_positive
from plyground.games.othello.two import OthelloPosition

_UNIT = 16.0 * DISC
"""Activations are of about this size, and a greater error counts as this."""
_ROW_RATE, _HEAD_RATE = 0.12, 0.003
_COMMON = 1e-4
"""A row that comes up in a greater share of the samples than this takes smaller steps."""
_SAMPLES_A_CALL = 1 << 20


@compiled
@dataclass
class Fitter:
    """Its network has rows of floats, of which it uses only the first of any twins."""

    network: PatternNetwork
    twins: Ints
    paces: Floats = field(default_factory=lambda: float_zeros(ROWS, "f"))
    upcoming: Patterns = field(default_factory=Patterns)
    back: Floats = field(default_factory=lambda: float_zeros(ACTIVATIONS, "f"))
    """The output's gradient by each activation."""

    def look_ahead(self, sample: Ints) -> None:
        """Hand the network the last sample read, and start to fetch the rows of this one."""
        numbers = self.upcoming.numbers
        for feature in range(FEATURES):
            self.network.patterns.numbers[feature] = numbers[feature]
        self.upcoming.read(OthelloPosition(sample[0], sample[1], 0))
        self.fetch(numbers)

    def fetch(self, numbers: Ints) -> None:
        for feature in range(FEATURES):
            row = self.twins[TABLE_OF[feature] + numbers[feature]]
            numbers[feature] = row - TABLE_OF[feature]
            prefetch(self.network.rows, row * WIDTH)
            prefetch(self.network.rows, row * WIDTH + WIDTH // 2)

    def count(self, numbers: Ints) -> None:
        for feature in range(FEATURES):
            self.paces[TABLE_OF[feature] + numbers[feature]] += 1

    def set_paces(self, counted: int) -> None:
        """From the counts. Not compiled."""
        paces = np.asarray(self.paces)
        paces[:] = (1 + paces / counted / _COMMON) ** -0.5

    def correct(self, head: int, error: float) -> None:
        """The last run's output, by a step that suits the start of a fitting."""
        self.move_head(head, error * _HEAD_RATE)
        self.move_rows(error * _ROW_RATE)

    def move_head(self, phase: int, step: float) -> None:
        head, units, back = (
            tail(self.network.heads, phase * HEAD),
            self.network.activations,
            self.back,
        )
        for at in range(0, ACTIVATIONS, INNER):
            store(back, at, load(head, at, INNER))
            store(head, at, load(head, at, INNER) + load(units, at, INNER) * (step / _UNIT**2))
        second = where_positive(load(units, SECOND, INNER), load(back, SECOND, INNER))
        store(head, BIASES, load(head, BIASES, INNER) + second * step)
        store(back, WHOLE, load(back, WHOLE, INNER) + second)
        for unit in range(WIDTH):
            at, share = TO_SECOND + unit * INNER, units[POOLED + unit] * step / _UNIT**2
            back[POOLED + unit] += total(load(head, at, INNER) * second)
            store(head, at, load(head, at, INNER) + second * share)

    def move_rows(self, step: float) -> None:
        whole = load(self.back, WHOLE, WIDTH) * step
        centre = whole
        for corner in range(4):
            own = self.through(corner) * step
            centre = centre + own
            self.move(corner * BY_A_CORNER, BY_A_CORNER, whole + own)
            self.move(MOVES_AT + corner, 1, whole + own)
            self.move(MOVES_AT + 4 + corner, 1, whole + own)
        for side, first, second in ((0, 0, 1), (1, 2, 3), (2, 0, 2), (3, 1, 3)):
            ends = (self.through(first) + self.through(second)) * step
            self.move(SIDES_AT + side * BY_A_SIDE, BY_A_SIDE, whole + ends)
        self.move(CENTRE_AT, MOVES_AT - CENTRE_AT, centre)

    def through(self, corner: int) -> Vector:
        around = load(self.network.corners, corner * WIDTH, WIDTH)
        return where_positive(around, load(self.back, POOLED, WIDTH))

    def move(self, first: int, count: int, change: Vector) -> None:
        for feature in range(first, first + count):
            at = self.network.place(feature)
            pace = self.paces[at // WIDTH]
            store(self.network.rows, at, load(self.network.rows, at, WIDTH) + change * pace)


def _count_rows(fitter: Fitter, samples: Ints, count: int) -> None:
    for index in range(count):
        fitter.look_ahead(tail(samples, SAMPLE_WORDS * index))
        fitter.count(fitter.upcoming.numbers)


def _descend(fitter: Fitter, samples: Ints, count: int, rate: float, last_rate: float) -> None:
    fitter.look_ahead(samples)
    for index in range(count):
        sample = tail(samples, SAMPLE_WORDS * index)
        fitter.look_ahead(tail(sample, SAMPLE_WORDS * (index + 1 < count)))
        phase = phase_of(OthelloPosition(sample[0], sample[1], 0))
        error = max(-_UNIT, min(sample[2] - fitter.network.run(phase), _UNIT))
        fitter.correct(phase, error * (rate + (last_rate - rate) * index / count))


def mirror_twins() -> NDArray[np.int32]:
    """For each row, the first that must equal it because a shape is its own mirror image."""
    first = np.arange(ROWS, dtype=np.int32)
    for start, shape in SHAPES.items():
        squares, *images = shape.images()
        powers = shape.base ** np.arange(len(squares))
        digits = np.arange(shape.size)[:, None] // powers % shape.base
        table = first[start : start + shape.size]
        for image in images:
            if set(image) == set(squares):
                mirrored = digits[:, [squares.index(square) for square in image]] @ powers
                table[:] = np.minimum(table, start + mirrored)
    return first


def untrained(seed: int, head_count: int = PHASES) -> Weights:
    rows, heads = zeros(ROWS * WIDTH, "h"), float_zeros(head_count * HEAD, "f")
    by_phase = np.asarray(heads).reshape(head_count, HEAD)
    by_phase[:] = np.random.default_rng(seed).normal(0, 0.15, HEAD)
    by_phase[:, BIASES:TO_SECOND] = 0
    return Weights(rows, heads)


def fit_weights(
    samples: Samples, epochs: int, seed: int, report: Callable[[float], None]
) -> Weights:
    """From nothing. The samples are shuffled in place."""
    rows, heads = untrained(seed)
    fitter = Fitter(PatternNetwork(float_zeros(len(rows), "f"), heads), mirror_twins().data)
    luck = np.random.default_rng(seed)
    luck.shuffle(samples.view(f"V{8 * SAMPLE_WORDS}").ravel())
    parts = [samples[at : at + _SAMPLES_A_CALL] for at in range(0, len(samples), _SAMPLES_A_CALL)]
    native(_count_rows)(fitter, _words(parts[0]), len(parts[0]))
    fitter.set_paces(len(parts[0]))

    order = [number for _ in range(epochs) for number in luck.permutation(len(parts))]
    done, work = 0, epochs * len(samples)
    for part in map(parts.__getitem__, order):
        rates = 1 - done / work, 1 - (done + len(part)) / work
        native(_descend)(fitter, _words(part), len(part), *rates)
        report((done := done + len(part)) / work)
    fitted = np.asarray(fitter.network.rows).reshape(ROWS, WIDTH)
    np.asarray(rows)[:] = fitted[np.asarray(fitter.twins)].round().ravel()
    return Weights(rows, heads)


def _words(samples: Samples) -> Ints:
    return samples.ravel().data.cast("B").cast("q")
