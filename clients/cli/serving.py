"""The `serve` command."""

import contextlib
import signal
from typing import Annotated

from typer import Option

from plyground.clients.cli import loop


def serve(
    host: Annotated[str, Option(metavar="H", help="The address to listen on.")] = "127.0.0.1",
    port: Annotated[int, Option(min=0, max=65535, metavar="P", help="0 picks a free one.")] = 8765,
    workers: Annotated[
        int | None,
        Option(min=1, max=256, metavar="N", help="Search processes; one a core, up to 8."),
    ] = None,
) -> None:
    """Host games over WebSocket."""
    import asyncio

    from plyground.engine.server.app import running_server
    from plyground.engine.server.settings import Settings

    async def until_stopped() -> None:
        stop = asyncio.Event()
        with contextlib.suppress(NotImplementedError):  # Windows has only Ctrl-C
            asyncio.get_running_loop().add_signal_handler(signal.SIGTERM, stop.set)
        async with running_server(Settings(host, port, workers or Settings().workers)) as url:
            print(f"listening on {url}", flush=True)
            await stop.wait()

    loop.run(until_stopped())
