"""How the network sees a position: as the configurations of some lines and corners.

Each configuration of each shape has a row of weights, which all placings of the shape share.
"""

import functools
from dataclasses import dataclass, field
from itertools import accumulate
from typing import NamedTuple

from plyground.games.native import Ints, Lookup, bits, compiled, tail, zeros
from plyground.games.native.vectors import load, store
from plyground.games.othello.game import MOVE_NAMES
from plyground.games.othello.two import OthelloPosition

PLIES_A_PHASE = 4


class _Shape(NamedTuple):
    names: str
    base: int = 3
    """A square is empty, the mover's or the other's; or, in base 2, playable or not."""

    def images(self) -> list[list[int]]:
        """Its squares under each of the board's eight symmetries, itself first."""
        squares = [MOVE_NAMES.index(name) for name in self.names.split()]
        transposed = [square % 8 * 8 + square // 8 for square in squares]
        flips = (0, 7, 56, 63)
        return [[at ^ flip for at in image] for image in (squares, transposed) for flip in flips]

    @property
    def size(self) -> int:
        return int(self.base ** len(self.names.split()))


_OF_DISCS = (
    _Shape("a1 b1 c1 d1 e1 f1 g1 h1 b2 g2"),
    _Shape("a1 b1 c1 d1 e1 a2 b2 c2 d2 e2"),
    _Shape("a1 b1 c1 d1 a2 b2 c2 a3 b3 a4"),
    _Shape("a1 b1 c1 a2 b2 c2 a3 b3 c3"),
    _Shape("a2 b2 c2 d2 e2 f2 g2 h2"),
    _Shape("a3 b3 c3 d3 e3 f3 g3 h3"),
    _Shape("a4 b4 c4 d4 e4 f4 g4 h4"),
    _Shape("a1 b2 c3 d4 e5 f6 g7 h8"),
    _Shape("b1 c2 d3 e4 f5 g6 h7"),
    _Shape("c1 d2 e3 f4 g5 h6"),
    _Shape("d1 e2 f3 g4 h5"),
)
_OF_MOVES = _Shape("a1 b1 c1 d1 a2 b2 c2 d2 a3 b3 a4 b4", base=2)
_MOBILITY_SIZE = 64 * PLIES_A_PHASE

_SIZES = [shape.size for shape in _OF_DISCS] + [_MOBILITY_SIZE] * 2 + [_OF_MOVES.size] * 2 + [64]
*_STARTS, ROWS = accumulate(_SIZES, initial=0)
_DISC_STARTS, _MOBILITY_STARTS, _MOVE_STARTS = _STARTS[:-5], _STARTS[-5:-3], _STARTS[-3:-1]
SHAPES = dict(zip(_DISC_STARTS + _MOVE_STARTS, [*_OF_DISCS, _OF_MOVES, _OF_MOVES], strict=True))
"""By the first of their rows."""
FIRST_ROWS = _MOVE_STARTS[0]
"""Those that the first release had."""


def _region(squares: list[int]) -> int:
    """0 to 3 for the corners, 4 to 7 for the top, bottom, left and right, and 8 for the centre."""
    down, right = (sum(2 * (at >> shift & 7) - 7 for at in squares) for shift in (3, 0))
    if down and right:
        return 2 * (down > 0) + (right > 0)
    return 4 + (down > 0) if down else 6 + (right > 0) if right else 8


_PLACINGS = sorted(
    (_region(squares), start, squares)
    for start, shape in zip(_DISC_STARTS, _OF_DISCS, strict=True)
    for squares in {frozenset(image): image for image in shape.images()}.values()
)

# The features: 7 placed shapes for each corner, 4 for each side and the 2 long diagonals; each
# player's number of moves; the number of empty squares; each player's moves in each corner.
BY_A_CORNER, BY_A_SIDE = 7, 4
SIDES_AT, CENTRE_AT, MOVES_AT = 28, 44, 49
MOBILITY_AT, _DISC_LANES, _CORNERS = 46, 48, 4
TABLE_OF = Lookup(
    [start for _, start, _ in _PLACINGS]
    + [*_MOBILITY_STARTS, _STARTS[-1]]
    + [start for start in _MOVE_STARTS for _ in range(_CORNERS)]
)
FEATURES = len(TABLE_OF)


def _row_shares(placings: list[list[int]], base: int, lanes: int) -> Ints:
    """For each row of the board and set of squares in it: what they add to each number."""
    # A long integer holds all the lanes, since NumPy would take longer to import than this to run.
    digits = [0] * 64
    for lane, squares in enumerate(placings):
        for place, square in enumerate(squares):
            digits[square] += base**place << 16 * lane
    sums: list[int] = []
    for row in range(8):
        subsets = [0]
        for digit in digits[8 * row : 8 * row + 8]:
            subsets += [subset + digit for subset in subsets]
        sums += subsets
    shares = zeros(len(sums) * lanes, "H")
    shares.cast("B")[:] = b"".join(each.to_bytes(2 * lanes, "little") for each in sums)
    return shares


@functools.cache
def _disc_shares() -> Ints:
    return _row_shares([squares for _, _, squares in _PLACINGS], 3, _DISC_LANES)


@functools.cache
def _move_shares() -> Ints:
    return _row_shares(_OF_MOVES.images()[:_CORNERS], 2, _CORNERS)


@compiled
@dataclass
class Patterns:
    disc_shares: Ints = field(default_factory=_disc_shares)
    move_shares: Ints = field(default_factory=_move_shares)
    numbers: Ints = field(default_factory=lambda: zeros(FEATURES, "H"))

    def read(self, position: OthelloPosition) -> None:
        """Put each feature's configuration in `numbers`. All are added up at once, row by row."""
        moves, replies = position.playable(), position.passed().playable()
        own = other = load(self.disc_shares, 0, _DISC_LANES)
        own_moves = other_moves = load(self.move_shares, 0, _CORNERS)
        for row in range(8):
            shares, shift = tail(self.disc_shares, row * 256 * _DISC_LANES), 8 * row
            own = own + load(shares, (position.mover >> shift & 255) * _DISC_LANES, _DISC_LANES)
            other = other + load(shares, (position.enemy >> shift & 255) * _DISC_LANES, _DISC_LANES)
            shares = tail(self.move_shares, row * 256 * _CORNERS)
            own_moves = own_moves + load(shares, (moves >> shift & 255) * _CORNERS, _CORNERS)
            other_moves = other_moves + load(shares, (replies >> shift & 255) * _CORNERS, _CORNERS)
        numbers, empties = self.numbers, position.empties()
        store(numbers, 0, own + other + other)
        numbers[MOBILITY_AT] = PLIES_A_PHASE * bits.count(moves) + empties % PLIES_A_PHASE
        numbers[MOBILITY_AT + 1] = PLIES_A_PHASE * bits.count(replies) + empties % PLIES_A_PHASE
        numbers[MOBILITY_AT + 2] = empties
        store(numbers, MOVES_AT, own_moves)
        store(numbers, MOVES_AT + _CORNERS, other_moves)
