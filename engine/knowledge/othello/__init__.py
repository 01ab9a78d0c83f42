"""Knowledge of Othello for two: trained patterns, ProbCut's margins, and an endgame solver."""

from typing import Any

from plyground.engine.knowledge.othello.rolit import RolitProfile
from plyground.engine.knowledge.profile import Profile, Trainer
from plyground.engine.search.knowledge import Knowledge
from plyground.engine.search.specialist import Specialist
from plyground.games.othello.game import Othello
from plyground.games.othello.two import OthelloPosition


class OthelloProfile(Profile):
    evaluation = "trained"
    bench_depth = 10
    clear_lead = 24

    def knowledge(self) -> Knowledge[Any]:
        from plyground.engine.knowledge.othello.midgame import trained_knowledge

        return trained_knowledge()

    def specialist(self) -> Specialist[Any]:
        from plyground.engine.knowledge.othello.endgame import Endgame

        return Endgame()

    def trainer(self) -> Trainer:
        from plyground.engine.knowledge.othello.training import GAMES, train

        return Trainer(train, GAMES, self.game.name)

    def decisions_left(self, position: OthelloPosition) -> float:
        return max(2.0, (position.empties() - 13) / 2)  # the last ones are solved in no time


def profile(game: Othello) -> Profile:
    return OthelloProfile(game) if game.players == 2 else RolitProfile(game)
