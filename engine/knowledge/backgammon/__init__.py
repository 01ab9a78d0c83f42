"""Knowledge of backgammon: a network trained by self-play, and a bear-off database."""

from plyground.engine.knowledge.backgammon import bearoff
from plyground.engine.knowledge.backgammon.evaluation import BackgammonKnowledge
from plyground.engine.knowledge.backgammon.inputs import SHAPE
from plyground.engine.knowledge.backgammon.lookahead import Lookahead
from plyground.engine.knowledge.learning.network import Network, trained_weights
from plyground.engine.knowledge.stored import trained


def knowledge(game: object) -> BackgammonKnowledge:
    network = Network.of(SHAPE, trained_weights("backgammon", "backgammon", SHAPE))
    table = trained("bearoff", "backgammon", 2 * bearoff.BOARDS * bearoff.ROLLS)
    return BackgammonKnowledge(network, table.cast("H"))


def specialist(game: object) -> Lookahead:
    return Lookahead()
