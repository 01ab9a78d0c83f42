"""What a search for payoffs knows: whose payoff it seeks, and what its leaves are worth."""

import math
from dataclasses import dataclass, field
from typing import Any, ClassVar

from plyground.engine.search.knowledge import Knowledge, write_payoffs
from plyground.engine.search.limits import Limits
from plyground.engine.search.luck import Luck, play_out
from plyground.engine.search.payoff_table import PayoffTable
from plyground.engine.search.scores import MAX_PLY, Depth
from plyground.games.interface import Position, Seat
from plyground.games.native import Floats, Ints, compiled, float_zeros, tail

_ROUNDING = 1e-15
"""Sums that differ by this share of their terms are the same sum."""
_GREATEST_ESTIMATE = 1e200
"""An infinite one would make a mean undefined."""


@compiled
def is_other_sum(payoffs: Floats, players: int, total: float) -> bool:
    difference, size = -total, abs(total)
    for seat in range(players):
        difference, size = difference + payoffs[seat], size + abs(payoffs[seat])
    return abs(difference) > _ROUNDING * size


@compiled
def compensated_sum(total: float, lost: float, term: float) -> tuple[float, float]:
    """The new total, and all that rounding has taken from it so far (Knuth's TwoSum).

    Without that, large payoffs that cancel out would wipe a small one from their mean.
    """
    rounded = total + term
    added = rounded - total
    return rounded, lost + ((total - (rounded - added)) + (term - added))


@compiled
def estimated_payoff(knowledge: Knowledge[Any], position: Position, seat: Seat) -> float:
    estimate = knowledge.expected_payoff(position, seat)
    return max(-_GREATEST_ESTIMATE, min(estimate, _GREATEST_ESTIMATE))


@compiled
def write_playout(
    position: Position, players: int, payoffs: Floats, scratch: Ints, luck: Luck, limits: Limits
) -> bool:
    """The payoffs of a game of random moves, and whether it ended. Endless play pays nothing."""
    end, is_ended = play_out(position, scratch, luck, limits)
    for seat in range(players):
        payoffs[seat] = 0.0
    if is_ended:
        write_payoffs(end, players, payoffs)
    return is_ended


@compiled
@dataclass
class PayoffKnowledge(Knowledge[Any]):
    scores_are_payoffs: ClassVar[bool] = True

    actual: Knowledge[Any]
    players: int
    has_sides: bool
    """All the others play to lower the payoff of `seat`, so that is the only one worked out."""
    prunes: bool
    needs_constant_sum: bool
    """If so, the search stops as soon as it sees that there is none."""
    seat: Seat = 0
    has_evaluation: bool = False
    may_play_out: bool = False
    """Without an evaluation, whether the horizon is valued by random games, or else as 0."""
    total: float = math.nan
    """The sum of the first payoffs that were seen."""
    is_sum_varied: bool = False
    search_number: int = 1
    """Estimates are found in the table only by the search that made them."""
    branch: int = 0
    """A hash of that, and of the position that `baseline` was played out from."""
    table: PayoffTable = field(default_factory=PayoffTable)
    luck: Luck = field(default_factory=lambda: Luck(0))
    baseline: Floats = field(init=False)
    stack: Floats = field(init=False)

    def __post_init__(self) -> None:
        self.baseline = float_zeros(self.players)
        self.stack = float_zeros(2 * self.players * (MAX_PLY + 1))

    def tabled_from(self) -> Depth:
        return 1

    def values_at(self, ply: int) -> Floats:
        """A payoff for each seat, and behind them room for as many numbers."""
        return tail(self.stack, 2 * self.players * ply)

    def seats(self) -> tuple[Seat, Seat]:
        """The range of those whose payoffs are worked out."""
        return (self.seat, self.seat + 1) if self.has_sides else (0, self.players)

    def watch_sum(self, payoffs: Floats, limits: Limits) -> None:
        if not self.total <= math.inf:  # none has been seen yet
            self.total = 0.0
            for seat in range(self.players):
                self.total += payoffs[seat]
        if is_other_sum(payoffs, self.players, self.total):
            self.is_sum_varied = True
            if self.needs_constant_sum:
                limits.reached, limits.node_limit, limits.next_look = True, 0, 0

    def write_estimates(self, position: Position, values: Floats) -> None:
        first, last = self.seats()
        for seat in range(first, last):
            values[seat] = self.baseline[seat]
            if self.has_evaluation:
                values[seat] = estimated_payoff(self.actual, position, seat)

    def play_baseline(
        self, position: Position, games: int, payoffs: Floats, scratch: Ints, limits: Limits
    ) -> None:
        """Let the mean of random games from here stand for every unfinished position below.

        No constant would do: below the true payoffs, it would make ending the game look best.
        """
        self.luck.seed, self.luck.draws = position.key(), 0
        self.branch = self.luck.seed ^ self.search_number
        for seat in range(self.players):
            self.baseline[seat] = 0.0
        for _ in range(games):
            if limits.reached:
                return
            if write_playout(position, self.players, payoffs, scratch, self.luck, limits):
                self.watch_sum(payoffs, limits)
            for seat in range(self.players):
                self.baseline[seat] += payoffs[seat] / games
