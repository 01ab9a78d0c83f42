"""Runs perft on any game."""

from collections.abc import Callable
from typing import Any

from plyground.engine.search import plain
from plyground.engine.search.interrupts import interruptibly
from plyground.engine.search.perft import perft
from plyground.games.interface import AnyGame, CompiledGame
from plyground.games.native import native, zeros


def leaf_counter(game: AnyGame) -> Callable[[Any, int], int]:
    """A function from a position and a depth to the number of leaves, compiled and ready."""
    is_compiled = isinstance(game, CompiledGame)
    run = native(perft) if is_compiled else perft
    max_moves = game.max_moves if isinstance(game, CompiledGame) else plain.MAX_MOVES

    def count(position: Any, depth: int) -> int:
        root = position if is_compiled else plain.PlainPosition(game, position)
        moves, stop = zeros(max_moves * (depth + 1)), zeros(1)
        return interruptibly(lambda: run(root, depth, moves, stop), stop)

    count(game.start(), 0)
    return count
