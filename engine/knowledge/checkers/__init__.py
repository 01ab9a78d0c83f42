"""Knowledge of Chinese Checkers: networks trained by self-play, and a planner for the last race."""

from plyground.engine.knowledge.checkers.evaluation import CheckersKnowledge
from plyground.engine.knowledge.checkers.foresight import network_for
from plyground.engine.knowledge.checkers.race import Race
from plyground.games.checkers.game import ChineseCheckers

_PATIENT_ROUNDS = 60


def knowledge(game: ChineseCheckers) -> CheckersKnowledge:
    hurry_below = (game.cap - _PATIENT_ROUNDS) * game.players
    return CheckersKnowledge(network_for(game.players), hurry_below)


def specialist(game: ChineseCheckers) -> Race:
    return Race()
