"""A connection to a server, with a method for each request."""

import asyncio
import contextlib
import itertools
from collections import defaultdict
from collections.abc import AsyncIterator, Sequence
from typing import TypeVar
from urllib.parse import urlsplit

from msgspec import structs
from websockets import ConnectionClosed, WebSocketException
from websockets.asyncio import client as websocket

from plyground.protocol import requests
from plyground.protocol.codec import ServerError, decode_reply, encode
from plyground.protocol.replies import Error, Reply, State, Welcome
from plyground.protocol.requests import Clock, RequestId

DEFAULT_URL = "ws://127.0.0.1:8765"

_Answer = TypeVar("_Answer", bound=Reply)


class Client:
    """Made by `connect`. A refusal raises `ServerError`, and a lost server `ConnectionError`."""

    name: str
    token: str
    games: list[str]

    def __init__(self, socket: websocket.ClientConnection) -> None:
        self._socket = socket
        self._ids = itertools.count(1)
        self._answers: dict[RequestId, asyncio.Future[Reply | None]] = {}
        self._states: dict[str, asyncio.Queue[State | None]] = defaultdict(asyncio.Queue)
        self._reader = asyncio.create_task(self._read())

    async def create(
        self,
        game: str,
        seats: Sequence[str],
        *,
        position: str | None = None,
        clock: Clock | None = None,
    ) -> State:
        """Start a match. Each seat is `me`, `open`, `random` or an engine spec."""
        return await self._ask(requests.Create(game, list(seats), position, clock), State)

    async def join(self, match: str) -> State:
        return await self._ask(requests.Join(match), State)

    async def watch(self, match: str) -> State:
        return await self._ask(requests.Watch(match), State)

    async def move(self, state: State, move: str) -> State:
        """Answer `state` with `move`."""
        return await self._ask(requests.Move(state.match, state.ply, move), State)

    async def resign(self, match: str) -> State:
        return await self._ask(requests.Resign(match), State)

    async def states(self, match: str) -> AsyncIterator[State]:
        """Each state of a match that this client created, joined or watches, up to its last."""
        queue = self._states[match]
        while (not queue.empty() or not self._reader.done()) and (state := await queue.get()):
            if state.result:
                self._states.pop(match, None)
            yield state
            if state.result:
                return
        raise ConnectionError("the connection to the server was lost")

    async def _ask(self, request: requests.Request, kind: type[_Answer]) -> _Answer:
        id = next(self._ids)
        answer = self._answers[id] = asyncio.get_running_loop().create_future()
        try:
            await self._socket.send(encode(structs.replace(request, id=id), binary=True))
            reply = await answer
        except ConnectionClosed:
            reply = None
        finally:
            del self._answers[id]
        if isinstance(reply, Error):
            raise ServerError(reply.code, reply.message)
        if not isinstance(reply, kind):
            raise ConnectionError("the connection to the server was lost")
        return reply

    async def _read(self) -> None:
        with contextlib.suppress(ConnectionClosed):
            async for frame in self._socket:
                with contextlib.suppress(ServerError):  # a newer server may know more messages
                    self._deliver(decode_reply(frame))
        for answer in self._answers.values():
            if not answer.done():
                answer.set_result(None)
        for queue in self._states.values():
            queue.put_nowait(None)

    def _deliver(self, reply: Reply) -> None:
        if isinstance(reply, State):
            self._states[reply.match].put_nowait(reply)
        if reply.re in self._answers and not self._answers[reply.re].done():
            self._answers[reply.re].set_result(reply)


@contextlib.asynccontextmanager
async def connect(
    url: str = DEFAULT_URL, *, name: str | None = None, token: str | None = None
) -> AsyncIterator[Client]:
    """Say hello to a server. Without a name, the client is a guest."""
    url = url if "://" in url else f"ws://{url}"
    try:
        is_local = urlsplit(url).hostname in ("127.0.0.1", "localhost", "::1")
        socket = await websocket.connect(url, compression=None, proxy=None if is_local else True)
    except (OSError, WebSocketException, ValueError) as error:
        reason = (
            "nothing is listening there" if isinstance(error, ConnectionRefusedError) else error
        )
        raise ConnectionError(f"cannot connect to {url}: {reason}") from None
    socket.close_timeout = 0.3
    async with socket:
        client = Client(socket)
        welcome = await client._ask(requests.Hello(name, token), Welcome)
        client.name, client.token, client.games = welcome.name, welcome.token, welcome.games
        yield client
