"""Each seat's view of the board, as a game of two against all the others, for the pattern network.

What that network makes of a seat's view is added to the log odds that the counts give the seat.
"""

from typing import NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from plyground.engine.knowledge.othello.network import HEAD, PHASES, WIDTH, Weights, phase_of
from plyground.engine.knowledge.othello.patterns import MOBILITY_AT, PLIES_A_PHASE, ROWS, Patterns
from plyground.engine.knowledge.othello.rolit.counts import shape_for
from plyground.games.native import Floats, Ints, compiled, float_zeros, zeros
from plyground.games.othello.many import RolitPosition
from plyground.games.othello.two import OthelloPosition
from plyground.games.seats import seat_after

LOGIT = 1600
"""The pattern network's output for one unit of log odds."""

_ROWS_KEPT = 1 << 15
"""In a file. The others are of rare configurations or make little difference, and become zeros."""


@compiled
def read_view(patterns: Patterns, position: RolitPosition, turn: int) -> int:
    """For the seat that moves in so many turns. Returns the head."""
    own = position.discs.of(seat_after(position.seat, turn, position.players))
    view, numbers = OthelloPosition(own, position.discs.taken ^ own, 0), patterns.numbers
    patterns.read(view)
    # The numbers of moves come with the wait for a turn, and with the turns after the seat's last.
    after_last = (view.empties() + position.players - 1 - turn) % position.players
    for feature, beat in ((MOBILITY_AT, turn), (MOBILITY_AT + 1, after_last)):
        numbers[feature] = 8 * min(numbers[feature] // PLIES_A_PHASE, 31) + beat
    return turn * PHASES + phase_of(view)


class RolitWeights(NamedTuple):
    counts: Floats
    views: Weights

    @staticmethod
    def sizes(players: int) -> list[int]:
        """Of a file's parts, in bytes. The first release's files end after the first."""
        heads = 4 * players * PHASES * HEAD
        return [4 * shape_for(players).size, heads, 2 * ROWS, 2 * _ROWS_KEPT * WIDTH]

    @classmethod
    def unpacked(cls, data: Ints, players: int) -> Self:
        counts, heads, places, kept = np.split(data, np.cumsum(cls.sizes(players))[:-1])
        views = Weights(zeros(ROWS * WIDTH, "h"), float_zeros(players * PHASES * HEAD, "f"))
        if len(heads):
            views.heads.cast("B")[:] = heads.data
            rows = np.asarray(views.rows).reshape(ROWS, WIDTH)
            kept.view(np.int16).reshape(-1, WIDTH).take(places.view(np.uint16), 0, rows, "clip")
        return cls(counts.data.cast("f"), views)

    def packed(self, twins: Ints, frequencies: NDArray[np.float32]) -> Ints:
        rows = np.asarray(self.views.rows).reshape(ROWS, WIDTH)
        ranking = np.argsort(-frequencies * (rows**2).sum(axis=1), kind="stable")[: _ROWS_KEPT - 1]
        places = np.zeros(ROWS, np.uint16)
        places[ranking] = np.arange(1, _ROWS_KEPT)
        kept = np.vstack([np.zeros(WIDTH), rows[ranking]]).round().astype(np.int16)
        parts = self.counts, self.views.heads, places[np.asarray(twins)].data, kept.data
        return memoryview(b"".join(parts))
