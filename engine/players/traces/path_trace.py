"""Runs a puzzle's search, and keeps its steps."""

from dataclasses import dataclass, replace
from typing import Any

from plyground.engine.players.budget import Budget
from plyground.engine.players.puzzle_solver import (
    Method,
    NoSolutionError,
    PuzzleSolver,
    SearchLimitError,
    Solution,
)
from plyground.engine.players.traces.calls import watch
from plyground.engine.players.traces.steps import (
    BestFirstRecorder,
    DeepeningRecorder,
    DepthFirstRecorder,
    Step,
    WalkRecorder,
)
from plyground.games import InputError, OptionError, Puzzle
from plyground.games.native import zeros

USUAL_STEPS = 200
LOOKAHEAD_A_STEP = 250
"""RTA*'s step is a move, so its lookahead needs a limit too: so many expansions, on average."""

_RECORDERS = {
    "dfs": DepthFirstRecorder,
    "ids": DeepeningRecorder,
    "idastar": DeepeningRecorder,
    "rtastar": WalkRecorder,
}


@dataclass(frozen=True)
class PathTrace:
    puzzle: Puzzle[Any, Any]
    start: Any
    method: Method
    """With the names of the algorithm and the heuristic that were used."""
    steps: list[Step]
    waiting: list[Any]
    """The positions of the whole frontier, at the end."""
    outcome: Solution | InputError
    """The error says why there is no solution."""
    size: int
    stopped_by: str | None
    """`size`, `lookahead` or `time`."""


class TracingSolver(PuzzleSolver):
    def __init__(self, puzzle: Puzzle[Any, Any], method: Method) -> None:
        super().__init__(puzzle, replace(method, may_compile=False))

    def _heuristic_name(self, position: Any) -> str:
        """A puzzle's own form of a search has no such steps, so the default avoids it."""
        name = super()._heuristic_name(position)
        if not (self._is_built_in and self.profile.planner(self.algorithm, name)):
            return name
        offered = self.heuristics(position)
        other = next(each for each in offered if not self.profile.planner(self.algorithm, each))
        if self.method.heuristic:
            raise OptionError(
                f"{self.algorithm} with {name} does not go move by move, and cannot be traced; "
                f"try the heuristic {other}, or the algorithm astar"
            )
        return other

    def trace(self, position: Any, seconds: float | None, size: int = USUAL_STEPS) -> PathTrace:
        self.prepare(position)
        backend, stop = self.backend(position), zeros(1)
        recorder = _RECORDERS.get(self.algorithm, BestFirstRecorder)(backend, position, size)
        budget = Budget(seconds, nodes=size * LOOKAHEAD_A_STEP)
        outcome: Solution | InputError
        try:
            outcome = watch(
                lambda: self.solve(position, budget, stop),
                stop,
                recorder.on_call,
                recorder.on_return,
            )
        except (NoSolutionError, SearchLimitError) as error:
            outcome = error
        limits, steps, stopped_by = backend.problem.limits, recorder.steps, None
        if limits.reached and isinstance(outcome, Solution):
            is_spent = limits.nodes == budget.nodes
            stopped_by = "size" if len(steps) >= size else "lookahead" if is_spent else "time"
        method = replace(
            self.method, algorithm=self.algorithm, heuristic=self._set_up(position).name
        )
        waiting = recorder.waiting()
        return PathTrace(self.puzzle, position, method, steps, waiting, outcome, size, stopped_by)
