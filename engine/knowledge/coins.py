"""Knowledge of making change: a lower bound, from an easier problem solved exactly."""

import math
from dataclasses import dataclass

from plyground.engine.knowledge.profile import Heuristics, Profile
from plyground.engine.search.paths.problem import Heuristic
from plyground.games.native import compiled
from plyground.games.puzzle import State
from plyground.games.puzzles.coins import CoinRules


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


class CoinsProfile(Profile):
    algorithm = "lcbb"

    def heuristics(self, rules: CoinRules) -> Heuristics:
        return {"fractional": lambda: SplitCoins(rules)}


profile = CoinsProfile
