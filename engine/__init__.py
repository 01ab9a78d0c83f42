"""Search and play. The names in `__all__` are public; the modules behind them are private."""

from plyground.engine.analysis import Analysis
from plyground.engine.engine import Engine

__all__ = ["Analysis", "Engine"]
