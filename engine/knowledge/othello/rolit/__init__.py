"""Knowledge of Othello for three to six."""

from typing import Any

from plyground.engine.knowledge.profile import Profile, Trainer
from plyground.engine.search.knowledge import Knowledge
from plyground.engine.search.mcts import Guidance
from plyground.games.othello.game import Othello


class RolitProfile(Profile):
    game: Othello
    algorithm = "maxn"
    guidance = Guidance(temperature=0.5, exploration=0.5)
    evaluation = "trained"
    bench_depth = 5
    scores_are_chances = True

    def knowledge(self) -> Knowledge[Any]:
        from plyground.engine.knowledge.othello.rolit.evaluation import trained_knowledge

        return trained_knowledge(self.game)

    def trainer(self) -> Trainer:
        from plyground.engine.knowledge.othello.rolit.training import games_for, train

        return Trainer(train, games_for(self.game.players), self.game.spec)
