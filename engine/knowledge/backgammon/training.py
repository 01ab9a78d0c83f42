"""Makes backgammon's bear-off database, and then its network."""

from dataclasses import dataclass
from functools import partial

from plyground.engine.knowledge.backgammon import bearoff, chances
from plyground.engine.knowledge.backgammon.inputs import FIRST_SHAPE, SHAPE
from plyground.engine.learning.rounds import Recipe, Stage, learn
from plyground.engine.learning.run import Run
from plyground.engine.learning.td import Student, Style
from plyground.games.backgammon.game import Backgammon
from plyground.games.backgammon.rules import BackgammonPosition
from plyground.games.native import Floats, Ints, compiled

GAMES = 1_000_000
_STAGES = (
    Stage(0.85, Style(memory=0.5, curiosity=0.02), 1e-3, 1e-4),
    Stage(0.15, Style(0.5, 0.03, tries_all_rolls=True), 4e-4, 5e-6, passes=10, window=3_000_000),
)
_RECIPE = Recipe("backgammon", SHAPE, FIRST_SHAPE, _STAGES)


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
    student_for = partial(_BackgammonStudent, bearoff=table)
    run.publish("backgammon", learn(run, _RECIPE, student_for, Backgammon().start(), run.games))
