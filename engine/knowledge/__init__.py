"""What the engine knows about each game beyond its rules. Private."""

from collections.abc import Callable
from importlib import import_module
from typing import Any

from plyground.engine.search.knowledge import Knowledge
from plyground.games.interface import AnyGame

# By the name of the position's type, so that only the wanted module is imported.
_MODULES = {
    "LinePosition": "lines",
    "NimPosition": "nim",
    "OthelloPosition": "othello",
    "RolitPosition": "rolit",
    "CheckersPosition": "checkers",
    "BackgammonPosition": "backgammon",
    "PigPosition": "pig",
}

# With three players or more: the winners of benchmarks/multiplayer.py.
_PREFERRED = {"chinese-checkers": "brs", "othello": "maxn"}


def knowledge_of(game: AnyGame) -> Knowledge[Any]:
    """A compiled game's knowledge, new for each thread."""
    if (name := _MODULES.get(type(game.start()).__name__)) is None:
        return Knowledge()
    create: Callable[[AnyGame], Knowledge[Any]] = import_module(f"{__name__}.{name}").knowledge
    return create(game)


def preferred_algorithm(game: AnyGame) -> str | None:
    return _PREFERRED.get(game.name) if game.players > 2 else None
