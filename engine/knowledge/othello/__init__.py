"""Knowledge of Othello for two: trained patterns, ProbCut's margins, and an endgame solver."""

from plyground.engine.knowledge.othello.endgame import Endgame
from plyground.engine.knowledge.othello.midgame import OthelloKnowledge, shipped
from plyground.engine.knowledge.othello.patterns import Patterns


def knowledge(game: object) -> OthelloKnowledge:
    weights, doubts = shipped()
    return OthelloKnowledge(Patterns(weights), doubts)


def specialist(game: object) -> Endgame:
    return Endgame()
