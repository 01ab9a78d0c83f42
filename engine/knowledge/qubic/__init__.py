"""Knowledge of Qubic: threat-space search, proof-number search, a book that wins, and a network."""

from typing import Any

from plyground.engine.knowledge.profile import Profile, Trainer
from plyground.engine.search.knowledge import Knowledge
from plyground.engine.search.specialist import Specialist
from plyground.games.lines import Qubic


class QubicProfile(Profile):
    game: Qubic
    evaluation = "trained"
    bench_depth = 3

    def knowledge(self) -> Knowledge[Any]:
        from plyground.engine.knowledge.qubic.evaluation import trained_knowledge

        return trained_knowledge(self.game)

    def specialist(self) -> Specialist[Any]:
        from plyground.engine.knowledge.qubic.master import Master

        return Master()

    def trainer(self) -> Trainer:
        from plyground.engine.knowledge.qubic.training import GAMES, train

        return Trainer(train, GAMES, self.game.name)

    def opening_plies(self) -> int:
        return 4


profile = QubicProfile
