"""Keeps a bot on a server, for challenges, seeks or a tournament."""

import asyncio
import contextlib
import logging
from collections.abc import Callable, Collection

from plyground.clients.bot.choosing import Bot
from plyground.clients.bot.client import Client
from plyground.clients.bot.loading import own_traceback
from plyground.clients.bot.playing import play
from plyground.protocol import requests
from plyground.protocol.codec import ServerError
from plyground.protocol.faults import FAULTS, EntrantError, Fault
from plyground.protocol.records import Clock
from plyground.protocol.replies import Offer, State, Tournament

_log = logging.getLogger(__name__)

_USUAL_MATCHES = 8
_SECONDS_BETWEEN_TRIES = 0.5


async def stay_online(
    client: Client,
    bot: Bot,
    *,
    games: Collection[str] | None = None,
    seek: str | None = None,
    clock: Clock | None = None,
    rated: bool = True,
    tournament: str | None = None,
    most: int | None = None,
    on_end: Callable[[State], None] | None = None,
) -> None:
    """Play for as long as the server is there: up to `most` matches at once, or 8.

    It resumes the client's live matches, accepts challenges to `games` (or to any), and keeps one
    seek open if `seek` names a game. A bot that fails resigns that match, and plays on. With a
    `tournament`, it waits for that and enters it, takes no challenges, plays one game at a time
    unless `most` is given, and returns when it is over.
    """
    playing: set[str] = set()
    promised: set[str] = set()  # accepted, with their first state still in the queue
    has_room = asyncio.Event()
    most = most or (1 if tournament else _USUAL_MATCHES)
    entered = tournament and await _enter(client, tournament, most)

    async def play_one(match: str) -> None:
        try:
            end = await play(client, match, bot)
        except ConnectionError:
            return
        except Exception as error:
            await _give_up(client, match, error)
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
            except ServerError as refusal:
                if refusal.code != "in_tournament":
                    raise
                await asyncio.sleep(1)

    async def answer(offer: Offer) -> None:
        is_wanted = len(playing | promised) < most and (games is None or offer.game in games)
        with contextlib.suppress(ServerError, ConnectionError):  # it may have lapsed
            answered = await (client.accept if is_wanted and not entered else client.decline)(
                offer.offer
            )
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
                elif isinstance(news, Tournament) and news.tournament == entered:
                    if client.name.casefold() in map(str.casefold, news.removed):
                        raise ServerError("closed", f"{client.name} was removed from {entered}")
                    if news.status == "finished":
                        break
            if seeking:
                seeking.cancel()
    except ExceptionGroup as failures:
        raise failures.exceptions[0] from None


async def _enter(client: Client, tournament: str, parallel: int) -> str:
    """Returns its name, as the server spells it."""
    is_told = False
    while True:
        try:
            return (await client.enter(tournament, parallel=parallel)).tournament
        except ServerError as refusal:
            if refusal.code != "unknown_tournament":
                raise
        if not is_told:
            others = ", ".join((await client.lobby()).tournaments) or "none"
            _log.warning("Waiting for %s to be announced. The server has: %s", tournament, others)
            is_told = True
        await asyncio.sleep(_SECONDS_BETWEEN_TRIES)


async def _give_up(client: Client, match: str, error: Exception) -> None:
    fault: Fault
    if isinstance(error, EntrantError):
        fault, cause = next((f for f in FAULTS if f == error.reason), "crashed"), str(error)
    elif isinstance(error, ServerError):
        fault, cause = "illegal_move", str(error)
    else:
        fault, cause = "crashed", f"{type(error).__name__}: {error}"
    is_explained = isinstance(error, EntrantError | ServerError)
    details = cause if is_explained else f"the bot fails:\n{own_traceback(error).rstrip()}"
    _log.error("%s resigns match %s: %s", client.name, match, details)
    note = cause.encode(errors="replace").decode()[: requests.MAX_NOTE]
    with contextlib.suppress(ServerError, ConnectionError):  # it may have lost already
        await client._do(requests.Resign(match, fault, note), State)
