"""The assignment problem, by shortest augmenting paths (the Hungarian method)."""

import math
from dataclasses import dataclass, field

from plyground.engine.search.limits import Limits
from plyground.games.native import Floats, Ints, compiled, float_zeros, tail, zeros

UNMATCHED = -1


@compiled
@dataclass
class Assignment:
    """Set `rows` and `columns` to cities, and call `solve`."""

    cities: int
    distances: Floats
    rows: Ints = field(init=False)
    columns: Ints = field(init=False)
    row_of: Ints = field(init=False)
    """For each column."""
    row_prices: Floats = field(init=False)
    column_prices: Floats = field(init=False)
    """No distance is less than its row's price and its column's together."""
    slack: Floats = field(init=False)
    before: Ints = field(init=False)
    is_reached: Ints = field(init=False)

    def __post_init__(self) -> None:
        room = self.cities + 1
        self.rows, self.columns, self.row_of, self.before, self.is_reached = (
            zeros(room) for _ in range(5)
        )
        self.row_prices, self.column_prices, self.slack = (float_zeros(room) for _ in range(3))

    def solve(self, size: int, limits: Limits) -> float:
        """The least cost. If time runs out first, it is still a lower bound."""
        for index in range(size):
            self.row_of[index] = UNMATCHED
            self.row_prices[index] = self.column_prices[index] = 0.0
        total = 0.0
        for row in range(size):
            if total < math.inf and not limits.is_late():
                total += self.augment(row, size)
        return total

    def augment(self, row: int, size: int) -> float:
        """Match one more row, and return what that adds. Column `size` stands for its start."""
        for index in range(size):
            self.slack[index], self.is_reached[index] = math.inf, 0
        column, self.row_of[size], added = size, row, 0.0
        while self.row_of[column] != UNMATCHED:
            self.is_reached[column] = 1
            column = self.nearest_column(column, size)
            if column == UNMATCHED:
                return math.inf
            step = self.slack[column]
            for other in range(size + 1):
                if self.is_reached[other]:
                    self.row_prices[self.row_of[other]] += step
                    self.column_prices[other] -= step
                else:
                    self.slack[other] -= step
            added += step
        while column != size:
            self.row_of[column], column = self.row_of[self.before[column]], self.before[column]
        return added

    def nearest_column(self, latest: int, size: int) -> int:
        row, nearest, least = self.row_of[latest], UNMATCHED, math.inf
        distances, price = tail(self.distances, self.rows[row] * self.cities), self.row_prices[row]
        for column in range(size):
            if not self.is_reached[column]:
                reduced = distances[self.columns[column]] - price - self.column_prices[column]
                if reduced < self.slack[column]:
                    self.slack[column], self.before[column] = reduced, latest
                # Among equals, a free column ends the path at once.
                is_free = self.row_of[column] == UNMATCHED
                if self.slack[column] < least or (
                    is_free and self.slack[column] == least < math.inf
                ):
                    nearest, least = column, self.slack[column]
        return nearest
