"""Games between two copies of the engine, and a label in discs for each position in them."""

from dataclasses import dataclass
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from plyground.engine.knowledge.othello.ledger import Ledger
from plyground.engine.knowledge.othello.midgame import OthelloKnowledge
from plyground.engine.knowledge.othello.network import DISC, PatternNetwork, Weights
from plyground.engine.knowledge.othello.solver import solve
from plyground.engine.search.alphabeta import negamax
from plyground.engine.search.luck import Luck
from plyground.engine.search.scores import INFINITY, Depth, is_decisive, payoff_and_distance
from plyground.engine.search.state import Enhancements, Search
from plyground.engine.search.table import Table
from plyground.games.native import Ints, compiled, native, recursive, zeros
from plyground.games.othello.game import Othello
from plyground.games.othello.two import START, OthelloPosition

Samples: TypeAlias = NDArray[np.int64]
SAMPLE_WORDS = 3
"""The mover's discs, the other's, and the label."""

_MOST_SAMPLES_A_GAME = 2 * 60
_LONGEST_OPENING = 14
_BLUNDER_CHANCE = 0.02


class Style(NamedTuple):
    depth: Depth
    solved_from: int
    """Empty squares."""
    memory: float
    """λ: how much of a label comes from later in the game, and not from the position's search."""


@compiled
@dataclass
class _Notebook:
    ledger: Ledger
    luck: Luck
    samples: Ints
    size: int = 0

    def note(self, position: OthelloPosition, label: float) -> None:
        if position.playable():
            self.samples[self.size], self.samples[self.size + 1] = position.mover, position.enemy
            self.samples[self.size + 2] = round(label)
            self.size += SAMPLE_WORDS

    def stumble(self, position: OthelloPosition) -> OthelloPosition:
        moves = self.ledger.search.moves_at(0)
        return position.play(moves[self.luck.below(position.generate(moves))])


def search_with(weights: Weights, doubts: Ints, *, is_selective: bool) -> Search:
    use = Enhancements.without("quiescence", *[] if is_selective else ["probcut"])
    knowledge = OthelloKnowledge(PatternNetwork(*weights), doubts)
    return Search(knowledge, Table.of_size(1 << 20), use, 2, Othello.max_moves, 64, 0)


@compiled
def value_at(ledger: Ledger, position: OthelloPosition, depth: Depth) -> int:
    """In hundredths of a disc. It is exact if the depth is at least the empty squares."""
    if depth >= position.empties():
        return DISC * solve(ledger, position, -65, 65)
    score = ledger.search.knowledge.evaluate(position)
    for step in range(2 - depth % 2, depth + 1, 2):
        score = negamax(ledger.search, position, step, 0, -INFINITY, INFINITY)
    if is_decisive(score):
        return DISC * payoff_and_distance(score)[0]
    return max(-64 * DISC, min(score, 64 * DISC))


@recursive
def _play(notebook: _Notebook, style: Style, position: OthelloPosition, random_plies: int) -> float:
    """Play on to the end, and return the position's label."""
    if position.is_over():
        return DISC * position.payoff(position.seat)
    is_solved = position.empties() <= style.solved_from
    depth = 64 if is_solved else style.depth
    # A search mostly sees positions that follow a bad move, so one of those is labelled too.
    stray = notebook.stumble(position)
    if not stray.is_over() and style.depth > 1:
        is_cheap = stray.empties() <= style.solved_from - 2
        notebook.note(stray, value_at(notebook.ledger, stray, 64 if is_cheap else style.depth - 1))

    label = float(value_at(notebook.ledger, position, depth))
    if random_plies > 0 or notebook.luck.happens(_BLUNDER_CHANCE):
        _play(notebook, style, notebook.stumble(position), random_plies - 1)
    else:
        later = -_play(notebook, style, position.play(notebook.ledger.search.lines.rows[0]), 0)
        label += style.memory * (later - label)
    notebook.note(position, label)
    return label


def _play_games(notebook: _Notebook, style: Style, start: OthelloPosition, games: int) -> None:
    for _ in range(games):
        notebook.ledger.search.table.grow_older()
        _play(notebook, style, start, 4 + notebook.luck.below(_LONGEST_OPENING - 3))


def play_games(search: Search, style: Style, games: int, seed: int) -> Ints:
    notebook = _Notebook(
        Ledger(search), Luck(seed), zeros(games * 2 * _MOST_SAMPLES_A_GAME * SAMPLE_WORDS)
    )
    native(_play_games)(notebook, style, START, games)
    return notebook.samples[: notebook.size]
