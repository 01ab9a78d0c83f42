"""The engine as Python programs use it: `Engine` and `solve`."""

from collections.abc import Callable, Iterable
from typing import Any

from plyground.engine.players.analysis import Analysis, Task
from plyground.engine.players.budget import Budget
from plyground.engine.players.factory import player_for
from plyground.engine.players.game_player import GamePlayer
from plyground.engine.players.game_solver import GameSolver
from plyground.engine.players.puzzle_solver import DEFAULT_MEMORY_MB, Method, PuzzleSolver, Solution
from plyground.engine.players.search_lock import SearchLock
from plyground.games import OptionError
from plyground.games.interface import AnyGame
from plyground.games.notes import log
from plyground.games.puzzle import Puzzle


class Engine:
    """Searches the positions of one game, one at a time. It remembers from one to the next.

    Threads that share it take turns, and their wait counts against their `time`.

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
        self._algorithm, self._lock = algorithm, SearchLock()

    def analyze(
        self,
        position: Any,
        *,
        time: float | None = None,
        depth: int | None = None,
        nodes: int | None = None,
        history: Iterable[Any] = (),
    ) -> Analysis:
        """Search until the first limit, with `time` in seconds. With no limit, take one second.

        `history` has the game's earlier positions, the oldest first, for `draw_by_repetition`.
        """

        def search(task: Task) -> Analysis:
            self._player.prepare(position)
            return self._player.think(task)

        budget = Budget(time, depth, nodes).or_default()
        return self._lock.run(search, Task(position, budget, is_thorough=True, history=(*history,)))

    def solve(
        self,
        position: Any,
        *,
        history: Iterable[Any] = (),
        time: float | None = None,
        memory_mb: int = DEFAULT_MEMORY_MB,
    ) -> Analysis:
        """Prove the value, however long that takes unless there is a `time`.

        If it has to give up, the result is not `exact`, and a note says why. `memory_mb` limits
        the positions that are listed of a game of your own.
        """
        task = Task(position, Budget(time), history=(*history,))
        if not isinstance(self._player, GamePlayer):
            if memory_mb != DEFAULT_MEMORY_MB:
                raise OptionError("for a puzzle, memory_mb is a keyword of the function solve")
            return self._lock.run(self._player.think, task)
        verdict = self._lock.run(GameSolver(self._player, self._algorithm, memory_mb).solve, task)
        if verdict.reason:
            log.warning("Not solved, so the score is only an estimate: %s", verdict.reason)
        return verdict.analysis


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
