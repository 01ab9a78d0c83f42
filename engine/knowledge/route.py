"""Knowledge of routes: the distance as the crow flies."""

import math
from dataclasses import dataclass

from plyground.engine.knowledge.profile import Heuristics, Profile
from plyground.engine.search.paths.problem import Heuristic
from plyground.games.native import Floats, compiled
from plyground.games.puzzle import State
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


class RouteProfile(Profile):
    def heuristics(self, rules: RouteRules) -> Heuristics:
        return {"straight-line": lambda: StraightLine(rules.graph.points, rules.goal)}


profile = RouteProfile
