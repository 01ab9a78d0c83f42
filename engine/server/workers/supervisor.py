"""Keeps a number of search workers alive, and ready for the games in use."""

import asyncio
import contextlib
import logging
from collections import defaultdict
from collections.abc import Callable

from plyground.engine.server.workers.messages import Prepare
from plyground.engine.server.workers.process import WorkerError, WorkerProcess
from plyground.engine.server.workers.readiness import is_cached
from plyground.games.options import split_spec

_log = logging.getLogger(__name__)

_REMEMBERED_GAMES = 64
_RESTART_PAUSE = 1.0


class Supervisor:
    def __init__(self, size: int, on_change: Callable[[], None]) -> None:
        self.size = size
        self.ready: list[WorkerProcess] = []
        self.deaths = 0
        self._on_change = on_change
        self._preparations: dict[Prepare, asyncio.Task[None]] = {}
        self._alive: set[WorkerProcess] = set()
        self._loaded: set[Prepare] = set()
        self._has_worker = asyncio.Event()
        self._compiling: dict[str, asyncio.Lock] = defaultdict(asyncio.Lock)
        self._keepers = [asyncio.create_task(self._keep_one()) for _ in range(size)]

    async def prepare(self, command: Prepare) -> None:
        """Return once every worker can search this game without delay."""
        if command not in self._preparations:
            self._preparations[command] = asyncio.create_task(self._prepare(command))
            if len(self._preparations) > _REMEMBERED_GAMES:
                self._forget(next(iter(self._preparations)))
        try:
            await asyncio.shield(self._preparations[command])
        except WorkerError:
            self._forget(command)
            raise

    async def close(self) -> None:
        tasks = [*self._keepers, *self._preparations.values()]
        for task in tasks:
            task.cancel()
        await asyncio.gather(*tasks, return_exceptions=True)

    def _forget(self, command: Prepare) -> None:
        self._preparations.pop(command, None)
        self._loaded.discard(command)

    async def _prepare(self, command: Prepare) -> None:
        if not is_cached(command):
            # Compiling holds the GIL for seconds, so it gets a process that no match depends on.
            # Games share one. Each puzzle has its own, since its tables can take minutes.
            puzzle = split_spec(command.setup.game)[0] if command.sample else ""
            async with self._compiling[puzzle]:
                if not is_cached(command):
                    async with contextlib.aclosing(await WorkerProcess.start()) as compiler:
                        await compiler.prepare(command)
        await self._has_worker.wait()
        self._loaded.add(command)
        outcomes = await asyncio.gather(
            *(worker.prepare(command) for worker in self._alive), return_exceptions=True
        )
        if outcomes and all(outcomes) and (failure := outcomes[0]):
            raise failure

    async def _keep_one(self) -> None:
        loop = asyncio.get_running_loop()
        while True:
            born = loop.time()
            try:
                await self._run_worker()
            except (WorkerError, OSError) as error:
                _log.error("a search worker did not start: %s", error)
            self.deaths += 1
            await asyncio.sleep(born + _RESTART_PAUSE - loop.time())

    async def _run_worker(self) -> None:
        async with contextlib.aclosing(await WorkerProcess.start()) as worker:
            self._alive.add(worker)
            self._has_worker.set()
            try:
                for command in list(self._loaded):
                    await worker.prepare(command)
                self.ready.append(worker)
                self._on_change()
                await asyncio.wait([worker.ended])
                _log.warning("search worker %d died and is being replaced", worker.pid)
            finally:
                self._alive.discard(worker)
                if not self._alive:
                    self._has_worker.clear()
                if worker in self.ready:
                    self.ready.remove(worker)
            self._on_change()
