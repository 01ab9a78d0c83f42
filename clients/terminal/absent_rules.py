"""Asks the server what the rules would tell, for a game that only it has."""

import contextlib

from plyground.clients.bot.client import Client
from plyground.clients.terminal import text
from plyground.protocol.codec import ServerError
from plyground.protocol.replies import Description, State
from plyground.protocol.requests import Describe

_KEPT_DRAWINGS = 256


async def description(client: Client, game: str, position: str | None = None) -> Description | None:
    """None if the server refuses, as one of release 0.1 does."""
    with contextlib.suppress(ServerError):
        return await client._do(Describe(game, position), Description)
    return None


async def fetch_drawing(client: Client, state: State) -> None:
    """So that `text.board` has it."""
    key, drawings = (state.game, state.position), text.servers_drawings
    if text.local_game(state) or key in drawings:
        return
    with contextlib.suppress(ConnectionError):  # the match's own stream tells of that
        if found := await description(client, *key):
            drawings[key] = found.drawing
    if len(drawings) > _KEPT_DRAWINGS:
        del drawings[next(iter(drawings))]
