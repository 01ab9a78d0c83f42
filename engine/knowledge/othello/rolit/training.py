"""Makes the network for Othello with three or more players."""

import math
from dataclasses import dataclass

from plyground.engine.knowledge.othello.rolit.inputs import run_on, shape_for
from plyground.engine.learning.network import Network, logistic
from plyground.engine.learning.run import Run
from plyground.engine.learning.td import Schedule, Student, learn
from plyground.games import load_game
from plyground.games.native import Floats, compiled
from plyground.games.othello.many import RolitPosition
from plyground.games.seats import seat_after

GAMES = 200_000
_SCHEDULE = Schedule(first_rate=0.02, last_rate=0.0003, memory=0.6, curiosity=0.06)
_SOFTNESS = 4.0
"""In discs. A result is shared out softly, since a near miss says more than a bare loss."""


@compiled
@dataclass
class _RolitStudent(Student[RolitPosition]):
    def assess(self, position: RolitPosition) -> bool:
        values, players = self.network.values, position.players
        if not position.is_over():
            run_on(self.network, position)
            for turn in range(players):
                values[turn] = logistic(values[turn])
            return True
        total = 0.0
        for turn in range(players):
            discs = position.payoff(seat_after(position.seat, turn, players))
            values[turn] = math.exp(discs / _SOFTNESS)
            total += values[turn]
        for turn in range(players):
            values[turn] /= total
        return False

    def hand_back(self, position: RolitPosition, values: Floats) -> None:
        """The one who has moved comes first again."""
        last = values[position.players - 1]
        for turn in range(position.players - 1, 0, -1):
            values[turn] = values[turn - 1]
        values[0] = last


def train(run: Run) -> None:
    game = load_game(run.game)
    shape = shape_for(game.players)
    student = _RolitStudent(Network.of(shape, shape.untrained(run.seed_for("start"))))
    learn(run, f"othello-{game.players}", student, shape, game.start(), run.games, _SCHEDULE)
