"""Finds games by name: the built-in ones, and those of other packages."""

import functools
import inspect
import math
import pkgutil
import re
from typing import Any

from plyground.games.errors import InputError, OptionError, UnknownGameError, quoted, suggestion
from plyground.games.interface import AnyGame
from plyground.games.names import bare, meant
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

_OTHER_NAMES = {
    "tictactoe": ("ttt", "noughts-and-crosses", "naughts-and-crosses", "oxo", "xo"),
    "tictactoe3d": ("ttt3d", "3d-ttt", "3d-tictactoe", "3x3x3"),
    "qubic": ("4x4x4",),
    "othello": ("reversi",),
    "chinese-checkers": ("chinese-chequers", "sternhalma"),
    "backgammon": ("bg",),
    "tiles": ("n-puzzle", "sliding-puzzle", "sliding-tiles"),
    "route": ("romania", "shortest-path"),
    "grid": ("maze", "gridworld"),
    "coins": ("coin-change", "change-making"),
    "knapsack": ("0-1-knapsack",),
    "tsp": ("salesman", "travelling-salesman", "traveling-salesman"),
}
_ALIASES = {alias: own for own, aliases in _OTHER_NAMES.items() for alias in aliases}

_added: dict[str, type[AnyGame]] = {}
"""From users' files."""


@functools.cache
def _installed() -> dict[str, Any]:
    """Other packages' entry points. They are slow to find, so a built-in name goes without."""
    from importlib.metadata import entry_points

    entries = {entry.name: entry for entry in entry_points(group=_GROUP)}
    return {name: entries[name] for name in sorted(entries) if name not in _BUILT_IN}


def game_names() -> list[str]:
    """The names that `load_game` knows."""
    return list({**_BUILT_IN, **_installed(), **_added})


def is_built_in(name: str) -> bool:
    return squeezed(name) in _BUILT_IN


def add_game(cls: type[AnyGame]) -> None:
    if _added.get(squeezed(cls.name)) is not cls:
        _added[squeezed(cls.name)] = cls
        game_named.cache_clear()


def summary_of(game: AnyGame) -> str:
    """The first line of its class's own docstring, if it has one."""
    own = type(game).__doc__ or ""
    is_made_up = own.startswith(f"{type(game).__name__}(")  # by `dataclass`
    return "" if is_made_up else inspect.cleandoc(own).partition("\n")[0]


def built_in_name(game: AnyGame) -> str | None:
    """The name of the built-in game that this is, or that its class derives from."""
    names = {f"{_GROUP}.{at}": name for name, at in _BUILT_IN.items()}
    places = (f"{cls.__module__}:{cls.__name__}" for cls in type(game).__mro__)
    return next((names[place] for place in places if place in names), None)


def _tiles_side(name: str) -> int | None:
    """Of the 8-puzzle, the 15-puzzle and so on."""
    digits = bare(name).replace("eight", "8").replace("fifteen", "15")
    found = re.fullmatch(r"(?:puzzle)?([0-9]{1,3})(?:puzzle)?", digits)
    cells = int(found[1]) + 1 if found and "puzzle" in digits else 0
    return math.isqrt(cells) if cells and math.isqrt(cells) ** 2 == cells else None


def _looked_up(spec: str) -> tuple[str, dict[str, str]]:
    """The game's own name, and its options."""
    typed, values = split_spec(spec)
    if name := typed if typed in _BUILT_IN else meant(typed, game_names(), _ALIASES):
        return name, values
    if side := _tiles_side(typed):
        if values.setdefault("size", str(side)) != str(side):
            raise OptionError(f"the size of {quoted(typed)} is {side}; for another, write tiles")
        return "tiles", values
    choices = suggestion(typed, game_names(), _ALIASES)
    raise UnknownGameError(f"unknown game {quoted(typed)}; {choices}")


def _class_named(name: str) -> Any:
    if name in _BUILT_IN:
        return pkgutil.resolve_name(f"{_GROUP}.{_BUILT_IN[name]}")
    return _installed()[name].load()


@functools.lru_cache(maxsize=256)
def game_named(spec: str) -> AnyGame:
    """The game that a spec names. It never opens a file, so the spec may come from anyone.

    >>> game_named("Nim: misere = no").spec
    'nim:misere=false'
    """
    name, values = _looked_up(spec)
    try:
        cls: type[AnyGame] = _added.get(name) or _class_named(name)
    except Exception as error:  # another package's module can raise anything
        raise InputError(f"the game {name} is installed but does not load: {error!r}") from error
    return cls(**read_options(cls, name, values))
