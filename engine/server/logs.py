"""The server's log: one JSON object a line, so that nobody's text can pose as a line or a code."""

import contextlib
import json
import logging
import os
import queue
import threading
from collections.abc import Iterator

from plyground.engine.matches.records import timestamp

_MOST_UNWRITTEN_LINES = 10_000


class _Handler(logging.Handler):
    """Drops lines rather than make the event loop wait for whoever reads the log."""

    def __init__(self) -> None:
        super().__init__()
        self.lines: queue.SimpleQueue[bytes] = queue.SimpleQueue()

    def emit(self, record: logging.LogRecord) -> None:
        facts = {
            "time": timestamp(),
            "level": record.levelname.lower(),
            "event": record.getMessage(),
        }
        facts |= getattr(record, "facts", {})
        if record.exc_info:
            facts["traceback"] = logging.Formatter().formatException(record.exc_info)
        if self.lines.qsize() < _MOST_UNWRITTEN_LINES:
            self.lines.put(json.dumps(facts).encode() + b"\n")

    def write_out(self) -> None:
        while line := self.lines.get():
            with contextlib.suppress(OSError):
                os.write(2, line)


@contextlib.contextmanager
def json_log(level: str) -> Iterator[None]:
    handler = _Handler()
    logging.basicConfig(level=level.upper(), handlers=[handler], force=True)
    writer = threading.Thread(target=handler.write_out, daemon=True)
    writer.start()
    try:
        yield
    finally:
        handler.lines.put(b"")
        writer.join(0.2)
