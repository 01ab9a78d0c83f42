"""Knowledge of Chinese Checkers: networks trained by self-play, and a planner for the last race."""

from typing import Any

from plyground.engine.knowledge.profile import Profile, Trainer
from plyground.engine.search.knowledge import Knowledge
from plyground.engine.search.specialist import Specialist
from plyground.games.checkers.game import ChineseCheckers


class CheckersProfile(Profile):
    game: ChineseCheckers
    evaluation = "trained"
    bench_depth = 5
    clear_lead = 6
    listing_seconds = 0.007

    def knowledge(self) -> Knowledge[Any]:
        from plyground.engine.knowledge.chinese_checkers.evaluation import trained_knowledge

        return trained_knowledge(self.game)

    def specialist(self) -> Specialist[Any]:
        from plyground.engine.knowledge.chinese_checkers.race import Race

        return Race()

    def trainer(self) -> Trainer:
        from plyground.engine.knowledge.chinese_checkers.training import GAMES, train

        return Trainer(train, GAMES, self.game.name)


class ManyCheckersProfile(CheckersProfile):
    algorithm = "brs"
    bench_depth = 3


def profile(game: ChineseCheckers) -> Profile:
    return CheckersProfile(game) if game.players == 2 else ManyCheckersProfile(game)
