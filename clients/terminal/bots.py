"""The bots that a user names on the command line, ready to play."""

import contextlib
import re
import sys
from collections.abc import AsyncIterator, Sequence
from pathlib import Path

from plyground.clients.bot.choosing import Bot
from plyground.clients.bot.client import Client
from plyground.clients.bot.loading import BotFileError, is_from_the_bot, load_bot, own_traceback
from plyground.clients.terminal.refusals import explained
from plyground.clients.terminal.text import harmless
from plyground.engine.tournament.config import Player, located_program
from plyground.engine.tournament.entrants.child import Confinement
from plyground.engine.tournament.entrants.pool import ProgramPool
from plyground.games import InputError
from plyground.games.interface import AnyGame
from plyground.protocol.codec import ServerError
from plyground.protocol.faults import EntrantError
from plyground.protocol.replies import State

_SECONDS_TO_LOAD = 120.0
_LONGEST_STEM = 20


def program_in(spec: str) -> Player | None:
    """For `bot:` or `cmd:`."""
    try:
        return located_program(Player(spec)) if Player(spec).is_program else None
    except ValueError as error:
        raise InputError(str(error)) from None


def bot_names(players: Sequence[Player]) -> list[str]:
    """After their files, and all different."""
    names = []
    for number, player in enumerate(players, 1):
        stem = Path(player.argument).stem if player.kind == "bot" else ""
        words = ["bot", str(number) * (len(players) > 1), re.sub(r"\W+", "-", stem)[:_LONGEST_STEM]]
        names.append(" ".join(filter(None, words)))
    return names


def bot_in(path: Path) -> Bot:
    """In this process, where it can be debugged."""
    try:
        return load_bot(path)
    except BotFileError as error:
        raise InputError(f"{path} does not load: {error}") from None


@contextlib.asynccontextmanager
async def explaining_failures(client: Client, match: str, name: str) -> AsyncIterator[None]:
    """A bot's exception as its own frames, and with the position that it was given."""
    try:
        yield
    except Exception as error:
        if isinstance(error, ServerError) and not is_from_the_bot(error):
            cause = f"{name} cannot play that: {explained(error)}"
        elif isinstance(error, ConnectionError | EntrantError) and not is_from_the_bot(error):
            raise
        else:
            frames = own_traceback(error).replace("Traceback (most recent call last):\n", "")
            cause = f"{name} fails:\n{frames.rstrip()}"
        with contextlib.suppress(ServerError, ConnectionError):
            state = await client.watch(match)
            cause += f"\nIt was to play move {state.ply + 1}, in the position {state.position}"
        raise InputError(cause) from None


@contextlib.asynccontextmanager
async def running(player: Player, game: AnyGame | None) -> AsyncIterator[Bot]:
    """In processes of its own, with its own folder and imports."""

    def show(_: State | None, output: str) -> None:
        print(harmless(output.expandtabs().replace("\r\n", "\n").rstrip()), file=sys.stderr)

    pool = ProgramPool(player, game, Confinement(startup=_SECONDS_TO_LOAD), show)
    with contextlib.closing(pool):
        try:
            await pool.load()
            yield pool.choose
        except EntrantError as error:
            raise InputError(f"{player.spec}: {error}") from None
