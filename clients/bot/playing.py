"""Lets a bot play one match."""

import asyncio
import inspect
from collections.abc import Sequence

from plyground.clients.bot.choosing import Bot, checked_move
from plyground.clients.bot.client import Client, connect
from plyground.clients.bot.threads import in_daemon_thread, run_to_end
from plyground.protocol import DEFAULT_URL
from plyground.protocol.codec import ServerError
from plyground.protocol.faults import EntrantError
from plyground.protocol.replies import State

# The match went on while the bot thought, as when its time ran out.
_TOO_LATE = ("match_over", "stale_move", "not_your_turn")


async def play(client: Client, match: str, bot: Bot) -> State:
    """Let `bot` make the client's moves in a match, and return the final state.

    A plain function runs in a thread, so that a slow one does not stall the connection.
    """
    answered, turn = None, None
    try:
        async with asyncio.TaskGroup() as turns:
            async for state in client.states(match):
                if turn and (state.result or (answered and answered[1] in state.out)):
                    turn.cancel()  # it may never return
                if state.my_turn and (state.ply, state.to_move) != answered:
                    answered = state.ply, state.to_move
                    turn = turns.create_task(_take_turn(client, state, bot))
    except ExceptionGroup as failures:
        raise failures.exceptions[0] from None
    return state


async def _take_turn(client: Client, state: State, bot: Bot) -> None:
    try:
        is_async = inspect.iscoroutinefunction(bot)
        move = bot(state) if is_async else await in_daemon_thread(lambda: bot(state))
        move = await move if inspect.isawaitable(move) else move
    except SystemExit as ending:  # it would end the event loop, and every other match
        raise EntrantError("crashed", f"the bot called sys.exit({ending.code!r})") from ending
    try:
        await client.move(state, checked_move(move, state))
    except ServerError as error:
        if error.code not in _TOO_LATE:
            raise


def run(
    bot: Bot,
    game: str,
    seats: Sequence[str] = ("me", "engine"),
    *,
    url: str = DEFAULT_URL,
    name: str | None = None,
) -> State:
    """Connect, play one match and return its final state. It works in a notebook too."""

    async def one_match() -> State:
        async with connect(url, name=name) as client:
            return await play(client, (await client.create(game, seats)).match, bot)

    return run_to_end(one_match)
