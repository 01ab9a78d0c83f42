"""Korf's Real-Time A*: commit to one move at a time, after a lookahead of bounded depth."""

import math
import random
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import NamedTuple, TypeAlias

from plyground.engine.search.paths.problem import SLACK, Problem
from plyground.games.interface import Move
from plyground.games.native import Floats, compiled, floats_of, recursive, zeros
from plyground.games.puzzle import Rules, State

_UNKNOWN = -1.0

Lookahead: TypeAlias = Callable[[Problem, State, int, Floats], None]


class Decision(NamedTuple):
    move: Move
    cost: float
    """The estimate for the whole way by this move."""
    horizon: int


@dataclass
class Agent:
    """One walk towards the goal, and what has been learned on it."""

    luck: random.Random
    learned: dict[State, float] = field(default_factory=dict)

    def decide(
        self, look: Lookahead, problem: Problem, state: State, horizons: Iterable[int]
    ) -> Decision:
        """The best move at the deepest horizon that the limits allow, which is at least 1."""
        rules, buffer = problem.rules, zeros(problem.rules.max_moves + 1)
        moves = buffer[: rules.generate(state, buffer)].tolist()
        known = [self.learned.get(rules.play(state, move), _UNKNOWN) for move in moves]
        values, reached = known, 0
        for horizon in (1, *horizons):
            deeper = floats_of(known)
            look(problem, state, horizon, deeper)
            if problem.limits.reached and reached:
                break
            values, reached = list(deeper), horizon
        ranked = sorted(
            (round(rules.cost(state, move) + value, 9), self.luck.random(), move)
            for move, value in zip(moves, values, strict=True)
        )
        # Coming back here would mean that the best move failed, so this is worth the second best.
        self.learned[state] = ranked[1][0] if len(ranked) > 1 else math.inf
        return Decision(ranked[0][2], ranked[0][0], reached)

    def is_shut_in(self, rules: Rules) -> bool:
        """Whether every move from where it has been leads to where it has been."""
        buffer = zeros(rules.max_moves + 1)
        return all(
            rules.play(state, move) in self.learned
            for state in self.learned
            for move in buffer[: rules.generate(state, buffer)].tolist()
        )


def look_ahead(problem: Problem, state: State, horizon: int, values: Floats) -> None:
    """Fill in the unknown values of the children, by minimin to `horizon` moves from `state`."""
    problem.enter(state, 0)
    moves = problem.moves_at(0)
    for index in range(0 if problem.rules.is_goal(state) else problem.rules.generate(state, moves)):
        if values[index] == _UNKNOWN:
            child = problem.rules.play(state, moves[index])
            estimate = problem.heuristic.estimate(child)
            problem.generated += 1
            values[index] = _minimin(
                problem, child, 0.0, estimate, moves[index], 1, horizon, math.inf
            )


@recursive
def _minimin(
    problem: Problem,
    state: State,
    cost: float,
    estimate: float,
    previous: Move,
    ply: int,
    horizon: int,
    alpha: float,
) -> float:
    """The least f on the horizon below `state`, if that is under `alpha`, the least found so far.

    Alpha pruning: f never falls along a path, so nothing below a node with f >= alpha can be less.
    """
    rules, heuristic = problem.rules, problem.heuristic
    if ply >= horizon or rules.is_goal(state):
        return min(alpha, cost + estimate)
    if not problem.enter(state, ply):
        return alpha
    moves, estimates = problem.moves_at(ply), problem.estimates_at(ply)
    count, (candidates, total) = 0, rules.onward(state, previous, moves)
    for index in range(total):
        child = rules.play(state, candidates[index])
        if not problem.turns_back(child, ply):
            moves[count] = candidates[index]
            estimates[count] = heuristic.after(estimate, state, child)
            count += 1
    problem.generated += count

    for _ in range(count):
        best, least = _most_promising(problem, state, ply, count)
        if cost + least >= alpha - SLACK:
            break
        move, child_estimate, estimates[best] = moves[best], estimates[best], math.inf
        child, so_far = rules.play(state, move), cost + rules.cost(state, move)
        heuristic.follow(state, child)
        alpha = _minimin(problem, child, so_far, child_estimate, move, ply + 1, horizon, alpha)
        heuristic.follow(child, state)
    return alpha


@compiled
def _most_promising(problem: Problem, state: State, ply: int, count: int) -> tuple[int, float]:
    moves, estimates = problem.moves_at(ply), problem.estimates_at(ply)
    best, least = 0, math.inf
    for index in range(count):
        total = problem.rules.cost(state, moves[index]) + estimates[index]
        best, least = (index, total) if total < least else (best, least)
    return best, least
