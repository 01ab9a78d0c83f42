"""Puts the server together, and takes it down again."""

import contextlib
from collections.abc import AsyncIterator

from websockets import ConnectionClosed
from websockets.asyncio.server import ServerConnection, serve

from plyground.engine.server.accounts import Accounts
from plyground.engine.server.connection import Connection
from plyground.engine.server.hall import Hall
from plyground.engine.server.pool import Pool
from plyground.engine.server.session import Session
from plyground.engine.server.settings import Settings
from plyground.games import InputError


@contextlib.asynccontextmanager
async def running_server(settings: Settings) -> AsyncIterator[str]:
    """Serve for as long as the block lasts. Gives the address."""
    async with contextlib.AsyncExitStack() as stack:
        pool = Pool(settings.workers)
        stack.push_async_callback(pool.close)
        accounts, hall = Accounts(), Hall(settings, pool)
        stack.callback(hall.close)

        async def attend(socket: ServerConnection) -> None:
            session = Session(Connection(socket, settings.max_outbox_bytes), accounts, hall)
            with contextlib.suppress(ConnectionClosed), contextlib.ExitStack() as ending:
                ending.callback(session.end)
                async for frame in socket:
                    session.receive(frame)

        listening = serve(
            attend,
            settings.host,
            settings.port,
            compression=None,  # it would triple the memory of a connection
            max_size=settings.max_frame_bytes,
            close_timeout=0.3,
        )
        try:
            server = await stack.enter_async_context(listening)
        except OSError as error:
            where = f"{settings.host}:{settings.port}"
            raise InputError(f"cannot listen on {where}: {error.strerror}") from None
        host = f"[{settings.host}]" if ":" in settings.host else settings.host
        yield f"ws://{host}:{next(iter(server.sockets)).getsockname()[1]}"
