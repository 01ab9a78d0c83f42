"""Plays a puzzle move by move, under a budget."""

import random
from collections.abc import Hashable
from dataclasses import dataclass, field, replace
from functools import partial
from time import perf_counter
from typing import Any

from plyground.engine.knowledge.profile import profile_of
from plyground.engine.players.analysis import Analysis, Task, written_line
from plyground.engine.players.budget import SHORTEST_SEARCH, Budget
from plyground.engine.players.puzzle_backends import PuzzleBackend
from plyground.engine.players.puzzle_solver import Method, PuzzleSolver, SearchLimitError, Solution
from plyground.engine.search.interrupts import interruptibly
from plyground.engine.search.paths.rtastar import Agent, look_ahead
from plyground.engine.search.scores import MAX_DEPTH
from plyground.games.puzzle import Puzzle
from plyground.games.readers.numbers import plain

_MEMORY_MB = 256
_REMEMBERED_EPISODES = 256
_PLANNING_SHARE = 0.5


@dataclass
class _Episode:
    """What is kept from one move of a match to the next."""

    agent: Agent
    expected: str = ""
    """The position that `plan` starts from."""
    plan: list[str] = field(default_factory=list)
    """The rest of an optimal line. In text, since a position read again may number moves anew."""
    cost_left: float = 0.0


class PuzzlePlayer:
    """It follows an optimal line when it finds one in time, and otherwise RTA*."""

    def __init__(
        self, game: Puzzle[Any, Any], algorithm: str | None = None, *, may_compile: bool = True
    ) -> None:
        self.game, self.profile = game, profile_of(game)
        planner = PuzzleSolver(
            game, Method(algorithm, memory_mb=_MEMORY_MB, may_compile=may_compile)
        )
        self._planner = None if planner.algorithm == "rtastar" else planner
        self._walker = PuzzleSolver(game, Method("rtastar", may_compile=may_compile))
        self._episodes: dict[Hashable, _Episode] = {}

    def set_threads(self, threads: int) -> None:
        """The path searches use one."""

    def prepare(self, position: Any = None) -> None:
        position = self.game.start() if position is None else position
        for solver in filter(None, (self._planner, self._walker)):
            solver.prepare(position)
            self.is_compiled, self.refusal = (
                solver.backend(position).is_compiled,
                solver.refusal(position),
            )

    def think(self, task: Task) -> Analysis:
        if not self.game.legal_moves(task.position):
            return Analysis(None, 0, True, 0, 0, 0.0, ())
        task = replace(task, budget=task.budget.evenly())
        episode = self._episodes.pop(task.episode, None) or _Episode(
            Agent(random.Random(task.shuffle))
        )
        self._episodes[task.episode] = episode
        if len(self._episodes) > _REMEMBERED_EPISODES:
            del self._episodes[next(iter(self._episodes))]
        began = perf_counter()
        found = self._plan(episode, task)
        if found is None:
            walk = partial(self._walk, episode, task, perf_counter() - began)
            found = interruptibly(
                lambda: self._walker.trusted(task.position, task.stop, walk), task.stop
            )
        return replace(found, seconds=perf_counter() - began)

    def _plan(self, episode: _Episode, task: Task) -> Analysis | None:
        game, position = self.game, task.position
        if episode.plan and episode.expected == game.format_position(position):
            line, is_optimal, nodes = (game.parse_move(position, episode.plan[0]),), True, 0
        elif (solution := self._solution(task)) and solution.moves and solution.cost is not None:
            line, is_optimal, nodes = solution.moves, solution.optimal, solution.generated
            episode.plan, episode.cost_left = written_line(game, position, line), solution.cost
        else:
            return None
        value = plain(game.solution_value(position, episode.cost_left))
        found = Analysis(line[0], value, is_optimal, len(episode.plan), nodes, 0.0, line)
        episode.expected = game.format_position(game.play(position, line[0]))
        episode.plan = episode.plan[1:] if is_optimal else []
        episode.cost_left -= game.cost(position, line[0])
        return found

    def _solution(self, task: Task) -> Solution | None:
        budget = task.budget
        if self._planner is None or budget.depth:  # a depth is a horizon for RTA*
            return None
        share = Budget(budget.seconds and budget.seconds * _PLANNING_SHARE, None, budget.nodes)
        try:
            return self._planner.solve(task.position, share, task.stop)
        except SearchLimitError:
            if budget == Budget():
                raise
            return None

    def _walk(
        self, episode: _Episode, task: Task, spent: float, backend: PuzzleBackend
    ) -> Analysis:
        agent, problem, state = episode.agent, backend.problem, backend.state_of(task.position)
        seconds = task.budget.seconds and max(task.budget.seconds - spent, SHORTEST_SEARCH)
        problem.limits, problem.generated = (
            replace(task.budget, seconds=seconds).limits(task.stop),
            0,
        )
        horizons = (
            [task.budget.depth]
            if task.budget.depth and not seconds
            else _horizons(task.budget.depth)
        )
        move, cost, horizon = agent.decide(backend.runnable(look_ahead), problem, state, horizons)
        line = (backend.users_move(move),)
        value = plain(self.game.solution_value(task.position, min(cost, 1e15)))
        return Analysis(line[0], value, False, horizon, problem.generated, 0.0, line)


def _horizons(deepest: int | None) -> list[int]:
    """In steps that grow, since alpha pruning makes one more ply cost little."""
    horizons = [2]
    while horizons[-1] < (deepest or MAX_DEPTH):
        horizons.append(horizons[-1] + max(2, horizons[-1] // 6))
    return [*horizons[:-1], deepest or MAX_DEPTH]
