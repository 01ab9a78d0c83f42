"""What a player needs to know of a search algorithm."""

from collections.abc import Iterator
from typing import NamedTuple

from plyground.engine.players.payoff_samples import PayoffSum
from plyground.engine.search.deepening import FixedDepthSearch, Iteration
from plyground.engine.search.state import Search
from plyground.games.interface import AnyGame, Position, Seat


class Purpose(NamedTuple):
    """Of one search."""

    seat: Seat
    """Whose score is wanted."""
    is_proof: bool
    """Its result is used only if it is proved."""
    is_fixed: bool
    """It starts with an empty table."""


class Algorithm:
    name: str
    run: FixedDepthSearch
    enhancements: tuple[str, ...]

    def fits(self, game: AnyGame) -> bool:
        raise NotImplementedError

    def takes_shortcut(self, game: AnyGame) -> bool:
        """Whether it may take a first repetition as a draw. See `search/repetition.py`."""
        return False

    def adapt(self, search: Search) -> Search:
        """The search that `run` is to be given. The methods below take that one."""
        return search

    def inform(self, search: Search, sampled: PayoffSum, *, has_evaluation: bool) -> None:
        """Pass on what is known of the game's payoffs before the first search."""

    def aim(self, search: Search, purpose: Purpose) -> None:
        """Called before each search."""

    def root(self, position: Position, players: int) -> Position:
        return position

    def checked(
        self, run: FixedDepthSearch, search: Search, root: Position, found: Iterator[Iteration]
    ) -> Iterator[Iteration]:
        """The same iterations, each after any test of whether the algorithm fits the game."""
        return found

    def has_failed(self, search: Search) -> bool:
        """Whether it has turned out not to fit the game."""
        return False

    def for_users(self, search: Search, iteration: Iteration) -> Iteration:
        """With the score in the units that users see."""
        raise NotImplementedError
