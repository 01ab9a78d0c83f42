"""What the engine knows about each game beyond its rules. Private."""

from collections.abc import Callable
from importlib import import_module
from typing import Any

from plyground.engine.search.knowledge import Knowledge
from plyground.games.interface import AnyGame

_MODULES = {
    "tictactoe": "lines",
    "tictactoe3d": "lines",
    "qubic": "lines",
    "nim": "nim",
    "othello": "othello",
}


def knowledge_of(game: AnyGame) -> Knowledge[Any]:
    """A compiled game's knowledge, new for each thread. Only the wanted module is imported."""
    if game.name not in _MODULES:
        return Knowledge()
    module = import_module(f"{__name__}.{_MODULES[game.name]}")
    create: Callable[[AnyGame], Knowledge[Any]] = module.knowledge
    return create(game)
