"""The arithmetic of Star1: bounds on a chance node's mean, from bounds on each roll."""

from typing import NamedTuple

from plyground.engine.search.scores import CERTAIN, INFINITY, Score
from plyground.engine.search.state import Search
from plyground.games.interface import Position, odds
from plyground.games.native import Ints, compiled, tail


@compiled
class Mean(NamedTuple):
    """Each roll's own bounds are kept on the move stack, behind the rolls."""

    lower_sum: int
    upper_sum: int
    ways: int
    rolls: int
    ply: int

    def least(self) -> Score:
        return self.lower_sum // self.ways

    def most(self) -> Score:
        return self.upper_sum // self.ways

    def bounds(self, search: Search, index: int) -> Ints:
        return tail(search.moves_at(self.ply), self.rolls + 2 * index)

    def window(
        self, search: Search, position: Position, index: int, alpha: Score, beta: Score
    ) -> tuple[Score, Score]:
        """If this roll's value is outside this window, the mean is outside (alpha, beta)."""
        if not search.use.star1:
            return -INFINITY, INFINITY
        bounds, weight = (
            self.bounds(search, index),
            odds(position, search.moves_at(self.ply)[index]),
        )
        others_least = self.lower_sum - weight * bounds[0]
        others_most = self.upper_sum - weight * bounds[1]
        floor = ((alpha + 1) * self.ways - 1 - others_most) // weight
        ceiling = -((others_least - beta * self.ways) // weight)
        return max(floor, bounds[0] - 1), min(ceiling, bounds[1] + 1)

    def narrowed(
        self,
        search: Search,
        position: Position,
        index: int,
        score: Score,
        is_at_least: bool,
        is_at_most: bool,
    ) -> "Mean":
        """Knowing that this roll's value is at least `score`, at most `score`, or both."""
        bounds, weight = (
            self.bounds(search, index),
            odds(position, search.moves_at(self.ply)[index]),
        )
        # A deeper result from the table can contradict the probe, and then overrules it.
        lower = max(score, bounds[0]) if is_at_least else bounds[0]
        upper = min(score, bounds[1]) if is_at_most else bounds[1]
        if lower > upper:
            lower = upper = score
        lower_sum = self.lower_sum + weight * (lower - bounds[0])
        upper_sum = self.upper_sum + weight * (upper - bounds[1])
        bounds[0], bounds[1] = lower, upper
        return Mean(lower_sum, upper_sum, self.ways, self.rolls, self.ply)


@compiled
def open_mean(search: Search, position: Position, rolls: int, ply: int) -> Mean:
    """Before any roll has been searched."""
    moves, ways = search.moves_at(ply), 0
    for index in range(rolls):
        ways += odds(position, moves[index])
        moves[rolls + 2 * index], moves[rolls + 2 * index + 1] = -CERTAIN, CERTAIN
    return Mean(-CERTAIN * ways, CERTAIN * ways, ways, rolls, ply)
