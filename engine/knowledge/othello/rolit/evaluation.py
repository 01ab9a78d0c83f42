"""A network for each number of players, and a search that is wary of their choices."""

from collections.abc import Iterator
from dataclasses import dataclass

from plyground.engine.knowledge.othello.rolit.inputs import run_on, shape_for
from plyground.engine.knowledge.othello.squares import SQUARE_PROMISE
from plyground.engine.knowledge.stored import trained_weights
from plyground.engine.learning.network import Network
from plyground.engine.search.deepening import Iteration
from plyground.engine.search.knowledge import Knowledge
from plyground.engine.search.scores import INFINITY, Depth, Score
from plyground.engine.search.specialist import Assignment, Specialist
from plyground.games.interface import Move
from plyground.games.native import Ints, compiled
from plyground.games.othello.game import Othello
from plyground.games.othello.many import RolitPosition
from plyground.games.seats import seat_after

_LOGIT = 1000
"""The standing that is worth one unit of log odds."""

_DISC = 400
_NARROWEST_UP_TO: Depth = 5


@compiled
@dataclass
class RolitKnowledge(Knowledge[RolitPosition]):
    network: Network

    def standings(self, position: RolitPosition, players: int, standings: Ints) -> None:
        if position.is_over():
            for seat in range(players):
                standings[seat] = _DISC * position.payoff(seat)
            return
        run_on(self.network, position)
        for turn in range(players):
            logit = max(-20.0, min(self.network.values[turn], 20.0))
            standings[seat_after(position.seat, turn, players)] = int(_LOGIT * logit)

    def breadth(self, depth: Depth) -> int:
        return INFINITY if depth == 1 else 2 if depth <= _NARROWEST_UP_TO else 3

    def merit(self, position: RolitPosition, move: Move) -> Score:
        run_on(self.network, position.play(move))
        return int(_LOGIT * self.network.values[position.players - 1])

    def shown(self, score: float) -> float:
        return score / _LOGIT

    def hint(self, position: RolitPosition, move: Move, depth: Depth) -> int:
        return SQUARE_PROMISE[move]


class Wariness(Specialist[RolitPosition]):
    """A wary search wins more games, but proves nothing. So it is for play within a budget."""

    def iterate(self, job: Assignment[RolitPosition]) -> Iterator[Iteration]:
        # The other searches have knowledge of their own around this game's.
        is_maxn = isinstance(job.search.knowledge, RolitKnowledge)
        if job.is_shallow or job.is_unlimited or not is_maxn:
            return job.deepen(job.depths)
        job.search.wary_seat = job.position.seat
        return (found._replace(proved=False) for found in job.deepen(job.depths))


def trained_knowledge(game: Othello) -> RolitKnowledge:
    shape = shape_for(game.players)
    return RolitKnowledge(
        Network.of(shape, trained_weights(f"othello-{game.players}", game.spec, shape))
    )
