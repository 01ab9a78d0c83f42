"""Sets a match up from the command line's choices, on a private server if none is given."""

import asyncio
import contextlib
from collections.abc import AsyncIterator
from dataclasses import dataclass
from pathlib import Path

from plyground.clients.bot import Bot, play
from plyground.clients.botfile import load_bot
from plyground.clients.client import Client, connect
from plyground.games import InputError, UnknownGameError, load_game
from plyground.games.options import squeezed
from plyground.protocol.requests import Clock


@contextlib.asynccontextmanager
async def server_at(url: str | None, dice_seed: int | None = None) -> AsyncIterator[str]:
    if url and dice_seed is not None:
        raise InputError("--seed is for local games: a server rolls its own dice")
    if url:
        yield url
        return
    from plyground.engine.server.app import running_server
    from plyground.engine.server.settings import Settings

    async with running_server(Settings.private(1, dice_seed)) as private_url:
        yield private_url


@dataclass
class Plan:
    """A match to create."""

    game: str
    seats: list[str]
    bots: list[Bot]
    """They take the first open seats."""
    position: str | None
    clock: Clock | None

    async def carry_out(self, client: Client, url: str, tasks: asyncio.TaskGroup) -> str:
        """Create the match, seat the bots and return the match's id."""
        state = await client.create(self.game, self.seats, position=self.position, clock=self.clock)
        for bot in self.bots:
            seated = asyncio.Event()
            tasks.create_task(_sit_in(url, state.match, bot, seated))
            await seated.wait()
        return state.match


async def _sit_in(url: str, match: str, bot: Bot, seated: asyncio.Event) -> None:
    async with connect(url) as client:
        await client.join(match)
        seated.set()
        await play(client, match, bot)


def make_plan(
    spec: str,
    opponents: list[str],
    seat: int,
    position: str | None,
    moves: str,
    clock: Clock | None,
    *,
    is_remote: bool,
) -> Plan:
    try:
        game = load_game(spec)
    except UnknownGameError:
        if not is_remote or moves:  # a server may have games that are not installed here
            raise
        others = len(opponents) or 1
    else:
        others = game.players - 1
        if position is not None or moves:
            start = None if position is None else game.parse_position(position)
            position = game.format_position(game.after(moves, start))
    if len(opponents) > others:
        raise InputError(f"{spec} has room for {others} beside you, not {len(opponents)}")
    if seat > others:
        raise InputError(f"the seats of {spec} count from 0 to {others}, not {seat}")
    seats, bots = [], []
    for opponent in opponents + ["engine"] * (others - len(opponents)):
        kind, _, path = opponent.partition(":")
        if squeezed(kind) == "bot":
            bots.append(load_bot(Path(path.strip())))
        seats.append({"human": "me", "bot": "open"}.get(squeezed(kind), opponent))
    seats.insert(seat, "me")
    return Plan(spec, seats, bots, position, clock)
