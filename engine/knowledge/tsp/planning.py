"""Finds a tour and proves it: local search and branch-and-bound take ever longer turns.

The 1-tree needs two-way roads. So with one-way distances, each city becomes two nodes, one to enter
and one to leave, and the assignment problem's prices are the first penalties.
"""

import itertools
import math
from typing import cast

import numpy as np
from numpy.typing import NDArray

from plyground.engine.knowledge.tsp.assignment import Assignment
from plyground.engine.knowledge.tsp.branching import Branching, branch
from plyground.engine.knowledge.tsp.first_tour import nearest_neighbour_tour, patched_tour
from plyground.engine.knowledge.tsp.local_search import Tour, improve
from plyground.engine.knowledge.tsp.one_tree import REQUIRED, OneTree
from plyground.engine.search.limits import Limits
from plyground.engine.search.paths.problem import Found, Runnable
from plyground.games.native import Floats, buffer_of, native, zeros
from plyground.games.puzzle import Rules, State
from plyground.games.puzzles.distances import Matrix
from plyground.games.puzzles.tsp import TourRules, matrix_of, write_ahead

_FEWEST_SEARCHED = 5
_CANDIDATES = 6
_ASCENTS, _ASCENT_STEPS, _LONGEST_ASCENT = 3, 300, 30_000
_PERIODS = 30
_KICKS_A_CITY, _TREES_A_KICK = 10, 20
_ROUNDING = 1e-9
"""Of a tour's length: more than floats lose, and less than distances differ."""


def _flat(matrix: Matrix) -> Floats:
    return cast(Floats, matrix.ravel().data)


def _grain(lengths: Matrix) -> float:
    """The power of ten that all are multiples of, or 0."""
    for grain in (1, 0.1, 0.01, 0.001):
        if np.abs(lengths / grain - np.round(lengths / grain)).max(initial=0) < 1e-7:
            return grain
    return 0.0


class _Problem:
    """The shortest ring through all rows of a matrix."""

    def __init__(self, distances: Matrix, limits: Limits, runnable: Runnable) -> None:
        self._limits, self._runnable, self._cities = limits, runnable, len(distances)
        self._is_symmetric = bool((distances == distances.T).all())
        has_road = distances < math.inf
        self._grain = _grain(distances[has_road])
        self._no_tour = 2 * float(distances.max(axis=1, where=has_road, initial=0).sum()) + 1
        self._distances = distances
        self._padded = np.where(has_road, distances, self._no_tour)
        self.tour, self.length, self.bound = list[int](), self._no_tour, 0.0
        self._take(nearest_neighbour_tour(self._padded))

    @property
    def has_tour(self) -> bool:
        return self.length < self._no_tour

    @property
    def _least_gain(self) -> float:
        rounding = _ROUNDING * self.length
        return max(self._grain - rounding, rounding, 1e-300)

    @property
    def _is_over(self) -> bool:
        return self.is_proved or self._limits.is_late() or self._limits.reached

    @property
    def is_proved(self) -> bool:
        return self.bound > self.length - self._least_gain

    def rounded_bound(self) -> float:
        bound = self.bound * (1 - _ROUNDING)
        return round(math.ceil(bound / self._grain) * self._grain, 3) if self._grain else bound

    def solve(self) -> None:
        self.bound_from_below()
        kicks = _KICKS_A_CITY * self._cities
        # A proof for hundreds of cities is a long shot, so there the tour gets the time.
        trees = int(_TREES_A_KICK * kicks * min(1, 130 / self._cities) ** 3)
        while not self._is_over:
            self._search_locally(kicks)
            if not self._is_over:
                self._ascend(min(max(trees // 4, _ASCENT_STEPS), _LONGEST_ASCENT))
                self._rank_edges()
            self._branch(trees)
            kicks, trees = 2 * kicks, 4 * trees

    def bound_from_below(self) -> None:
        self._set_up_graph()
        for ascent in range(_ASCENTS + 1):
            if self._is_over:
                return
            self._rank_edges()
            self._search_locally(self._cities)
            if ascent < _ASCENTS and not self._is_over:
                self._ascend(_ASCENT_STEPS)

    def _take(self, tour: list[int]) -> None:
        length = float(self._padded[tour, np.roll(tour, -1)].sum())
        if not self.tour or self._padded[self.tour, np.roll(self.tour, -1)].sum() >= length:
            self.tour, self.length = tour, min(length, self._no_tour)

    def _set_up_graph(self) -> None:
        cities = self._cities
        self._lengths, self.penalties = self._distances, np.zeros(cities)
        if not self._is_symmetric:
            self.penalties = self._assign()
            # Node n is where city n is entered, and node `cities` + n is where it is left.
            self._lengths = np.full((2 * cities, 2 * cities), math.inf)
            np.fill_diagonal(onward := self._distances.copy(), 0)
            self._lengths[cities:, :cities], self._lengths[:cities, cities:] = onward, onward.T
        self._bottlenecks = np.zeros_like(self._lengths)
        self._likely = np.zeros(self._lengths.shape, bool)
        self._whole = self._tree(self._lengths < math.inf)
        self._rises: Matrix | None = None

    def _assign(self) -> Matrix:
        cities, solver = self._cities, Assignment(self._cities, _flat(self._distances))
        solver.rows[:cities] = solver.columns[:cities] = buffer_of(range(cities))
        self.bound = self._runnable(Assignment.solve)(solver, cities, self._limits)
        if self.bound < math.inf and not self._limits.reached:
            self._take(patched_tour(self._padded, np.argsort(solver.row_of[:cities]).tolist()))
        return -np.concatenate([solver.column_prices[:cities], solver.row_prices[:cities]])

    def _tree(self, has_edge: NDArray[np.bool_]) -> OneTree:
        tree = OneTree.of(self._lengths, has_edge, self.penalties)
        if not self._is_symmetric:
            status, cities = np.asarray(tree.status).reshape(tree.size, -1), self._cities
            np.fill_diagonal(status[cities:], REQUIRED)
            np.fill_diagonal(status[:, cities:], REQUIRED)
        return tree

    def _rank_edges(self) -> None:
        """By how much each would raise the bound (Helsgaun's alpha). The least are likely."""
        tree, penalties = self._whole, self.penalties
        tree.penalties[:] = _flat(penalties)
        self._ranked_bound = self._runnable(OneTree.bound)(tree)
        self.bound = max(self.bound, self._ranked_bound)
        if self.is_proved:
            return
        self._runnable(OneTree.write_bottlenecks)(tree, _flat(self._bottlenecks))
        rises = self._rises = self._lengths + penalties
        rises += penalties[:, None]
        rises -= self._bottlenecks
        onward = rises if self._is_symmetric else rises[self._cities :, : self._cities]
        width = min(_CANDIDATES, self._cities - 1)
        self._candidates = np.argpartition(onward + self._padded * _ROUNDING, width - 1)[:, :width]
        # Where there are too few roads, a city may have been given itself.
        own = np.arange(self._cities)[:, None]
        self._candidates = np.where(
            self._candidates == own, (own + 1) % self._cities, self._candidates
        )

    def _ascend(self, steps: int) -> None:
        """On the likely edges alone, which is quick. Only the whole graph gives a true bound."""
        cities, likely = self._cities, self._likely
        leaving = 0 if self._is_symmetric else cities
        likely[leaving + np.arange(cities)[:, None], self._candidates] = True
        likely[leaving + np.array(self.tour), np.roll(self.tour, -1)] = True
        order = np.asarray(self._whole.order)[1:-1]
        likely[order, np.asarray(self._whole.parents)[order]] = True
        likely[0, np.asarray(self._whole.hooks)] = True
        tree = self._tree(self._with_required(likely | likely.T))
        goal = self.length if self.has_tour else 1.1 * self.bound + self._least_gain
        enough, period = goal - self._least_gain, steps // _PERIODS
        self._runnable(OneTree.ascend)(tree, goal, enough, steps, period, self._limits)
        self.penalties = np.array(tree.penalties)

    def _with_required(self, has_edge: NDArray[np.bool_]) -> NDArray[np.bool_]:
        required = np.asarray(self._whole.status).reshape(has_edge.shape) == REQUIRED
        return cast(NDArray[np.bool_], (has_edge & (self._lengths < math.inf)) | required)

    def _search_locally(self, kicks: int) -> None:
        if self.is_proved:
            return
        cities, least_gain = buffer_of(self.tour), _ROUNDING * self.length
        tour = Tour(self._cities, _flat(self._padded), self._is_symmetric, cities, least_gain)
        tour.width, tour.luck.seed = self._candidates.shape[1], self._limits.nodes
        tour.candidates = buffer_of(self._candidates.ravel().tolist())
        self._runnable(improve)(tour, kicks, self._limits)
        self._take(cities.tolist()[:: tour.step])

    def _branch(self, trees: int) -> None:
        if self._is_over or self._rises is None:
            return
        may_help = self._rises <= self.length - self._least_gain - self._ranked_bound
        tree = self._tree(self._with_required(may_help | may_help.T))
        search = Branching(tree, self.length, self._least_gain, _flat(self._bottlenecks), trees)
        self._runnable(branch)(search, self._limits, 0)
        if search.best < self.length:
            self._take(self._ring(search.links.tolist()))
        if search.is_complete:
            self.bound = self.length

    def _ring(self, links: list[int]) -> list[int]:
        nodes = [0, links[0] if self._is_symmetric else self._cities]
        while len(nodes) < len(links) // 2:
            nodes.append(sum(links[2 * nodes[-1] : 2 * nodes[-1] + 2]) - nodes[-2])
        return [node for node in nodes if node < self._cities]


def penalties_for(lengths: Matrix) -> Matrix:
    """For two-way roads."""
    if len(lengths) < _FEWEST_SEARCHED:
        return np.zeros(len(lengths))
    problem = _Problem(lengths, Limits(), native if len(lengths) > 20 else lambda plain: plain)
    problem.bound_from_below()
    return problem.penalties


def _rehearse(runnable: Runnable) -> None:
    """Compile all that a problem can need."""
    distances, limits = np.arange(1.0, 37).reshape(6, 6) ** 2 % 11, Limits()
    np.fill_diagonal(distances, math.inf)
    tree = OneTree.of(distances, distances < math.inf, np.zeros(6))
    table, none = _flat(np.zeros((6, 6))), Limits(node_limit=0)
    runnable(Assignment.solve)(Assignment(6, _flat(distances)), 0, limits)
    runnable(OneTree.bound)(tree)
    runnable(OneTree.write_bottlenecks)(tree, table)
    runnable(OneTree.ascend)(tree, 0.0, 0.0, 0, 0, none)
    runnable(branch)(Branching(tree, 0.0, 0.0, table, 0), none, 0)
    runnable(improve)(Tour(6, table, False, buffer_of(range(6)), 0.0), 0, none)


def plan_tour(rules: Rules, state: State, limits: Limits, runnable: Runnable) -> Found:
    if not limits.node_limit:
        _rehearse(runnable)
    if rules.is_goal(state) or not limits.node_limit:
        return Found([], True, 0.0)
    assert isinstance(rules, TourRules)
    room = zeros(rules.max_moves)
    ahead, matrix = room[: write_ahead(state, rules.home, room)].tolist(), matrix_of(rules)
    is_linked = rules.start != rules.home and len(ahead) > 2 and (matrix == matrix.T).all()
    if is_linked:
        # One more node joins the two ends, which makes a ring and keeps the roads two-way.
        cities = [rules.home, state[0], rules.home, *ahead]
        distances = matrix[np.ix_(cities, cities)]
        distances[0] = distances[:, 0] = [math.inf, 0, 0, *[math.inf] * len(ahead)]
        distances[1, 2] = distances[2, 1] = math.inf
    else:
        # The way so far is one city, which is left from where it has got to and entered at home.
        cities = [rules.home, *ahead]
        distances = matrix[np.ix_([state[0], *ahead], cities)]
    ring, is_proved, bound = _shortest_ring(distances, limits, runnable)
    if ring is None:
        return Found(None, is_proved, bound)
    nodes = np.roll(ring, -ring.index(0))[1:].tolist()
    nodes = nodes[:: 1 if nodes[0] == 1 else -1][1:] if is_linked else [*nodes, 0]
    return Found([cities[node] for node in nodes if cities[node] != rules.cities], is_proved, bound)


def _shortest_ring(
    distances: Matrix, limits: Limits, runnable: Runnable
) -> tuple[list[int] | None, bool, float]:
    """The best that is found, whether that is proved, and if not, a lower bound."""
    if len(distances) < _FEWEST_SEARCHED:
        rings = ([0, *order] for order in itertools.permutations(range(1, len(distances))))
        length, ring = min((distances[ring, np.roll(ring, -1)].sum(), ring) for ring in rings)
        return ring if length < math.inf else None, True, 0.0
    distances[0, 0] = math.inf
    (problem := _Problem(distances, limits, runnable)).solve()
    bound = 0.0 if problem.is_proved else problem.rounded_bound()
    return problem.tour if problem.has_tour else None, problem.is_proved, bound
