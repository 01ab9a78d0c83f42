"""Makes the networks of Chinese Checkers: for a lone army, and then for two to six players."""

from dataclasses import dataclass
from functools import partial

from plyground.engine.knowledge.chinese_checkers.foresight import (
    MOVES_A_UNIT,
    gain_of,
    left_alone,
    run_on,
    shape_for,
)
from plyground.engine.learning.network import Network
from plyground.engine.learning.run import Run
from plyground.engine.learning.td import Schedule, Student, learn
from plyground.games.checkers.game import ChineseCheckers
from plyground.games.checkers.rules import CheckersPosition
from plyground.games.interface import Move
from plyground.games.native import Floats, compiled

GAMES = 1_200_000
_SHARES = {1: 0.25, 2: 0.35, 3: 0.22, 4: 0.08, 5: 0.05, 6: 0.05}
"""Of the run's games, by the number of players."""

_SCHEDULE = Schedule(first_rate=0.002, last_rate=0.0001, memory=0.4, curiosity=0.12)


@compiled
@dataclass
class _CheckersStudent(Student[CheckersPosition]):
    alone: Network
    """Says what those who have not finished would still need."""

    def assess(self, position: CheckersPosition) -> bool:
        if not position.is_over():
            run_on(self.network, position)
            return True
        for seat in range(position.players):
            needed = position.distance_left(seat) / MOVES_A_UNIT
            if position.players > 1:
                run_on(self.alone, left_alone(position, seat))
                needed = self.alone.values[0]
            self.network.values[seat] = 0.0 if seat == position.winner else needed
        return False

    def hand_back(self, position: CheckersPosition, values: Floats) -> None:
        values[position.seat] += 1 / MOVES_A_UNIT

    def merit(self, position: CheckersPosition, values: Floats) -> float:
        """The mover's lead over the mean of the others."""
        others = -values[position.seat]
        for seat in range(position.players):
            others += values[seat]
        return others / max(1, position.players - 1) - values[position.seat]

    def is_sensible(self, position: CheckersPosition, move: Move) -> bool:
        return gain_of(position, move) >= 0


def _learn(run: Run, alone: Floats, players: int) -> Floats:
    name, shape = f"checkers-{players}", shape_for(players)
    network = Network.of(shape, shape.untrained(run.seed_for(name)))
    student = _CheckersStudent(network, Network.of(shape_for(1), alone))
    start = ChineseCheckers(max(players, 2), cap=80).start()
    start = start if players > 1 else left_alone(start, 0)
    games = max(1, round(_SHARES[players] * run.games))
    return learn(run, name, student, shape, start, games, _SCHEDULE)


def train(run: Run) -> None:
    alone = _learn(run, shape_for(1).untrained(0), 1)
    run.each(partial(_learn, run, alone), range(2, 7))
