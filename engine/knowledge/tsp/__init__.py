"""Knowledge of the travelling salesman: three lower bounds, and a search that branches on roads."""

from functools import partial

from plyground.engine.knowledge.profile import Heuristics, Profile
from plyground.engine.search.paths.problem import Planner
from plyground.games.puzzles.tsp import TourRules, matrix_of


class SalesmanProfile(Profile):
    algorithm = "lcbb"
    walking_heuristic = "reduced-matrix"

    def heuristics(self, rules: TourRules) -> Heuristics:
        from plyground.engine.knowledge.tsp import heuristics

        ours = {"one-tree": heuristics.one_tree, "assignment": heuristics.assignment}
        is_symmetric = (matrix_of(rules) == matrix_of(rules).T).all()
        ours = ours if is_symmetric else dict(reversed(ours.items()))
        ours["reduced-matrix"] = heuristics.reduced_matrix
        return {name: partial(make, rules) for name, make in ours.items()}

    def planner(self, algorithm: str, heuristic: str) -> Planner | None:
        from plyground.engine.knowledge.tsp.planning import plan_tour

        return (
            plan_tour if algorithm == "lcbb" and heuristic in ("one-tree", "assignment") else None
        )


profile = SalesmanProfile
