"""Knowledge of grids: the distance with nothing in the way."""

from dataclasses import dataclass
from functools import partial

from plyground.engine.knowledge.profile import Heuristics, Profile
from plyground.engine.search.paths.problem import Heuristic
from plyground.games.native import compiled
from plyground.games.puzzle import State
from plyground.games.puzzles.grid import DIAGONAL, GridRules


@compiled
@dataclass
class OpenGround(Heuristic):
    """The cost on a grid without walls, where every square has the least weight."""

    stride: int
    goal: int
    straight: float
    diagonal: float
    """The least cost of getting to a square that touches at a corner."""

    def estimate(self, state: State) -> float:
        (row, column), (goal_row, goal_column) = (
            divmod(state[0], self.stride),
            divmod(self.goal, self.stride),
        )
        down, across = abs(row - goal_row), abs(column - goal_column)
        return self.straight * abs(down - across) + self.diagonal * min(down, across)


class GridProfile(Profile):
    def heuristics(self, rules: GridRules) -> Heuristics:
        diagonals = {"manhattan": 2.0} if rules.directions == 4 else {}
        diagonals["octile"], least = DIAGONAL, rules.least_weight
        return {
            name: partial(OpenGround, rules.stride, rules.goal, least, least * diagonal)
            for name, diagonal in diagonals.items()
        }


profile = GridProfile
