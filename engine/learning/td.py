"""Self-play that labels each position by TD(λ), on top of a short lookahead.

A label is the lookahead's value, plus λ times what the rest of the game adds to the value that was
expected of the move played. Where the lookahead takes the mean over all the rolls, the luck of the
dice is thus in neither part.
"""

from dataclasses import dataclass, field
from typing import Any, Generic, NamedTuple

from plyground.engine.learning.network import Network
from plyground.engine.search.knowledge import P
from plyground.engine.search.luck import Luck, random_child
from plyground.games.interface import CHANCE, Move, Position, odds
from plyground.games.native import (
    Floats,
    Ints,
    compiled,
    float_zeros,
    native,
    pack,
    recursive,
    tail,
    zeros,
)

_LONGEST_GAME = 1000
_MOST_MOVES, _MOST_VALUES, _MOST_PLIES = 1 << 12, 8, 16
_UNTHINKABLE = -1e9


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

    def glance(self, position: P, move: Move) -> float:
        """The move's merit, perhaps by a quicker way."""
        self.assess(position.play(move))
        self.hand_back(position, self.network.values)
        return self.merit(position, self.network.values)

    def correct(self, position: P, errors: Floats, gradient: Floats, rate: float) -> None:
        """For the position that was assessed last. Weights besides the network's move at once."""
        self.network.add_gradient(errors, gradient)


class Style(NamedTuple):
    memory: float
    """λ."""
    curiosity: float
    """The chance of a random move."""
    depth: int = 1
    breadth: int = 2
    """So many of the moves that look best are followed further."""
    tries_all_rolls: bool = False


def sample_words(start: Any, network: Network) -> int:
    """A sample is the words of a position, and then a float for each output."""
    return pack(start, zeros(64), 0) + network.outputs


@compiled
@dataclass
class _Notebook:
    luck: Luck
    samples: Ints
    labels: Floats
    """The same memory."""
    size: int = 0
    moves: Ints = field(default_factory=lambda: zeros(_MOST_PLIES * _MOST_MOVES))
    merits: Floats = field(default_factory=lambda: float_zeros(_MOST_PLIES * _MOST_MOVES))
    values: Floats = field(default_factory=lambda: float_zeros(_MOST_PLIES * _MOST_VALUES))
    later: Floats = field(default_factory=lambda: float_zeros(_MOST_VALUES))

    def values_at(self, ply: int) -> Floats:
        return tail(self.values, ply * _MOST_VALUES)


@compiled
def _copy(network: Network, source: Floats, target: Floats) -> None:
    for output in range(network.outputs):
        target[output] = source[output]


@recursive
def _look(
    student: Student[Any], book: _Notebook, style: Style, position: Position, depth: int, ply: int
) -> Move:
    """The best move. Its values, by maxⁿ, are left in `values_at(ply)`."""
    network, values, below = student.network, book.values_at(ply), book.values_at(ply + 1)
    moves, merits = tail(book.moves, ply * _MOST_MOVES), tail(book.merits, ply * _MOST_MOVES)
    count = position.generate(moves)
    if position.to_move() == CHANCE:
        ways = 0
        for index in range(count):
            _look(student, book, style, position.play(moves[index]), depth, ply + 1)
            more = odds(position, moves[index])
            ways += more
            for output in range(network.outputs):
                values[output] += (below[output] - values[output]) * more / ways
        return 0

    best = 0
    for index in range(count):
        merits[index] = _UNTHINKABLE
        if index == 0 or student.is_sensible(position, moves[index]):
            merits[index] = student.glance(position, moves[index]) if count > 1 else 0.0
            best = index if merits[index] > merits[best] else best
    student.assess(position.play(moves[best]))
    student.hand_back(position, network.values)
    _copy(network, network.values, values)
    if depth == 1 or position.play(moves[best]).is_over():
        return moves[best]

    choice, highest = moves[best], _UNTHINKABLE
    for _ in range(style.breadth):
        for index in range(count):
            best = index if merits[index] > merits[best] else best
        child = position.play(moves[best])
        if merits[best] > _UNTHINKABLE and not child.is_over():
            _look(student, book, style, child, depth - 1, ply + 1)
            student.hand_back(position, below)
            if student.merit(position, below) > highest:
                choice, highest = moves[best], student.merit(position, below)
                _copy(network, below, values)
        merits[best] = _UNTHINKABLE
    return choice


@recursive
def _play(student: Student[Any], book: _Notebook, style: Style, position: Any, ply: int) -> None:
    """Play to the end, and finish the labels on the way back. Leaves this one in `book.later`."""
    network, expected, later = student.network, book.values_at(0), book.later
    is_noted = student.assess(position)
    is_full = ply == _LONGEST_GAME
    if position.is_over() or is_full:
        _copy(network, network.values, later)
        return
    end = pack(position, book.samples, book.size) + network.outputs
    label, start, book.size = tail(book.labels, end - network.outputs), book.size, end
    is_roll = position.to_move() == CHANCE
    is_averaged = is_roll and is_noted and style.tries_all_rolls
    if is_averaged:
        _look(student, book, style, position, style.depth, 0)
        _copy(network, expected, label)
    rolled = random_child(position, book.moves, book.luck) if is_roll else position
    child = rolled.play(_look(student, book, style, rolled, style.depth, 0))
    memory = style.memory
    if book.luck.happens(style.curiosity):  # what follows then says nothing about this position
        child, memory = random_child(rolled, book.moves, book.luck), 0.0
    for output in range(network.outputs):
        label[output] = (label if is_averaged else expected)[output] - memory * expected[output]
    book.size = end if is_noted else start

    _play(student, book, style, child, ply + 1)
    if is_noted:
        student.hand_back(position, later)
        for output in range(network.outputs):
            label[output] = later[output] = label[output] + memory * later[output]
    else:
        student.assess(position)
        _copy(network, network.values, later)


def _play_games(
    student: Student[Any], book: _Notebook, style: Style, start: Any, games: int
) -> None:
    for _ in range(games):
        student.network.forget()
        _play(student, book, style, start, 0)


def play_games(student: Student[Any], style: Style, start: Position, games: int, seed: int) -> Ints:
    samples = zeros(games * (_LONGEST_GAME + 1) * sample_words(start, student.network))
    book = _Notebook(Luck(seed), samples, samples.cast("B").cast("d"))
    native(_play_games)(student, book, style, start, games)
    return samples[: book.size]
