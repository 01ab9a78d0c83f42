"""Knowledge of the travelling salesman: a lower bound on the rest of a tour."""

import math
from dataclasses import dataclass

from plyground.engine.knowledge.profile import Heuristics, Profile
from plyground.engine.search.paths.problem import Heuristic
from plyground.games.native import Floats, bits, compiled, float_zeros
from plyground.games.puzzle import State
from plyground.games.puzzles.tsp import HOME, TourRules


@compiled
@dataclass
class ReducedMatrix(Heuristic):
    """Each city must be left and entered: take each row's least entry out, then each column's."""

    rules: TourRules
    column_least: Floats

    def estimate(self, state: State) -> float:
        here, ahead = state
        total, starts = 0.0, ahead & ~bits.bit(HOME) | bits.bit(here) if ahead else 0
        for end in range(self.rules.max_moves):
            self.column_least[end] = math.inf if ahead >> end & 1 else 0.0
        while starts:
            start, starts = bits.lowest(starts), bits.without_lowest(starts)
            ends = (ahead & ~bits.bit(HOME) or ahead) if start == here else ahead
            total += self.reduce_row(start, ends)
        for end in range(self.rules.max_moves):
            total += self.column_least[end]
        return total

    def reduce_row(self, start: int, ends: int) -> float:
        least, unread = math.inf, ends
        while unread:
            least = min(least, self.rules.distance(start, bits.lowest(unread)))
            unread = bits.without_lowest(unread)
        while ends and least < math.inf:
            end, ends = bits.lowest(ends), bits.without_lowest(ends)
            self.column_least[end] = min(
                self.column_least[end], self.rules.distance(start, end) - least
            )
        return least


class SalesmanProfile(Profile):
    algorithm = "lcbb"

    def heuristics(self, rules: TourRules) -> Heuristics:
        return {"reduced-matrix": lambda: ReducedMatrix(rules, float_zeros(rules.max_moves))}


profile = SalesmanProfile
