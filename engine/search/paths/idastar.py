"""IDA*: depth-first searches under a rising bound on f = g + h.

With a heuristic of zero and steps that cost one, it is plain iterative deepening.
"""

import math
from dataclasses import dataclass

from plyground.engine.search.paths.problem import SLACK, Problem
from plyground.games.interface import Move
from plyground.games.native import compiled, recursive
from plyground.games.puzzle import NO_MOVE, State

_NOT_FOUND = -1


@compiled
@dataclass
class Contour:
    counts_steps: bool
    """Take every move to cost one."""
    bound: float = 0.0
    """No solution is cheaper."""
    next_bound: float = 0.0


def idastar(problem: Problem, contour: Contour, start: State) -> int:
    """The length of the solution now in `problem.path`, or -1 if none was found."""
    estimate = contour.next_bound = problem.heuristic.estimate(start)
    length = _NOT_FOUND
    while length == _NOT_FOUND and contour.next_bound < math.inf and not problem.limits.reached:
        contour.bound, contour.next_bound = contour.next_bound, math.inf
        length = _within_bound(problem, contour, start, 0.0, estimate, NO_MOVE, 0)
    return length


@recursive
def _within_bound(
    problem: Problem,
    contour: Contour,
    state: State,
    cost: float,
    estimate: float,
    previous: Move,
    ply: int,
) -> int:
    rules, heuristic = problem.rules, problem.heuristic
    if rules.is_goal(state):
        return ply
    if not problem.enter(state, ply):
        return _NOT_FOUND

    # All children are judged before any is entered: there is no branch to mispredict, and their
    # table look-ups wait for memory together.
    moves, estimates = problem.moves_at(ply), problem.estimates_at(ply)
    bound, next_bound, kept, generated = contour.bound + SLACK, contour.next_bound, 0, 0
    candidates, count = rules.onward(state, previous, moves)
    for index in range(count):
        move = candidates[index]
        child = rules.play(state, move)
        is_new = not problem.turns_back(child, ply)
        moves[kept], estimates[kept] = move, heuristic.after(estimate, state, child)
        total = cost + _step(problem, contour, state, move) + estimates[kept]
        next_bound = min(next_bound, total if is_new & (total > bound) else math.inf)
        kept, generated = kept + (is_new & (total <= bound)), generated + is_new
    contour.next_bound = next_bound
    problem.generated += generated

    for index in range(kept):
        move = problem.path[ply] = moves[index]
        child, so_far = rules.play(state, move), cost + _step(problem, contour, state, move)
        heuristic.follow(state, child)
        length = _within_bound(problem, contour, child, so_far, estimates[index], move, ply + 1)
        if length != _NOT_FOUND:
            return length
        heuristic.follow(child, state)
    return _NOT_FOUND


@compiled
def _step(problem: Problem, contour: Contour, state: State, move: Move) -> float:
    return 1.0 if contour.counts_steps else problem.rules.cost(state, move)
