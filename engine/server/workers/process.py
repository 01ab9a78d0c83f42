"""The server's end of one search worker."""

import asyncio
import contextlib
import os
import sys
from collections.abc import Callable
from typing import Any

from plyground.engine.server.workers.messages import (
    Command,
    Prepare,
    Report,
    SearchResult,
    Stream,
    packed,
)


class WorkerError(Exception):
    """A worker died, or could not get a game ready."""


class WorkerProcess:
    def __init__(self, process: asyncio.subprocess.Process) -> None:
        self._process = process
        self._preparations: dict[Prepare, asyncio.Future[str | None]] = {}
        self.on_result: Callable[[SearchResult], None] = lambda _: None
        self.ended = asyncio.create_task(self._listen())

    @classmethod
    async def start(cls) -> "WorkerProcess":
        process = await asyncio.create_subprocess_exec(
            *(sys.executable, "-P", "-m", "plyground.engine.server.workers.worker"),
            stdin=asyncio.subprocess.PIPE,
            stdout=asyncio.subprocess.PIPE,
            env=os.environ | {"OPENBLAS_NUM_THREADS": "1"},  # its idle threads spin
            start_new_session=True,  # Ctrl-C is for the server, which then ends its workers
        )
        return cls(process)

    @property
    def pid(self) -> int:
        return self._process.pid

    def send(self, command: Command) -> None:
        assert self._process.stdin
        if not self._process.stdin.is_closing():
            self._process.stdin.write(packed(command))

    async def prepare(self, command: Prepare) -> None:
        if command not in self._preparations:
            self._preparations[command] = asyncio.get_running_loop().create_future()
            self.send(command)
        answer = self._preparations[command]
        either: list[asyncio.Future[Any]] = [answer, self.ended]
        await asyncio.wait(either, return_when=asyncio.FIRST_COMPLETED)
        if failure := answer.result() if answer.done() else "the worker died":
            raise WorkerError(f"the engine could not be made ready for {command.game}: {failure}")

    async def aclose(self) -> None:
        with contextlib.suppress(ProcessLookupError):
            self._process.kill()
        await asyncio.wait([self.ended])

    async def _listen(self) -> None:
        assert self._process.stdout
        reports = Stream(Report)
        while data := await self._process.stdout.read(1 << 16):
            for report in reports.feed(data):
                if isinstance(report, SearchResult):
                    self.on_result(report)
                else:
                    self._preparations.pop(report.command).set_result(report.failure)
        await self._process.wait()
