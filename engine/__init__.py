"""Search and play. The names in `__all__` are public; the modules behind them are private."""

from plyground.engine.players.analysis import Analysis
from plyground.engine.players.api import Engine, solve
from plyground.engine.players.puzzle_solver import NoSolutionError, SearchLimitError, Solution

__all__ = ["Analysis", "Engine", "NoSolutionError", "SearchLimitError", "Solution", "solve"]
