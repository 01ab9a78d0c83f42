"""Puts the server together, and takes it down again."""

import asyncio
import contextlib
import functools
import logging
import ssl
import sys
from collections.abc import AsyncIterator, Sized
from dataclasses import dataclass
from typing import Any, cast

from websockets import CloseCode
from websockets.asyncio.server import ServerConnection, serve

from plyground.engine.matches.sqlite import StorageError, sole_user
from plyground.engine.server.lobby.accounts import Accounts
from plyground.engine.server.lobby.leaderboards import Leaderboards
from plyground.engine.server.lobby.matches import Matches
from plyground.engine.server.lobby.offers import Offers
from plyground.engine.server.lobby.restrictions import Restrictions
from plyground.engine.server.lobby.tournaments import Tournaments
from plyground.engine.server.network.advice import Adviser
from plyground.engine.server.network.connection import Connection
from plyground.engine.server.network.handlers import RequestHandler
from plyground.engine.server.network.http import HttpEndpoint
from plyground.engine.server.network.session import Session
from plyground.engine.server.settings import Settings
from plyground.engine.server.storage.database import Database
from plyground.engine.server.storage.store import Store
from plyground.engine.server.workers.pool import Pool
from plyground.games import InputError
from plyground.protocol import MAX_FRAME_BYTES

# Its debug lines would show frames, with their tokens; its errors are mostly port scanners.
_SILENT = logging.Logger("websockets", logging.CRITICAL)


@dataclass(frozen=True)
class Running:
    url: str
    maintenance: asyncio.Task[None]
    """Ends only if the server cannot go on, with the reason as its exception."""
    connections: Sized


@contextlib.asynccontextmanager
async def running_server(settings: Settings) -> AsyncIterator[Running]:
    """Serve for as long as the block lasts."""
    tls = _tls(settings)
    async with contextlib.AsyncExitStack() as stack:
        handler = await _start_services(settings, stack)
        http = HttpEndpoint(handler)

        async def attend(socket: ServerConnection) -> None:
            http.connections.add(connection := cast(Connection, socket))
            try:
                await Session(connection, handler).run()
                await connection.wait_closed()
            finally:
                http.connections.remove(connection)

        connection_type: Any = functools.partial(
            Connection, store=handler.store, rate=settings.max_rate
        )
        listening = serve(
            attend,
            settings.host,
            settings.port,
            ssl=tls,
            process_request=http.check,
            create_connection=connection_type,
            compression=None,  # it would triple the memory of a connection
            max_size=MAX_FRAME_BYTES,
            close_timeout=0.3,
            backlog=2048,
            logger=_SILENT,
        )
        try:
            server = await stack.enter_async_context(listening)
        except OSError as error:
            raise InputError(
                f"cannot listen on {settings.host}:{settings.port}: {error.strerror}"
            ) from None
        stack.callback(_hang_up, http, handler)
        maintenance = asyncio.create_task(_maintain(handler))
        stack.callback(maintenance.cancel)
        host = f"[{settings.host}]" if ":" in settings.host else settings.host
        port = next(iter(server.sockets)).getsockname()[1]
        yield Running(f"{'wss' if tls else 'ws'}://{host}:{port}", maintenance, http.connections)


async def _start_services(settings: Settings, stack: contextlib.AsyncExitStack) -> RequestHandler:
    stack.enter_context(sole_user(settings.database, "server"))
    store = Store(stack.enter_context(contextlib.closing(Database(settings.database))))
    stack.push_async_callback(store.close)
    pool = Pool(settings.workers)
    stack.push_async_callback(pool.close)
    accounts = Accounts(store, await store.read(Database.secret), settings)
    leaderboards = Leaderboards(store, await store.read(Database.ratings))
    restrictions = Restrictions()
    matches = Matches(settings, pool, store, accounts, leaderboards, restrictions)
    stack.callback(matches.close)
    await matches.resume()
    return RequestHandler(
        settings,
        store,
        pool,
        accounts,
        leaderboards,
        matches,
        Offers(matches, accounts, settings, restrictions),
        Tournaments(matches, accounts, restrictions),
        restrictions,
        Adviser(settings, pool, matches.rules, restrictions),
    )


async def _maintain(handler: RequestHandler) -> None:
    while not handler.store.writer.done():
        await asyncio.wait(
            [handler.store.writer], timeout=min(1, handler.settings.abandon_seconds / 4)
        )
        handler.matches.sweep()
        handler.tournaments.sweep()
        await handler.accounts.sweep()
        await handler.store.sync()
    handler.store.writer.result()


def _hang_up(http: HttpEndpoint, handler: RequestHandler) -> None:
    """Clocks stop first, so that nobody loses on time to the shutdown."""
    handler.matches.close()
    has_failed = handler.store.writer.done() or isinstance(sys.exception(), StorageError)
    cause = (
        ("storage", "the server cannot store moves", CloseCode.INTERNAL_ERROR)
        if has_failed
        else ("stopping", "the server is stopping", CloseCode.GOING_AWAY)
    )
    for connection in http.connections:
        connection.drop(*cause)


def _tls(settings: Settings) -> ssl.SSLContext | None:
    if not settings.certificate:
        if settings.private_key:
            raise InputError("--key needs --cert")
        return None
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    try:
        context.load_cert_chain(settings.certificate, settings.private_key)
    except OSError as error:
        raise InputError(
            f"cannot load the certificate {settings.certificate} and its key: {error}"
        ) from None
    return context
