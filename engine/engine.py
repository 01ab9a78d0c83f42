"""The engine, for use from Python."""

from typing import Any

from plyground.engine.analysis import Analysis, Task
from plyground.engine.budget import Budget
from plyground.engine.thinkers import thinker_for
from plyground.games.interface import AnyGame


class Engine:
    """Searches the positions of one game, one at a time. It remembers from one to the next.

    >>> from plyground.games import load_game
    >>> game = load_game("nim")
    >>> position = game.parse_position("3 2")
    >>> verdict = Engine(game).solve(position)
    >>> game.format_move(position, verdict.move), verdict.score
    ('1-1', 1)
    """

    def __init__(self, game: AnyGame, *, algorithm: str | None = None, threads: int = 1) -> None:
        self._thinker = thinker_for(game, algorithm)
        self._thinker.set_threads(threads)

    def analyze(
        self,
        position: Any,
        *,
        time: float | None = None,
        depth: int | None = None,
        nodes: int | None = None,
    ) -> Analysis:
        """Search until the first limit, with `time` in seconds. With no limit, take one second."""
        self._thinker.prepare(position)
        return self._thinker.think(Task(position, Budget(time, depth, nodes).or_default()))

    def solve(self, position: Any) -> Analysis:
        """Search until the value is proved, however long that takes."""
        return self._thinker.think(Task(position, Budget()))
