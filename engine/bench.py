"""Measures what each search enhancement saves."""

import random
from collections.abc import Iterator
from typing import Any, NamedTuple

from plyground.engine.algorithms import algorithm_for
from plyground.engine.analysis import Task
from plyground.engine.budget import Budget
from plyground.engine.search.state import Enhancements
from plyground.engine.search.table import Table
from plyground.engine.thinker import TABLE_BYTES, Thinker
from plyground.games.interface import AnyGame

_POSITIONS = 12
_DEPTHS = {
    "othello": 10,
    "qubic": 3,
    "tictactoe3d": 6,
    "tictactoe": 9,
    "nim": 10,
    "chinese-checkers": 5,
    "backgammon": 2,
    "pig": 5,
}
_DEPTHS_FOR_MANY = {"othello": 5, "chinese-checkers": 3, "pig": 5}


class Measurement(NamedTuple):
    without: str | None
    nodes: int
    seconds: float


def default_depth(game: AnyGame) -> int:
    return _DEPTHS.get(game.spec) or _DEPTHS_FOR_MANY.get(game.name, 4)


def sample_positions(game: AnyGame) -> list[Any]:
    """Always the same ones, spread over the first half of games of random moves."""
    luck, positions = random.Random(0), []
    for number in range(_POSITIONS):
        line = [game.start()]
        while legal := game.legal_moves(line[-1]):
            line.append(game.play(line[-1], legal[int(luck.random() * len(legal))]))
        positions.append(line[(len(line) - 1) * number // (2 * _POSITIONS)])
    return positions


def measure(game: AnyGame, algorithm: str | None, depth: int) -> Iterator[Measurement]:
    """With everything on, which is the search's signature; then without each enhancement."""
    table, positions = Table.of_size(TABLE_BYTES), sample_positions(game)
    for name in (None, *algorithm_for(game, algorithm).enhancements):
        use = Enhancements.without(name) if name else Enhancements()
        thinker = Thinker(game, algorithm, table=table, use=use)
        results = [thinker.think(Task(position, Budget(depth=depth))) for position in positions]
        yield Measurement(name, sum(r.nodes for r in results), sum(r.seconds for r in results))
