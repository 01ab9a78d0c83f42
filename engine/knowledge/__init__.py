"""What the engine knows about each game beyond its rules. Private."""

from collections.abc import Callable
from importlib import import_module
from typing import Any

from plyground.engine.search.knowledge import Knowledge
from plyground.engine.search.paths.problem import Heuristic
from plyground.engine.search.specialist import Specialist
from plyground.games.interface import AnyGame
from plyground.games.othello.two import OthelloPosition
from plyground.games.puzzle import Rules

# By the name of the type that holds the rules, so that only the wanted module is imported.
_MODULES = {
    "LinePosition": "lines",
    "NimPosition": "nim",
    "OthelloPosition": "othello",
    "RolitPosition": "rolit",
    "CheckersPosition": "checkers",
    "BackgammonPosition": "backgammon",
    "PigPosition": "pig",
    "TileRules": "tiles",
    "RouteRules": "maps",
    "GridRules": "maps",
    "CoinRules": "bounds",
    "KnapsackRules": "bounds",
    "TourRules": "bounds",
}

# With three players or more: the winners of benchmarks/multiplayer.py.
_PREFERRED = {"chinese-checkers": "brs", "othello": "maxn"}
_PREFERRED_FOR_PUZZLES = {"tiles": "idastar", "coins": "lcbb", "knapsack": "lcbb", "tsp": "lcbb"}


def module_name(game: AnyGame) -> str | None:
    return "qubic" if game.name == "qubic" else _MODULES.get(type(game.start()).__name__)


def _made_by(function: str, game: AnyGame) -> Any:
    name = module_name(game)
    create = name and getattr(import_module(f"{__name__}.{name}"), function, None)
    return create and create(game)


def knowledge_of(game: AnyGame) -> Knowledge[Any]:
    """A compiled game's knowledge, new for each thread."""
    return _made_by("knowledge", game) or Knowledge()


def specialist_of(game: AnyGame) -> Specialist[Any]:
    """What a compiled game adds to its searches, new for each thread."""
    return _made_by("specialist", game) or Specialist()


def decisions_left(position: Any) -> float:
    """About how many more of the mover's moves will need thought."""
    if isinstance(position, OthelloPosition):  # the last ones are solved in no time
        return max(2.0, (position.empties() - 13) / 2)
    return 24.0


def heuristics_for(rules: Rules) -> dict[str, Callable[[], Heuristic]]:
    """How to make each of a compiled puzzle's heuristics, the default first."""
    name = _MODULES.get(type(rules).__name__)
    return import_module(f"{__name__}.{name}").heuristics(rules) if name else {}


def preferred_algorithm(game: AnyGame) -> str | None:
    if game.players == 1:
        return _PREFERRED_FOR_PUZZLES.get(game.name)
    return _PREFERRED.get(game.name) if game.players > 2 else None
