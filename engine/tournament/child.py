"""An entrant's own process, which can hold up nothing: not by silence, and not by noise."""

import contextlib
import os
import queue
import signal
import subprocess
import threading
import time
from collections.abc import Callable
from typing import IO, TypeVar

_T = TypeVar("_T")

_MOST_BYTES_A_MOVE = 4 << 20
_LONGEST_LINE = 1 << 16

living: set["Child"] = set()


class EntrantError(Exception):
    """The entrant loses its game, for this reason."""

    def __init__(self, reason: str, detail: str) -> None:
        super().__init__(detail)
        self.reason = reason


class Child:
    def __init__(self, command: list[str], folder: str | None = None) -> None:
        pipe = subprocess.PIPE
        try:
            self._process = subprocess.Popen(
                command, stdin=pipe, stdout=pipe, stderr=pipe, cwd=folder, start_new_session=True
            )
        except OSError as error:
            raise EntrantError("crashed", f"it does not start: {error}") from None
        living.add(self)
        self._heard: queue.SimpleQueue[str | None] = queue.SimpleQueue()
        self._to_say: queue.SimpleQueue[str | None] = queue.SimpleQueue()
        self._bytes, self._last_complaint = 0, ""
        self._complaints = self._in_thread(self._listen, self._process.stderr, False)
        self._in_thread(self._listen, self._process.stdout, True)
        self._in_thread(self._speak, self._process.stdin)

    @property
    def pid(self) -> int:
        return self._process.pid

    def say(self, line: str) -> None:
        self._to_say.put(line)

    def hear(self, pick: Callable[[str], _T | None], seconds: float) -> _T:
        """The first line that `pick` makes something of."""
        deadline = time.monotonic() + seconds
        while True:
            try:
                line = self._heard.get(timeout=max(0, deadline - time.monotonic()))
            except queue.Empty:
                raise EntrantError("timeout", f"no answer in {seconds:.3g} s") from None
            if self._bytes > _MOST_BYTES_A_MOVE:
                raise EntrantError("flooded", f"over {_MOST_BYTES_A_MOVE >> 20} MiB of output")
            if line is None:
                self._complaints.join(0.5)
                raise EntrantError("crashed", self._last_complaint or "it ended")
            if (answer := pick(line)) is not None:
                self._bytes = 0
                return answer

    def kill(self) -> None:
        """With whatever it has started."""
        living.discard(self)
        with contextlib.suppress(OSError):
            os.killpg(self._process.pid, signal.SIGKILL) if hasattr(
                os, "killpg"
            ) else self._process.kill()
        self._process.wait()
        self._to_say.put(None)

    @staticmethod
    def _in_thread(work: Callable[..., None], *arguments: object) -> threading.Thread:
        thread = threading.Thread(target=work, args=arguments, daemon=True)
        thread.start()
        return thread

    def _listen(self, stream: IO[bytes], is_output: bool) -> None:
        with stream:
            while self._bytes <= _MOST_BYTES_A_MOVE and (data := stream.readline(_LONGEST_LINE)):
                self._bytes += len(data) + 64  # an empty line has its cost too
                line = data.decode(errors="replace").strip()
                if is_output:
                    self._heard.put(line)
                elif line:
                    self._last_complaint = line[:200]
        if is_output or self._bytes > _MOST_BYTES_A_MOVE:
            self._heard.put(None)

    def _speak(self, stream: IO[bytes]) -> None:
        with contextlib.suppress(OSError), stream:
            while (line := self._to_say.get()) is not None:
                stream.write(line.encode() + b"\n")
                stream.flush()
