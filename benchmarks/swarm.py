"""A light WebSocket client, so that thousands of them leave the server a core of its own."""

import asyncio
from collections.abc import Callable
from typing import Any

import msgspec

_HANDSHAKE = (
    b"GET / HTTP/1.1\r\nHost: 127.0.0.1\r\nUpgrade: websocket\r\nConnection: Upgrade\r\n"
    b"Sec-WebSocket-Key: cGx5Z3JvdW5kIHN3YXJtIQ==\r\nSec-WebSocket-Version: 13\r\n\r\n"
)
_BINARY, _PING, _PONG = 0x82, 0x89, 0x8A


def frame(payload: bytes, kind: int = _BINARY) -> bytes:
    """Masked with zeros, which leaves the payload as it is."""
    size = len(payload)
    length = bytes([0x80 | size]) if size < 126 else b"\xfe" + size.to_bytes(2)
    return bytes([kind]) + length + bytes(4) + payload


class Light(asyncio.Protocol):
    def __init__(self) -> None:
        self.on_message: Callable[[Any], None] = lambda _: None
        self.closed = asyncio.get_running_loop().create_future()
        self._answer = asyncio.get_running_loop().create_future()
        self._buffer, self._is_open = b"", False

    @classmethod
    async def open(cls, url: str) -> "Light":
        _, client = await asyncio.get_running_loop().create_connection(
            cls, "127.0.0.1", int(url.rpartition(":")[2])
        )
        client.transport.write(_HANDSHAKE)
        await client._answer
        return client

    def send(self, **message: Any) -> None:
        if not self.transport.is_closing():
            self.transport.write(frame(msgspec.msgpack.encode(message)))

    async def ask(self, **message: Any) -> Any:
        self._answer = asyncio.get_running_loop().create_future()
        self.send(id=0, **message)
        answer = await self._answer
        assert answer["type"] != "error", answer
        return answer

    def connection_made(self, transport: Any) -> None:
        self.transport = transport

    def connection_lost(self, error: Exception | None) -> None:
        self.closed.set_result(None)

    def data_received(self, data: bytes) -> None:
        buffer = self._buffer + data
        if not self._is_open and b"\r\n\r\n" in buffer:
            self._is_open, buffer = True, buffer.partition(b"\r\n\r\n")[2]
            self._answer.set_result(None)
        while self._is_open and len(buffer) >= 2:
            start = {126: 4, 127: 10}.get(buffer[1], 2)
            end = start + (buffer[1] if start == 2 else int.from_bytes(buffer[2:start]))
            if len(buffer) < end:
                break
            kind, payload, buffer = buffer[0], buffer[start:end], buffer[end:]
            if kind == _PING and not self.transport.is_closing():
                self.transport.write(frame(payload, _PONG))
            elif kind == _BINARY:
                message = msgspec.msgpack.decode(payload)
                if message.get("re") == 0:
                    self._answer.set_result(message)
                self.on_message(message)
        self._buffer = buffer
