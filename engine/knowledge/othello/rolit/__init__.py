"""Knowledge of Othello for three to six."""

from typing import Any

from plyground.engine.knowledge.profile import Profile, Trainer
from plyground.engine.search.knowledge import Knowledge
from plyground.engine.search.specialist import Specialist
from plyground.games.othello.game import Othello


class RolitProfile(Profile):
    game: Othello
    algorithm = "maxn"
    evaluation = "trained"
    bench_depth = 5
    scores_are_chances = True

    def knowledge(self) -> Knowledge[Any]:
        from plyground.engine.knowledge.othello.rolit.evaluation import trained_knowledge

        return trained_knowledge(self.game)

    def specialist(self) -> Specialist[Any]:
        from plyground.engine.knowledge.othello.rolit.evaluation import Wariness

        return Wariness()

    def trainer(self) -> Trainer:
        from plyground.engine.knowledge.othello.rolit.training import GAMES, train

        return Trainer(train, GAMES, self.game.spec)
