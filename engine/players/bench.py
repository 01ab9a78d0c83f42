"""Measures what each search enhancement saves."""

import functools
import random
from collections.abc import Iterator
from typing import Any, NamedTuple

from plyground.engine.knowledge.profile import profile_of
from plyground.engine.players.algorithms import algorithm_for
from plyground.engine.players.analysis import Task
from plyground.engine.players.budget import Budget
from plyground.engine.players.game_player import TABLE_BYTES, GamePlayer
from plyground.engine.search.state import Enhancements
from plyground.engine.search.table import Table
from plyground.games.interface import AnyGame

_POSITIONS = 12
_LONGEST_GAME = 10_000


class Measurement(NamedTuple):
    without: str | None
    nodes: int
    seconds: float


def sample_positions(game: AnyGame) -> list[Any]:
    """Always the same ones, spread over the first half of games of random moves."""
    luck, positions = random.Random(0), []
    for number in range(_POSITIONS):
        position, moves = game.start(), list[Any]()
        while len(moves) < _LONGEST_GAME and (legal := game.legal_moves(position)):
            moves.append(legal[int(luck.random() * len(legal))])
            position = game.play(position, moves[-1])
        opening = moves[: len(moves) * number // (2 * _POSITIONS)]
        positions.append(functools.reduce(game.play, opening, game.start()))
    return positions


def measure(game: AnyGame, algorithm: str | None, depth: int) -> Iterator[Measurement]:
    """With everything on, which is the search's signature; then without each enhancement."""
    table, positions = Table.of_size(TABLE_BYTES), sample_positions(game)
    for name in (None, *algorithm_for(profile_of(game), algorithm).enhancements):
        use = Enhancements.without(name) if name else Enhancements()
        player = GamePlayer(game, algorithm, table=table, use=use)
        results = [player.think(Task(position, Budget(depth=depth))) for position in positions]
        yield Measurement(name, sum(r.nodes for r in results), sum(r.seconds for r in results))
