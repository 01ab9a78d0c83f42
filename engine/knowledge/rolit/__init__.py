"""Knowledge of Othello for three to six: for each number of players, a network."""

from dataclasses import dataclass

from plyground.engine.knowledge.learning.network import Network, Shape, trained_weights
from plyground.engine.knowledge.othello.squares import SQUARE_PROMISE
from plyground.engine.search.knowledge import Knowledge
from plyground.engine.search.scores import Depth
from plyground.games import bits
from plyground.games.interface import Move
from plyground.games.native import Ints, compiled
from plyground.games.othello.game import Othello
from plyground.games.othello.many import RolitPosition
from plyground.games.seats import seat_after

_LOGIT = 1000
"""The standing that is worth one unit of log odds."""


def shape_for(players: int) -> Shape:
    """A word for each seat's discs and one for all; a head for each count of empty squares."""
    return Shape(words=players + 1, hidden=128, outputs=players, heads=61)


@compiled
def run_on(network: Network, position: RolitPosition) -> None:
    """Leaves each seat's log odds of winning in the network's values, the mover's first."""
    for turn in range(position.players):
        network.inputs[turn] = position.discs.of(seat_after(position.seat, turn, position.players))
    network.inputs[position.players] = position.discs.taken
    network.run(bits.count(~position.discs.taken))


@compiled
@dataclass
class RolitKnowledge(Knowledge[RolitPosition]):
    network: Network

    def standings(self, position: RolitPosition, players: int, standings: Ints) -> None:
        run_on(self.network, position)
        for turn in range(players):
            logit = max(-20.0, min(self.network.values[turn], 20.0))
            standings[seat_after(position.seat, turn, players)] = int(_LOGIT * logit)

    def shown(self, score: float) -> float:
        return score / _LOGIT

    def hint(self, position: RolitPosition, move: Move, depth: Depth) -> int:
        return SQUARE_PROMISE[move]


def knowledge(game: Othello) -> RolitKnowledge:
    shape = shape_for(game.players)
    return RolitKnowledge(
        Network.of(shape, trained_weights(f"othello-{game.players}", game.spec, shape))
    )
