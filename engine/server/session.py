"""Turns one connection's frames into actions, and failures into error messages."""

import asyncio
import logging
from collections.abc import Coroutine, Iterator
from contextlib import contextmanager

from plyground import games, protocol
from plyground.engine.server.accounts import Account, Accounts
from plyground.engine.server.connection import Connection
from plyground.engine.server.hall import Hall
from plyground.engine.server.process import WorkerError
from plyground.protocol import requests
from plyground.protocol.codec import ServerError, decode_request, id_in
from plyground.protocol.replies import Error, Pong, Welcome

_log = logging.getLogger(__name__)

_CODES: dict[type[Exception], str] = {
    games.UnknownGameError: "unknown_game",
    games.OptionError: "bad_option",
    games.PositionError: "bad_position",
    games.UnreadableMoveError: "illegal_move",
    games.IllegalMoveError: "illegal_move",
}


class Session:
    def __init__(self, connection: Connection, accounts: Accounts, hall: Hall) -> None:
        self._connection = connection
        self._accounts = accounts
        self._hall = hall
        self._account: Account | None = None
        self._tasks: set[asyncio.Task[None]] = set()

    def receive(self, frame: str | bytes) -> None:
        if self._account is None:
            self._connection.is_binary = isinstance(frame, bytes)
        try:
            request = decode_request(frame)
        except ServerError as error:
            self._connection.send(Error(error.code, str(error), re=id_in(frame)))
            return
        with self._answering(request):
            if isinstance(request, requests.Hello):
                self._greet(request)
            elif self._account is None:
                raise ServerError("no_hello", "the first message must be a hello")
            else:
                self._act(request, self._account)

    def end(self) -> None:
        for task in self._tasks:
            task.cancel()
        if self._account and self._account.connection is self._connection:
            self._account.connection = None

    def _greet(self, hello: requests.Hello) -> None:
        if self._account:
            raise ServerError("bad_request", "this connection has already said hello")
        account, token = self._accounts.admit(hello.name, hello.token)
        if account.connection:
            account.connection.socket.transport.abort()
        self._account, account.connection = account, self._connection
        account.send(
            Welcome(protocol.VERSION, account.name, token, games.game_names(), re=hello.id)
        )
        for match in account.matches.values():
            match.show((account, None))

    def _act(self, request: requests.Request, account: Account) -> None:
        asker, hall = (account, request.id), self._hall
        match request:
            case requests.Move():
                hall.find(request.match).move(asker, request.ply, request.move)
            case requests.Create():
                self._in_background(request, hall.create(request, account))
            case requests.Join():
                hall.find(request.match).join(asker)
            case requests.Watch():
                hall.find(request.match).watch(asker)
            case requests.Resign():
                hall.find(request.match).resign(asker)
            case requests.Ping():
                account.send(Pong(re=request.id))

    def _in_background(self, request: requests.Request, work: Coroutine[None, None, None]) -> None:
        """A handler that waits stops reading, and would miss both moves and pongs."""

        async def run() -> None:
            with self._answering(request):
                await work

        task = asyncio.create_task(run())
        self._tasks.add(task)
        task.add_done_callback(self._tasks.discard)
        task.add_done_callback(lambda _: work.close())  # in case it never began

    @contextmanager
    def _answering(self, request: requests.Request) -> Iterator[None]:
        try:
            yield
        except ServerError as error:
            code, message = error.code, str(error)
        except games.InputError as error:
            code, message = _CODES.get(type(error), "bad_request"), str(error)
        except WorkerError as error:
            code, message = "internal", str(error)
        except Exception:
            _log.exception("a %s request failed", type(request).__name__)
            code, message = "internal", "the server failed; its log has the details"
        else:
            return
        self._connection.send(Error(code, message, re=request.id))
