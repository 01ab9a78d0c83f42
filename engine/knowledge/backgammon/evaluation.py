"""What the generic search is told about backgammon."""

from dataclasses import dataclass

from plyground.engine.knowledge.backgammon import bearoff, chances
from plyground.engine.knowledge.backgammon.inputs import FIRST_SHAPE, SHAPE
from plyground.engine.knowledge.stored import trained, trained_weights
from plyground.engine.learning.network import Network
from plyground.engine.search.knowledge import Knowledge
from plyground.engine.search.scores import CERTAIN, INFINITY, Depth, Score
from plyground.games.backgammon.rules import BAR, BackgammonPosition
from plyground.games.interface import Move
from plyground.games.native import Ints, compiled

POINT = CERTAIN // 3


@compiled
@dataclass
class BackgammonKnowledge(Knowledge[BackgammonPosition]):
    network: Network
    bearoff: Ints

    def evaluate(self, position: BackgammonPosition) -> Score:
        chances.assess(self.network, self.bearoff, position)
        equity = int(POINT * chances.equity(self.network.values))
        # Only a finished game may reach the greatest payoff, which would pass for a proof.
        return equity if position.is_over() else max(1 - CERTAIN, min(equity, CERTAIN - 1))

    def shown(self, score: float) -> float:
        return score / POINT

    def breadth(self, depth: Depth) -> int:
        """Only the move that looks best. Where that is wrong, it is seldom wrong by much."""
        return 1 if depth > 1 else INFINITY

    def hint(self, position: BackgammonPosition, move: Move, depth: Depth) -> int:
        after = position.play(move)
        return -self.evaluate(after) >> 4 if depth > 1 else after.mover.at(BAR)

    def tabled_from(self) -> Depth:
        return 1


def trained_knowledge() -> BackgammonKnowledge:
    network = Network.of(SHAPE, trained_weights("backgammon", "backgammon", SHAPE, FIRST_SHAPE))
    table = trained("bearoff", "backgammon", 2 * bearoff.BOARDS * bearoff.ROLLS)
    return BackgammonKnowledge(network, table.cast("H"))
