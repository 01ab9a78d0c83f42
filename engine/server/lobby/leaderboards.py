"""A server's ratings, for each game."""

from collections import defaultdict
from collections.abc import Iterable, Sequence

from plyground.engine.matches.ratings import rated, rating_of
from plyground.engine.players.spec import EngineSpec
from plyground.engine.server.lobby.accounts import Account
from plyground.engine.server.lobby.seats import Occupant
from plyground.engine.server.storage.store import Store
from plyground.protocol.replies import Rating

_LISTED = 500


def rated_names(seats: Sequence[Occupant]) -> list[str] | None:
    """The names to rate, if every seat has a different named player or level of the engine."""
    names = []
    for seat in seats:
        if isinstance(seat, Account) and not seat.is_guest:
            names.append(seat.name)
        elif isinstance(seat, EngineSpec) and seat == EngineSpec(level=seat.level):
            names.append(EngineSpec(level=seat.level or 10).spec)
    return names if len(set(names)) == len(seats) > 1 else None


class Leaderboards:
    def __init__(self, store: Store, stored: Iterable[tuple[str, str, float, float, int]]) -> None:
        self._store = store
        self._ratings: dict[str, dict[str, Rating]] = defaultdict(dict)
        for game, name, mu, sigma, games in stored:
            self._ratings[game][name] = rating_of(name, mu, sigma, games)

    def update(self, game: str, names: list[str], ranks: list[int]) -> None:
        """Call it in the step that stores the result, so that a crash keeps both or neither."""
        ratings = self._ratings[game]
        for new in rated([ratings.get(name) or rating_of(name) for name in names], ranks):
            ratings[new.name] = new
            self._store.put("ratings", game, new.name, new.mu, new.sigma, new.games)

    def best(self, game: str) -> list[Rating]:
        return sorted(self._ratings.get(game, {}).values(), key=lambda r: -r.rating)[:_LISTED]
