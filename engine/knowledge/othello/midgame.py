"""What the generic search is told about Othello."""

import functools
from dataclasses import dataclass

from plyground.engine.knowledge.othello.network import (
    DISC,
    FIRST_SIZE,
    SIZE,
    PatternNetwork,
    Weights,
)
from plyground.engine.knowledge.othello.squares import CORNERS, SQUARE_PROMISE
from plyground.engine.knowledge.stored import trained
from plyground.engine.search.knowledge import Knowledge
from plyground.engine.search.scores import Depth, Score
from plyground.games.interface import Move
from plyground.games.native import Ints, bits, compiled
from plyground.games.native.bits import Bits
from plyground.games.othello.two import OthelloPosition

DOUBTS = (61, 61, 2)
"""The shape of ProbCut's table: by empty squares, by depth, and without and with a probe."""

_REPLY_PROMISE = -80
_COUNT_REPLIES_FROM: Depth = 3
_EVALUATE_FROM: Depth = 4
_EXCHANGE_PLIES = 2


@functools.cache
def shipped() -> tuple[Weights, Ints]:
    weights = Weights.unpacked(trained("othello", "othello", SIZE, FIRST_SIZE))
    doubts = trained("othello-probcut", "othello", 2 * DOUBTS[0] * DOUBTS[1] * DOUBTS[2])
    return weights, doubts.cast("h")


@compiled
def weight_of(replies: Bits) -> int:
    """A corner counts twice."""
    return bits.count(replies) + bits.count(replies & CORNERS)


@compiled
@dataclass
class OthelloKnowledge(Knowledge[OthelloPosition]):
    network: PatternNetwork
    doubts: Ints

    def evaluate(self, position: OthelloPosition) -> Score:
        return self.network.evaluate(position)

    def shown(self, score: float) -> float:
        return max(-64.0, min(score / DISC, 64.0))

    def tabled_from(self) -> Depth:
        return 2

    def cuts_from(self) -> Depth:
        return 2

    def doubt(self, position: OthelloPosition, depth: Depth, is_probed: bool) -> Score:
        empties = position.empties()
        return self.doubts[(empties * DOUBTS[1] + min(depth, empties)) * 2 + is_probed]

    def aspiration(self) -> Score:
        return 3 * DISC // 2

    def hint(self, position: OthelloPosition, move: Move, depth: Depth) -> int:
        if depth < _COUNT_REPLIES_FROM:
            return SQUARE_PROMISE[move]
        child = position.play(move)
        if depth < _EVALUATE_FROM or child.empties() == 0:
            return SQUARE_PROMISE[move] + _REPLY_PROMISE * weight_of(child.playable())
        return _REPLY_PROMISE * weight_of(child.playable()) - self.evaluate(child)

    def noisy_moves(self, position: OthelloPosition, moves: Ints, plies_past_horizon: int) -> int:
        """Corner exchanges."""
        if plies_past_horizon >= _EXCHANGE_PLIES:
            return 0
        return bits.write_squares(position.playable() & CORNERS, moves)


def trained_knowledge() -> OthelloKnowledge:
    weights, doubts = shipped()
    return OthelloKnowledge(PatternNetwork(*weights), doubts)
