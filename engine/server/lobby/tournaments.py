"""Tournaments on a server. An operator's client directs each one, and keeps its results.

The server takes the entries, seats the entrants when told to, and shows everyone the standings.
"""

from dataclasses import dataclass, field

from plyground.engine.server.lobby.accounts import Account, Accounts, key_of
from plyground.engine.server.lobby.live_match import Requester
from plyground.engine.server.lobby.matches import Matches, Terms
from plyground.engine.server.lobby.seats import Occupant, stored_occupant
from plyground.games import load_game
from plyground.games.errors import quoted
from plyground.protocol import requests
from plyground.protocol.codec import ServerError
from plyground.protocol.replies import Tournament

_KEPT = 100


@dataclass
class _Event:
    news: requests.Announce
    entrants: dict[str, str] = field(default_factory=dict)
    matches: dict[str, str] = field(default_factory=dict)
    """By the director's own id for the game."""
    followers: set[str] = field(default_factory=set)


class Tournaments:
    def __init__(self, matches: Matches, accounts: Accounts) -> None:
        self._matches, self._accounts = matches, accounts
        self._events: dict[str, _Event] = {}

    def names(self) -> list[str]:
        return [event.news.tournament for event in self._events.values()]

    def announce(self, requester: Requester, news: requests.Announce) -> None:
        """Opens a tournament or updates it. It names the entrants, as the server may be new."""
        load_game(news.game)
        event = self._events.setdefault(key_of(news.tournament), _Event(news))
        if event.news.run != news.run:
            event.entrants, event.matches = {}, {}
        event.news = news
        entrants = {key_of(name): name for name in news.entrants}
        event.entrants = event.entrants | entrants if news.status == "open" else entrants
        if len(self._events) > _KEPT:
            del self._events[next(iter(self._events))]
        self._publish(event, requester)

    def follow(self, requester: Requester, name: str) -> None:
        event = self._find(name)
        event.followers.add(requester[0].name)
        requester[0].send(self._message(event, requester[1]))

    def enter(self, requester: Requester, name: str) -> None:
        event, me = self._find(name), requester[0]
        if me.is_guest:
            raise ServerError("bad_name", "an entrant needs a name")
        is_full = event.news.places is not None and len(event.entrants) >= event.news.places
        is_new = key_of(me.name) not in event.entrants
        if event.news.status == "finished" or (is_new and (event.news.status != "open" or is_full)):
            raise ServerError("closed", f"{quoted(name)} takes no more entries")
        event.entrants[key_of(me.name)] = me.name
        self._publish(event, requester)

    async def pair(self, requester: Requester, pairing: requests.Pair) -> None:
        """Asking again for the same game gives the same match."""
        event = self._find(pairing.tournament)
        if pairing.game_id in event.matches:
            (await self._matches.find(event.matches[pairing.game_id])).watch(requester)
            return
        game = load_game(event.news.game)
        seats: list[Occupant] = [
            stored_occupant(name, game, self._accounts) for name in pairing.seats
        ]
        strangers = [
            s for s in seats if isinstance(s, Account) and key_of(s.name) not in event.entrants
        ]
        if strangers or len(seats) != game.players:
            raise ServerError("bad_seats", f"a game needs {game.players} players who have entered")
        terms = Terms(game, game.parse_position(pairing.position), pairing.clock, rated=False)
        event.matches[pairing.game_id] = (
            await self._matches.create(terms, seats, requester[0], requester)
        ).id
        self._publish(event, None)

    def _find(self, name: str) -> _Event:
        if event := self._events.get(key_of(name)):
            return event
        raise ServerError("unknown_tournament", f"there is no tournament {quoted(name)}")

    def _message(self, event: _Event, re: requests.RequestId | None) -> Tournament:
        news, live = event.news, [id for id in event.matches.values() if id in self._matches.live]
        entrants = list(event.entrants.values())
        return Tournament(
            news.tournament, news.game, news.status, entrants, news.standings, live, re=re
        )

    def _publish(self, event: _Event, requester: Requester | None) -> None:
        event.followers.update([requester[0].name] if requester else [])
        online = [
            account
            for account in self._accounts.everyone_online()
            if account.name in event.followers
        ]
        event.followers = {account.name for account in online}
        for account in online:
            account.send(
                self._message(
                    event, requester[1] if requester and requester[0] is account else None
                )
            )
