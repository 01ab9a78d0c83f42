"""Gets a seat as the command line asks, on a private server if none is given."""

import asyncio
import contextlib
from collections.abc import AsyncIterator
from dataclasses import dataclass, field, replace
from pathlib import Path

from msgspec import structs

from plyground.clients.bot.client import PATIENCE, Client, connect, greeted
from plyground.clients.bot.loading import BotFileError, load_bot
from plyground.clients.bot.playing import Bot, play
from plyground.engine.matches.records import states_of
from plyground.games import InputError, UnknownGameError, load_game
from plyground.games.options import squeezed
from plyground.protocol.codec import ServerError
from plyground.protocol.records import Clock, Entry, Record
from plyground.protocol.replies import State
from plyground.protocol.requests import MAX_RESUMED_ENTRIES, Create, Hello


def bot_in(path: Path) -> Bot:
    try:
        return load_bot(path)
    except BotFileError as error:
        raise InputError(str(error)) from None


@dataclass(frozen=True)
class Visit:
    """Where to connect, and as whom."""

    server: str | None = None
    name: str | None = None
    token: str | None = None
    invitation: str | None = None
    seed: int | None = None

    @contextlib.asynccontextmanager
    async def client(self, *, wants_thoughts: bool = False) -> AsyncIterator[Client]:
        if self.server and self.seed is not None:
            raise InputError("--seed is for local games: a server rolls its own dice")
        # A private server keeps no ratings, so a name would only forbid hints.
        name = self.name if self.server else None
        hello = Hello(name, self.server and self.token, self.invitation, thinking=wants_thoughts)
        async with contextlib.AsyncExitStack() as stack:
            if not (url := self.server):
                from plyground.engine.server.app import running_server
                from plyground.engine.server.settings import Settings

                url = (
                    await stack.enter_async_context(running_server(Settings.private(self.seed)))
                ).url
            yield await stack.enter_async_context(
                greeted(url, hello, PATIENCE if self.server else 0)
            )


@dataclass
class Plan:
    """A match to play in."""

    game: str
    opponents: list[str] = field(default_factory=list)
    seat: int | None = 0
    """None to watch."""
    position: str | None = None
    moves: str = ""
    clock: Clock | None = None
    rated: bool = True
    join: str | None = None
    seek: bool = False
    challenge: list[str] = field(default_factory=list)
    log: list[Entry] = field(default_factory=list)
    """What has been played already."""

    def resuming(self, record: Record, entries: int | None = None) -> "Plan":
        """The same match again, from after so many entries of its log."""
        log, position = record.log[:entries], record.position
        if len(log) > MAX_RESUMED_ENTRIES:
            log, position = [], states_of(structs.replace(record, log=log))[-1].position
        return replace(self, position=position, moves="", log=log)

    def check(self, visit: Visit) -> None:
        if self.needs_others and not visit.server:
            raise InputError("playing with others over the network needs --server")
        if not (self.join or self.seek or self.challenge):
            self._arrangement(is_remote=bool(visit.server))

    @property
    def needs_others(self) -> bool:
        return bool(
            self.join or self.seek or self.challenge or "open" in map(squeezed, self.opponents)
        )

    @contextlib.asynccontextmanager
    async def seated(self, client: Client, visit: Visit) -> AsyncIterator[str]:
        """Gives the match's id. Bots that are in it play on for as long as the block lasts."""
        if self.needs_others:
            self.check(visit)
        if self.join or self.seek or self.challenge:
            yield await self._meet(client)
            return
        seats, bots, position = self._arrangement(is_remote=bool(visit.server))
        state = await client._do(
            Create(self.game, seats, position, self.clock, self.rated, self.log), State
        )
        try:
            async with contextlib.AsyncExitStack() as stack, asyncio.TaskGroup() as group:
                tasks = []
                for bot in bots:
                    guest = await stack.enter_async_context(
                        connect(client._link.url, invitation=visit.invitation)
                    )
                    await guest.join(state.match)
                    tasks.append(group.create_task(play(guest, state.match, bot)))
                yield state.match
                for task in tasks:
                    task.cancel()
        except ExceptionGroup as failures:
            raise failures.exceptions[0] from None

    async def _meet(self, client: Client) -> str:
        if self.opponents or self.position or self.moves:
            raise InputError(
                "--join, --seek and --challenge do not go with --vs, --position or --moves"
            )
        if self.join:
            state = await client.watch(self.join)  # it may be a seat to come back to
            return state.match if state.you else (await client.join(self.join)).match
        if self.seek:
            offer = await client.seek(self.game, clock=self.clock, rated=self.rated)
        else:
            offer = await client.challenge(
                self.challenge, self.game, clock=self.clock, rated=self.rated
            )
        try:
            match = await client.paired(offer)
        except asyncio.CancelledError:
            with contextlib.suppress(ServerError, ConnectionError):
                await client.decline(offer.offer)
            raise
        if match:
            return match
        raise InputError("the offer was declined")

    def _arrangement(self, *, is_remote: bool) -> tuple[list[str], list[Bot], str | None]:
        """The seats, the bots that take the first open ones, and the position."""
        position = self.position
        try:
            game = load_game(self.game)
        except UnknownGameError:
            if not is_remote or self.moves:  # a server may have games that are not installed here
                raise
            others = len(self.opponents) or 1
        else:
            others = game.players - (self.seat is not None)
            if position is not None or self.moves:
                start = None if position is None else game.parse_position(position)
                position = game.format_position(game.after(self.moves, start))
        if len(self.opponents) > others:
            raise InputError(f"{self.game} has room for {others} more, not {len(self.opponents)}")
        if (self.seat or 0) > others:
            raise InputError(f"the seats of {self.game} count from 0 to {others}, not {self.seat}")
        seats, bots = [], []
        for opponent in self.opponents + ["engine"] * (others - len(self.opponents)):
            kind, _, path = opponent.partition(":")
            if squeezed(kind) == "bot":
                bots.append(bot_in(Path(path.strip())))
            seats.append({"human": "me", "bot": "open"}.get(squeezed(kind), opponent))
        if self.seat is not None:
            seats.insert(self.seat, "me")
        return seats, bots, position
