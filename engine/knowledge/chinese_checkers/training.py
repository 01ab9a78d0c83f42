"""Makes the networks of Chinese Checkers: for a lone army, and then for two to six players."""

from dataclasses import dataclass

from plyground.engine.knowledge.chinese_checkers.foresight import (
    MOVES_A_UNIT,
    first_shape_for,
    gain_of,
    left_alone,
    run_on,
    shape_for,
)
from plyground.engine.learning.network import Network
from plyground.engine.learning.rounds import Recipe, Stage, learn
from plyground.engine.learning.run import Run
from plyground.engine.learning.td import Student, Style
from plyground.games.checkers.game import ChineseCheckers
from plyground.games.checkers.rules import CheckersPosition
from plyground.games.interface import Move
from plyground.games.native import Floats, compiled

GAMES = 1_200_000
_SHARES = {1: 0.25, 2: 0.35, 3: 0.22, 4: 0.08, 5: 0.05, 6: 0.05}
"""Of the run's games, by the number of players."""

_IN_COMPANY = Stage(1, Style(memory=0.6, curiosity=0.12), 1e-3, 1e-5)
_ALONE = Stage(1, Style(memory=0.25, curiosity=0.3), 3e-3, 1e-5)
"""Bolder, which finds shorter crossings. Among opponents it makes a weaker network."""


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
    def student_for(network: Network) -> _CheckersStudent:
        return _CheckersStudent(network, Network.of(shape_for(1), alone))

    stage = _IN_COMPANY if players > 1 else _ALONE
    recipe = Recipe(f"checkers-{players}", shape_for(players), first_shape_for(players), (stage,))
    start = ChineseCheckers(max(players, 2), cap=80).start()
    start = start if players > 1 else left_alone(start, 0)
    games = max(1, round(_SHARES[players] * run.games))
    run.publish(recipe.name, weights := learn(run, recipe, student_for, start, games))
    return weights


def train(run: Run) -> None:
    alone = _learn(run, shape_for(1).untrained(0), 1)
    for players in range(2, 7):
        _learn(run, alone, players)
