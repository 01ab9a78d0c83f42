"""Lower bounds on the rest of a tour, for the searches that extend it city by city."""

import math
from dataclasses import dataclass

import numpy as np

from plyground.engine.knowledge.tsp.assignment import Assignment
from plyground.engine.knowledge.tsp.one_tree import OneTree
from plyground.engine.knowledge.tsp.planning import penalties_for
from plyground.engine.search.limits import Limits
from plyground.engine.search.paths.problem import Heuristic
from plyground.games.native import Floats, Ints, compiled, float_zeros, zeros
from plyground.games.puzzle import State
from plyground.games.puzzles.tsp import TourRules, is_ahead, matrix_of, write_ahead


@compiled
@dataclass
class _Bound(Heuristic):
    rules: TourRules
    cities: Ints

    def estimate(self, state: State) -> float:
        if self.rules.is_goal(state):
            return 0.0
        count = write_ahead(state, self.rules.home, self.cities)
        return (
            self.through(state, count) if count else self.rules.distance(state[0], self.rules.home)
        )

    def through(self, state: State, count: int) -> float:
        """From the present city to home, through the first so many of `cities`."""
        raise NotImplementedError


@compiled
@dataclass
class ReducedMatrix(_Bound):
    """Each city must be left and entered: take each row's least entry out, then each column's."""

    column_least: Floats

    def through(self, state: State, count: int) -> float:
        self.cities[count] = self.rules.home
        for column in range(count + 1):
            self.column_least[column] = math.inf
        total = self.reduce_row(state[0], count)
        for row in range(count):
            total += self.reduce_row(self.cities[row], count + 1)
        for column in range(count + 1):
            total += self.column_least[column]
        return total

    def reduce_row(self, start: int, columns: int) -> float:
        least = math.inf
        for column in range(columns):
            least = min(least, self.rules.distance(start, self.cities[column]))
        for column in range(columns if least < math.inf else 0):
            rest = self.rules.distance(start, self.cities[column]) - least
            self.column_least[column] = min(self.column_least[column], rest)
        return least


@compiled
@dataclass
class AssignmentBound(_Bound):
    """The cheapest way to give each city a successor, even if that makes several rings."""

    solver: Assignment
    limits: Limits

    def through(self, state: State, count: int) -> float:
        solver = self.solver
        solver.rows[count], solver.columns[count] = state[0], self.rules.home
        for index in range(count):
            solver.rows[index] = solver.columns[index] = self.cities[index]
        return solver.solve(count + 1, self.limits)


@compiled
@dataclass
class OneTreeBound(_Bound):
    """A spanning tree of the cities ahead, and a road to it from each end of the way."""

    tree: OneTree

    def through(self, state: State, count: int) -> float:
        tree = self.tree
        for city in range(tree.size):
            tree.is_left_out[city] = city == self.rules.home or not is_ahead(state, city)
        total = tree.span(self.cities[0], count)
        total += tree.attach(state[0], -1, 0) + tree.attach(self.rules.home, -1, 1)
        for index in range(count):
            total -= 2 * tree.penalties[self.cities[index]]
        return max(0.0, total - tree.penalties[state[0]] - tree.penalties[self.rules.home])


def reduced_matrix(rules: TourRules) -> Heuristic:
    return ReducedMatrix(rules, zeros(rules.max_moves), float_zeros(rules.max_moves))


def assignment(rules: TourRules) -> Heuristic:
    solver = Assignment(rules.max_moves, rules.distances)
    return AssignmentBound(rules, zeros(rules.max_moves), solver, Limits())


def one_tree(rules: TourRules) -> Heuristic:
    """With the penalties that are best for the whole tour. A road counts as its shorter way."""
    lengths = np.minimum(matrix_of(rules), matrix_of(rules).T)
    tree = OneTree.of(lengths, lengths < math.inf, penalties_for(lengths))
    return OneTreeBound(rules, zeros(rules.max_moves), tree)
