"""Knowledge of Othello for two: mobility, corners and the edges that hang on them."""

import math
from dataclasses import dataclass

from plyground.engine.search.knowledge import Knowledge
from plyground.engine.search.scores import Depth, Score
from plyground.games import bits
from plyground.games.bits import Bits
from plyground.games.interface import Move
from plyground.games.native import Ints, Lookup, compiled
from plyground.games.othello.flanks import around
from plyground.games.othello.game import Othello
from plyground.games.othello.two import OthelloPosition

DISC = 100

CORNERS = bits.from_squares([0, 7, 56, 63])
X_SQUARES = bits.from_squares([9, 14, 49, 54])

# Worth in hundredths of a disc. Each further move is worth less than the one before.
_MOBILITY = Lookup(round(520 * math.sqrt(moves)) for moves in range(65))
_CORNER, _ANCHORED, _BESIDE_OPEN_CORNER, _X_SQUARE, _FRONTIER = 650, 200, -170, -350, -60

_QUADRANT = ((200, -40, 30, 20), (-40, -120, -10, -10), (30, -10, 20, 10), (20, -10, 10, 0))
SQUARE_PROMISE = Lookup(
    [*(_QUADRANT[min(r, 7 - r)][min(c, 7 - c)] for r in range(8) for c in range(8)), 0]
)
_REPLY_PROMISE = -80
_COUNT_REPLIES_FROM: Depth = 3
_EVALUATE_FROM: Depth = 4
_EXCHANGE_PLIES = 2


@compiled
def placement(discs: Bits, empty: Bits) -> Score:
    """Corners are good. So are their edge neighbours, but not while they give access to one."""
    risky = discs & around(empty & CORNERS)
    anchored = discs & around(discs & CORNERS) & ~X_SQUARES
    return (
        _CORNER * bits.count(discs & CORNERS)
        + _ANCHORED * bits.count(anchored)
        + _BESIDE_OPEN_CORNER * bits.count(risky)
        + _X_SQUARE * bits.count(risky & X_SQUARES)
        + _FRONTIER * bits.count(discs & around(empty))
    )


@compiled
@dataclass
class OthelloKnowledge(Knowledge[OthelloPosition]):
    def evaluate(self, position: OthelloPosition) -> Score:
        empty = ~(position.mover | position.enemy)
        own_moves, enemy_moves = position.playable(), position.passed().playable()
        mobility = _MOBILITY[bits.count(own_moves)] - _MOBILITY[bits.count(enemy_moves)]
        disc_worth = max(0, DISC - 6 * bits.count(empty))  # discs count only near the end
        discs = disc_worth * (bits.count(position.mover) - bits.count(position.enemy))
        return (
            mobility + discs + placement(position.mover, empty) - placement(position.enemy, empty)
        )

    def shown(self, score: float) -> float:
        return score / DISC

    def tabled_from(self) -> Depth:
        return 3

    def hint(self, position: OthelloPosition, move: Move, depth: Depth) -> int:
        if depth < _COUNT_REPLIES_FROM:
            return SQUARE_PROMISE[move]
        if depth >= _EVALUATE_FROM:
            return -self.evaluate(position.play(move))
        replies = position.play(move).playable()
        weighted = bits.count(replies) + 2 * bits.count(replies & CORNERS)
        return SQUARE_PROMISE[move] + _REPLY_PROMISE * weighted

    def noisy_moves(self, position: OthelloPosition, moves: Ints, plies_past_horizon: int) -> int:
        """Corner exchanges."""
        if plies_past_horizon >= _EXCHANGE_PLIES:
            return 0
        return bits.write_squares(position.playable() & CORNERS, moves)


def knowledge(game: Othello) -> OthelloKnowledge:
    return OthelloKnowledge()
