"""Knowledge of Qubic: threat-space search, proof-number search, a book that wins, and a network."""

from plyground.engine.knowledge import lines
from plyground.engine.knowledge.learning.network import Network, trained_weights
from plyground.engine.knowledge.qubic.evaluation import QubicKnowledge
from plyground.engine.knowledge.qubic.inputs import SHAPE
from plyground.engine.knowledge.qubic.master import Master
from plyground.games.lines import LineGame


def knowledge(game: LineGame) -> QubicKnowledge:
    network = Network.of(SHAPE, trained_weights("qubic", "qubic", SHAPE))
    return QubicKnowledge(**vars(lines.knowledge(game)), network=network)


def specialist(game: LineGame) -> Master:
    return Master()
