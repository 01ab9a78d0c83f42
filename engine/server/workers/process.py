"""The server's end of one search worker."""

import asyncio
import contextlib
import os
import sys
from collections.abc import Callable
from typing import Any

from plyground.engine.server.workers.messages import (
    Command,
    Note,
    Prepare,
    Prepared,
    Report,
    SearchResult,
    Stream,
    packed,
)
from plyground.engine.system.portable import own_session
from plyground.games.errors import RulesError
from plyground.games.notes import note_once


class WorkerError(Exception):
    """A worker died, or could not get a game ready."""


class WorkerRulesError(WorkerError, RulesError):
    """A user's code has failed in a worker."""


class WorkerProcess:
    def __init__(self, process: asyncio.subprocess.Process) -> None:
        self._process = process
        self._preparations: dict[Prepare, asyncio.Future[Prepared]] = {}
        self.on_result: Callable[[SearchResult], None] = lambda _: None
        self.ended = asyncio.create_task(self._listen())

    @classmethod
    async def start(cls) -> "WorkerProcess":
        process = await asyncio.create_subprocess_exec(
            *(sys.executable, "-P", "-m", "plyground.engine.server.workers.worker"),
            stdin=asyncio.subprocess.PIPE,
            stdout=asyncio.subprocess.PIPE,
            env=os.environ | {"OPENBLAS_NUM_THREADS": "1"},  # its idle threads spin
            **own_session(),  # Ctrl-C is for the server, which then ends its workers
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
        if answer.done() and answer.result().is_users_fault:
            raise WorkerRulesError(answer.result().failure)
        if failure := answer.result().failure if answer.done() else "the worker died":
            game = command.setup.game
            raise WorkerError(f"the engine could not be made ready for {game}: {failure}")

    def kill(self) -> None:
        with contextlib.suppress(ProcessLookupError):
            self._process.kill()

    async def aclose(self) -> None:
        self.kill()
        await asyncio.wait([self.ended])

    async def _listen(self) -> None:
        assert self._process.stdout
        reports = Stream(Report)
        while data := await self._process.stdout.read(1 << 16):
            for report in reports.feed(data):
                if isinstance(report, SearchResult):
                    self.on_result(report)
                elif isinstance(report, Note):
                    note_once(report.text)
                else:
                    self._preparations.pop(report.command).set_result(report)
        await self._process.wait()
