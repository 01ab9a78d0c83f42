"""Knowledge of grids: the distance with nothing in the way."""

from dataclasses import dataclass

from plyground.engine.knowledge.profile import Heuristics, Profile
from plyground.engine.search.paths.problem import Heuristic
from plyground.games.native import compiled
from plyground.games.puzzle import State
from plyground.games.puzzles.grid import DIAGONAL, GridRules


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


class GridProfile(Profile):
    def heuristics(self, rules: GridRules) -> Heuristics:
        return {"octile": lambda: Octile(rules.stride, rules.goal)}


profile = GridProfile
