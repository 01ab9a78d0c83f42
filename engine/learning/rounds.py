"""Trains a built-in game's network in rounds: self-play, then fitting to the latest positions."""

import math
import struct
import time
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from plyground.engine.learning.adam import Adam
from plyground.engine.learning.network import Network
from plyground.engine.learning.run import Run
from plyground.engine.learning.shape import Shape
from plyground.engine.learning.td import Student, Style, play_games, sample_words
from plyground.engine.search.luck import Luck
from plyground.games.interface import Position
from plyground.games.native import (
    Floats,
    Ints,
    compiled,
    float_zeros,
    native,
    prefetch,
    tail,
    unpack,
    zeros,
)

_GAMES_A_ROUND, _BATCHES_A_ROUND = 128, 4
_SAMPLES_A_STEP = 512
_SECONDS_BETWEEN_SAVES, _TIME_FOR_SAVING = 5, 0.02
_PROGRESS = struct.Struct("<qq")
"""Starts a checkpoint: the games played and Adam's steps. Weights, moments and samples follow."""


class Stage(NamedTuple):
    share: float
    """Of the games."""
    style: Style
    first_rate: float
    last_rate: float
    passes: float = 1
    """How often each position is fitted to, on average."""
    window: int = 100_000
    """So many of the latest positions are drawn from."""


class Recipe(NamedTuple):
    """How one network is made."""

    name: str
    shape: Shape
    first_shape: Shape
    """What the first release trained under this name."""
    stages: tuple[Stage, ...]


def _stage_at(stages: tuple[Stage, ...], progress: float) -> tuple[Stage, float]:
    """With the learning rate, which falls along a cosine."""
    for stage in stages:
        if progress < stage.share:
            break
        progress -= stage.share
    fall = (1 + math.cos(math.pi * progress / stage.share)) / 2
    return stage, stage.last_rate + (stage.first_rate - stage.last_rate) * fall


@compiled
@dataclass
class _Window:
    """A ring of samples. Only the `size` newest are drawn."""

    words: int
    capacity: int
    end: int = 0
    size: int = 0
    samples: Ints = field(init=False)
    labels: Floats = field(init=False)
    errors: Floats = field(default_factory=lambda: float_zeros(8))

    def __post_init__(self) -> None:
        self.samples = zeros(self.capacity * self.words)
        self.labels = self.samples.cast("B").cast("d")

    def add(self, samples: Ints) -> int:
        """Returns how many there were. Not compiled, and nor is `newest`."""
        rows = np.asarray(samples).reshape(-1, self.words)
        self._rows()[(self.end + np.arange(len(rows))) % self.capacity] = rows
        self.end, self.size = self.end + len(rows), min(self.size + len(rows), self.capacity)
        return len(rows)

    def newest(self) -> bytes:
        return self._rows()[np.arange(self.end - self.size, self.end) % self.capacity].tobytes()

    def _rows(self) -> NDArray[np.int64]:
        return np.asarray(self.samples).reshape(-1, self.words)

    def draw(self, luck: Luck) -> int:
        at = (self.end - 1 - luck.below(self.size)) % self.capacity * self.words
        prefetch(self.samples, at)
        prefetch(self.samples, at + self.words - 1)
        return at


def _fit(
    student: Student[Any],
    adam: Adam,
    window: _Window,
    like: Any,
    steps: int,
    rate: float,
    luck: Luck,
) -> None:
    """The errors are the gradient of the squared error, or of the cross-entropy of chances."""
    network, following = student.network, window.draw(luck)
    network.forget()
    for _ in range(steps):
        for _ in range(_SAMPLES_A_STEP):
            at, following = following, window.draw(luck)
            position = unpack(like, tail(window.samples, at))
            student.assess(position)
            label = tail(window.labels, at + window.words - network.outputs)
            for output in range(network.outputs):
                window.errors[output] = label[output] - network.values[output]
            student.correct(position, window.errors, adam.gradient, rate)
        adam.step(rate)


def learn(
    run: Run,
    recipe: Recipe,
    student_for: Callable[[Network], Student[Any]],
    start: Position,
    games: int,
    *others: Floats,
) -> Floats:
    """The network's weights after self-play. `others` are any that the students move themselves."""
    name, shape, _, stages = recipe
    adam = Adam(shape.untrained(run.seed_for(name)))
    students = [student_for(Network.of(shape, adam.weights)) for _ in range(_BATCHES_A_ROUND)]
    window = _Window(sample_words(start, students[0].network), max(s.window for s in stages))
    played, next_save = _resume(run, recipe, adam, others, window), 0.0

    def play(style: Style, round_: range, part: int) -> Ints:
        count, seed = len(round_[part::_BATCHES_A_ROUND]), run.seed_for(f"{name} {round_} {part}")
        return play_games(students[part], style, start, count, seed)

    while played < games:
        round_ = range(played, min(played + _GAMES_A_ROUND, games))
        stage, rate = _stage_at(stages, played / games)
        batches = run.each(partial(play, stage.style, round_), range(_BATCHES_A_ROUND))
        steps = math.ceil(stage.passes * sum(map(window.add, batches)) / _SAMPLES_A_STEP)
        window.size, played = min(window.size, stage.window), round_.stop
        native(_fit)(
            students[0], adam, window, start, steps, rate, Luck(run.seed_for(f"{name} {round_}"))
        )
        if (now := time.monotonic()) > next_save or played == games:
            progress, samples = (
                _PROGRESS.pack(played, adam.steps),
                b"" if played == games else window.newest(),
            )
            run.keep(
                f"{name}-checkpoint",
                memoryview(b"".join([progress, adam.weights, adam.moments, *others, samples])),
            )
            next_save = time.monotonic() + max(
                _SECONDS_BETWEEN_SAVES, (time.monotonic() - now) / _TIME_FOR_SAVING
            )
        run.report(f"Self-play for {name}", played / games)
    return shape.rounded(adam.weights)


def _resume(
    run: Run, recipe: Recipe, adam: Adam, others: tuple[Floats, ...], window: _Window
) -> int:
    """Returns the games played."""
    if saved := run.recall(f"{recipe.name}-checkpoint"):
        played, adam.steps = _PROGRESS.unpack_from(saved)
        rest = saved[_PROGRESS.size :]
        for numbers in (adam.weights, adam.moments, *others):
            numbers[:], rest = rest[: numbers.nbytes].cast("f"), rest[numbers.nbytes :]
        if rest:
            window.add(rest.cast("q"))
        return int(played)
    if saved := run.recall(recipe.name):  # from version 1: batches of 200 games, and the weights
        adam.weights[:] = recipe.shape.grown_from(recipe.first_shape, saved[8:].cast("f"))
        return 200 * saved[:8].cast("q")[0]
    return 0
