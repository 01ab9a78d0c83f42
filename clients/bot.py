"""A bot is one function from a state to a move."""

import asyncio
import inspect
from collections.abc import Awaitable, Callable, Sequence
from typing import TypeAlias

from plyground.clients.client import DEFAULT_URL, Client, connect
from plyground.clients.threads import in_daemon_thread
from plyground.protocol.codec import ServerError
from plyground.protocol.replies import State

Bot: TypeAlias = Callable[[State], str | Awaitable[str]]

# The match went on while the bot thought, as when its time ran out.
_TOO_LATE = ("match_over", "stale_move", "not_your_turn")


async def play(client: Client, match: str, bot: Bot) -> State:
    """Let `bot` make the client's moves in a match, and return the final state.

    A plain function runs in a thread, so that a slow one does not stall the connection.
    """
    answered = None
    async for state in client.states(match):
        if state.my_turn and (state.ply, state.to_move) != answered:
            answered = state.ply, state.to_move
            try:
                await client.move(state, await _choice(bot, state))
            except ServerError as error:
                if error.code not in _TOO_LATE:
                    raise
    return state


async def _choice(bot: Bot, state: State) -> str:
    is_async = inspect.iscoroutinefunction(bot)
    move = bot(state) if is_async else await in_daemon_thread(lambda: bot(state))
    move = await move if inspect.isawaitable(move) else move
    if not isinstance(move, str):
        raise TypeError(f"a bot returns a move as text, such as {state.legal[0]!r}, not {move!r}")
    return move


def run(
    bot: Bot,
    game: str,
    seats: Sequence[str] = ("me", "engine"),
    *,
    url: str = DEFAULT_URL,
    name: str | None = None,
) -> State:
    """Connect, play one match and return its final state."""

    async def one_match() -> State:
        async with connect(url, name=name) as client:
            return await play(client, (await client.create(game, seats)).match, bot)

    return asyncio.run(one_match())
