"""TD(λ): a network plays itself, and learns to foresee what it will think later in the game."""

import math
import struct
import time
from dataclasses import dataclass, field
from typing import Any, Generic, NamedTuple

from plyground.engine.learning.network import Network, Shape
from plyground.engine.learning.run import Run
from plyground.engine.search.knowledge import P
from plyground.engine.search.luck import Luck
from plyground.games.interface import CHANCE, Move, Position, odds
from plyground.games.native import (
    Floats,
    Ints,
    compiled,
    float_zeros,
    native,
    recursive,
    zeros,
)

_LONGEST_GAME = 1000
_GAMES_A_BATCH = 200
_SECONDS_BETWEEN_SAVES = 5
_BATCHES_DONE = struct.Struct("<q")


@compiled
@dataclass
class Student(Generic[P]):
    """What a game must say about its network. Values are as the holder of the turn sees them."""

    network: Network

    def assess(self, position: P) -> bool:
        """Fill `network.values`, also for a finished game. False if the network had no part."""
        raise NotImplementedError

    def hand_back(self, position: P, values: Floats) -> None:
        """Turn the values of a child of `position` into values of `position`."""
        raise NotImplementedError

    def merit(self, position: P, values: Floats) -> float:
        """What the mover wants as much of as possible."""
        return values[0]

    def is_sensible(self, position: P, move: Move) -> bool:
        return True


class Schedule(NamedTuple):
    """The learning rate falls geometrically from the first to the last."""

    first_rate: float
    last_rate: float
    memory: float
    """λ: how much of a position's target comes from beyond the next position."""
    curiosity: float
    """The chance of a random move."""


@compiled
@dataclass
class _Lesson:
    luck: Luck
    rate: float
    memory: float
    curiosity: float
    moves: Ints
    target: Floats = field(default_factory=lambda: float_zeros(8))
    steps: Floats = field(default_factory=lambda: float_zeros(8))


@compiled
def _rolled(position: Position, lesson: _Lesson) -> Position:
    if position.to_move() != CHANCE:
        return position
    ways, chosen = 0, 0
    for index in range(position.generate(lesson.moves)):
        roll = lesson.moves[index]
        ways += odds(position, roll)
        chosen = roll if lesson.luck.below(ways) < odds(position, roll) else chosen
    return position.play(chosen)


@compiled
def _best_move(student: Student[Any], position: Position, moves: Ints, count: int) -> Move:
    best, best_merit = moves[0], -1e9
    for index in range(count):
        if student.is_sensible(position, moves[index]):
            student.assess(position.play(moves[index]))
            student.hand_back(position, student.network.values)
            merit = student.merit(position, student.network.values)
            if merit > best_merit:
                best, best_merit = moves[index], merit
    return best


@recursive
def _play_and_learn(student: Student[Any], lesson: _Lesson, position: Position, ply: int) -> None:
    """Play to the end, and learn on the way back. Leaves the λ-return in `lesson.target`."""
    network, target, is_guide = student.network, lesson.target, False
    if not position.is_over() and ply < _LONGEST_GAME:
        rolled = _rolled(position, lesson)
        count = rolled.generate(lesson.moves)
        is_guide = not lesson.luck.happens(lesson.curiosity)  # a random move teaches nothing
        move = lesson.moves[lesson.luck.below(count)]
        if is_guide:
            move = _best_move(student, rolled, lesson.moves, count)
        _play_and_learn(student, lesson, rolled.play(move), ply + 1)
        student.hand_back(position, target)

    is_learning = student.assess(position) and is_guide
    for output in range(network.outputs):
        error = target[output] - network.values[output] if is_learning else 0.0
        lesson.steps[output] = lesson.rate * error
        target[output] = network.values[output] + lesson.memory * error
    if is_learning:
        network.nudge(lesson.steps)


def _practise(student: Student[Any], lesson: _Lesson, start: Position, games: int) -> None:
    student.network.forget()
    for _ in range(games):
        _play_and_learn(student, lesson, start, 0)


def learn(
    run: Run,
    name: str,
    student: Student[Any],
    shape: Shape,
    start: Position,
    games: int,
    schedule: Schedule,
) -> Floats:
    """Train the student's network by self-play, and publish its weights."""
    weights, done, saved_at = student.network.weights.cast("B"), 0, -math.inf
    if saved := run.recall(name):
        (done,), weights[:] = _BATCHES_DONE.unpack_from(saved), saved[_BATCHES_DONE.size :]
    moves = zeros(1 << 12)
    for batch, played in list(enumerate(range(0, games, _GAMES_A_BATCH)))[done:]:
        rate = schedule.first_rate * (schedule.last_rate / schedule.first_rate) ** (played / games)
        luck, count = Luck(run.seed_for(f"{name} {batch}")), min(_GAMES_A_BATCH, games - played)
        lesson = _Lesson(luck, rate, schedule.memory, schedule.curiosity, moves)
        native(_practise)(student, lesson, start, count)
        if played + count == games or time.monotonic() - saved_at > _SECONDS_BETWEEN_SAVES:
            run.keep(name, memoryview(_BATCHES_DONE.pack(batch + 1) + weights))
            saved_at = time.monotonic()
        run.report(f"Self-play for {name}", (played + count) / games)
    finished = shape.rounded(student.network.weights)
    run.publish(name, finished)
    return finished
