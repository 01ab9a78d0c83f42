"""Lower bounds for branch-and-bound. Each solves an easier problem exactly."""

import itertools
import math
from collections.abc import Callable
from dataclasses import dataclass

from plyground.engine.search.paths.problem import Heuristic
from plyground.games import bits
from plyground.games.native import Floats, Ints, buffer_of, compiled, float_zeros, floats_of
from plyground.games.puzzle import State
from plyground.games.puzzles.coins import CoinRules
from plyground.games.puzzles.knapsack import KnapsackRules
from plyground.games.puzzles.tsp import HOME, TourRules


@compiled
@dataclass
class SplitCoins(Heuristic):
    """As if the last coin could be cut. The plain greedy count would overestimate."""

    rules: CoinRules

    def estimate(self, state: State) -> float:
        left, coins = state[0], 0
        for kind in range(state[1], self.rules.max_moves):
            worth = self.rules.worths[kind]
            if worth <= state[0] and left > 0:
                used = min(self.rules.available(state, kind), -(-left // worth))
                left, coins = left - used * worth, coins + used
        return float(coins) if left <= 0 else math.inf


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


def heuristics(rules: CoinRules | KnapsackRules | TourRules) -> dict[str, Callable[[], Heuristic]]:
    if isinstance(rules, CoinRules):
        return {"fractional": lambda: SplitCoins(rules)}
    if isinstance(rules, KnapsackRules):
        return {"fractional": lambda: _split_items(rules)}
    return {"reduced-matrix": lambda: ReducedMatrix(rules, float_zeros(rules.max_moves))}
