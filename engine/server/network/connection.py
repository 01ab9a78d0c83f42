"""One client's socket, with a bounded outbox and a bounded rate of input."""

import asyncio
import logging
import random
import struct
import time
from dataclasses import dataclass
from typing import Any

from websockets import CloseCode
from websockets.asyncio.server import ServerConnection, broadcast
from websockets.protocol import State

from plyground.engine.server.storage.store import Store
from plyground.protocol import CLOSED_FOR_GOOD
from plyground.protocol.codec import encode
from plyground.protocol.replies import Error, Reply

_log = logging.getLogger(__name__)

_MAX_OUTBOX_BYTES = 1 << 20
_BURST_SECONDS = 4
_BYTES_A_MESSAGE = 1024
_PARSED_AT_ONCE = 512
_PARTS_IN_A_ROW = 4

_latest: dict[bool, tuple[Reply, bytes]] = {}
"""In each encoding. All spectators of a match get the same message, which is encoded once."""


@dataclass(slots=True)
class Bucket:
    """Allows `rate` a second, and saves up for a burst."""

    rate: float
    level: float = 0.0
    filled: float = -1e9

    def take(self, amount: float) -> bool:
        now = time.perf_counter()
        self.level = (
            min(self.level + (now - self.filled) * self.rate, _BURST_SECONDS * self.rate) - amount
        )
        self.filled = now
        return self.level >= 0


class Connection(ServerConnection):
    def __init__(self, *arguments: Any, store: Store, rate: float, **keywords: Any) -> None:
        super().__init__(*arguments, **keywords)
        # Clients that came together, as after a restart, are not all pinged together.
        self.ping_interval = random.uniform(15, 35)
        self.is_binary = self.wants_thoughts = False
        self.dropped_for: str | None = None
        self.messages = Bucket(rate)
        self._bytes = Bucket(rate * _BYTES_A_MESSAGE)
        self._unparsed = bytearray()
        self._store = store

    def tell(self, reply: Reply) -> None:
        """Never waits, so a slow reader holds nobody up."""
        if (latest := _latest.get(self.is_binary)) is None or latest[0] is not reply:
            latest = _latest[self.is_binary] = reply, encode(reply, binary=self.is_binary)
        frame = latest[1]
        self._store.when_durable(lambda: self._write(frame))

    def drop(self, code: str, message: str, close_code: int = CLOSED_FOR_GOOD) -> None:
        """Say why, and hang up without waiting for an answer that may never come."""
        if self.dropped_for or self.transport.is_closing():
            return
        self.dropped_for = code
        _log.info("dropped a connection", extra={"facts": {"reason": code}})
        if self.protocol.state is State.OPEN:
            broadcast(
                [self], encode(Error(code, message), binary=self.is_binary), text=not self.is_binary
            )
            self.protocol.fail(close_code, code)
            self.send_data()
        # Closing a socket with unread input resets it, which would discard the reason. So input is
        # thrown away for a moment first.
        self.transport.resume_reading()
        asyncio.get_running_loop().call_later(0.2, self.transport.abort)

    def data_received(self, data: bytes) -> None:
        """Counts bytes too, since WebSocket pings and fragments never become messages."""
        if self.dropped_for:
            return
        if not self._bytes.take(len(data)):
            self.drop("rate_limited", "too much was sent at once")
        elif self._unparsed:
            self._unparsed += data
        elif len(data) <= _PARSED_AT_ONCE:
            super().data_received(data)
        else:
            self._unparsed += data
            self._parse_some()

    def _parse_some(self) -> None:
        """One read can hold thousands of frames, and everyone else would wait for them."""
        if self.dropped_for or self.transport.is_closing():
            return
        for _ in range(_PARTS_IN_A_ROW):
            if self._unparsed and not self.recv_messages.frames:
                super().data_received(bytes(self._unparsed[:_PARSED_AT_ONCE]))
                del self._unparsed[:_PARSED_AT_ONCE]
        if self._unparsed:
            asyncio.get_running_loop().call_later(0.002, self._parse_some)

    def _write(self, frame: bytes) -> None:
        if self.protocol.state is not State.OPEN or self.transport.is_closing():
            return
        if self.transport.get_write_buffer_size() > _MAX_OUTBOX_BYTES:
            self.drop("too_slow", "messages were not being read", CloseCode.INTERNAL_ERROR)
        else:
            self.transport.write(self._header(len(frame)) + frame)

    def _header(self, size: int) -> bytes:
        """Of a whole, uncompressed frame. The library's general path costs a tenth of a move."""
        kind = 0x82 if self.is_binary else 0x81
        if size < 126:
            return bytes((kind, size))
        return (
            struct.pack("!BBH", kind, 126, size)
            if size < 1 << 16
            else struct.pack("!BBQ", kind, 127, size)
        )
