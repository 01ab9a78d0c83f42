"""Plays a puzzle move by move, under a budget."""

import math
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
from plyground.engine.search.limits import Limits
from plyground.engine.search.paths.rtastar import Agent, look_ahead
from plyground.engine.search.scores import MAX_DEPTH
from plyground.games.puzzle import Puzzle
from plyground.games.readers.numbers import plain

_MEMORY_MB = 256
_REMEMBERED_EPISODES = 256
_WIDEST_BEAM = 1 << 14

# Shares of what is left of a move's time.
_PROVING_SHARE, _PROVING_SHARE_WITH_A_PLAN = 0.5, 0.2
_BEAM_SHARE, _BEAM_SHARE_WITH_A_PLAN = 0.5, 0.65  # writing a long line down takes the rest


@dataclass
class _Episode:
    """What is kept from one move of a match to the next."""

    agent: Agent
    expected: str = ""
    """The position that `plan` starts from."""
    plan: list[str] = field(default_factory=list)
    """The rest of the best line known. In text, as a position read again may number moves anew."""
    cost_left: float = math.inf
    is_optimal: bool = False
    width: int = 1
    """Of the next beam."""


class PuzzlePlayer:
    """It follows the best line to the goal that it has found in time, and without one, RTA*."""

    def __init__(
        self, game: Puzzle[Any, Any], algorithm: str | None = None, *, may_compile: bool = True
    ) -> None:
        self.game, self.profile = game, profile_of(game)
        planner = PuzzleSolver(
            game, Method(algorithm, memory_mb=_MEMORY_MB, may_compile=may_compile)
        )
        self._planner = None if planner.algorithm == "rtastar" else planner
        self._walker = PuzzleSolver(
            game, Method("rtastar", memory_mb=_MEMORY_MB, may_compile=may_compile)
        )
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
        self._walker.beam(position, 1, math.inf, Limits(node_limit=0))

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
        if episode.expected != self.game.format_position(task.position) or task.budget.depth:
            episode.plan, episode.cost_left, episode.is_optimal = [], math.inf, False
        # A depth is a horizon for RTA*.
        line, nodes = (
            ((), 0) if episode.is_optimal or task.budget.depth else self._plan(episode, task)
        )
        if episode.plan:
            found = self._follow(episode, task.position, line, nodes)
        else:
            walk = partial(self._walk, episode, task, perf_counter() - began)
            found = interruptibly(
                lambda: self._walker.trusted(task.position, task.stop, walk), task.stop
            )
        return replace(found, seconds=perf_counter() - began)

    def _plan(self, episode: _Episode, task: Task) -> tuple[tuple[Any, ...], int]:
        """Look for a better plan. Returns its moves, if there is one, and the nodes generated."""
        budget, began = task.budget, perf_counter()
        share = _PROVING_SHARE_WITH_A_PLAN if episode.plan else _PROVING_SHARE
        solution = self._solution(
            task, replace(budget, seconds=budget.seconds and budget.seconds * share)
        )
        if not (solution and solution.moves) and budget != Budget():
            share = _BEAM_SHARE_WITH_A_PLAN if episode.plan else _BEAM_SHARE
            left = budget.seconds and max(
                share * (budget.seconds - perf_counter() + began), SHORTEST_SEARCH
            )
            solution = self._widen(episode, task, replace(budget, seconds=left))
        if not (solution and solution.moves and solution.cost is not None):
            return (), solution.generated if solution else 0
        if solution.cost >= episode.cost_left and not solution.optimal:
            return (), solution.generated
        episode.plan = written_line(self.game, task.position, solution.moves)
        episode.cost_left, episode.is_optimal = solution.cost, solution.optimal
        return solution.moves, solution.generated

    def _solution(self, task: Task, budget: Budget) -> Solution | None:
        try:
            return self._planner.solve(task.position, budget, task.stop) if self._planner else None
        except SearchLimitError:
            if budget == Budget():
                raise
            return None

    def _widen(self, episode: _Episode, task: Task, budget: Budget) -> Solution:
        """Ever wider beams. The next move starts from the widest that there was time for."""
        limits, generated, best = budget.limits(task.stop), 0, None
        while not limits.reached and episode.width <= _WIDEST_BEAM:
            bound = best.cost if best and best.cost is not None else episode.cost_left
            found = self._walker.beam(task.position, episode.width, bound, limits)
            best, generated = found if found.moves else best, generated + found.generated
            episode.width *= 1 if limits.reached else 2
        episode.width = max(1, episode.width // 2)
        return replace(best or found, generated=generated)

    def _follow(
        self, episode: _Episode, position: Any, line: tuple[Any, ...], nodes: int
    ) -> Analysis:
        game, length = self.game, len(episode.plan)
        move = game.parse_move(position, episode.plan.pop(0))
        value = plain(game.solution_value(position, episode.cost_left))
        episode.expected = game.format_position(game.play(position, move)) if episode.plan else ""
        episode.cost_left -= game.cost(position, move)
        return Analysis(move, value, episode.is_optimal, length, nodes, 0.0, line or (move,))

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
