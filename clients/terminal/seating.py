"""Gets a seat as the command line asks, on a private server if none is given."""

import asyncio
import contextlib
import itertools
import re
from collections.abc import AsyncIterator, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from msgspec import msgpack, structs

from plyground.clients.bot.client import PATIENCE, Client, connect, greeted
from plyground.clients.bot.playing import play
from plyground.clients.terminal.absent_rules import description
from plyground.clients.terminal.bots import bot_names, program_in, running
from plyground.clients.terminal.opponents import opponents_meant
from plyground.engine.matches.records import states_of
from plyground.engine.players.evaluations import is_evaluation_file
from plyground.engine.players.spec import EngineSpec
from plyground.engine.tournament.config import Player
from plyground.games import InputError, UnknownGameError
from plyground.games.errors import RulesError
from plyground.games.game_type import type_of
from plyground.games.history import positions_before
from plyground.games.interface import CHANCE, AnyGame
from plyground.games.options import split_spec, squeezed
from plyground.games.puzzle import has_built_in_rules
from plyground.games.registry import game_named
from plyground.games.users.files import file_spec, open_game
from plyground.games.users.sources import SourceFile, is_file_name
from plyground.protocol.codec import ServerError
from plyground.protocol.records import Clock, Entry, Record
from plyground.protocol.replies import Description, State
from plyground.protocol.requests import MAX_POSITION, MAX_RESUMED_ENTRIES, STARTUP_MS, Create, Hello


@dataclass(frozen=True)
class Visit:
    """Where to connect, and as whom."""

    server: str | None = None
    name: str | None = None
    token: str | None = None
    invitation: str | None = None
    seed: int | None = None
    evaluations: dict[str, SourceFile | str] = field(default_factory=dict)
    """For the private server: the files that seats have named, by what the wire calls them."""
    pages: Path | None = None
    """For the private server to serve."""

    @contextlib.asynccontextmanager
    async def client(self, *, wants_thoughts: bool = False) -> AsyncIterator[Client]:
        if self.server and self.seed is not None:
            raise InputError("--seed is for local games: a server rolls its own dice")
        # A private server keeps no ratings, so a name would only forbid hints.
        name = self.name if self.server else None
        hello = Hello(name, self.server and self.token, self.invitation, thinking=wants_thoughts)
        async with contextlib.AsyncExitStack() as stack:
            if not (url := self.server):
                url = await stack.enter_async_context(self._private_server())
            yield await stack.enter_async_context(
                greeted(url, hello, PATIENCE if self.server else 0)
            )

    @contextlib.asynccontextmanager
    async def _private_server(self) -> AsyncIterator[str]:
        """If a user's code fails, the block is ended, and that error is raised after it."""
        from plyground.engine.server.app import running_server
        from plyground.engine.server.settings import Settings

        failures, task = list[RulesError](), asyncio.current_task()

        def give_up(error: RulesError) -> None:
            failures.append(error)
            if task and len(failures) == 1:
                task.cancel()

        settings = replace(
            Settings.private(self.seed),
            evaluations=self.evaluations,
            on_rules_error=give_up,
            pages=self.pages,
        )
        try:
            async with running_server(settings) as server:
                yield server.url
        finally:
            if failures:
                raise failures[0]

    def seat_for(self, engine: str, game: AnyGame) -> str:
        """An engine's spec, with a name in place of any file."""
        if not is_evaluation_file(split_spec(engine)[1].get("evaluate", "")):
            if not self.server:  # which may know other evaluations
                EngineSpec.local(engine, game)
            return engine
        if self.server:
            raise InputError("a file can be the evaluation only on your own machine")
        spec = EngineSpec.local(engine, game)
        file = Path(spec.evaluate or "")
        source = SourceFile.read(file) if is_file_name(file.name) else str(file)
        stem = re.sub(r"\W", "-", file.stem)
        names = (f"{stem}-{number}" for number in itertools.count(1))
        name = next(name for name in names if self.evaluations.setdefault(name, source) == source)
        return replace(spec, evaluate=name).spec


def _fits_a_request(log: list[Entry], position: str) -> bool:
    return len(log) <= MAX_RESUMED_ENTRIES and len(msgpack.encode([log, position])) <= MAX_POSITION


def _later_start(record: Record, states: Sequence[State]) -> tuple[list[Entry], str]:
    """A user's game keeps its latest moves, for undo and for its rule of repetition."""
    if not has_built_in_rules(game := game_named(record.game)) and not type_of(game).is_puzzle:
        positions = {state.ply: state.position for state in states or states_of(record)}
        moves = [at for at, entry in enumerate(record.log) if entry.kind == "move"]
        for ply in range(0, len(moves), 10):
            if ply in positions and _fits_a_request(
                log := record.log[moves[ply] :], positions[ply]
            ):
                if all(entry.kind != "forfeit" for entry in record.log[: moves[ply]]):
                    return log, positions[ply]
    return [], states_of(record)[-1].position


def _log_of(game: AnyGame, start: Any, moves: str) -> list[Entry]:
    positions_before(game, start, moves)  # which refuses moves after the end
    return [
        Entry("roll", text) if seat == CHANCE else Entry("move", text, seat)
        for position, move in game.parse_moves(moves, start)
        for seat, text in [(int(game.to_move(position)), str(game.format_move(position, move)))]
    ]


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
    file: str | None = None
    """The game's file, if a local user has named one. `game` may come from a server."""
    engine: dict[str, str] = field(default_factory=dict)
    """Options for each of the engine's seats, from flags such as `--level`."""
    first_position: str | None = None
    """Where the match began, if it has grown too long to be resumed from there."""

    @classmethod
    def for_typed(cls, spec: str) -> "Plan":
        if (file := file_spec(spec)) is None:
            return cls(spec)
        return cls(open_game(spec).spec, file=str(file.path.resolve()))

    def rules(self) -> AnyGame:
        if self.file:
            open_game(self.file)
        return game_named(self.game)

    def is_installed(self) -> bool:
        try:
            self.rules()
        except UnknownGameError:
            return False
        return True

    def preview(self, visit: Visit) -> State | None:
        """How the match will begin, to be shown while the engine gets ready."""
        if self.needs_others or not self.is_installed():
            return None
        (seats, _, position, log), game = self._arrangement(visit), self.rules()
        record = Record(
            match="",
            game=game.spec,
            players=[seat if seat.startswith(("engine", "random")) else "bot" for seat in seats],
            position=game.format_position(game.start()) if position is None else position,
            clock=self.clock,
            rated=False,
            created="",
            log=log,
        )
        you = [at for at, seat in enumerate(seats) if seat == "me"]
        return structs.replace(states_of(record)[-1], you=you, to_move=None, legal=[])

    def resuming(
        self, record: Record, entries: int | None = None, states: Sequence[State] = ()
    ) -> "Plan":
        """The same match again, from after so many entries of its log.

        Any of its `states` that are at hand spare replaying a long match.
        """
        log, position, first = record.log[:entries], record.position, self.first_position
        if not _fits_a_request(log, position):
            log, position = _later_start(structs.replace(record, log=log), states)
            first = first or record.position
        return replace(
            self, game=record.game, position=position, moves="", log=log, first_position=first
        )

    def afresh(self) -> "Plan":
        position = self.first_position or self.position
        return replace(self, position=position, log=[], first_position=None)

    def check(self, visit: Visit) -> None:
        if self.needs_others and not visit.server:
            raise InputError("playing with others over the network needs --server")
        is_the_servers = visit.server and not self.moves and not self.is_installed()
        if not (self.join or self.seek or self.challenge or is_the_servers):
            self._arrangement(visit)

    @property
    def needs_others(self) -> bool:
        return bool(
            self.join or self.seek or self.challenge or "open" in map(squeezed, self.opponents)
        )

    @contextlib.asynccontextmanager
    async def seated(
        self, client: Client, visit: Visit, *, is_program: bool = False
    ) -> AsyncIterator[str]:
        """Gives the match's id. Bots that are in it play on for as long as the block lasts."""
        if self.needs_others:
            self.check(visit)
        if self.join or self.seek or self.challenge:
            yield await self._meet(client)
            return
        described = None if self.is_installed() else await description(client, self.game)
        seats, programs, position, log = self._arrangement(visit, described)
        is_starting = is_program or any(not program.is_python for program in programs)
        terms = position, self.clock, self.rated, log, STARTUP_MS * is_starting
        async with contextlib.AsyncExitStack() as stack:
            game = self.rules() if self.file else None
            bots = [await stack.enter_async_context(running(p, game)) for p in programs]
            state = await client._do(Create(self.game, seats, *terms), State)
            try:
                async with asyncio.TaskGroup() as group:
                    tasks = []
                    for bot, own_name in zip(bots, bot_names(programs), strict=True):
                        # On a real server, a name would be taken for good.
                        name, patience = (None, PATIENCE) if visit.server else (own_name, 0)
                        guest = await stack.enter_async_context(
                            connect(
                                client._link.url,
                                name=name,
                                invitation=visit.invitation,
                                patience=patience,
                            )
                        )
                        await guest.join(state.match)
                        tasks.append(group.create_task(play(guest, state.match, bot)))
                    yield state.match
                    for task in tasks:
                        task.cancel()
            except ExceptionGroup as failures:
                raise failures.exceptions[0] from None

    async def _meet(self, client: Client) -> str:
        if self.opponents or self.engine or self.position or self.moves:
            raise InputError(
                "--join, --seek and --challenge do not go with --vs, --level, --time, --position "
                "or --moves"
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

    def _arrangement(
        self, visit: Visit, described: Description | None = None
    ) -> tuple[list[str], list[Player], str | None, list[Entry]]:
        """The seats, the bots that take the first open ones, the position and the log from it."""
        position, log, game = self.position, self.log, None
        try:
            game = self.rules()
        except UnknownGameError:
            # A server may have games that are not installed here.
            if not visit.server or self.moves:
                raise
            others = len(self.opponents) or 1
            if described:
                others = described.players - (self.seat is not None)
        else:
            others = game.players - (self.seat is not None)
            if position is not None or self.moves:
                start = game.start() if position is None else game.parse_position(position)
                if self.moves and type_of(game).draw_by_repetition:  # their positions count
                    position, log = game.format_position(start), _log_of(game, start, self.moves)
                else:
                    position = game.format_position(game.after(self.moves, start))
        if len(self.opponents) > others:
            raise InputError(f"{self.game} has room for {others} more, not {len(self.opponents)}")
        if (self.seat or 0) > others:
            raise InputError(f"the seats of {self.game} count from 0 to {others}, not {self.seat}")
        seats, bots = [], []
        typed = self.opponents + ["engine"] * (others - len(self.opponents))
        for opponent in opponents_meant(typed, self.engine):
            if program := program_in(opponent):
                bots.append(program)
            elif Player(opponent).kind == "engine" and game:
                opponent = visit.seat_for(opponent, game)
            seats.append("open" if program else "me" if opponent == "human" else opponent)
        if self.seat is not None:
            seats.insert(self.seat, "me")
        return seats, bots, position, log
