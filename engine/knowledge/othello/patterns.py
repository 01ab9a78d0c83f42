"""The evaluation: a weight for each configuration of some lines and corners, in each phase."""

import functools
from dataclasses import dataclass, field
from itertools import accumulate

import numpy as np
from numpy.typing import NDArray

from plyground.games.native import Ints, Lookup, bits, compiled, tail, zeros
from plyground.games.native.vectors import load, store
from plyground.games.othello.game import MOVE_NAMES
from plyground.games.othello.two import OthelloPosition

DISC = 100
"""The score for a lead of one disc at the end."""

PHASES, _PLIES_A_PHASE = 15, 4

_SHAPES = (
    "a1 b1 c1 d1 e1 f1 g1 h1 b2 g2",
    "a1 b1 c1 d1 e1 a2 b2 c2 d2 e2",
    "a1 b1 c1 d1 a2 b2 c2 a3 b3 a4",
    "a1 b1 c1 a2 b2 c2 a3 b3 c3",
    "a2 b2 c2 d2 e2 f2 g2 h2",
    "a3 b3 c3 d3 e3 f3 g3 h3",
    "a4 b4 c4 d4 e4 f4 g4 h4",
    "a1 b2 c3 d4 e5 f6 g7 h8",
    "b1 c2 d3 e4 f5 g6 h7",
    "c1 d2 e3 f4 g5 h6",
    "d1 e2 f3 g4 h5",
)


def _images(shape: str) -> list[list[int]]:
    """The shape's squares under each of the board's eight symmetries, itself first."""
    squares = [MOVE_NAMES.index(name) for name in shape.split()]
    transposed = [square % 8 * 8 + square // 8 for square in squares]
    return [
        [square ^ flip for square in base]
        for base in (squares, transposed)
        for flip in (0, 7, 56, 63)
    ]


_MOBILITY_SIZE = 64 * _PLIES_A_PHASE
_STARTS = [0, *accumulate(3 ** len(shape.split()) for shape in _SHAPES)]
_PLACEMENTS = [
    (start, squares)
    for start, shape in zip(_STARTS, _SHAPES, strict=False)
    for squares in {frozenset(image): image for image in _images(shape)}.values()
]

# The placed shapes, and then each side's number of moves.
TABLE_OF = Lookup([*(start for start, _ in _PLACEMENTS), _STARTS[-1], _STARTS[-1] + _MOBILITY_SIZE])
FEATURES = len(TABLE_OF)
PHASE_SIZE = _STARTS[-1] + 2 * _MOBILITY_SIZE


@functools.cache
def _row_shares() -> Ints:
    """For each row of the board and set of discs in it: what they add to each base-3 number."""
    digits = np.zeros((64, FEATURES), np.uint16)
    for feature, (_, squares) in enumerate(_PLACEMENTS):
        digits[squares, feature] = 3 ** np.arange(len(squares))
    discs = (np.arange(256)[:, None] >> np.arange(8) & 1).astype(np.uint16)
    shares = zeros(8 * 256 * FEATURES, "H")
    np.asarray(shares)[:] = (discs @ digits.reshape(8, 8, FEATURES)).ravel()
    return shares


def twins() -> NDArray[np.int64]:
    """For each weight, the first that must equal it because a shape is its own mirror image."""
    first = np.arange(PHASE_SIZE)
    for start, shape in zip(_STARTS, _SHAPES, strict=False):
        squares, *images = _images(shape)
        powers = 3 ** np.arange(len(squares))
        digits = np.arange(3 ** len(squares))[:, None] // powers % 3
        table = first[start : start + len(digits)]
        for image in images:
            if set(image) == set(squares):
                mirrored = digits[:, [squares.index(square) for square in image]] @ powers
                np.minimum(table, start + mirrored, out=table)
    return first


@compiled
def phase_of(position: OthelloPosition) -> int:
    return (position.empties() - 1) // _PLIES_A_PHASE


@compiled
@dataclass
class Patterns:
    weights: Ints
    shares: Ints = field(default_factory=_row_shares)
    numbers: Ints = field(default_factory=lambda: zeros(FEATURES, "H"))

    def read(self, position: OthelloPosition) -> None:
        """Put each feature's configuration in `numbers`. All are added up at once, row by row."""
        own = load(self.shares, (position.mover & 255) * FEATURES, FEATURES)
        other = load(self.shares, (position.enemy & 255) * FEATURES, FEATURES)
        for row in range(1, 8):
            shares = tail(self.shares, row * 256 * FEATURES)
            own = own + load(shares, (position.mover >> 8 * row & 255) * FEATURES, FEATURES)
            other = other + load(shares, (position.enemy >> 8 * row & 255) * FEATURES, FEATURES)
        numbers, ply = self.numbers, position.empties() % _PLIES_A_PHASE
        store(numbers, 0, own + other + other)
        numbers[FEATURES - 2] = _PLIES_A_PHASE * bits.count(position.playable()) + ply
        numbers[FEATURES - 1] = _PLIES_A_PHASE * bits.count(position.passed().playable()) + ply

    def evaluate(self, position: OthelloPosition) -> int:
        """For a position with an empty square."""
        self.read(position)
        weights, score = tail(self.weights, phase_of(position) * PHASE_SIZE), 0
        for feature in range(FEATURES):
            score += weights[TABLE_OF[feature] + self.numbers[feature]]
        return score
