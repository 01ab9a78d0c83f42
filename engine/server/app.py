"""Puts the server together, and takes it down again."""

import asyncio
import contextlib
import functools
import logging
import ssl
import sys
from collections.abc import AsyncIterator
from dataclasses import dataclass
from typing import Any, cast

from websockets.asyncio.server import ServerConnection, serve

from plyground.engine.server.accounts import Accounts
from plyground.engine.server.connection import MAX_FRAME_BYTES, Connection
from plyground.engine.server.database import Database
from plyground.engine.server.desk import Desk
from plyground.engine.server.door import Door
from plyground.engine.server.hall import Hall
from plyground.engine.server.ladder import Ladder
from plyground.engine.server.offers import Offers
from plyground.engine.server.pool import Pool
from plyground.engine.server.session import Session
from plyground.engine.server.settings import Settings
from plyground.engine.server.store import Store
from plyground.engine.server.tournaments import Tournaments
from plyground.engine.sqlite import StorageError, sole_user
from plyground.games import InputError

# Its debug lines would show frames, with their tokens; its errors are mostly port scanners.
_SILENT = logging.Logger("websockets", logging.CRITICAL)


@dataclass(frozen=True)
class Running:
    url: str
    caretaker: asyncio.Task[None]
    """Ends only if the server cannot go on, with the reason as its exception."""


@contextlib.asynccontextmanager
async def running_server(settings: Settings) -> AsyncIterator[Running]:
    """Serve for as long as the block lasts."""
    tls = _tls(settings)
    async with contextlib.AsyncExitStack() as stack:
        desk = await _open_desk(settings, stack)
        door = Door(desk)

        async def attend(socket: ServerConnection) -> None:
            door.connections.add(connection := cast(Connection, socket))
            try:
                await Session(connection, desk).run()
                await connection.wait_closed()
            finally:
                door.connections.remove(connection)

        connection_type: Any = functools.partial(
            Connection, store=desk.store, rate=settings.max_rate
        )
        listening = serve(
            attend,
            settings.host,
            settings.port,
            ssl=tls,
            process_request=door.check,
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
        stack.callback(_hang_up, door, desk)
        caretaker = asyncio.create_task(_take_care(desk))
        stack.callback(caretaker.cancel)
        host = f"[{settings.host}]" if ":" in settings.host else settings.host
        port = next(iter(server.sockets)).getsockname()[1]
        yield Running(f"{'wss' if tls else 'ws'}://{host}:{port}", caretaker)


async def _open_desk(settings: Settings, stack: contextlib.AsyncExitStack) -> Desk:
    stack.enter_context(sole_user(settings.database, "server"))
    store = Store(stack.enter_context(contextlib.closing(Database(settings.database))))
    stack.push_async_callback(store.close)
    pool = Pool(settings.workers)
    stack.push_async_callback(pool.close)
    accounts = Accounts(store, await store.read(Database.secret), settings)
    ladder = Ladder(store, await store.read(Database.ratings))
    hall = Hall(settings, pool, store, accounts, ladder)
    stack.callback(hall.close)
    await hall.resume()
    return Desk(
        settings,
        store,
        pool,
        accounts,
        ladder,
        hall,
        Offers(hall, accounts),
        Tournaments(hall, accounts),
    )


async def _take_care(desk: Desk) -> None:
    while not desk.store.writer.done():
        await asyncio.wait([desk.store.writer], timeout=min(1, desk.settings.abandon_seconds / 4))
        desk.hall.sweep()
        await desk.accounts.sweep()
        await desk.store.sync()
    desk.store.writer.result()


def _hang_up(door: Door, desk: Desk) -> None:
    """Clocks stop first, so that nobody loses on time to the shutdown."""
    desk.hall.close()
    has_failed = desk.store.writer.done() or isinstance(sys.exception(), StorageError)
    cause = (
        ("storage", "the server cannot store moves")
        if has_failed
        else ("stopping", "the server is stopping")
    )
    for connection in door.connections:
        connection.drop(*cause, may_return=True)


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
