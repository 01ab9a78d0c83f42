"""One connection's life: its hello, its frames in order, and failures as error messages."""

import asyncio
import contextlib
import logging
import time

from websockets import ConnectionClosed

from plyground import games, protocol
from plyground.engine.matches.sqlite import StorageError
from plyground.engine.server.lobby.accounts import Account
from plyground.engine.server.network.connection import Connection
from plyground.engine.server.network.handlers import MAY_TAKE_LONG, RequestHandler
from plyground.engine.server.workers.process import WorkerError
from plyground.games.users.blame import blamed
from plyground.protocol import requests
from plyground.protocol.codec import ServerError, decode_request, id_in
from plyground.protocol.replies import Error, Welcome

_log = logging.getLogger(__name__)

_SECONDS_TO_SAY_HELLO = 60
_MESSAGES_IN_A_ROW = 8

# Towards the rate limit, in messages. A bot that plays as fast as it can is no flood.
_COST_OF_A_MOVE = 0.1
_COSTS = {
    requests.ListLobby: 20,
    requests.ListHistory: 10,
    requests.ListRatings: 10,
    requests.Export: 4,
    requests.Replay: 10,
    requests.Review: 20,
}

_CODES: dict[type[Exception], str] = {
    games.UnknownGameError: "unknown_game",
    games.OptionError: "bad_option",
    games.PositionError: "bad_position",
    games.UnreadableMoveError: "illegal_move",
    games.IllegalMoveError: "illegal_move",
    WorkerError: "internal",
}


class Session:
    def __init__(self, connection: Connection, handler: RequestHandler) -> None:
        self._connection, self._handler = connection, handler
        self._account: Account | None = None
        self._tasks: set[asyncio.Task[None]] = set()

    async def run(self) -> None:
        connection, count = self._connection, 0
        self._patience = asyncio.get_running_loop().call_later(
            _SECONDS_TO_SAY_HELLO, connection.drop, "no_hello", "no hello came in time"
        )
        try:
            with contextlib.suppress(ConnectionClosed):
                while not connection.dropped_for:
                    cost = await self._receive(await connection.recv())
                    if not connection.messages.take(cost):
                        connection.drop(
                            "rate_limited", f"over {connection.messages.rate:g} messages a second"
                        )
                    # Frames that have already arrived are read without a pause, so make one.
                    if (count := count + 1) % _MESSAGES_IN_A_ROW == 0:
                        await asyncio.sleep(0)
        finally:
            self._end()

    def _end(self) -> None:
        self._patience.cancel()
        for task in self._tasks:
            task.cancel()
        if self._connection.dropped_for:
            self._handler.errors[self._connection.dropped_for] += 1
        if self._account and self._account.connection is self._connection:
            self._account.connection, self._account.left_at = None, time.perf_counter()
            self._handler.offers.withdraw_all(self._account)

    async def _receive(self, frame: str | bytes) -> float:
        """Act on a frame, and return its cost."""
        if self._connection.dropped_for:  # replaced while it waited, so it no longer has a say
            return 0
        if self._account is None:
            self._connection.is_binary = isinstance(frame, bytes)
        try:
            request = decode_request(frame)
        except ServerError as error:
            self._refuse(error, id_in(frame))
            return 1
        try:
            if isinstance(request, requests.Hello):
                await self._greet(request)
            elif self._account is None:
                raise ServerError("no_hello", "the first message must be a hello")
            elif isinstance(request, requests.Move):
                return _COST_OF_A_MOVE if await self._handler.move(request, self._account) else 1
            else:
                self._handler.check_limits(request, self._account)
                if isinstance(request, MAY_TAKE_LONG):
                    self._in_background(request, self._account)
                else:
                    await self._handler.serve(request, self._account)
        except Exception as error:
            self._refuse(error, request.id)
        return _COSTS.get(type(request), 1)

    async def _greet(self, hello: requests.Hello) -> None:
        if self._account:
            raise ServerError("bad_request", "this connection has already said hello")
        account, token = await self._handler.accounts.admit(hello)
        self._patience.cancel()
        await self._handler.matches.wait_for_own(account)
        self._connection.wants_thoughts = hello.thinking
        if account.is_operator:  # a tournament of quick games needs more than any player does
            self._connection.messages.rate *= 1000
        if account.connection:  # it may be half open, as after a change of address
            account.connection.drop("replaced", "this name has connected again")
        self._account, account.connection = account, self._connection
        account.send(
            Welcome(protocol.VERSION, account.name, token, games.game_names(), re=hello.id)
        )
        for match in self._handler.matches.live_for(account):
            match.welcome_back(account)
        self._handler.offers.remind(account)
        await self._connection.ping()  # measures the lag before the first keepalive does

    def _in_background(self, request: requests.Request, account: Account) -> None:
        """A handler that waits stops reading, and would miss both moves and pongs."""

        async def run() -> None:
            try:
                await self._handler.serve(request, account)
            except Exception as error:
                self._refuse(error, request.id)

        def finish(task: asyncio.Task[None]) -> None:
            self._tasks.remove(task)
            account.pending -= 1

        account.pending += 1
        self._tasks.add(task := asyncio.create_task(run()))
        task.add_done_callback(finish)

    def _refuse(self, error: Exception, re: requests.RequestId | None) -> None:
        if isinstance(error, ConnectionClosed):
            return
        if isinstance(error, ServerError):
            code, message = error.code, str(error)
        elif explained := blamed(error):
            self._handler.settings.on_rules_error(explained)
            code, message = "internal", "the game's own code failed; the log has the details"
        elif isinstance(error, games.InputError | WorkerError) and not isinstance(
            error, StorageError
        ):
            code, message = _CODES.get(type(error), "bad_request"), str(error)
        else:
            _log.error("a request failed", exc_info=error)
            code, message = "internal", "the server failed; its log has the details"
        self._handler.errors[code] += 1
        self._connection.tell(Error(code, message, re=re))
