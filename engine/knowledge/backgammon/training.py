"""Makes backgammon's bear-off database, and then its network."""

from dataclasses import dataclass

from plyground.engine.knowledge.backgammon import bearoff, chances
from plyground.engine.knowledge.backgammon.inputs import SHAPE
from plyground.engine.learning.network import Network
from plyground.engine.learning.run import Run
from plyground.engine.learning.td import Schedule, Student, learn
from plyground.games.backgammon.game import Backgammon
from plyground.games.backgammon.rules import BackgammonPosition
from plyground.games.native import Floats, Ints, compiled

GAMES = 3_000_000
_SCHEDULE = Schedule(first_rate=0.02, last_rate=0.0005, memory=0.5, curiosity=0.01)


@compiled
@dataclass
class _BackgammonStudent(Student[BackgammonPosition]):
    bearoff: Ints

    def assess(self, position: BackgammonPosition) -> bool:
        return chances.assess(self.network, self.bearoff, position)

    def hand_back(self, position: BackgammonPosition, values: Floats) -> None:
        chances.turn_over(values)

    def merit(self, position: BackgammonPosition, values: Floats) -> float:
        return chances.equity(values)


def train(run: Run) -> None:
    table = run.piece("bearoff", bearoff.build).cast("H")
    run.publish("bearoff", table)
    student = _BackgammonStudent(Network.of(SHAPE, SHAPE.untrained(run.seed_for("start"))), table)
    learn(run, "backgammon", student, SHAPE, Backgammon().start(), run.games, _SCHEDULE)
