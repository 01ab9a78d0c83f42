"""What the searches are told about Othello for three to six: a network for each number of seats."""

import functools
from dataclasses import dataclass

from plyground.engine.knowledge.othello.network import PatternNetwork
from plyground.engine.knowledge.othello.rolit.counts import run_on, shape_for
from plyground.engine.knowledge.othello.rolit.views import LOGIT, RolitWeights, read_view
from plyground.engine.knowledge.othello.squares import SQUARE_PROMISE
from plyground.engine.knowledge.stored import trained
from plyground.engine.learning.network import Network
from plyground.engine.search.knowledge import Knowledge
from plyground.engine.search.scores import INFINITY, Depth, Score
from plyground.games.interface import Move
from plyground.games.native import Ints, compiled, outlined
from plyground.games.othello.game import Othello
from plyground.games.othello.many import RolitPosition
from plyground.games.seats import seat_after

_DISC = 2 * LOGIT // 5
_NARROWEST_UP_TO: Depth = 5


@compiled
@dataclass
class RolitKnowledge(Knowledge[RolitPosition]):
    counts: Network
    views: PatternNetwork

    @outlined
    def standing(self, position: RolitPosition, turn: int) -> Score:
        """Once `counts` has run on the position."""
        seen = self.views.run(read_view(self.views.patterns, position, turn))
        return int(max(-20.0 * LOGIT, min(LOGIT * self.counts.values[turn] + seen, 20.0 * LOGIT)))

    def standings(self, position: RolitPosition, players: int, standings: Ints) -> None:
        if position.is_over():
            for seat in range(players):
                standings[seat] = _DISC * position.payoff(seat)
            return
        run_on(self.counts, position)
        for turn in range(players):
            standings[seat_after(position.seat, turn, players)] = self.standing(position, turn)

    def breadth(self, depth: Depth) -> int:
        return INFINITY if depth == 1 else 2 if depth <= _NARROWEST_UP_TO else 3

    def merit(self, position: RolitPosition, move: Move) -> Score:
        child = position.play(move)
        if child.is_over():
            return _DISC * child.payoff(position.seat)
        run_on(self.counts, child)
        return self.standing(child, position.players - 1)

    def shown(self, score: float) -> float:
        return score / LOGIT

    def hint(self, position: RolitPosition, move: Move, depth: Depth) -> int:
        return SQUARE_PROMISE[move]


@functools.cache
def _weights(players: int, spec: str) -> RolitWeights:
    sizes = RolitWeights.sizes(players)
    return RolitWeights.unpacked(trained(f"othello-{players}", spec, sum(sizes), sizes[0]), players)


def trained_knowledge(game: Othello) -> RolitKnowledge:
    counts, views = _weights(game.players, game.spec)
    return RolitKnowledge(Network.of(shape_for(game.players), counts), PatternNetwork(*views))
