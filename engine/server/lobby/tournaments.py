"""Tournaments on a server. An operator's client directs each one, and keeps its results.

The server takes the entries, seats the entrants when told to, and shows everyone the standings.
"""

import asyncio
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field

from msgspec.structs import replace

from plyground.engine.server.lobby.accounts import Account, Accounts, key_of
from plyground.engine.server.lobby.live_match import Match, Requester
from plyground.engine.server.lobby.matches import Matches, Terms
from plyground.engine.server.lobby.restrictions import Restrictions
from plyground.engine.server.lobby.seats import Occupant, name_of, stored_occupant
from plyground.engine.server.storage.database import Pairing
from plyground.games.errors import quoted, suggestion
from plyground.games.registry import game_named
from plyground.protocol import requests
from plyground.protocol.codec import ServerError
from plyground.protocol.records import Entry
from plyground.protocol.replies import Tournament

_KEPT = 100


@dataclass
class _Event:
    news: requests.Announce
    director: Account
    entrants: dict[str, str] = field(default_factory=dict)
    """By key, as are the next two."""
    parallel: dict[str, int] = field(default_factory=dict)
    removed: dict[str, str] = field(default_factory=dict)
    starts_early: bool = False
    matches: dict[tuple[str | None, ...], str] = field(default_factory=dict)
    """By the director's own id for the game, and its players."""
    live: set[str] = field(default_factory=set)
    """It may still hold some that have ended."""
    names: dict[str, list[str]] = field(default_factory=dict)
    """By match. The server's own players are otherwise known only by their specs."""
    seating: asyncio.Lock = field(default_factory=asyncio.Lock)
    followers: set[str] = field(default_factory=set)


def _by_key(names: list[str]) -> dict[str, str]:
    return {key_of(name): name for name in names}


def _keys(names: Iterable[str | None]) -> list[str]:
    return [key_of(name or "") for name in names]


class Tournaments:
    def __init__(self, matches: Matches, accounts: Accounts, restrictions: Restrictions) -> None:
        self._matches, self._accounts, self._restrictions = matches, accounts, restrictions
        self._events: dict[str, _Event] = {}

    def names(self) -> list[str]:
        return [event.news.tournament for event in self._events.values()]

    def announce(self, requester: Requester, news: requests.Announce) -> None:
        """Opens a tournament or updates it. It names the entrants, as the server may be new."""
        game_named(news.game)
        for name in (news.tournament, *news.entrants):
            if not name.isprintable() or not key_of(name):
                raise ServerError("bad_name", f"{quoted(name)} is empty, or is not printable")
        event = self._events.get(key := key_of(news.tournament))
        if event is None or event.news.run != news.run:
            followers = event.followers if event else set()
            event = self._events[key] = _Event(news, requester[0], followers=followers)
            self._adopt_matches(event)
        event.news, event.director = news, requester[0]
        event.parallel = {key_of(n): most for n, most in news.parallel.items()} | event.parallel
        entrants = _by_key(news.entrants)
        event.entrants = event.entrants | entrants if news.status == "open" else entrants
        self._remove(event, news.removed)
        if len(self._events) > _KEPT:
            del self._events[next(iter(self._events))]
        self.sweep()
        self._publish(event, requester)

    def direct(self, requester: Requester, order: requests.Direct) -> None:
        event = self._find(order.tournament)
        if event.news.status == "finished" or (order.start and event.news.status != "open"):
            raise ServerError("closed", f"{quoted(order.tournament)} is {event.news.status}")
        if strangers := [name for name in order.remove if key_of(name) not in event.entrants]:
            known = suggestion(strangers[0], event.entrants.values())
            raise ServerError("bad_request", f"{quoted(strangers[0])} is no entrant; {known}")
        event.starts_early |= order.start
        self._remove(event, [event.entrants[key_of(name)] for name in order.remove])
        self.sweep()
        self._publish(event, requester)

    def sweep(self) -> None:
        """A tournament that has lost its director, and has no game going on, forbids nothing."""
        restrictions = self._restrictions
        restrictions.entrants, restrictions.without_analysis = {}, None
        for event in self._events.values():
            if event.news.status == "running" and (event.director.connection or self._live(event)):
                restrictions.entrants |= dict.fromkeys(event.entrants, event.news.tournament)
                if not event.news.analysis:
                    restrictions.without_analysis = event.news.tournament

    def follow(self, requester: Requester, name: str) -> None:
        event = self._find(name)
        event.followers.add(requester[0].name)
        requester[0].send(self._message(event, requester[1]))

    def enter(self, requester: Requester, entry: requests.Enter) -> None:
        event, me = self._find(name := entry.tournament), requester[0]
        if me.is_guest:
            raise ServerError("bad_name", "an entrant needs a name")
        if (key := key_of(me.name)) in event.removed:
            raise ServerError("closed", f"{me.name} has been removed from {quoted(name)}")
        is_full = event.news.places is not None and len(event.entrants) >= event.news.places
        is_new = key not in event.entrants
        if event.news.status == "finished" or (is_new and (event.news.status != "open" or is_full)):
            raise ServerError("closed", f"{quoted(name)} takes no more entries")
        event.entrants.setdefault(key, me.name)
        event.parallel[key] = entry.parallel
        self._publish(event, requester)

    async def pair(self, requester: Requester, order: requests.Pair) -> None:
        """Asking again for the same game gives the same match."""
        event = self._find(order.tournament)
        async with event.seating:
            game = game_named(event.news.game)
            seats = [stored_occupant(name, game, self._accounts) for name in order.seats]
            if id := event.matches.get(key := (order.game_id, *_keys(map(name_of, seats)))):
                event.names[id] = order.names
                (await self._matches.find(id)).watch(requester)
                return
            self._check_seats(event, seats, game.players, order.out)
            generated = sum(entry.generated for entry in order.log)
            pairing = Pairing(
                key_of(order.tournament), event.news.run, order.game_id, order.allowances, generated
            )
            played = order.log, order.allowances, pairing, order.out
            terms = Terms(game, order.position, order.clock, False, *played)
            match = await self._matches.create(terms, seats, requester[0], requester)
            event.matches[key] = match.id
            event.live.add(match.id)
            event.names[match.id] = order.names
        self._publish(event, None)

    def _check_seats(
        self, event: _Event, seats: list[Occupant], count: int, out: list[Entry]
    ) -> None:
        absent = {entry.seat for entry in out}
        if len(seats) != count or not absent <= set(range(count)):
            raise ServerError("bad_seats", f"a game needs {count} players")
        playing = Counter(
            match.seats[seat] for match in self._live(event) for seat in match.referee.active_seats
        )
        for seat, player in enumerate(seats):
            if isinstance(player, Account) and seat not in absent:
                if (key := key_of(player.name)) not in event.entrants:
                    raise ServerError("bad_seats", f"{player.name} has not entered")
                if playing[player] >= event.parallel.get(key, 1):
                    raise ServerError("busy", f"{player.name} is still in another game")

    def _adopt_matches(self, event: _Event) -> None:
        """Those that have come back after a restart."""
        own = key_of(event.news.tournament), event.news.run
        for match in self._matches.live.values():
            if (pairing := match.pairing) and (pairing.tournament, pairing.run) == own:
                event.matches[pairing.game_id, *_keys(match.names)] = match.id
                event.live.add(match.id)

    def _remove(self, event: _Event, names: list[str]) -> None:
        event.removed |= _by_key(names)
        for key in event.removed.keys() & event.entrants.keys():
            del event.entrants[key]
        for match in self._live(event) if names else ():
            if not event.removed.keys().isdisjoint(_keys(match.names)):
                match.cancel()

    def _live(self, event: _Event) -> list[Match]:
        event.live = {id for id in event.live if id in self._matches.live}
        return sorted((self._matches.live[id] for id in event.live), key=lambda m: m.number)

    def _find(self, name: str) -> _Event:
        if event := self._events.get(key_of(name)):
            return event
        raise ServerError("unknown_tournament", f"there is no tournament {quoted(name)}")

    def _message(self, event: _Event, re: requests.RequestId | None) -> Tournament:
        news, entrants = event.news, event.entrants
        return Tournament(
            news.tournament,
            news.game,
            news.status,
            list(entrants.values()),
            news.standings,
            [match.id for match in self._live(event)],
            [name for name in entrants.values() if self._accounts.is_online(name)],
            {entrants[key]: n for key, n in event.parallel.items() if n > 1 and key in entrants},
            list(event.removed.values()),
            event.starts_early,
            {id: event.names[id] for id in sorted(event.live) if event.names.get(id)},
            re=re,
        )

    def _publish(self, event: _Event, requester: Requester | None) -> None:
        event.followers.update([requester[0].name] if requester else [])
        online = [
            account
            for account in self._accounts.everyone_online()
            if account.name in event.followers
        ]
        event.followers = {account.name for account in online}
        message = self._message(event, None)
        for account in online:
            is_answer = requester and requester[0] is account
            account.send(replace(message, re=requester[1]) if requester and is_answer else message)
