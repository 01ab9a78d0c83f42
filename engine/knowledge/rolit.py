"""Knowledge of Othello for three to six. Discs change hands so often that only safe ones count."""

from dataclasses import dataclass

from plyground.engine.knowledge.othello import CORNERS, DISC, SQUARE_PROMISE, X_SQUARES
from plyground.engine.search.knowledge import Knowledge
from plyground.engine.search.scores import Depth, Score
from plyground.games import bits
from plyground.games.interface import Move, Seat
from plyground.games.native import compiled
from plyground.games.othello.flanks import around
from plyground.games.othello.many import RolitPosition

_EDGES = ~bits.word(0x007E7E7E7E7E7E00)

# Worth in hundredths of a disc, on top of the disc itself.
_CORNER, _ANCHORED, _EDGE, _BESIDE_OPEN_CORNER, _X_SQUARE = 700, 150, 60, -130, -150


@compiled
@dataclass
class RolitKnowledge(Knowledge[RolitPosition]):
    def standing(self, position: RolitPosition, seat: Seat) -> Score:
        discs, empty = position.discs.of(seat), ~position.discs.taken
        risky = discs & around(empty & CORNERS)
        anchored = discs & around(discs & CORNERS) & _EDGES
        return (
            max(15, DISC - 4 * bits.count(empty)) * bits.count(discs)
            + _CORNER * bits.count(discs & CORNERS)
            + _ANCHORED * bits.count(anchored)
            + _EDGE * bits.count(discs & _EDGES)
            + _BESIDE_OPEN_CORNER * bits.count(risky)
            + _X_SQUARE * bits.count(risky & X_SQUARES)
        )

    def spread(self, position: RolitPosition) -> float:
        return 300.0 + 12.0 * bits.count(~position.discs.taken)

    def shown(self, score: float) -> float:
        return score / DISC

    def hint(self, position: RolitPosition, move: Move, depth: Depth) -> int:
        return SQUARE_PROMISE[move]


def knowledge(game: object) -> RolitKnowledge:
    return RolitKnowledge()
