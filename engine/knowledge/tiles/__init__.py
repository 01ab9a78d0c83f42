"""Knowledge of sliding tiles: sums over the tiles, pattern databases and subgoals."""

from plyground.engine.knowledge.profile import Heuristics, Profile
from plyground.games.puzzle import Situation
from plyground.games.puzzles.tiles import TileRules


class TilesProfile(Profile):
    algorithm = "idastar"
    inadmissible = ("nilsson", "subgoals")
    walking_heuristic = "subgoals"
    large_heuristics = ("pdb-large",)

    def heuristics(self, rules: TileRules) -> Heuristics:
        from plyground.engine.knowledge.tiles.heuristics import heuristics

        return heuristics(rules)

    def sample(self, position: Situation[TileRules]) -> Situation[TileRules]:
        return Situation(position.rules, tuple(position.rules.goal))


profile = TilesProfile
