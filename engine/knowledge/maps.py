"""Heuristics for routes and grids: the distance as the crow flies."""

import math
from collections.abc import Callable
from dataclasses import dataclass

from plyground.engine.search.paths.problem import Heuristic
from plyground.games.native import Floats, compiled
from plyground.games.puzzle import State
from plyground.games.puzzles.grid import DIAGONAL, GridRules
from plyground.games.puzzles.route import RouteRules


@compiled
@dataclass
class StraightLine(Heuristic):
    points: Floats
    goal: int

    def estimate(self, state: State) -> float:
        total = 0.0
        for axis in range(3):
            total += (self.points[3 * state[0] + axis] - self.points[3 * self.goal + axis]) ** 2
        return math.sqrt(total)


@compiled
@dataclass
class Octile(Heuristic):
    """The cost on an empty grid."""

    stride: int
    goal: int

    def estimate(self, state: State) -> float:
        (row, column), (goal_row, goal_column) = (
            divmod(state[0], self.stride),
            divmod(self.goal, self.stride),
        )
        down, across = abs(row - goal_row), abs(column - goal_column)
        return abs(down - across) + DIAGONAL * min(down, across)


def heuristics(rules: RouteRules | GridRules) -> dict[str, Callable[[], Heuristic]]:
    if isinstance(rules, GridRules):
        return {"octile": lambda: Octile(rules.stride, rules.goal)}
    return {"straight-line": lambda: StraightLine(rules.graph.points, rules.goal)}
