"""All of a server's matches: making them, finding them and seeing them out."""

import asyncio
import contextlib
import logging
import time
from collections import Counter, defaultdict
from collections.abc import Coroutine, Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any

from msgspec import structs

from plyground.engine.matches.records import timestamp
from plyground.engine.matches.referee import SECURE_DICE, Dice, Referee, dice_from
from plyground.engine.players.spec import EngineSpec
from plyground.engine.server.lobby.accounts import Account, Accounts, key_of, new_id
from plyground.engine.server.lobby.leaderboards import Leaderboards, rated_names
from plyground.engine.server.lobby.live_match import RULES_FAILED, Match, Requester, Services
from plyground.engine.server.lobby.restrictions import Restrictions
from plyground.engine.server.lobby.rules_threads import RulesThreads
from plyground.engine.server.lobby.seats import Occupant, stored_occupant
from plyground.engine.server.settings import Settings
from plyground.engine.server.storage.archive import Archive
from plyground.engine.server.storage.database import Database, Pairing, StoredMatch
from plyground.engine.server.storage.store import Store
from plyground.engine.server.workers.pool import Pool
from plyground.engine.server.workers.readiness import preparation_for
from plyground.games import game_names
from plyground.games.game_type import type_of
from plyground.games.interface import AnyGame
from plyground.games.options import split_spec
from plyground.games.users.blame import blamed
from plyground.protocol.codec import ServerError
from plyground.protocol.records import Clock, Entry, Record
from plyground.protocol.requests import Allowances

_log = logging.getLogger(__name__)

_KEPT_AFTER_THE_END = 256
_SECONDS_FOR_RESUMING, _SECONDS_FOR_A_GREETING = 1.0, 20.0


@dataclass(frozen=True)
class Terms:
    """What is to be played."""

    game: AnyGame
    position: str | None
    """None for the usual start."""
    clock: Clock | None
    rated: bool
    log: Sequence[Entry] = ()
    """What has been played already."""
    allowances: Allowances = field(default_factory=Allowances)
    pairing: Pairing | None = None
    out: Sequence[Entry] = ()
    """The forfeits of those who are not to play at all."""

    @property
    def may_be_rated(self) -> bool:
        """Ratings follow who finished ahead, which is not the aim of a game for payoffs."""
        is_usual = self.position is None and not self.log
        return self.rated and is_usual and not type_of(self.game).plays_for_payoff


def _works_the_server(seats: list[Occupant]) -> bool:
    """A match between `random` seats needs no search, but nothing slows it down either."""
    has_engine = any(isinstance(seat, EngineSpec) for seat in seats)
    return has_engine or not any(seat is None or isinstance(seat, Account) for seat in seats)


def _unavailable(record: Record) -> ServerError:
    kept = f"match {record.match} is kept"
    if split_spec(record.game)[0] in game_names():
        return ServerError("unknown_match", f"{kept}, but could not be resumed")
    return ServerError("unknown_game", f"{kept}, but its game {record.game} is not loaded")


class Matches:
    def __init__(
        self,
        settings: Settings,
        pool: Pool,
        store: Store,
        accounts: Accounts,
        leaderboards: Leaderboards,
        restrictions: Restrictions,
    ) -> None:
        self.live: dict[str, Match] = {}
        self.finished = 0
        self.rules, self.archive = RulesThreads(), Archive(store)
        self._services = Services(settings, pool, store, self.rules, restrictions, self._retire)
        self._loading: dict[str, asyncio.Task[Match]] = {}
        self._resuming_for: dict[str, list[asyncio.Task[Match]]] = defaultdict(list)
        self._accounts, self._leaderboards = accounts, leaderboards
        self._ended: dict[str, Match] = {}
        self._engine_matches: Counter[Account] = Counter()
        self._last_number = 0

    async def resume(self) -> None:
        """Bring back the matches that were live. Any that take long follow in the background."""
        self._last_number = await self._services.store.read(Database.last_match_number)
        for stored in await self._services.store.read(Database.live_matches):
            resuming = self._load(stored.record.match, self._resumed(stored))
            for name in filter(None, (*stored.record.players, stored.creator)):
                self._resuming_for[key_of(name)].append(resuming)
        if self._loading:
            await asyncio.wait(self._loading.values(), timeout=_SECONDS_FOR_RESUMING)

    async def wait_for_own(self, account: Account) -> None:
        """So that a client that has come back early is still greeted with all of its matches."""
        own = self._resuming_for.pop(key_of(account.name), [])
        if unfinished := [task for task in own if not task.done()]:
            account.pending += 1  # which keeps it in memory
            try:
                await asyncio.wait(unfinished, timeout=_SECONDS_FOR_A_GREETING)
            finally:
                account.pending -= 1

    def live_for(self, account: Account) -> list[Match]:
        return sorted((self.live[id] for id in account.matches), key=lambda match: match.number)

    async def find(self, id: str) -> Match:
        id = id.strip().lower()
        if match := self.live.get(id) or self._ended.get(id):
            return match
        return await asyncio.shield(self._loading.get(id) or self._load(id, self._finished(id)))

    async def create(
        self, terms: Terms, seats: list[Occupant], creator: Account, requester: Requester | None
    ) -> Match:
        game = terms.game
        if not terms.pairing and any(isinstance(seat, EngineSpec) for seat in seats):
            self._services.restrictions.require_advice(creator)  # its moves would be advice
        with (
            self._place_reserved(creator) if _works_the_server(seats) else contextlib.nullcontext()
        ):
            position, text = await self.rules.read_position(game, terms.position)
            await self._prepare(game, position, seats)
            header = Record(
                match=new_id(),
                game=game.spec,
                players=[],
                position=text,
                clock=terms.clock,
                rated=terms.may_be_rated,
                created=timestamp(),
                log=[],
            )
            referee = await self._referee_for(terms, header, position, None not in seats)
        self._last_number += 1
        match = Match(
            self._last_number, header, referee, seats, creator, terms.pairing, self._services
        )
        self._admit(match)
        match.open(requester)
        return match

    async def _referee_for(
        self, terms: Terms, header: Record, position: Any, is_full: bool
    ) -> Referee:
        """If the rules fail at once, there is to be no match."""
        game = terms.game
        if terms.log:
            so_far = structs.replace(header, players=[""] * game.players, log=list(terms.log))
            referee = await self.rules.replayed(so_far, self._dice(terms.log))
        else:
            referee = Referee(game, position, terms.clock, self._dice(()))

        def set_up() -> None:
            referee.allow(terms.allowances)
            if not terms.log and is_full:
                referee.start(0.0)
            elif not terms.log and not self.rules.has_quick_start(header):
                Referee(game, position).start(0.0)  # a trial: no dice roll while a seat is open
            referee.walk_over({entry.seat or 0: entry.text for entry in terms.out})
            _ = referee.position_text
            if not is_full:
                referee.pause()

        await (
            self.rules.run(game.spec, set_up) if terms.log else self.rules.at_start(header, set_up)
        )
        return referee

    def _load(self, id: str, work: Coroutine[Any, Any, Match]) -> asyncio.Task[Match]:
        """Once, however many ask for the match meanwhile."""

        def forget(task: asyncio.Task[Match]) -> None:
            del self._loading[id]
            if not self._loading:
                self._resuming_for.clear()
            _ = task.cancelled() or task.exception()  # it is for those who wait, if any do

        task = self._loading[id] = asyncio.create_task(work)
        task.add_done_callback(forget)
        return task

    async def _resumed(self, stored: StoredMatch) -> Match:
        try:
            stored = await self.archive.with_log(stored)
            referee = await self.rules.replayed(stored.record, self._dice(stored.record.log))
            game, names = referee.game, stored.record.players
            seats = [stored_occupant(name, game, self._accounts) for name in names]
            await self._prepare(game, referee.position, seats)
        except Exception as error:  # its game may be gone, or its rules may have been edited
            facts = {"match": stored.record.match, "cause": str(blamed(error) or error)}
            _log.error("a match cannot resume, and stays as it is stored", extra={"facts": facts})
            raise _unavailable(stored.record) from None
        if stored.pairing:
            referee.allow(stored.pairing.allowances)
        self._admit(match := self._restored(stored, referee))
        match.resume()
        return match

    async def _finished(self, id: str) -> Match:
        record = (stored := await self.archive.find(id)).record
        if record.result is None or split_spec(record.game)[0] not in game_names():
            raise _unavailable(record)
        self._keep(match := self._restored(stored, await self.rules.replayed(record, SECURE_DICE)))
        return match

    def sweep(self) -> None:
        now = time.perf_counter()
        for match in list(self.live.values()):
            match.check_abandoned(now)

    def close(self) -> None:
        for loading in self._loading.values():
            loading.cancel()
        for match in self.live.values():
            match.close()
        self.rules.close()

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
        header, pairing = stored.record, stored.pairing
        return Match(stored.number, header, referee, seats, creator, pairing, self._services)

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
