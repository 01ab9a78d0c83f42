"""A bot is one function from a state to a move."""

import asyncio
import contextlib
import inspect
import logging
from collections.abc import Awaitable, Callable, Collection, Sequence
from typing import TypeAlias

from plyground.clients.bot.client import Client, connect
from plyground.clients.bot.threads import in_daemon_thread
from plyground.protocol import DEFAULT_URL
from plyground.protocol.codec import ServerError
from plyground.protocol.records import Clock
from plyground.protocol.replies import Offer, State, Tournament

_log = logging.getLogger(__name__)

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
    return checked_move(await move if inspect.isawaitable(move) else move, state)


def checked_move(move: object, state: State) -> str:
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


async def stay_online(
    client: Client,
    bot: Bot,
    *,
    games: Collection[str] | None = None,
    seek: str | None = None,
    clock: Clock | None = None,
    rated: bool = True,
    tournament: str | None = None,
    most: int = 8,
    on_end: Callable[[State], None] | None = None,
) -> None:
    """Play for as long as the server is there: up to `most` matches at once.

    It resumes the client's live matches, accepts challenges to `games` (or to any), and keeps one
    seek open if `seek` names a game. A bot that fails resigns that match, and plays on. With a
    `tournament`, it enters that, and returns when it is over.
    """
    playing: set[str] = set()
    promised: set[str] = set()  # accepted, with their first state still in the queue
    has_room = asyncio.Event()
    entered = tournament and (await client.enter(tournament)).tournament

    async def play_one(match: str) -> None:
        try:
            end = await play(client, match, bot)
        except ConnectionError:
            return
        except Exception:
            _log.exception("the bot failed, and resigns match %s", match)
            with contextlib.suppress(ServerError, ConnectionError):
                await client.resign(match)
        else:
            if on_end:
                on_end(end)
        finally:
            playing.remove(match)
            has_room.set()

    async def keep_seeking(game: str) -> None:
        while True:
            while len(playing) >= most:
                has_room.clear()
                await has_room.wait()
            try:
                await client.paired(await client.seek(game, clock=clock, rated=rated))
            except ConnectionError:  # the main loop learns if it is for good
                await asyncio.sleep(1)

    async def answer(offer: Offer) -> None:
        is_wanted = len(playing | promised) < most and (games is None or offer.game in games)
        with contextlib.suppress(ServerError, ConnectionError):  # it may have lapsed
            answered = await (client.accept if is_wanted else client.decline)(offer.offer)
            promised.update(filter(None, [answered.match]))

    try:
        async with asyncio.TaskGroup() as tasks:
            seeking = tasks.create_task(keep_seeking(seek)) if seek else None
            while news := await client._next_news():
                if isinstance(news, State) and news.you and news.match not in playing:
                    playing.add(news.match)
                    promised.discard(news.match)
                    tasks.create_task(play_one(news.match))
                elif (
                    isinstance(news, Offer)
                    and news.status == "open"
                    and client.name in news.awaiting
                ):
                    await answer(news)
                elif isinstance(news, Tournament) and (news.tournament, news.status) == (
                    entered,
                    "finished",
                ):
                    break
            if seeking:
                seeking.cancel()
    except ExceptionGroup as failures:
        raise failures.exceptions[0] from None
