"""Plays a tournament's games on a server, with the bots there and any that the director hosts."""

import asyncio
import contextlib
import logging
import queue
from collections import Counter, defaultdict
from concurrent.futures import Future
from functools import partial

from msgspec import structs

from plyground.clients.bot import online
from plyground.clients.bot.client import Client
from plyground.clients.cli.server_event import ServerEvent, is_client
from plyground.engine.matches.records import timestamp
from plyground.engine.players.spec import EngineSpec
from plyground.engine.system.portable import usable_cores
from plyground.engine.tournament.config import Config, Player
from plyground.engine.tournament.entrants.pool import ProgramPool
from plyground.engine.tournament.forfeits import cause_in, forfeits_in, ply_of_forfeit
from plyground.engine.tournament.logs import GameLog
from plyground.engine.tournament.orders import (
    Forfeit,
    Order,
    Outcome,
    confinement_for,
    memory_for_the_idle,
)
from plyground.engine.tournament.runners import Runner, ended
from plyground.games import InputError
from plyground.games.notes import note_once
from plyground.games.options import split_spec
from plyground.protocol import replies, requests
from plyground.protocol.codec import ServerError
from plyground.protocol.faults import EntrantError
from plyground.protocol.records import Entry, Record

_USUAL_CONCURRENCY = 8
_SECONDS_BETWEEN_TRIES = 0.2


def check_fit_for_a_server(config: Config) -> None:
    for player in config.players:
        if player.kind == "engine":  # which refuses an evaluation's file
            EngineSpec.from_options(split_spec(player.spec)[1], config.rules)
        elif player.has_process and not player.is_program:
            raise InputError(f"players: a server cannot run {player.name}; let it sign up instead")
    if config.adjudication:
        raise InputError("adjudication: games on a server are played to their end")
    has_remote = config.sign_up or any(player.kind == "remote" for player in config.players)
    if has_remote and (config.memory or config.wrap):
        note_once("memory and wrap do not reach bots that connect by themselves")


class ServerRunner(Runner):
    def __init__(self, config: Config, event: ServerEvent) -> None:
        programs = [player for player in config.players if player.is_program]
        usual = usable_cores() if programs else _USUAL_CONCURRENCY
        self._event, self._size, self._busy = event, config.concurrency or usual, 0
        self._playing: Counter[str] = Counter()
        self._warm: Counter[str] = Counter()
        """Each entrant's processes that have moved, as far as can be told from here."""
        self._done: queue.SimpleQueue[Future[Outcome]] = queue.SimpleQueue()
        self._logs: dict[tuple[str, str], GameLog] = defaultdict(GameLog)
        self._hosts: list[asyncio.Task[None]] = []
        confinement = confinement_for(config, self._size)
        self._pools = {
            p.name: ProgramPool(p, config.rules, confinement, partial(self._log, p.name))
            for p in programs
        }
        logging.getLogger(online.__name__).disabled = True  # the director tells of failures

    def host_programs(self) -> None:
        """Each connects as a client of its own, under its name."""
        for player in self._event.config.players:
            if player.is_program:
                self._event.wait(self._host(player.name, self._event.host(player.name)))

    def has_room(self) -> bool:
        return self._busy < self._size

    def is_free(self, player: Player) -> bool:
        name, event = player.name, self._event
        has_room = name in event.online and self._playing[name] < event.games_at_once(name)
        return has_room or not is_client(player)

    def has_left(self, player: Player) -> bool:
        return is_client(player) and self._event.has_left(player.name)

    def submit(self, order: Order) -> None:
        self._busy += 1
        self._playing.update(player.name for player in order.players)
        work = self._load(order) if order.trial else self._play(order)
        asyncio.run_coroutine_threadsafe(work, self._event.loop).add_done_callback(self._done.put)

    def finished(self, seconds: float) -> list[Outcome]:
        for record, _ in (outcomes := ended(self._done, seconds)):
            self._busy -= 1
            self._playing.subtract(filter(None, record.players))
        return outcomes

    def close(self) -> None:
        self._event.wait(self._end_hosts())

    async def _host(self, name: str, client: Client) -> None:
        choose, tournament = self._pools[name].choose, self._event.config.name

        async def stay() -> None:
            with contextlib.suppress(ServerError, ConnectionError):  # as when it is removed
                await online.stay_online(client, choose, tournament=tournament)

        self._hosts.append(asyncio.create_task(stay()))

    async def _end_hosts(self) -> None:
        for host in self._hosts:
            host.cancel()
        await asyncio.gather(*self._hosts, return_exceptions=True)
        for pool in self._pools.values():
            pool.close()

    def _log(self, name: str, state: replies.State | None, output: str) -> None:
        self._logs[state.match if state else "", name].add(state.ply if state else None, output)

    async def _load(self, order: Order) -> Outcome:
        name, forfeits = order.players[0].name, {}
        try:
            await self._pools[name].load()
        except EntrantError as error:
            forfeits[0] = Forfeit(error.reason, str(error))
            self._logs["", name].fail(None, str(error))
        record = order.record(order.referee(), forfeits, timestamp())
        return Outcome(record, {name: self._logs.pop(("", name), GameLog())})

    async def _play(self, order: Order) -> Outcome:
        names = [player.name for player in order.players]
        is_starting = [is_client(p) and not self._warm[p.name] for p in order.players]
        self._warm -= Counter(names)
        match = await self._pair(self._pairing(order, is_starting))
        called_off = Outcome(order.record(order.referee(), {}, timestamp()), {})
        if match is None:
            return called_off
        async for end in self._event.client.states(match):
            cost = end.cost
        theirs = await self._event.client.record(match)
        causes = (cause_in(theirs, name) for name in theirs.players)
        notes = [f"{name}: {cause}" for name, cause in zip(names, causes, strict=True) if cause]
        record = structs.replace(
            theirs,
            match=order.id,
            players=list(names),
            cost=cost,
            notes=order.notes_on(order.out) + notes,
        )
        logs = {
            player.name: await self._after_game(match, record, seat, is_starting[seat])
            for seat, player in enumerate(order.players)
            if is_client(player) and seat not in order.out
        }
        is_cancelled = record.result and record.result.reason == "cancelled"
        return called_off if is_cancelled else Outcome(record, logs)

    def _pairing(self, order: Order, is_starting: list[bool]) -> requests.Pair:
        config, opening = order.config, order.referee()
        full_ms = opening.clocks and round(1000 * opening.clocks.remaining[0])
        return requests.Pair(
            config.name,
            " ".join([order.id, *map(str, order.out)]),
            [self._event.account_of(p.name) if is_client(p) else p.spec for p in order.players],
            order.opening.position,
            config.control,
            [structs.replace(entry, clock_ms=full_ms) for entry in opening.moves],
            config.allowances(is_starting),
            [Entry("forfeit", forfeit.reason, seat) for seat, forfeit in order.out.items()],
            [player.name[:200] for player in order.players],
        )

    async def _pair(self, pairing: requests.Pair) -> str | None:
        """None if one of its players has just been removed."""
        while True:
            try:
                return (await self._event.client._ask(pairing, replies.State)).match
            except ServerError as refusal:
                removed = (await self._event.announce()).removed  # the server may be a new one
                if set(removed) & set(pairing.seats):
                    return None
                if refusal.code not in ("busy", "unknown_tournament"):
                    raise
            await asyncio.sleep(_SECONDS_BETWEEN_TRIES)

    async def _after_game(self, match: str, record: Record, seat: int, was_new: bool) -> GameLog:
        name = record.players[seat] or ""
        pool = self._pools.get(name)
        while pool and pool.thinking:  # noqa: ASYNC110 (it is being ended, and has more to say)
            await asyncio.sleep(0.01)
        log, reason = self._logs.pop((match, name), GameLog()), forfeits_in(record).get(seat)
        if reason:
            log.fail(ply_of_forfeit(record, seat), cause_in(record, name) or reason)
        is_warm = not reason and not (was_new and forfeits_in(record))  # it may not have moved
        if pool and (reason or sum(p.memory for p in self._pools.values()) > memory_for_the_idle()):
            pool.close()
        elif is_warm:
            self._warm[name] += 1
        return log
