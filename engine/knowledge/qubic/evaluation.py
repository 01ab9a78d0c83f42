"""What the generic search is told about Qubic: a network's evaluation, and forced wins."""

import math
from dataclasses import dataclass, field

from plyground.engine.knowledge.lines import LineKnowledge, line_knowledge
from plyground.engine.knowledge.qubic.inputs import SHAPE, log_odds
from plyground.engine.knowledge.qubic.threats import Threats, blocks
from plyground.engine.knowledge.stored import trained_weights
from plyground.engine.learning.network import Network
from plyground.engine.search.limits import Limits
from plyground.engine.search.scores import Depth, Score
from plyground.games.interface import Move
from plyground.games.lines import LineGame, LinePosition
from plyground.games.native import Ints, bits, compiled

_NODES_AT_HORIZON = 30
_LOGIT = 400


@compiled
@dataclass
class QubicKnowledge(LineKnowledge):
    network: Network
    threats: Threats = field(default_factory=Threats)

    def evaluate(self, position: LinePosition) -> Score:
        return int(_LOGIT * log_odds(self.network, position))

    def shown(self, score: float) -> float:
        """The expected payoff."""
        return math.tanh(score / _LOGIT / 2)

    def hint(self, position: LinePosition, move: Move, depth: Depth) -> int:
        child = position.play(move)
        return -4 * _LOGIT if blocks(child) else -self.evaluate(child)

    def forced_moves(
        self, position: LinePosition, moves: Ints, depth: Depth, limits: Limits
    ) -> int:
        if self.threats.glimpses_win(position, _NODES_AT_HORIZON << 2 * min(depth, 6), limits):
            moves[0] = self.threats.line[0]
            return 1
        moves[0] = bits.lowest(blocks(position))
        return int(moves[0] < 64)

    def noisy_moves(self, position: LinePosition, moves: Ints, plies_past_horizon: int) -> int:
        return 0


def trained_network() -> Network:
    return Network.of(SHAPE, trained_weights("qubic", "qubic", SHAPE, SHAPE))


def trained_knowledge(game: LineGame) -> QubicKnowledge:
    return QubicKnowledge(**vars(line_knowledge(game)), network=trained_network())
