"""A tournament as its director announces it on a server: entries, status and standings."""

import asyncio
import contextlib
import hashlib
import math
import secrets
import threading
import time
from collections.abc import Callable, Coroutine
from typing import Any, TypeVar

import msgspec
from msgspec import Struct, structs

from plyground.clients.bot.client import Client, connect
from plyground.clients.cli.output import note
from plyground.engine.search.interrupts import result_of
from plyground.engine.server.lobby.accounts import MAX_NAME_LENGTH
from plyground.engine.tournament.config import Config, Player, SignUp
from plyground.engine.tournament.output import table_of
from plyground.engine.tournament.store import GameStore
from plyground.games import InputError
from plyground.games.options import duration
from plyground.protocol import MAX_FRAME_BYTES, replies, requests
from plyground.protocol.codec import ServerError

_T = TypeVar("_T")

_SECONDS_BETWEEN_LOOKS, _SECONDS_BETWEEN_REPORTS = 0.2, 1.0


class _Entries(Struct, frozen=True):
    """Stored as they come, so that a restart of the director loses none."""

    newcomers: list[str] = []
    parallel: dict[str, int] = {}
    removed: list[str] = []


def is_client(player: Player) -> bool:
    return player.kind == "remote" or player.is_program


def alias_for(name: str, tournament: str) -> str:
    """For a hosted bot whose own name is too long, reserved or taken on the server."""
    mark = hashlib.sha256(f"{tournament} {name}".encode()).hexdigest()[:4]
    return f"{mark}-{name}"[:MAX_NAME_LENGTH].strip()


class ServerEvent:
    """The director does not await, so the connection lives on a thread of its own."""

    def __init__(self, config: Config, store: GameStore, url: str, key: str | None) -> None:
        self._config, self._store, self._url, self._key = config, store, url, key
        self._run = store.settled("run", str, lambda: secrets.token_hex(8))
        # The first release stored only the names, once sign-up had closed.
        closed = store.fact("entrants", list[str])
        self._entries = store.fact("entries", _Entries) or _Entries(closed or [])
        self._aliases = store.fact("aliases", dict[str, str]) or {}
        self._status: Any = "open" if closed is None else "running"
        self._standings: list[list[str]] = []
        self._began, self._seen = time.monotonic(), dict[str, float]()
        self._looked = self._reported = -math.inf
        self.online: set[str] = set()
        self.loop, self.exits = asyncio.new_event_loop(), contextlib.AsyncExitStack()
        threading.Thread(target=self.loop.run_forever, daemon=True).start()
        self.client = self.wait(self.connect())

    @property
    def config(self) -> Config:
        """With the players who are in it now."""
        listed, entries = self._config.players, self._entries
        newcomers = (Player("remote", n) for n in entries.newcomers if n not in self._config.names)
        players = [p for p in (*listed, *newcomers) if p.name not in entries.removed]
        return structs.replace(self._config, players=players)

    @staticmethod
    def has_begun_in(store: GameStore) -> bool:
        return store.fact("entrants", list[str]) is not None

    @staticmethod
    def removed_in(store: GameStore) -> list[str]:
        return (store.fact("entries", _Entries) or _Entries()).removed

    def games_at_once(self, name: str) -> int:
        return self._entries.parallel.get(name, 1)

    def has_left(self, name: str) -> bool:
        patience = duration((self._config.sign_up or SignUp()).within)
        away = time.monotonic() - self._seen.get(name, self._began)
        return name not in self.online and away > patience

    def readmit(self, names: list[str]) -> None:
        removed = [name for name in self._entries.removed if name not in names]
        if removed != self._entries.removed:
            self._keep(structs.replace(self._entries, removed=removed))
            self._run = secrets.token_hex(8)  # the server remembers whom this run has removed
            self._store.set_fact("run", self._run)

    def sign_up(self) -> None:
        """Until the places are taken and all are there, the time is up, or the operator says so."""
        sign_up, told = self._config.sign_up, ""
        closing = time.monotonic() + (duration(sign_up.within) if sign_up else math.inf)
        while self._status == "open":
            news = self._hear(self.wait(self.announce()) if not told else self._look())
            absent = [name for name in news.entrants if name not in self.online]
            waiting = f"; waiting for {', '.join(absent)}" if absent else ""
            entered = f"Entered in {self._config.name}: {', '.join(news.entrants) or 'nobody yet'}"
            if told != (told := entered + waiting):
                note(told)
            is_full = len(news.entrants) >= (self._places() or (math.inf if sign_up else 0))
            if news.starts_early or time.monotonic() >= closing or (is_full and not absent):
                break
            time.sleep(_SECONDS_BETWEEN_LOOKS)

    def begin(self) -> Config:
        config, seats = self.config, self._config.rules.players
        if len(config.players) < seats:
            raise InputError(f"the game needs {seats} players, and there are {len(config.players)}")
        self._status = "running"
        self._store.set_fact("entrants", self._entries.newcomers)
        self._hear(self.wait(self.announce()))
        return config

    def keep_up(self, summary: Callable[[], dict[str, Any]]) -> None:
        """Tell the server the standings, and learn who has come or gone."""
        if (now := time.monotonic()) > self._reported + _SECONDS_BETWEEN_REPORTS:
            self._reported, self._standings = now, table_of(summary())
            self._hear(self.wait(self.announce()))
        elif now > self._looked + _SECONDS_BETWEEN_LOOKS:
            self._hear(self._look())

    def finish(self, summary: dict[str, Any]) -> None:
        self._status, self._standings = "finished", table_of(summary)
        self.wait(self.announce())

    def close(self) -> None:
        self.wait(self.exits.aclose())

    def wait(self, work: Coroutine[Any, Any, _T]) -> _T:
        return result_of(asyncio.run_coroutine_threadsafe(work, self.loop))

    async def connect(self, name: str | None = None) -> Client:
        connection = connect(self._url, name=name, operator_key=self._key)
        return await self.exits.enter_async_context(connection)

    def account_of(self, name: str) -> str:
        return self._aliases.get(name, name)

    def host(self, name: str) -> Client:
        """A connection for one of the director's own bots."""
        try:
            return self.wait(self.connect(self.account_of(name)))
        except ServerError as refusal:
            if name in self._aliases or refusal.code not in ("bad_name", "name_taken"):
                raise InputError(f"players: {name} cannot join the server: {refusal}") from None
        self._aliases[name] = alias_for(name, self._config.name)
        self._store.set_fact("aliases", self._aliases)
        note(f"The server cannot give {name} that name, so its account is {self._aliases[name]}")
        return self.host(name)

    async def announce(self) -> replies.Tournament:
        config, entries, standings = self.config, self._entries, self._standings
        while len(msgspec.msgpack.encode(standings)) > MAX_FRAME_BYTES // 2:
            standings = standings[: 3 * len(standings) // 4]
        news = requests.Announce(
            config.name,
            config.rules.spec,
            self._status,
            self._run,
            [self.account_of(player.name) for player in config.players if is_client(player)],
            self._places(),
            standings,
            entries.parallel,
            list(map(self.account_of, entries.removed)),
            config.analysis,
        )
        return await self.client._ask(news, replies.Tournament)

    def _places(self) -> int | None:
        """The director's own bots take none of those that the file offers."""
        players, sign_up = self.config.players, self._config.sign_up
        if not sign_up:
            return sum(map(is_client, players))
        return sign_up.places and sign_up.places + sum(player.is_program for player in players)

    def _look(self) -> replies.Tournament:
        try:
            return self.wait(self.client.tournament(self._config.name))
        except ServerError:  # as after a restart
            return self.wait(self.announce())

    def _hear(self, news: replies.Tournament) -> replies.Tournament:
        if news.online is None:
            raise InputError("that server is too old to hold this tournament; upgrade it")
        owners = {alias: name for name, alias in self._aliases.items()}
        entrants, online, removed = (
            [owners.get(account, account) for account in accounts]
            for accounts in (news.entrants, news.online, news.removed)
        )
        news = structs.replace(news, entrants=entrants, removed=removed)
        self._looked, self.online = time.monotonic(), set(online)
        self._seen |= dict.fromkeys(self.online, self._looked)
        known = [*self._config.names, *self._entries.newcomers]
        newcomers = [name for name in news.entrants if name not in known and self._status == "open"]
        self._keep(_Entries([*self._entries.newcomers, *newcomers], news.parallel, news.removed))
        return news

    def _keep(self, entries: _Entries) -> None:
        if entries != self._entries:
            self._store.set_fact("entries", entries)
            self._entries = entries
