"""Solves puzzles: picks the search and the heuristic, and says what the result proves."""

import functools
import math
import random
from collections.abc import Callable
from dataclasses import dataclass, replace
from time import perf_counter
from typing import Any, NamedTuple, TypeVar, cast

from plyground.engine.knowledge.profile import Heuristics, Profile, profile_of
from plyground.engine.players.budget import Budget
from plyground.engine.search import plain
from plyground.engine.search.interrupts import interruptibly
from plyground.engine.search.limits import Limits
from plyground.engine.search.paths.bestfirst import Frontier, Order, best_first
from plyground.engine.search.paths.idastar import Contour, idastar
from plyground.engine.search.paths.nodes import NO_NODE, Nodes, Queue, capacity_within
from plyground.engine.search.paths.plain import PlainHeuristic, PlainRules
from plyground.engine.search.paths.problem import Heuristic, Problem
from plyground.engine.search.paths.rtastar import Agent, Lookahead, look_ahead
from plyground.games import InputError, OptionError
from plyground.games.errors import quoted, suggestion
from plyground.games.interface import Move
from plyground.games.native import Ints, floats_of, native, zeros
from plyground.games.puzzle import CompiledPuzzle, Puzzle, Rules, State
from plyground.games.readers.numbers import plain as plain_number

_Function = TypeVar("_Function", bound=Callable[..., Any])

_ORDERS = {
    "bfs": Order(steps=1.0),
    "dijkstra": Order(cost=1.0),
    "greedy": Order(estimate=1.0),
    "astar": Order(cost=1.0, estimate=1.0),
    "lcbb": Order(cost=1.0, estimate=1.0, dives=True),
}
ALGORITHMS = ("bfs", "ids", "dijkstra", "greedy", "astar", "idastar", "rtastar", "lcbb")
UNINFORMED = ("bfs", "ids", "dijkstra")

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
    heuristic: str | None = None
    weight: float = 1.0
    dynamic_depth: int | None = None
    horizon: int = 10
    memory_mb: int = DEFAULT_MEMORY_MB
    seed: int = 0


class _Found(NamedTuple):
    moves: list[Move] | None
    is_complete: bool
    """The search ended by itself, and not at a limit."""
    bound: float


def puzzle_algorithm(profile: Profile, name: str | None) -> str:
    wanted = profile.algorithm or "astar" if name is None else name.strip().lower()
    if wanted not in ALGORITHMS:
        choices = suggestion(wanted, ALGORITHMS)
        raise OptionError(f"{profile.game.spec} has no algorithm {quoted(wanted)}; {choices}")
    return wanted


def _offered(profile: Profile, rules: Rules) -> Heuristics:
    if isinstance(rules, PlainRules):
        return {"own": lambda: PlainHeuristic(rules), "none": Heuristic}
    return {**profile.heuristics(rules), "none": Heuristic}


class PuzzleSolver:
    """One method on one puzzle. It keeps its memory and tables from problem to problem."""

    def __init__(self, puzzle: Puzzle[Any, Any], method: Method) -> None:
        self.puzzle, self.method, self.profile = puzzle, method, profile_of(puzzle)
        self.algorithm = puzzle_algorithm(self.profile, method.algorithm)
        if not 1 <= method.weight < math.inf or min(method.horizon, method.memory_mb) < 1:
            raise OptionError("the weight, the horizon and the memory must each be at least 1")
        if (method.weight != 1 or method.dynamic_depth) and self.algorithm != "astar":
            raise OptionError("only astar takes a weight")
        self._is_compiled = isinstance(puzzle, CompiledPuzzle)
        self._plain_rules = PlainRules(plain.MAX_MOVES, puzzle)
        self._problem_for = functools.lru_cache(maxsize=4)(self._new_problem)
        self._memory = functools.lru_cache(maxsize=1)(self._new_memory)

    def locate(self, position: Any) -> tuple[Problem, State]:
        rules, state = (
            position
            if self._is_compiled
            else (self._plain_rules, self._plain_rules.state_of(position))
        )
        return self._problem_for(rules), state

    def users_moves(self, moves: list[Move]) -> tuple[Any, ...]:
        return tuple(
            moves if self._is_compiled else map(self._plain_rules.moves.values.__getitem__, moves)
        )

    @property
    def lookahead(self) -> Lookahead:
        return self._runnable(look_ahead)

    def heuristics(self, position: Any) -> list[str]:
        return list(
            _offered(self.profile, position.rules if self._is_compiled else self._plain_rules)
        )

    def prepare(self, position: Any) -> None:
        """Compile the search, and build the tables that this problem needs."""
        self._run(position, Budget(), zeros(1), is_rehearsal=True)

    def solve(self, position: Any, budget: Budget, stop: "Ints | None" = None) -> Solution:
        solution = self._run(position, budget, stop or zeros(1), is_rehearsal=False)
        assert solution
        return solution

    def _runnable(self, function: _Function) -> _Function:
        return cast(_Function, native(function)) if self._is_compiled else function

    def _new_problem(self, rules: Rules) -> Problem:
        offered = _offered(self.profile, rules)
        walking = self.algorithm in ("rtastar", "greedy") and self.profile.walking_heuristic
        default = walking if walking and walking in offered else next(iter(offered))
        name = (self.method.heuristic or default).strip().lower()
        if name not in offered:
            raise OptionError(
                f"there is no heuristic {quoted(name)} here; {suggestion(name, offered)}"
            )
        heuristic = offered["none" if self.algorithm in UNINFORMED else name]()
        # Python's stack is much shallower than the machine's.
        return Problem(rules, heuristic, max_depth=10_000 if self._is_compiled else 800)

    def _new_memory(self, width: int) -> tuple[Nodes, Queue]:
        # The positions of a plain class are Python objects, which take far more than their number.
        capacity = capacity_within(self.method.memory_mb << 20, width if self._is_compiled else 40)
        capacity += 0 if self._is_compiled else plain.MAX_MOVES
        return Nodes(capacity, width), Queue(capacity)

    def _run(
        self, position: Any, budget: Budget, stop: Ints, *, is_rehearsal: bool
    ) -> Solution | None:
        def work() -> Solution | None:
            problem, state = self.locate(position)
            search = (
                self._walk
                if self.algorithm == "rtastar"
                else self._best_first
                if self.algorithm in _ORDERS
                else self._deepen
            )
            problem.limits = Limits(node_limit=0) if is_rehearsal else budget.limits(stop)
            problem.generated, problem.is_too_deep, began = 0, False, perf_counter()
            found = search(problem, state)
            return (
                None
                if is_rehearsal
                else self._judge(position, problem, state, found, perf_counter() - began)
            )

        return interruptibly(work, stop)

    def _best_first(self, problem: Problem, state: State) -> _Found:
        order = _ORDERS[self.algorithm]
        if self.algorithm == "astar":
            fades_over = float(self.method.dynamic_depth or 0)
            order = replace(order, estimate=float(self.method.weight), fades_over=fades_over)
        frontier = Frontier(*self._memory(len(state)), order)
        self._runnable(best_first)(problem, frontier, state)
        moves = None if frontier.solution == NO_NODE else frontier.nodes.path_to(frontier.solution)
        if frontier.is_full and moves is None:
            raise SearchLimitError(
                f"{self.algorithm} reached its memory limit of {self.method.memory_mb} MiB after "
                f"{frontier.nodes.size:,} states; raise it, or use idastar, which needs none"
            )
        bound = frontier.bound / self.method.weight if order.cost else 0.0
        return _Found(moves, not (frontier.is_full or problem.limits.reached), bound)

    def _deepen(self, problem: Problem, state: State) -> _Found:
        contour = Contour(counts_steps=self.algorithm == "ids")
        length = self._runnable(idastar)(problem, contour, state)
        if problem.is_too_deep:
            raise SearchLimitError(
                f"{self.algorithm} goes at most {problem.max_depth} moves deep; use astar"
            )
        moves = problem.path[:length].tolist() if length >= 0 else None
        return _Found(
            moves,
            length >= 0 or not problem.limits.reached,
            0.0 if contour.counts_steps else contour.bound,
        )

    def _walk(self, problem: Problem, state: State) -> _Found:
        agent, scratch = Agent(random.Random(self.method.seed)), zeros(problem.rules.max_moves + 1)
        moves: list[Move] = []
        self.lookahead(problem, state, 0, floats_of([0.0] * problem.rules.max_moves))  # compiles
        while not problem.rules.is_goal(state):
            if problem.limits.reached:
                return _Found(None, False, 0.0)
            if len(moves) == _LONGEST_WALK or not problem.rules.generate(state, scratch):
                raise SearchLimitError(
                    f"rtastar is stuck after {len(moves):,} moves; astar would tell why"
                )
            if len(moves).bit_count() == 1 and agent.is_shut_in(problem.rules):  # now and then
                return _Found(None, True, 0.0)
            decision = agent.decide(self.lookahead, problem, state, [self.method.horizon])
            moves.append(decision.move)
            state = problem.rules.play(state, decision.move)
        return _Found(moves, True, 0.0)

    def _judge(
        self, position: Any, problem: Problem, state: State, found: _Found, seconds: float
    ) -> Solution:
        is_admissible = self.algorithm in UNINFORMED or (
            self.puzzle.is_admissible
            and (self.method.heuristic or "").strip().lower() not in self.profile.inadmissible
        )
        bound, counts = (
            found.bound if is_admissible else 0.0,
            (problem.limits.nodes, problem.generated),
        )
        if found.moves is None:
            if found.is_complete:
                raise NoSolutionError(self.puzzle.why_unsolvable(position))
            return Solution(None, None, False, plain_number(bound), *counts, seconds)
        cost = 0.0
        for move in found.moves:
            cost, state = cost + problem.rules.cost(state, move), problem.rules.play(state, move)
        if self.algorithm in ("bfs", "ids"):
            is_exact = getattr(self.puzzle, "has_unit_costs", type(self.puzzle).cost is Puzzle.cost)
        else:
            is_exact = self.algorithm not in ("greedy", "rtastar") and self.method.weight == 1
        is_optimal = found.is_complete and is_exact and is_admissible
        bound = cost if is_optimal else min(bound, cost)
        return Solution(
            self.users_moves(found.moves),
            plain_number(cost),
            is_optimal,
            plain_number(bound),
            *counts,
            seconds,
        )
