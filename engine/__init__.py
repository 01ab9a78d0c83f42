"""Search and play. The names in `__all__` are public; the modules behind them are private."""

from plyground.engine.analysis import Analysis
from plyground.engine.engine import Engine
from plyground.engine.solver import NoSolutionError, SearchLimitError, Solution, solve

__all__ = ["Analysis", "Engine", "NoSolutionError", "SearchLimitError", "Solution", "solve"]
