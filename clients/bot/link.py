"""A connection to a server that heals itself, and pairs answers with requests."""

import asyncio
import contextlib
import itertools
import logging
import random
import time
from collections.abc import Callable
from dataclasses import dataclass
from urllib.parse import urlsplit

from msgspec import structs
from websockets import CloseCode, ConnectionClosed, WebSocketException
from websockets.asyncio import client as websocket

from plyground.clients.bot import tokens
from plyground.clients.bot.game_names import check_game_names
from plyground.protocol import CLOSED_FOR_GOOD, MAX_FRAME_BYTES
from plyground.protocol.codec import ServerError, decode_reply, encode
from plyground.protocol.replies import Error, Reply, Welcome
from plyground.protocol.requests import Hello, Request, RequestId

_log = logging.getLogger(__name__)

_FIRST_PAUSE, _LONGEST_PAUSE = 0.1, 10.0
_STEADY_SECONDS = 10.0
_LARGEST_FRAME = 64 << 20  # a whole record


@dataclass
class _Pending:
    frame: bytes
    may_repeat: bool
    answer: asyncio.Future[Reply]
    was_sent: bool = False


class Link:
    def __init__(self, url: str, hello: Hello, patience: float) -> None:
        self.url = url if "://" in url else f"ws://{url}"
        self.socket: websocket.ClientConnection | None = None
        """None while the connection is down."""
        self.on_message: Callable[[Reply], None] = lambda _: None
        self.on_return: Callable[[], None] = lambda: None
        self._hello, self._patience = hello, patience
        self._ids = itertools.count(1)
        self._pending: dict[RequestId, _Pending] = {}
        self._last_words = "the connection to the server was lost"

    async def open(self) -> Welcome:
        """The first connection, which fails at once if the server is not there."""
        name, is_recalled = self._hello.name, False
        if name and not self._hello.token and (token := tokens.recall(self.url, name)):
            self._hello, is_recalled = structs.replace(self._hello, token=token), True
        try:
            welcome = await self._dial()
        except ServerError as refusal:
            if not is_recalled or refusal.code != "bad_token":
                raise
            self._hello = structs.replace(self._hello, token=None)  # the server may be a new one
            welcome = await self._dial()
        self.keeper = asyncio.create_task(self._keep_connected())
        """Ends with a `ConnectionError` when the server is given up."""
        return welcome

    async def close(self) -> None:
        socket = self.socket
        self.keeper.cancel()
        await asyncio.gather(self.keeper, return_exceptions=True)
        if socket:
            await socket.close()

    async def ask(self, request: Request, *, may_repeat: bool) -> Reply:
        """One that is safe to repeat is sent again if the connection drops before its answer."""
        id = next(self._ids)
        frame = encode(structs.replace(request, id=id), binary=True)
        if len(frame) > MAX_FRAME_BYTES:
            most = f"a server takes {MAX_FRAME_BYTES}"
            raise ServerError("bad_request", f"the request has {len(frame)} bytes, and {most}")
        pending = self._pending[id] = _Pending(
            frame, may_repeat, asyncio.get_running_loop().create_future()
        )
        try:
            if self.keeper.done():
                raise ConnectionError(self._last_words)
            await self._send(pending)
            return await pending.answer
        finally:
            del self._pending[id]

    async def _send(self, pending: _Pending) -> None:
        if self.socket:
            pending.was_sent = True
            with contextlib.suppress(ConnectionClosed):
                await self.socket.send(pending.frame)

    async def _dial(self) -> Welcome:
        try:
            is_local = urlsplit(self.url).hostname in ("127.0.0.1", "localhost", "::1")
            socket = await websocket.connect(
                self.url,
                compression=None,
                proxy=None if is_local else True,
                close_timeout=0.3,
                max_size=_LARGEST_FRAME,
            )
            try:
                await socket.send(encode(self._hello, binary=True))
                reply = decode_reply(await asyncio.wait_for(socket.recv(), 30))
                if not isinstance(reply, Welcome):
                    raise (
                        ServerError(reply.code, reply.message)
                        if isinstance(reply, Error)
                        else ValueError(reply)
                    )
                check_game_names(reply)
            except BaseException:
                socket.transport.abort()
                raise
        except ImportError as error:  # for a SOCKS proxy
            raise ConnectionError(
                f"cannot connect to {self.url} through the proxy that the environment names: "
                f"{error}. Install it, or put the server in NO_PROXY"
            ) from None
        except (OSError, WebSocketException, ValueError) as error:
            reason = (
                "nothing is listening there" if isinstance(error, ConnectionRefusedError) else error
            )
            raise ConnectionError(
                f"cannot connect to {self.url}: {reason or 'no answer'}"
            ) from None
        self.socket, self._hello = socket, structs.replace(self._hello, token=reply.token)
        if (
            (name := self._hello.name)
            and tokens.recall(self.url, name) != reply.token
            and self._patience
        ):
            try:
                tokens.remember(self.url, name, reply.token)
            except OSError as error:
                _log.warning("cannot store the token for %s: %s", name, error)
        return reply

    async def _keep_connected(self) -> None:
        pause = _FIRST_PAUSE
        try:
            while True:
                connected_at = time.monotonic()
                close_code = await self._read()
                self._fail(lambda pending: pending.was_sent and not pending.may_repeat)
                if close_code == CloseCode.MESSAGE_TOO_BIG:  # for a proxy on the way, perhaps
                    self._refuse_largest()
                if close_code == CLOSED_FOR_GOOD:
                    return
                # A server that accepts and then closes must not be hammered either.
                pause = _FIRST_PAUSE if time.monotonic() - connected_at > _STEADY_SECONDS else pause
                give_up = time.monotonic() + self._patience
                while self.socket is None:
                    if time.monotonic() >= give_up:
                        return
                    await asyncio.sleep(random.uniform(pause / 2, pause))
                    pause = min(2 * pause, _LONGEST_PAUSE)
                    with contextlib.suppress(ConnectionError):
                        await self._dial()
                self._last_words = "the connection to the server was lost"
                for pending in list(self._pending.values()):
                    if not pending.answer.done():
                        await self._send(pending)
                self.on_return()
        except ServerError as refusal:
            self._last_words = str(refusal)
        finally:
            self._fail(lambda _: True)

    async def _read(self) -> int | None:
        socket = self.socket
        assert socket
        with contextlib.suppress(ConnectionClosed):
            async for frame in socket:
                try:
                    reply = decode_reply(frame)
                except ServerError:  # a newer server may know more messages
                    continue
                check_game_names(reply)
                self._deliver(reply)
        self.socket = None
        return socket.close_code

    def _deliver(self, reply: Reply) -> None:
        self.on_message(reply)
        pending = self._pending.get(reply.re) if reply.re is not None else None
        if pending is None or pending.answer.done():
            if isinstance(reply, Error):
                self._last_words = f"the server hung up: {reply.message}"
        elif isinstance(reply, Error):
            pending.answer.set_exception(ServerError(reply.code, reply.message))
        else:
            pending.answer.set_result(reply)

    def _fail(self, is_lost: Callable[[_Pending], bool]) -> None:
        for pending in self._pending.values():
            if is_lost(pending) and not pending.answer.done():
                pending.answer.set_exception(ConnectionError(self._last_words))

    def _refuse_largest(self) -> None:
        sent = [p for p in self._pending.values() if p.was_sent and not p.answer.done()]
        if largest := max(sent, key=lambda pending: len(pending.frame), default=None):
            largest.answer.set_exception(ServerError("bad_request", "the request is too large"))

    def loss(self) -> ConnectionError:
        return ConnectionError(self._last_words)
