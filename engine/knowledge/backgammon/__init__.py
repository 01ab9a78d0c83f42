"""Knowledge of backgammon: a network trained by self-play, and a bear-off database."""

from typing import Any

from plyground.engine.knowledge.profile import Profile, Trainer
from plyground.engine.search.knowledge import Knowledge
from plyground.engine.search.specialist import Specialist


class BackgammonProfile(Profile):
    evaluation = "trained"
    bench_depth = 2
    ranks_all_moves = True
    listing_seconds = 0.01  # doubles can give hundreds

    def knowledge(self) -> Knowledge[Any]:
        from plyground.engine.knowledge.backgammon.evaluation import trained_knowledge

        return trained_knowledge()

    def specialist(self) -> Specialist[Any]:
        from plyground.engine.knowledge.backgammon.lookahead import Lookahead

        return Lookahead()

    def trainer(self) -> Trainer:
        from plyground.engine.knowledge.backgammon.training import GAMES, train

        return Trainer(train, GAMES, self.game.name)


profile = BackgammonProfile
