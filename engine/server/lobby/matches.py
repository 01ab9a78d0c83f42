"""All of a server's matches: making them, finding them and seeing them out."""

import asyncio
import contextlib
import logging
import time
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from msgspec import structs

from plyground.engine.matches.records import replayed, timestamp
from plyground.engine.matches.referee import Dice, Referee, dice_from
from plyground.engine.players.spec import EngineSpec
from plyground.engine.server.lobby.accounts import Account, Accounts, key_of, new_id
from plyground.engine.server.lobby.leaderboards import Leaderboards, rated_names
from plyground.engine.server.lobby.live_match import RULES_FAILED, Match, Requester, Services
from plyground.engine.server.lobby.seats import Occupant, stored_occupant
from plyground.engine.server.settings import Settings
from plyground.engine.server.storage.database import Database, StoredMatch
from plyground.engine.server.storage.store import Store
from plyground.engine.server.workers.pool import Pool
from plyground.engine.server.workers.readiness import preparation_for
from plyground.games import game_names
from plyground.games.errors import quoted
from plyground.games.interface import AnyGame
from plyground.games.options import split_spec
from plyground.games.users.blame import blamed
from plyground.games.users.files import source_of
from plyground.protocol.codec import ServerError
from plyground.protocol.records import Clock, Entry, Record

_log = logging.getLogger(__name__)

_KEPT_AFTER_THE_END = 256


@dataclass(frozen=True)
class Terms:
    """What is to be played."""

    game: AnyGame
    position: Any
    """None for the usual start."""
    clock: Clock | None
    rated: bool
    log: Sequence[Entry] = ()
    """What has been played already."""


def _works_the_server(seats: list[Occupant]) -> bool:
    """A match between `random` seats needs no search, but nothing slows it down either."""
    has_engine = any(isinstance(seat, EngineSpec) for seat in seats)
    return has_engine or not any(seat is None or isinstance(seat, Account) for seat in seats)


class Matches:
    def __init__(
        self,
        settings: Settings,
        pool: Pool,
        store: Store,
        accounts: Accounts,
        leaderboards: Leaderboards,
    ) -> None:
        self.live: dict[str, Match] = {}
        self.finished = 0
        self._services = Services(settings, pool, store, self._retire)
        self._accounts, self._leaderboards = accounts, leaderboards
        self._ended: dict[str, Match] = {}
        self._engine_matches: Counter[Account] = Counter()
        self._last_number = 0

    async def resume(self) -> None:
        """Bring back the matches that were live when the server last stopped."""
        self._last_number = await self._services.store.read(Database.last_match_number)
        restored = []
        for stored in await self._services.store.read(Database.live_matches):
            try:
                match = self._restored(
                    stored, replayed(stored.record, self._dice(stored.record.log))
                )
                await self._prepare(match.referee.game, match.referee.position, match.seats)
                restored.append(match)
            except Exception as error:  # its game may be gone, or its rules may have been edited
                facts = {"match": stored.record.match, "cause": str(blamed(error) or error)}
                _log.error(
                    "a match cannot resume, and stays as it is stored", extra={"facts": facts}
                )
        for match in restored:
            self._admit(match)
            match.resume()

    async def find(self, id: str) -> Match:
        id = id.strip().lower()
        if match := self.live.get(id) or self._ended.get(id):
            return match
        stored = await self.stored(id)
        if split_spec(stored.record.game)[0] not in game_names():
            game = stored.record.game
            raise ServerError(
                "unknown_game", f"match {id} is kept, but its game {game} is not loaded"
            )
        if stored.record.result is None:
            raise ServerError("unknown_match", f"match {id} is kept, but could not be resumed")
        match = self._restored(stored, await asyncio.to_thread(replayed, stored.record))
        self._keep(match)
        return match

    async def stored(self, id: str) -> StoredMatch:
        if stored := await self._services.store.read(
            lambda database: database.match(id.strip().lower())
        ):
            return stored
        raise ServerError("unknown_match", f"there is no match {quoted(id)}")

    async def create(
        self, terms: Terms, seats: list[Occupant], creator: Account, requester: Requester | None
    ) -> Match:
        position = terms.game.start() if terms.position is None else terms.position
        with (
            self._place_reserved(creator) if _works_the_server(seats) else contextlib.nullcontext()
        ):
            await self._prepare(terms.game, position, seats)
        header = Record(
            match=new_id(),
            game=terms.game.spec,
            players=[],
            position=terms.game.format_position(position),
            clock=terms.clock,
            rated=terms.rated and terms.position is None and not terms.log,
            created=timestamp(),
            log=[],
        )
        referee = Referee(terms.game, position, terms.clock, self._dice(()))
        if terms.log:
            so_far = structs.replace(header, players=[""] * len(seats), log=list(terms.log))
            referee = await asyncio.to_thread(replayed, so_far, self._dice(terms.log))
            referee.pause()
        elif source_of(terms.game):  # if its rules fail at once, there is to be no match
            Referee(terms.game, position).start(0.0)
        self._last_number += 1
        match = Match(self._last_number, header, referee, seats, creator, self._services)
        self._admit(match)
        match.open(requester)
        return match

    def sweep(self) -> None:
        now = time.monotonic()
        for match in list(self.live.values()):
            match.check_abandoned(now)

    def close(self) -> None:
        for match in self.live.values():
            match.halt()

    @contextlib.contextmanager
    def _place_reserved(self, creator: Account) -> Iterator[None]:
        capacity = self._services.settings.engine_capacity
        if self._engine_matches.total() >= capacity:
            raise ServerError(
                "busy", "the engine has as many matches as it can play; try again later"
            )
        if self._engine_matches[creator] >= (share := max(capacity // 4, 8)):
            raise ServerError("busy", f"a client may have {share} matches with the engine at once")
        self._engine_matches[creator] += 1
        try:
            yield
        finally:
            self._engine_matches -= Counter([creator])

    async def _prepare(self, game: AnyGame, position: Any, seats: list[Occupant]) -> None:
        engines = (seat for seat in seats if isinstance(seat, EngineSpec))
        settings, supervisor = self._services.settings, self._services.pool.supervisor
        for command in {preparation_for(game, position, spec, settings) for spec in engines}:
            await supervisor.prepare(command)

    def _dice(self, log: Sequence[Entry]) -> Dice:
        """A match that goes on from a log does not get its first rolls again."""
        luck = self._services.settings.luck
        return dice_from(luck(len(log)) if log else luck())

    def _restored(self, stored: StoredMatch, referee: Referee) -> Match:
        seats = [
            stored_occupant(name, referee.game, self._accounts) for name in stored.record.players
        ]
        creator = self._accounts.named(stored.creator)
        return Match(stored.number, stored.record, referee, seats, creator, self._services)

    def _admit(self, match: Match) -> None:
        self.live[match.id] = match
        if _works_the_server(match.seats):
            self._engine_matches[match.creator] += 1

    def _retire(self, match: Match) -> None:
        result, names = match.referee.result, rated_names(match.seats)
        assert result
        if match.is_rated and names and result.reason != RULES_FAILED:
            self._leaderboards.update(match.header.game, names, result.ranks)
        players = list(filter(None, match.names))
        for name in {*players, match.creator.name} if None not in match.seats else ():
            self._services.store.put("history", key_of(name), match.number)
        if _works_the_server(match.seats):
            self._engine_matches -= Counter([match.creator])
        self.finished += 1
        self._keep(self.live.pop(match.id))
        facts = {
            "match": match.id,
            "game": match.header.game,
            "players": players,
            "reason": result.reason,
        }
        _log.info("a match has ended", extra={"facts": facts})

    def _keep(self, match: Match) -> None:
        """For the retries and rematches that come soon after the end."""
        self._ended[match.id] = match
        if len(self._ended) > _KEPT_AFTER_THE_END:
            del self._ended[next(iter(self._ended))]
