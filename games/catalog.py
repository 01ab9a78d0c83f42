"""The names of games: built in, installed by other packages, and from users' files."""

import functools
import math
import re
from typing import Any

from plyground.games.names import bare, meant

GROUP = "plyground.games"

BUILT_IN = {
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
ALIASES = {alias: own for own, aliases in _OTHER_NAMES.items() for alias in aliases}

added: dict[str, Any] = {}
"""The classes from users' files."""


@functools.cache
def installed() -> dict[str, Any]:
    """Other packages' entry points. They are slow to find, so a built-in name goes without."""
    from importlib.metadata import entry_points

    entries = {entry.name: entry for entry in entry_points(group=GROUP)}
    return {name: entries[name] for name in sorted(entries) if name not in BUILT_IN}


def tiles_side(name: str) -> int | None:
    """Of the 8-puzzle, the 15-puzzle and so on."""
    digits = bare(name).replace("eight", "8").replace("fifteen", "15")
    found = re.fullmatch(r"(?:puzzle)?([0-9]{1,3})(?:puzzle)?", digits)
    cells = int(found[1]) + 1 if found and "puzzle" in digits else 0
    return math.isqrt(cells) if cells and math.isqrt(cells) ** 2 == cells else None


def names() -> list[str]:
    return list({**BUILT_IN, **installed(), **added})


def is_known(typed: str) -> bool:
    """Whether the text finds a game, by its own name or by another."""
    return bool(meant(typed, names(), ALIASES) or tiles_side(typed))
