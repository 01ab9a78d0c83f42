"""The engine as Python programs use it: `Engine` and `solve`."""

from collections.abc import Callable
from typing import Any

from plyground.engine.players.analysis import Analysis, Task
from plyground.engine.players.budget import Budget
from plyground.engine.players.factory import player_for
from plyground.engine.players.puzzle_solver import DEFAULT_MEMORY_MB, Method, PuzzleSolver, Solution
from plyground.games.interface import AnyGame
from plyground.games.puzzle import Puzzle


class Engine:
    """Searches the positions of one game, one at a time. It remembers from one to the next.

    >>> from plyground.games import load_game
    >>> game = load_game("nim")
    >>> position = game.parse_position("3 2")
    >>> verdict = Engine(game).solve(position)
    >>> game.format_move(position, verdict.move), verdict.score
    ('1-1', 1)
    """

    def __init__(
        self,
        game: AnyGame,
        *,
        algorithm: str | None = None,
        threads: int = 1,
        evaluate: str | Callable[[Any, Any, int], float] | None = None,
        compile: bool = True,
    ) -> None:
        self._player = player_for(game, algorithm, evaluate=evaluate, may_compile=compile)
        self._player.set_threads(threads)

    def analyze(
        self,
        position: Any,
        *,
        time: float | None = None,
        depth: int | None = None,
        nodes: int | None = None,
    ) -> Analysis:
        """Search until the first limit, with `time` in seconds. With no limit, take one second."""
        self._player.prepare(position)
        budget = Budget(time, depth, nodes).or_default()
        return self._player.think(Task(position, budget, is_thorough=True))

    def solve(self, position: Any) -> Analysis:
        """Search until the value is proved, however long that takes."""
        return self._player.think(Task(position, Budget()))


def solve(
    puzzle: Puzzle[Any, Any],
    position: Any = None,
    *,
    algorithm: str | None = None,
    heuristic: str | Callable[[Any, Any], float] | None = None,
    weight: float = 1.0,
    dynamic_depth: int | None = None,
    horizon: int = 10,
    time: float | None = None,
    memory_mb: int = DEFAULT_MEMORY_MB,
    compile: bool = True,
) -> Solution:
    """The cheapest way to solve a puzzle, from `position` or else from its start.

    >>> from plyground.games import load_game
    >>> solve(load_game("route")).cost
    418
    """
    position = puzzle.start() if position is None else position
    solver = PuzzleSolver(
        puzzle,
        Method(
            algorithm, heuristic, weight, dynamic_depth, horizon, memory_mb, may_compile=compile
        ),
    )
    solver.prepare(position)
    return solver.solve(position, Budget(time))
