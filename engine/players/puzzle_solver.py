"""Solves puzzles: picks the search and the heuristic, and says what the result proves."""

import functools
import math
import random
from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path
from time import perf_counter
from typing import Any, TypeVar

from plyground.engine.knowledge.profile import Profile, profile_of
from plyground.engine.players.aliases import ALIASES, usual_name
from plyground.engine.players.budget import Budget
from plyground.engine.players.copying import Copying, FaultError, lower_own_stop
from plyground.engine.players.puzzle_backends import (
    ForeignPuzzle,
    PlainPuzzle,
    PuzzleBackend,
    foreign_heuristic,
)
from plyground.engine.search.interrupts import interruptibly
from plyground.engine.search.limits import Limits
from plyground.engine.search.paths.beam import beam_search
from plyground.engine.search.paths.bestfirst import Frontier, Order, best_first
from plyground.engine.search.paths.depthfirst import Stack, depth_first
from plyground.engine.search.paths.idastar import Contour, idastar
from plyground.engine.search.paths.nodes import NO_NODE, Nodes, Queue, capacity_within
from plyground.engine.search.paths.plain import PlainHeuristic
from plyground.engine.search.paths.problem import Found, Heuristic, Planner
from plyground.engine.search.paths.rtastar import Agent, look_ahead
from plyground.games import InputError, OptionError
from plyground.games.errors import quoted, suggestion
from plyground.games.interface import Move, is_overridden, own_method
from plyground.games.names import meant
from plyground.games.native import Ints, floats_of, zeros
from plyground.games.notes import note_once
from plyground.games.ordinary.questions import Estimate, estimate, step_cost
from plyground.games.puzzle import CompiledPuzzle, Puzzle, Rules, State, has_built_in_rules
from plyground.games.readers.numbers import plain as plain_number
from plyground.games.users.puzzle_chance import refuse_puzzle_with_chance
from plyground.games.users.sources import SourceFile, function_in, is_file_name

_T = TypeVar("_T")

_ORDERS = {
    "bfs": Order(steps=1.0),
    "dijkstra": Order(cost=1.0),
    "greedy": Order(estimate=1.0),
    "astar": Order(cost=1.0, estimate=1.0),
    "lcbb": Order(cost=1.0, estimate=1.0, dives=True),
}
ALGORITHMS = ("bfs", "dfs", "ids", "dijkstra", "greedy", "astar", "idastar", "rtastar", "lcbb")
UNINFORMED = ("bfs", "dfs", "ids", "dijkstra")

DEFAULT_MEMORY_MB = 2048
_LONGEST_WALK = 10_000_000


class NoSolutionError(InputError):
    """The search has proved that the goal cannot be reached."""


class SearchLimitError(InputError):
    """The search has run out of memory or depth before finding any solution."""


@dataclass(frozen=True)
class Solution:
    """What a path search found."""

    moves: tuple[Any, ...] | None
    """None if the time ran out first."""
    cost: float | None
    optimal: bool
    """Proved to be the cheapest."""
    bound: float
    """No solution is cheaper than this."""
    expanded: int
    generated: int
    seconds: float


@dataclass(frozen=True)
class Method:
    algorithm: str | None = None
    heuristic: str | Estimate | None = None
    """A name, a file or a function."""
    weight: float = 1.0
    dynamic_depth: int | None = None
    horizon: int = 10
    memory_mb: int = DEFAULT_MEMORY_MB
    seed: int = 0
    may_compile: bool = True


@dataclass
class _SetUp:
    """For one problem of a built-in puzzle, or for all of an ordinary class."""

    name: str = ""
    """Of the heuristic."""
    function: Estimate | None = None
    copying: Copying | None = None
    backend: PuzzleBackend | None = None


def _given_heuristic(wanted: str | Estimate | None) -> Estimate | None:
    if isinstance(wanted, str) and is_file_name(wanted):
        return function_in(SourceFile.read(Path(wanted)), "heuristic", "puzzle", "position")
    return wanted if callable(wanted) else None


def puzzle_algorithm(profile: Profile, name: str | None) -> str:
    wanted = profile.algorithm or "astar" if name is None else usual_name(name)
    if wanted not in ALGORITHMS:
        choices = suggestion(wanted, ALGORITHMS, ALIASES)
        raise OptionError(f"{profile.game.spec} has no algorithm {quoted(wanted)}; {choices}")
    return wanted


class PuzzleSolver:
    """One method on one puzzle. It keeps its memory and tables from problem to problem."""

    def __init__(self, puzzle: Puzzle[Any, Any], method: Method) -> None:
        refuse_puzzle_with_chance(puzzle)
        self.puzzle, self.method, self.profile = puzzle, method, profile_of(puzzle)
        self.algorithm = puzzle_algorithm(self.profile, method.algorithm)
        if not 1 <= method.weight < math.inf or min(method.horizon, method.memory_mb) < 1:
            raise OptionError("the weight, the horizon and the memory must each be at least 1")
        if (method.weight != 1 or method.dynamic_depth) and self.algorithm != "astar":
            raise OptionError("only astar takes a weight")
        if method.horizon != Method.horizon and self.algorithm != "rtastar":
            note_once(f"Only rtastar has a horizon, so it has no effect on {self.algorithm}")
        self._is_built_in, self._given = (
            has_built_in_rules(puzzle),
            _given_heuristic(method.heuristic),
        )
        if self._given and self.algorithm in UNINFORMED:
            raise OptionError(f"{self.algorithm} uses no heuristic; try astar or idastar")
        self._set_up_for = functools.lru_cache(maxsize=4)(self._new_set_up)
        self._memory = functools.lru_cache(maxsize=1)(self._new_memory)

    def heuristics(self, position: Any) -> list[str]:
        """The best first."""
        is_own = is_overridden(self.puzzle, "heuristic") or not self._is_built_in
        ours = self.profile.heuristics(position.rules) if self._is_built_in else {}
        return [*["own"] * is_own, *ours, "none"]

    def backend(self, position: Any) -> PuzzleBackend:
        set_up = self._set_up(position)
        if set_up.copying and set_up.copying.is_behind(position):
            set_up.copying.catch_up(position)
            set_up.backend = None
        set_up.backend = set_up.backend or self._new_backend(set_up, position)
        return set_up.backend

    def refusal(self, position: Any) -> str | None:
        """Why the user's code is not compiled."""
        copying = self._set_up(position).copying
        return str(copying.refusal) if copying and copying.refusal else None

    def trusted(self, position: Any, stop: Ints, work: Callable[[PuzzleBackend], _T]) -> _T:
        """What `work` gives once it has run without a fault in the user's machine code."""
        while True:
            backend = self.backend(position)
            backend.stop_by(stop)
            try:
                try:
                    return work(backend)
                finally:
                    backend.check()
            except FaultError as error:
                fault = error
            set_up = self._set_up(position)
            set_up.backend = None
            assert set_up.copying
            set_up.copying.recover(fault)
            lower_own_stop(stop)

    def prepare(self, position: Any) -> None:
        """Compile the search, and build the tables that this problem needs."""
        self._run(position, None, zeros(1))

    def solve(self, position: Any, budget: Budget, stop: "Ints | None" = None) -> Solution:
        solution = self._run(position, budget, stop or zeros(1))
        assert solution
        return solution

    def beam(self, position: Any, width: int, bound: float, limits: Limits) -> Solution:
        """A line that costs less than `bound`, if a beam of this width finds one."""

        def work(backend: PuzzleBackend) -> Solution:
            problem, state, began = backend.problem, backend.state_of(position), perf_counter()
            problem.limits, problem.generated = limits, 0
            nodes, queue = self._memory_for(backend, state)
            goal = backend.runnable(beam_search)(problem, nodes, queue, state, width, float(bound))
            backend.check()
            found = Found(None if goal == NO_NODE else nodes.path_to(goal), False, 0.0)
            return self._judge(position, backend, found, perf_counter() - began)

        return interruptibly(lambda: self.trusted(position, limits.stop, work), limits.stop)

    def _set_up(self, position: Any) -> _SetUp:
        set_up = self._set_up_for(position.rules if self._is_built_in else None)
        if not set_up.name:
            set_up.name = self._heuristic_name(position)
            set_up.function = self._given or (
                own_method(self.puzzle, "heuristic") if set_up.name == "own" else None
            )
            if self.method.may_compile and (set_up.function or not self._is_built_in):
                set_up.copying = Copying(self.puzzle, set_up.function, position)
        return set_up

    def _new_set_up(self, rules: Rules | None) -> _SetUp:
        return _SetUp()

    def _heuristic_name(self, position: Any) -> str:
        if self._given:
            return "given"
        offered = self.heuristics(position)
        walking = self.algorithm in ("rtastar", "greedy") and self.profile.walking_heuristic
        default = walking if walking and walking in offered and "own" not in offered else offered[0]
        name = str(self.method.heuristic or default).strip().lower()
        name = meant(name, offered) or name
        if name not in offered:
            raise OptionError(
                f"there is no heuristic {quoted(name)} here; {suggestion(name, offered)}"
            )
        if self.algorithm not in UNINFORMED:
            return name
        if self.method.heuristic and name != "none":
            note_once(f"{self.algorithm} uses no heuristic, so {name} has no effect")
        return "none"

    def _new_backend(self, set_up: _SetUp, position: Any) -> PuzzleBackend:
        copy, function = set_up.copying and set_up.copying.copy, set_up.function
        if not self._is_built_in:
            return ForeignPuzzle(copy) if copy else PlainPuzzle(self.puzzle, function)
        rules = position.rules
        if copy:
            return PuzzleBackend(rules, foreign_heuristic(copy), is_compiled=True)
        if function:
            return PuzzleBackend(
                rules, PlainHeuristic(self.puzzle, function, rules), is_compiled=False
            )
        offered = {} if self._planner(set_up) else self.profile.heuristics(rules)
        heuristic = offered.get(set_up.name, Heuristic)()
        return PuzzleBackend(rules, heuristic, is_compiled=self.method.may_compile)

    def _planner(self, set_up: _SetUp) -> Planner | None:
        return self.profile.planner(self.algorithm, set_up.name) if self._is_built_in else None

    def _memory_for(self, backend: PuzzleBackend, state: State) -> tuple[Nodes, Queue]:
        spare = 0 if self._is_built_in else backend.problem.rules.max_moves
        return self._memory(len(state), backend.words_a_node(state), spare)

    def _new_memory(self, width: int, words_a_node: int, spare: int) -> tuple[Nodes, Queue]:
        capacity = capacity_within(self.method.memory_mb << 20, words_a_node) + spare
        return Nodes(capacity, width), Queue(capacity)

    def _run(self, position: Any, budget: Budget | None, stop: Ints) -> Solution | None:
        """Without a budget it is a rehearsal."""
        searches = {
            "dfs": self._depth_first,
            "ids": self._deepen,
            "idastar": self._deepen,
            "rtastar": self._walk,
        }

        def work(backend: PuzzleBackend) -> Solution | None:
            problem, state = backend.problem, backend.state_of(position)
            problem.limits = budget.limits(stop) if budget else Limits(node_limit=0)
            problem.generated, problem.is_too_deep, began = 0, False, perf_counter()
            if planner := self._planner(self._set_up(position)):
                found = planner(problem.rules, state, problem.limits, backend.runnable)
                problem.generated = problem.limits.nodes
            else:
                found = searches.get(self.algorithm, self._best_first)(backend, state)
            backend.check()
            return self._judge(position, backend, found, perf_counter() - began) if budget else None

        return interruptibly(lambda: self.trusted(position, stop, work), stop)

    def _best_first(self, backend: PuzzleBackend, state: State) -> Found:
        problem, order = backend.problem, _ORDERS[self.algorithm]
        if self.algorithm == "astar":
            fades_over = float(self.method.dynamic_depth or 0)
            order = replace(order, estimate=float(self.method.weight), fades_over=fades_over)
        frontier = Frontier(*self._memory_for(backend, state), order)
        backend.runnable(best_first)(problem, frontier, state)
        moves = None if frontier.solution == NO_NODE else frontier.nodes.path_to(frontier.solution)
        if frontier.is_full and moves is None:
            raise self._out_of_memory(frontier.nodes)
        bound = frontier.bound / self.method.weight if order.cost else 0.0
        return Found(moves, not (frontier.is_full or problem.limits.reached), bound)

    def _depth_first(self, backend: PuzzleBackend, state: State) -> Found:
        problem, stack = backend.problem, Stack(self._memory_for(backend, state)[0])
        goal = backend.runnable(depth_first)(problem, stack, state)
        if stack.is_full:
            raise self._out_of_memory(stack.nodes)
        moves = None if goal == NO_NODE else stack.nodes.path_to(goal)
        return Found(moves, not problem.limits.reached, 0.0)

    def _out_of_memory(self, nodes: Nodes) -> SearchLimitError:
        return SearchLimitError(
            f"{self.algorithm} reached its memory limit of {self.method.memory_mb} MiB after "
            f"{nodes.size:,} states; raise it, or use idastar, which needs none"
        )

    def _deepen(self, backend: PuzzleBackend, state: State) -> Found:
        problem = backend.problem
        contour = Contour(counts_steps=self.algorithm == "ids")
        length = backend.runnable(idastar)(problem, contour, state)
        if problem.is_too_deep:
            raise SearchLimitError(
                f"{self.algorithm} goes at most {problem.max_depth} moves deep; use astar"
            )
        moves = problem.path[:length].tolist() if length >= 0 else None
        return Found(
            moves,
            length >= 0 or not problem.limits.reached,
            0.0 if contour.counts_steps else contour.bound,
        )

    def _walk(self, backend: PuzzleBackend, state: State) -> Found:
        problem, lookahead = backend.problem, backend.runnable(look_ahead)
        agent, scratch = Agent(random.Random(self.method.seed)), zeros(problem.rules.max_moves + 1)
        moves: list[Move] = []
        lookahead(problem, state, 0, floats_of([0.0] * problem.rules.max_moves))  # compiles
        while not problem.rules.is_goal(state):
            if problem.limits.reached:
                return Found(None, False, 0.0)
            if len(moves) == _LONGEST_WALK or not problem.rules.generate(state, scratch):
                raise SearchLimitError(
                    f"rtastar is stuck after {len(moves):,} moves; astar would tell why"
                )
            if len(moves).bit_count() == 1 and agent.is_shut_in(problem.rules):  # now and then
                return Found(None, True, 0.0)
            decision = agent.decide(lookahead, problem, state, [self.method.horizon])
            moves.append(decision.move)
            state = problem.rules.play(state, decision.move)
        return Found(moves, True, 0.0)

    def _judge(
        self, position: Any, backend: PuzzleBackend, found: Found, seconds: float
    ) -> Solution:
        set_up, problem = self._set_up(position), backend.problem
        is_admissible = set_up.name not in self.profile.inadmissible and (
            set_up.name != "own" or self.puzzle.is_admissible
        )
        counts = problem.limits.nodes, problem.generated
        if found.moves is None:
            if found.is_complete:
                raise NoSolutionError(self.puzzle.why_unsolvable(position))
            return Solution(
                None, None, False, plain_number(found.bound * is_admissible), *counts, seconds
            )
        is_walk = self.algorithm in ("dfs", "greedy", "rtastar")
        moves, line, costs = self._replayed(position, backend, found.moves)
        if (
            self._given
            and any(costs)
            and not any(estimate(self._given, self.puzzle, at) for at in line)
        ):
            note_once("The heuristic is never above 0 along the solution, so it gives no guidance.")
        if is_admissible and set_up.function and not is_walk:
            is_admissible = not self._is_seen_to_overestimate(set_up.function, line, costs)
        if self.algorithm in ("bfs", "ids"):
            is_exact = not is_overridden(self.puzzle, "cost") and (
                self.puzzle.has_equal_costs(position)
                if isinstance(self.puzzle, CompiledPuzzle)
                else getattr(self.puzzle, "has_unit_costs", True)
            )
        else:
            is_exact = not is_walk and self.method.weight == 1
        is_optimal, cost = found.is_complete and is_exact and is_admissible, sum(costs, 0.0)
        bound = cost if is_optimal else min(found.bound * is_admissible, cost)
        return Solution(
            moves, plain_number(cost), is_optimal, plain_number(bound), *counts, seconds
        )

    def _replayed(
        self, position: Any, backend: PuzzleBackend, numbers: list[Move]
    ) -> tuple[tuple[Any, ...], list[Any], list[float]]:
        """The moves, the positions and the costs, by the Python class, which is the referee."""
        puzzle, is_copy = self.puzzle, isinstance(backend, ForeignPuzzle)
        moves, line, costs = [], [position], []
        for move in map(backend.users_move, numbers):
            if is_copy:
                if move not in (legal := puzzle.moves(position)):
                    raise FaultError(None)
                move = legal[legal.index(move)]
            moves.append(move)
            costs.append(step_cost(puzzle, position, move))
            line.append(position := puzzle.play(position, move))
        if is_copy and not puzzle.is_solved(position):
            raise FaultError(None)
        refuse_puzzle_with_chance(puzzle, line[:-1])  # random walks may not have come this far
        return tuple(moves), line, costs

    def _is_seen_to_overestimate(
        self, heuristic: Estimate, line: list[Any], costs: list[float]
    ) -> bool:
        left = sum(costs, 0.0)
        for position, cost in zip(line, [*costs, 0.0], strict=True):
            if (guess := estimate(heuristic, self.puzzle, position)) > left + 1e-6 * (
                1 + abs(left)
            ):
                note_once(
                    "The heuristic overestimates, so the solution may not be the cheapest: "
                    f"it gives {guess:g} for {self.puzzle.format_position(position)}, "
                    f"where {abs(left):g} is enough."
                )
                return True
            left -= cost
        return False
