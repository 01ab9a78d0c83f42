"""Directs a tournament whose games are played on a server, by the bots that are connected to it."""

import asyncio
import contextlib
import math
import queue
import threading
import time
from collections.abc import Callable, Coroutine
from typing import Any, TypeVar

from msgspec import structs

from plyground.clients.bot.client import Client, connect
from plyground.engine.players.spec import EngineSpec
from plyground.engine.tournament.config import Config, Player
from plyground.engine.tournament.output import table_of
from plyground.engine.tournament.play import Order
from plyground.games import InputError
from plyground.games.options import duration, split_spec
from plyground.protocol import replies, requests
from plyground.protocol.codec import ServerError
from plyground.protocol.records import Record

_T = TypeVar("_T")

_DEFAULT_CONCURRENCY = 8
_SECONDS_BETWEEN_REPORTS = 1.0


class ServerRunner:
    """The director does not await, so the connection lives on a thread of its own."""

    def __init__(self, config: Config, url: str, operator_key: str | None, run: str) -> None:
        if local := [
            player for player in config.players if player.kind not in ("engine", "random", "remote")
        ]:
            raise InputError(
                f"players: a server cannot run {local[0].name}; let it sign up instead"
            )
        for player in config.players:
            if player.kind == "engine":  # which refuses an evaluation's file
                EngineSpec.from_options(split_spec(player.spec)[1], config.rules)
        if config.adjudication:
            raise InputError("adjudication: games on a server are played to their end")
        self._config, self._busy, self._reported = config, 0, -math.inf
        self._done: queue.SimpleQueue[Any] = queue.SimpleQueue()
        self._loop, self._exits = asyncio.new_event_loop(), contextlib.AsyncExitStack()
        threading.Thread(target=self._loop.run_forever, daemon=True).start()
        self._client: Client = self._wait(
            self._exits.enter_async_context(connect(url, operator_key=operator_key))
        )
        listed = [player.name for player in config.players if player.kind == "remote"]
        places = config.sign_up.places if config.sign_up else len(listed)
        self._news = requests.Announce(config.name, config.rules.spec, "open", run, listed, places)

    def sign_up(self, on_entries: Callable[[list[str]], None]) -> list[str]:
        """The names of those who enter in time, besides those in the settings."""
        sign_up, seen = self._config.sign_up, None
        closing = time.monotonic() + (duration(sign_up.within) if sign_up else 0)
        while True:
            if (entrants := self._wait(self._announce()).entrants) != seen:
                on_entries(seen := entrants)
                self._news = structs.replace(self._news, entrants=entrants)  # in case of a restart
            if time.monotonic() >= closing or len(entrants) >= (self._news.places or math.inf):
                return [name for name in entrants if name not in self._config.names]
            time.sleep(0.2)

    def begin(self, newcomers: list[str]) -> Config:
        players = [*self._config.players, *(Player("remote", name) for name in newcomers)]
        if len(players) < (seats := self._config.rules.players):
            raise InputError(f"the game needs {seats} players, and there are {len(players)}")
        entrants = [player.name for player in players if player.kind == "remote"]
        self._news = structs.replace(self._news, status="running", entrants=entrants)
        self._wait(self._announce())
        return structs.replace(self._config, players=players)

    def report(self, summary: Callable[[], dict[str, Any]], *, is_final: bool = False) -> None:
        if is_final or time.monotonic() > self._reported + _SECONDS_BETWEEN_REPORTS:
            self._reported, status = time.monotonic(), "finished" if is_final else "running"
            self._news = structs.replace(self._news, status=status, standings=table_of(summary()))
            self._wait(self._announce())

    def has_room(self) -> bool:
        return self._busy < (self._config.concurrency or _DEFAULT_CONCURRENCY)

    def submit(self, order: Order) -> None:
        self._busy += 1
        asyncio.run_coroutine_threadsafe(self._play(order), self._loop).add_done_callback(
            self._done.put
        )

    def finished(self, seconds: float) -> list[Record]:
        try:
            game = self._done.get(timeout=seconds)
        except queue.Empty:
            return []
        self._busy -= 1
        return [game.result()]

    def close(self) -> None:
        self._wait(self._exits.aclose())

    def _wait(self, work: Coroutine[Any, Any, _T]) -> _T:
        return asyncio.run_coroutine_threadsafe(work, self._loop).result()

    async def _announce(self) -> replies.Tournament:
        return await self._client._ask(self._news, replies.Tournament)

    async def _play(self, order: Order) -> Record:
        game, config = self._config.rules, self._config
        position = game.after(
            ", ".join(order.opening.moves), game.parse_position(order.opening.position)
        )
        seats = [
            player.name if player.kind == "remote" else player.spec for player in order.players
        ]
        pairing = requests.Pair(
            config.name, order.id, seats, game.format_position(position), config.control
        )
        while True:
            try:
                state = await self._client._ask(pairing, replies.State)
                break
            except ServerError as refusal:
                if refusal.code not in ("busy", "unknown_tournament"):  # as after a restart
                    raise
                await asyncio.sleep(1)
                await self._announce()
        async for end in self._client.states(state.match):
            cost = end.cost
        names: list[str | None] = [player.name for player in order.players]
        record = await self._client.record(state.match)
        return structs.replace(record, match=order.id, players=names, cost=cost)
