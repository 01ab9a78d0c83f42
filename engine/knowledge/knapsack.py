"""Knowledge of the knapsack: a bound, from an easier problem solved exactly."""

import itertools
import math
from dataclasses import dataclass

from plyground.engine.knowledge.profile import Heuristics, Profile
from plyground.engine.search.paths.problem import Heuristic
from plyground.games.native import Floats, Ints, buffer_of, compiled, floats_of
from plyground.games.puzzle import State
from plyground.games.puzzles.knapsack import KnapsackRules


@compiled
@dataclass
class SplitItems(Heuristic):
    """Dantzig's bound: as if the first item that does not fit could be cut."""

    rules: KnapsackRules
    weight_before: Ints
    value_before: Floats
    has_whole_values: bool

    def estimate(self, state: State) -> float:
        rules, limit = self.rules, self.weight_before[state[0]] + state[1]
        cut, beyond = state[0], rules.items + 1
        while beyond - cut > 1:
            middle = (cut + beyond) >> 1
            cut, beyond = (middle, beyond) if self.weight_before[middle] <= limit else (cut, middle)
        if cut == rules.items:
            return 0.0
        part = rules.values[cut] * (limit - self.weight_before[cut]) / rules.weights[cut]
        left_behind = self.value_before[rules.items] - self.value_before[cut]
        return left_behind - (math.floor(part + 1e-6) if self.has_whole_values else part)


def _split_items(rules: KnapsackRules) -> SplitItems:
    weights, values = (
        itertools.accumulate(numbers, initial=0) for numbers in (rules.weights, rules.values)
    )
    return SplitItems(
        rules,
        buffer_of(map(int, weights)),
        floats_of(values),
        all(v.is_integer() for v in rules.values),
    )


class KnapsackProfile(Profile):
    algorithm = "lcbb"

    def heuristics(self, rules: KnapsackRules) -> Heuristics:
        return {"fractional": lambda: _split_items(rules)}


profile = KnapsackProfile
