"""Rules and notation. The names in `__all__` are public; the modules behind them are private."""

from plyground.games.errors import (
    IllegalMoveError,
    InputError,
    OptionError,
    PositionError,
    UnknownGameError,
    UnreadableMoveError,
)
from plyground.games.interface import CHANCE, Game
from plyground.games.options import option, whole_number
from plyground.games.puzzle import Puzzle
from plyground.games.registry import game_names
from plyground.games.users.files import load_game

__all__ = [
    "CHANCE",
    "Game",
    "IllegalMoveError",
    "InputError",
    "OptionError",
    "PositionError",
    "Puzzle",
    "UnknownGameError",
    "UnreadableMoveError",
    "game_names",
    "load_game",
    "option",
    "whole_number",
]
