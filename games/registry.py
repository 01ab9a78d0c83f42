"""Finds games by name: the built-in ones, and those of other packages."""

import functools
from importlib.metadata import EntryPoint, entry_points

from plyground.games.errors import InputError, UnknownGameError, quoted, suggestion
from plyground.games.interface import AnyGame
from plyground.games.options import read_options, split_spec, squeezed

_GROUP = "plyground.games"

_BUILT_IN = {
    "tictactoe": "lines:TicTacToe",
    "tictactoe3d": "lines:TicTacToe3D",
    "qubic": "lines:Qubic",
    "nim": "nim:Nim",
    "othello": "othello.game:Othello",
    "chinese-checkers": "checkers.game:ChineseCheckers",
    "backgammon": "backgammon.game:Backgammon",
    "pig": "pig:Pig",
    "tiles": "puzzles.tiles:Tiles",
    "route": "puzzles.route:Route",
    "grid": "puzzles.grid:Grid",
    "coins": "puzzles.coins:Coins",
    "knapsack": "puzzles.knapsack:Knapsack",
    "tsp": "puzzles.tsp:Salesman",
}


_added: dict[str, type[AnyGame]] = {}
"""From users' files."""


@functools.cache
def _entries() -> dict[str, EntryPoint]:
    ours = {name: EntryPoint(name, f"{_GROUP}.{at}", _GROUP) for name, at in _BUILT_IN.items()}
    theirs = {entry.name: entry for entry in entry_points(group=_GROUP) if entry.name not in ours}
    return ours | dict(sorted(theirs.items()))


def game_names() -> list[str]:
    """The names that `load_game` knows."""
    return list(_entries() | _added)


def is_built_in(name: str) -> bool:
    return squeezed(name) in _BUILT_IN


def add_game(cls: type[AnyGame]) -> None:
    _added[squeezed(cls.name)] = cls
    load_game.cache_clear()


def built_in_name(game: AnyGame) -> str | None:
    """The name of the built-in game that this is, or that its class derives from."""
    names = {f"{_GROUP}.{at}": name for name, at in _BUILT_IN.items()}
    places = (f"{cls.__module__}:{cls.__name__}" for cls in type(game).__mro__)
    return next((names[place] for place in places if place in names), None)


@functools.lru_cache(maxsize=256)
def load_game(spec: str) -> AnyGame:
    """The game that a spec names.

    >>> load_game("Nim: misere = no").spec
    'nim:misere=false'
    """
    name, values = split_spec(spec)
    if name not in _entries() and name not in _added:
        raise UnknownGameError(f"unknown game {quoted(name)}; {suggestion(name, game_names())}")
    try:
        cls: type[AnyGame] = _added.get(name) or _entries()[name].load()
    except Exception as error:  # another package's module can raise anything
        raise InputError(f"the game {name} is installed but does not load: {error!r}") from error
    return cls(**read_options(cls, name, values))
