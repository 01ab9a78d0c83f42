"""Group commit: writes gather while the last group is being written, off the event loop.

Every outgoing frame waits for the writes made before it. So no client ever hears of anything
that a crash could undo, whichever message carries the news.
"""

import asyncio
import time
from collections import defaultdict
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from typing import Any, TypeVar

from plyground.engine.matches.sqlite import explained
from plyground.engine.server.storage.database import Database, Rows

_T = TypeVar("_T")

_GATHERING_SECONDS = 0.004
_BUSY_GROUP = 3


@dataclass
class _Group:
    rows: Rows = field(default_factory=lambda: defaultdict(list))
    waiting: list[Callable[[], None]] = field(default_factory=list)


class Store:
    def __init__(self, database: Database) -> None:
        self.commit_seconds = 0.0
        """Recently; it rises at once and falls slowly."""
        self.commits = self._synced_commits = 0
        self._database = database
        self._thread = ThreadPoolExecutor(1, "database")
        self._gathering: _Group | None = None
        self._writing: _Group | None = None
        self._has_rows = asyncio.Event()
        self.writer = asyncio.create_task(self._write_groups())
        """Ends only if a write fails. Whatever waited for that write then waits for ever."""

    def put(self, table: str, *row: Any) -> None:
        """Rows put with no `await` between them are committed together."""
        if self._gathering is None:
            self._gathering = _Group()
            self._has_rows.set()
        self._gathering.rows[table].append(row)

    def when_durable(self, action: Callable[[], None]) -> None:
        if group := self._gathering or self._writing:
            group.waiting.append(action)
        else:
            action()

    async def read(self, query: Callable[[Database], _T]) -> _T:
        """It sees all that has been put so far."""
        await self._settled()
        with explained(self._database.path, "read"):
            return await asyncio.get_running_loop().run_in_executor(
                self._thread, query, self._database
            )

    async def sync(self) -> None:
        if self._synced_commits != self.commits:
            self._synced_commits = self.commits
            with explained(self._database.path, "write to"):
                await asyncio.to_thread(self._database.sync)

    async def close(self) -> None:
        if not self.writer.done():
            await self._settled()
        self.writer.cancel()
        self._thread.shutdown()

    async def _settled(self) -> None:
        settled = asyncio.get_running_loop().create_future()
        self.when_durable(lambda: settled.set_result(None))
        if not settled.done():
            await asyncio.wait([settled, self.writer], return_when=asyncio.FIRST_COMPLETED)
        if self.writer.done():
            self.writer.result()

    async def _write_groups(self) -> None:
        loop = asyncio.get_running_loop()
        while await self._has_rows.wait():
            self._has_rows.clear()
            group, self._writing, self._gathering = self._gathering, self._gathering, None
            assert group
            began = time.perf_counter()
            with explained(self._database.path, "write to"):
                await loop.run_in_executor(self._thread, self._database.write, group.rows)
            taken = time.perf_counter() - began
            self.commit_seconds, self.commits = (
                max(taken, 0.9 * self.commit_seconds),
                self.commits + 1,
            )
            self._writing = None
            for action in group.waiting:
                action()
            # A commit costs as much as several moves, so under load it pays to wait for more.
            if len(group.rows.get("entries", ())) >= _BUSY_GROUP:
                await asyncio.sleep(_GATHERING_SECONDS - taken)
