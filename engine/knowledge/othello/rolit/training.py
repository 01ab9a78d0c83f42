"""Makes the networks for Othello with three or more players."""

import math
from dataclasses import dataclass

import numpy as np

from plyground.engine.knowledge.othello.fitting import Fitter, mirror_twins, untrained
from plyground.engine.knowledge.othello.network import PHASES, PatternNetwork, Weights
from plyground.engine.knowledge.othello.patterns import ROWS
from plyground.engine.knowledge.othello.rolit.counts import run_on, shape_for
from plyground.engine.knowledge.othello.rolit.views import LOGIT, RolitWeights, read_view
from plyground.engine.learning.network import Network, logistic
from plyground.engine.learning.rounds import Recipe, Stage, learn
from plyground.engine.learning.run import Run
from plyground.engine.learning.td import Student, Style
from plyground.engine.search.luck import Luck, random_child
from plyground.games.interface import Move
from plyground.games.native import Floats, Ints, compiled, float_zeros, native, outlined, zeros
from plyground.games.othello.many import RolitPosition
from plyground.games.registry import game_named
from plyground.games.seats import seat_after

_FIRST_RATE = 5e-4
_STAGES = (Stage(1, Style(memory=0.7, curiosity=0.06), _FIRST_RATE, 3e-6, window=200_000),)
_SOFTNESS = 4.0
"""In discs. A result is shared out softly, since a near miss says more than a bare loss."""
_GAMES_COUNTED = 5000


@compiled
@dataclass
class _RolitStudent(Student[RolitPosition]):
    fitter: Fitter

    def read(self, position: RolitPosition, turn: int) -> int:
        head = read_view(self.fitter.network.patterns, position, turn)
        self.fitter.fetch(self.fitter.network.patterns.numbers)
        return head

    @outlined
    def chance(self, position: RolitPosition, turn: int) -> float:
        """Once the counts have been run on."""
        seen = self.fitter.network.run(self.read(position, turn))
        return logistic(self.network.values[turn] + seen / LOGIT)

    def glance(self, position: RolitPosition, move: Move) -> float:
        child = position.play(move)
        if child.is_over():
            return 0.0  # it is the only move
        run_on(self.network, child)
        return self.chance(child, position.players - 1)

    def correct(
        self, position: RolitPosition, errors: Floats, gradient: Floats, rate: float
    ) -> None:
        self.network.add_gradient(errors, gradient)
        for turn in range(position.players):
            head = self.read(position, turn)
            self.fitter.network.run(head)
            self.fitter.correct(head, LOGIT * errors[turn] * rate / _FIRST_RATE)

    def assess(self, position: RolitPosition) -> bool:
        values, players = self.network.values, position.players
        if not position.is_over():
            run_on(self.network, position)
            for turn in range(players):
                values[turn] = self.chance(position, turn)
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


def _count_rows(student: _RolitStudent, start: RolitPosition, moves: Ints, luck: Luck) -> int:
    """In random games. Returns the number of positions."""
    counted = 0
    for _ in range(_GAMES_COUNTED):
        position = start
        while not position.is_over():
            student.read(position, luck.index(position.players))
            student.fitter.count(student.fitter.network.patterns.numbers)
            position, counted = random_child(position, moves, luck), counted + 1
    return counted


def games_for(players: int) -> int:
    """Fewer for five and six, whose games cost most and are played least."""
    return 1_000_000 if players <= 4 else 400_000


def train(run: Run) -> None:
    game = game_named(run.game)
    name, shape = f"othello-{game.players}", shape_for(game.players)
    rows, heads = untrained(run.seed_for("views"), game.players * PHASES)
    views = Weights(float_zeros(len(rows), "f"), heads)
    twins, paces = mirror_twins().data, float_zeros(ROWS, "f")

    def student_for(network: Network) -> _RolitStudent:
        return _RolitStudent(network, Fitter(PatternNetwork(*views), twins, paces))

    counter = student_for(Network.of(shape, shape.untrained(0)))
    counted = native(_count_rows)(counter, game.start(), zeros(64), Luck(run.seed_for("rows")))
    frequencies = np.asarray(paces) + 1
    counter.fitter.set_paces(counted)
    counts = learn(
        run, Recipe(name, shape, shape, _STAGES), student_for, game.start(), run.games, *views
    )
    run.publish(name, RolitWeights(counts, views).packed(twins, frequencies))
