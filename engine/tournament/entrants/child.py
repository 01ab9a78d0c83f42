"""An entrant's own process, which can hold up nothing: not by silence, noise or greed."""

import contextlib
import os
import queue
import signal
import subprocess
import tempfile
import threading
import time
from collections.abc import Callable
from typing import IO, NamedTuple, TypeVar

from plyground.engine.tournament.entrants.family import Family
from plyground.protocol.faults import EntrantError
from plyground.protocol.requests import STARTUP_MS

_T = TypeVar("_T")

_MOST_BYTES_A_MOVE = 4 << 20
_LONGEST_LINE = 1 << 16


class Confinement(NamedTuple):
    startup: float = STARTUP_MS / 1000
    memory: int | None = None
    ponder: bool = True
    wrap: tuple[str, ...] = ()


class Child:
    def __init__(self, command: list[str], folder: str | None, confinement: Confinement) -> None:
        self._confinement = confinement
        self._heard: queue.SimpleQueue[str | None] = queue.SimpleQueue()
        self._to_say: queue.SimpleQueue[str | None] = queue.SimpleQueue()
        self._excess: EntrantError | None = None
        self._bytes, self._output = 0, list[str]()
        self._guard = threading.RLock()
        # Unlike a pipe, a file holds all that was written before a move once that move is heard.
        self._errors = tempfile.TemporaryFile("a+b", buffering=0)  # noqa: SIM115
        wrap = (word.replace("{folder}", folder or os.getcwd()) for word in confinement.wrap)
        pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": self._errors}
        try:
            with self._guard:
                self._family = Family([*wrap, *command], self._check_limits, cwd=folder, **pipes)
        except OSError as error:
            self._errors.close()
            cause = f"{error.strerror}: {error.filename}"
            raise EntrantError("crashed", f"it does not start ({cause})") from None
        head = self._family.head
        for work, pipe in ((self._listen, head.stdout), (self._speak, head.stdin)):
            threading.Thread(target=work, args=[pipe], daemon=True).start()

    @property
    def pid(self) -> int:
        return self._family.head.pid

    @property
    def memory(self) -> int:
        return self._family.memory()

    def say(self, line: str) -> None:
        self._family.resume()
        self._to_say.put(line)

    def hear(self, pick: Callable[[str], _T | None], seconds: float | None) -> _T:
        """The first line that `pick` makes something of."""
        began = time.perf_counter()
        while True:
            left = None if seconds is None else max(0, began + seconds - time.perf_counter())
            try:
                line = self._heard.get(timeout=left)
            except queue.Empty:
                raise EntrantError("timeout", f"no answer in {seconds:.3g} s") from None
            if self._excess or line is None:
                raise self._excess or EntrantError("crashed", self._last_words())
            if (answer := pick(line)) is not None:
                return answer
            self._output.append(line + "\n")

    def end_turn(self) -> None:
        """Until it is next spoken to, it gets no CPU unless it may ponder."""
        if not self._confinement.ponder:
            self._family.pause()
        self._check_limits()
        if self._excess:
            raise self._excess
        self._bytes = 0
        self._collect_errors()

    def take_output(self) -> str:
        """All that it has written since the last call, but for its answers."""
        self._collect_errors()
        output, self._output = self._output, []
        return "".join(output)

    def kill(self) -> None:
        """With whatever it has started."""
        with self._guard:
            self._family.kill()
            self._collect_errors()
            self._errors.close()
        self._to_say.put(None)
        self._heard.put(None)

    def _errors_size(self) -> int:
        return 0 if self._errors.closed else os.fstat(self._errors.fileno()).st_size

    def _collect_errors(self) -> None:
        with self._guard:
            if self._errors_size():
                self._errors.seek(0)
                self._output.append(self._errors.read(_MOST_BYTES_A_MOVE).decode(errors="replace"))
                self._errors.seek(0)
                self._errors.truncate()

    def _check_limits(self) -> None:
        with self._guard:
            memory = self._confinement.memory
            if self._errors.closed:
                return
            if self._bytes + self._errors_size() > _MOST_BYTES_A_MOVE:
                excess = "flooded", f"over {_MOST_BYTES_A_MOVE >> 20} MiB of output"
            elif memory and self._family.exceeds(memory):
                excess = "out_of_memory", f"over {memory >> 20} MiB of memory"
            else:
                return
            self._excess = EntrantError(*excess)
            self.kill()

    def _last_words(self) -> str:
        status = None
        with contextlib.suppress(subprocess.TimeoutExpired):
            status = self._family.head.wait(0.5)
        self._collect_errors()
        if status is not None and status < 0:
            return f"it was ended by a signal: {signal.strsignal(-status)}"
        lines = "".join(self._output[-1:]).strip().splitlines()
        return lines[-1].strip()[:200] if lines and status else f"it ended, with status {status}"

    def _listen(self, stream: IO[bytes] | None) -> None:
        assert stream
        with stream:
            while self._bytes <= _MOST_BYTES_A_MOVE and (data := stream.readline(_LONGEST_LINE)):
                self._bytes += len(data) + 64  # an empty line has its cost too
                self._heard.put(data.decode(errors="replace").strip())
        self._check_limits()
        self._heard.put(None)

    def _speak(self, stream: IO[bytes] | None) -> None:
        assert stream
        with contextlib.suppress(OSError), stream:
            while (line := self._to_say.get()) is not None:
                stream.write(line.encode() + b"\n")
                stream.flush()
