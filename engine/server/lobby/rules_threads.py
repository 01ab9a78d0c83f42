"""Work on a game's rules that could hold up the event loop. Each game has a thread for it."""

import asyncio
import time
from collections import defaultdict
from collections.abc import AsyncIterator, Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from typing import Any, TypeVar

from plyground.engine.knowledge.profile import profile_of
from plyground.engine.matches.records import replay
from plyground.engine.matches.referee import Dice, Referee
from plyground.games import InputError
from plyground.games.game_type import type_of
from plyground.games.interface import AnyGame
from plyground.games.options import split_spec
from plyground.games.puzzle import has_built_in_rules
from plyground.games.users.files import source_of
from plyground.protocol.codec import ServerError
from plyground.protocol.records import Record
from plyground.protocol.requests import MAX_POSITION, MAX_TYPED_POSITION

_T = TypeVar("_T")

_LONGEST_QUICK_TEXT, _MOST_QUICK_MOVES = 1000, 200
_REPLAY_SLICE = 0.01
_GROWTH_IN_PLAY = 1000  # a tour's text gains the cities that have been visited


def _has_slow_rules(game: AnyGame) -> bool:
    return bool(source_of(game) or profile_of(game).listing_seconds) or not has_built_in_rules(game)


def is_large(referee: Referee) -> bool:
    return (
        len(referee.position_text) > _LONGEST_QUICK_TEXT or len(referee.legal) > _MOST_QUICK_MOVES
    )


class RulesThreads:
    def __init__(self) -> None:
        self._awaited: set[asyncio.Future[Any]] = set()
        self._quick_starts: dict[str, tuple[Any, str]] = {}
        """The usual starts of the built-in games whose turns are quick, by spec."""
        self._threads: dict[str, ThreadPoolExecutor] = defaultdict(
            lambda: ThreadPoolExecutor(1, "rules")
        )

    def run(self, spec: str, work: Callable[[], _T]) -> asyncio.Future[_T]:
        thread = self._threads[split_spec(spec)[0]]
        self._awaited.add(done := asyncio.get_running_loop().run_in_executor(thread, work))
        done.add_done_callback(self._awaited.discard)
        return done

    def has_slow_turns(self, spec: str, referee: Referee) -> bool:
        """Whether a turn may take over a millisecond. No other is worth the way to a thread."""
        is_known_as_quick = spec in self._quick_starts
        return is_large(referee) or (not is_known_as_quick and _has_slow_rules(referee.game))

    def close(self) -> None:
        """Nothing is waited for, since a user's rules may never return."""
        for done in self._awaited:
            done.cancel()
        for thread in self._threads.values():
            thread.shutdown(wait=False, cancel_futures=True)

    async def read_position(self, game: AnyGame, text: str | None) -> tuple[Any, str]:
        """With its canonical text. None is the usual start."""
        if text is None and (start := self._quick_starts.get(game.spec)):
            return start
        found = await self.run(game.spec, lambda: _read_position(game, text))
        is_usual = text is None and game.spec == game.name
        if is_usual and not type_of(game).is_puzzle and not _has_slow_rules(game):
            self._quick_starts[game.spec] = found
        return found

    async def at_start(self, header: Record, work: Callable[[], _T]) -> _T:
        """For work on a match's first position, which may have any number of moves."""
        return work() if self.has_quick_start(header) else await self.run(header.game, work)

    def has_quick_start(self, header: Record) -> bool:
        return self._quick_starts.get(header.game, (None, None))[1] == header.position

    async def in_slices(self, spec: str, steps: Iterator[_T]) -> AsyncIterator[list[_T]]:
        """Between slices, the game's other matches get their turns."""
        while items := await self.run(spec, lambda: _next_slice(steps)):
            yield items

    async def replayed(self, record: Record, dice: Dice) -> Referee:
        async for referees in self.in_slices(record.game, replay(record, dice)):
            referee = referees[-1]
        await self.run(record.game, lambda: referee.position_text)  # so that the loop need not
        return referee


def _next_slice(steps: Iterator[_T]) -> list[_T]:
    end, items = time.perf_counter() + _REPLAY_SLICE, []
    for item in steps:
        items.append(item)
        if time.perf_counter() > end:
            break
    return items


def _read_position(game: AnyGame, text: str | None) -> tuple[Any, str]:
    """Whatever is accepted here can be sent back at any later point of its match."""
    is_long = len(text or "") > MAX_TYPED_POSITION
    too_long = ServerError("bad_request", f"a position has at most {MAX_TYPED_POSITION} characters")
    try:
        position = game.start() if text is None else game.parse_position(text)
    except InputError as error:
        raise too_long if is_long else error from None
    written = game.format_position(position)
    if is_long and written != text:
        raise too_long
    if not is_long and (size := len(written.encode())) > MAX_POSITION - _GROWTH_IN_PLAY:
        limit = (
            f"up to {MAX_POSITION - _GROWTH_IN_PLAY} fit; give the game a shorter format_position"
        )
        raise ServerError(
            "limit", f"written out, the position is too long: {size} bytes, and {limit}"
        )
    return position, written
