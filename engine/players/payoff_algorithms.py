"""The algorithms of a game that is played for its payoffs. All are forms of one search."""

import itertools
from collections.abc import Callable, Iterator
from dataclasses import replace

from plyground.engine.players.algorithm import Algorithm, Purpose
from plyground.engine.players.payoff_samples import PayoffSum
from plyground.engine.search.deepening import FixedDepthSearch, Iteration
from plyground.engine.search.limits import Limits
from plyground.engine.search.payoff_search import payoff_search
from plyground.engine.search.payoffs import PayoffKnowledge
from plyground.engine.search.scores import MAX_DEPTH
from plyground.engine.search.state import Search
from plyground.games.interface import AnyGame, Position

_NODES_TO_CHECK_THE_SUM = 20_000
_search_numbers = itertools.count(2)


def payoffs_of(search: Search) -> PayoffKnowledge:
    assert isinstance(search.knowledge, PayoffKnowledge)
    return search.knowledge


class PayoffAlgorithm(Algorithm):
    def __init__(
        self,
        name: str,
        fits: Callable[[AnyGame], bool],
        *,
        has_sides: bool = True,
        prunes: bool = False,
        needs_constant_sum: bool = False,
    ) -> None:
        self.name, self.run, self._fits = name, payoff_search, fits
        self.has_sides, self.prunes, self.needs_constant_sum = has_sides, prunes, needs_constant_sum
        self.enhancements = ("table", "deepening", "deeper_entries")
        self.enhancements += ("table_move", "killers", "history") * prunes

    def fits(self, game: AnyGame) -> bool:
        return self._fits(game)

    def takes_shortcut(self, game: AnyGame) -> bool:
        return self.has_sides and self.name != "minimax" and not game.has_chance

    def adapt(self, search: Search) -> Search:
        knowledge = PayoffKnowledge(
            search.knowledge, search.players, self.has_sides, self.prunes, self.needs_constant_sum
        )
        return replace(search, knowledge=knowledge)

    def inform(self, search: Search, sampled: PayoffSum, *, has_evaluation: bool) -> None:
        payoffs = payoffs_of(search)
        payoffs.total, payoffs.is_sum_varied = sampled
        payoffs.has_evaluation = has_evaluation

    def aim(self, search: Search, purpose: Purpose) -> None:
        payoffs = payoffs_of(search)
        payoffs.seat, payoffs.may_play_out = purpose.seat, not purpose.is_proof
        # A search that is only after a proof may build on the last one's estimates.
        is_fresh = not purpose.is_proof and not purpose.is_fixed
        payoffs.search_number = next(_search_numbers) if is_fresh else 1

    def has_failed(self, search: Search) -> bool:
        return self.needs_constant_sum and payoffs_of(search).is_sum_varied

    def checked(
        self, run: FixedDepthSearch, search: Search, root: Position, found: Iterator[Iteration]
    ) -> Iterator[Iteration]:
        """Pruning may hide the very payoffs that have another sum, so a proof looks for them."""
        for iteration in found:
            if iteration.proved and self.prunes and search.players == 2:
                self._look_for_another_sum(run, search, root)
            yield iteration

    def _look_for_another_sum(self, run: FixedDepthSearch, search: Search, root: Position) -> None:
        payoffs, limits = payoffs_of(search), search.limits
        may_play_out, payoffs.may_play_out, payoffs.prunes = payoffs.may_play_out, False, False
        search.limits = Limits(_NODES_TO_CHECK_THE_SUM, limits.deadline, limits.stop)
        try:
            run(search, root, MAX_DEPTH)
            # Endless play pays nothing, which both seats may prefer to sharing a loss.
            may_be_endless = search.guessed and not search.limits.reached
            payoffs.is_sum_varied |= may_be_endless and payoffs.total < 0
        finally:
            search.limits, payoffs.may_play_out, payoffs.prunes = limits, may_play_out, True

    def for_users(self, search: Search, iteration: Iteration) -> Iteration:
        """For two, what a seat can be sure of is the game's value only if the sum is constant."""
        is_only_a_bound = (
            self.has_sides and search.players == 2 and payoffs_of(search).is_sum_varied
        )
        return iteration._replace(proved=iteration.proved and not is_only_a_bound)


def _is_duel(game: AnyGame) -> bool:
    return game.players == 2 and not game.has_chance


PAYOFF_MAXN = PayoffAlgorithm("maxn", lambda game: game.players > 1, has_sides=False)

# The first that fits a game is its default.
PAYOFF_ALGORITHMS = (
    PayoffAlgorithm("expectimax", lambda game: game.players == 1),
    PayoffAlgorithm("alphabeta", _is_duel, prunes=True, needs_constant_sum=True),
    PayoffAlgorithm("minimax", _is_duel, needs_constant_sum=True),
    PayoffAlgorithm(
        "expectiminimax",
        lambda game: game.players == 2 and game.has_chance,
        prunes=True,
        needs_constant_sum=True,
    ),
    PayoffAlgorithm(
        "expectiminimax", lambda game: game.players > 2 and game.has_chance, has_sides=False
    ),
    PAYOFF_MAXN,
    PayoffAlgorithm("paranoid", lambda game: game.players > 1 and not game.has_chance, prunes=True),
)
