"""Commands for operators: `serve` and `admin`."""

import contextlib
import signal
import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, Literal

from typer import Argument, Option

from plyground.clients.cli import loop
from plyground.clients.cli.output import note
from plyground.clients.web import PAGES, page_address
from plyground.protocol import DEFAULT_PORT

if TYPE_CHECKING:
    from plyground.engine.server.settings import Settings


def _setting(flag: str, metavar: str, help: str, **limits: Any) -> Any:
    variable = "PLYGROUND_" + flag.upper().replace("-", "_")
    return Option(f"--{flag}", metavar=metavar, help=help, envvar=variable, **limits)


DatabasePath = Annotated[
    Path | None, _setting("db", "FILE", "Without it, one in your data directory.")
]


def serve(
    host: Annotated[str, _setting("host", "H", "The address to listen on.")] = "127.0.0.1",
    port: Annotated[
        int, _setting("port", "P", "0 picks a free one.", min=0, max=65535)
    ] = DEFAULT_PORT,
    db: DatabasePath = None,
    game: Annotated[
        list[str] | None, Option(metavar="FILE.py", help="Serve this game too. May be repeated.")
    ] = None,
    workers: Annotated[
        int | None,
        _setting("workers", "N", "Search processes; one a core, up to 8.", min=1, max=256),
    ] = None,
    cert: Annotated[
        Path | None, _setting("cert", "FILE", "A certificate chain, for wss://.")
    ] = None,
    key: Annotated[Path | None, _setting("key", "FILE", "Its private key.")] = None,
    invitation: Annotated[
        str | None, _setting("invitation", "KEY", "Newcomers must give this.")
    ] = None,
    operator_key: Annotated[
        str | None, _setting("operator-key", "KEY", "Whoever has it may hold tournaments.")
    ] = None,
    origin: Annotated[
        list[str] | None, _setting("origin", "URL", "A web site that may connect, or *.")
    ] = None,
    abandon_after: Annotated[
        str, _setting("abandon-after", "T", "How long a player may be away.")
    ] = "5m",
    max_lag: Annotated[
        str, _setting("max-lag", "T", "The most lag that a clock allows for.")
    ] = "250ms",
    max_think: Annotated[str, _setting("max-think", "T", "The longest engine move.")] = "60s",
    max_connections: Annotated[int, _setting("max-connections", "N", "At once.", min=1)] = 10_000,
    max_matches: Annotated[
        int, _setting("max-matches", "N", "For one client at once.", min=1)
    ] = 100,
    max_engine_matches: Annotated[
        int | None, _setting("max-engine-matches", "N", "In all; 32 a worker.", min=0)
    ] = None,
    max_rate: Annotated[
        int, _setting("max-rate", "N", "Messages a second from one client.", min=20)
    ] = 500,
    log_level: Annotated[
        Literal["info", "warning", "error"],
        _setting("log-level", "LEVEL", "info, warning or error."),
    ] = "info",
) -> None:
    """Host games, for bots and for browsers."""
    from plyground.engine.server.logs import json_log
    from plyground.engine.server.settings import Settings, default_database
    from plyground.engine.server.tuning import tune_process
    from plyground.games.options import duration, duration_or_zero

    settings = Settings(
        host=host,
        port=port,
        database=db or default_database(),
        workers=workers or Settings().workers,
        certificate=cert,
        private_key=key,
        invitation=invitation,
        operator_key=operator_key,
        origins=tuple(origin or ()),
        pages=PAGES,
        abandon_seconds=duration(abandon_after),
        max_lag_seconds=duration_or_zero(max_lag),
        max_think_seconds=duration(max_think),
        max_connections=max_connections,
        max_matches=max_matches,
        max_engine_matches=max_engine_matches,
        max_rate=max_rate,
    )
    _open_games(game or [])
    tune_process(max_connections)
    with json_log(log_level):
        loop.run(_until_stopped(settings))


def _open_games(files: list[str]) -> None:
    from plyground.games import InputError
    from plyground.games.options import squeezed
    from plyground.games.users.files import file_spec, open_game

    served: dict[str, str] = {}
    for file in files:
        if not (found := file_spec(file)) or found.options:
            raise InputError(f"--game takes FILE.py, and players choose the options; not {file}")
        name = open_game(file).name
        if served.setdefault(squeezed(name), file) != file:
            raise InputError(f"{served[squeezed(name)]} and {file} are both called {name}")
        note(f"Serving {file} as {name}")


async def _until_stopped(settings: "Settings") -> None:
    import asyncio

    from plyground.engine.server.app import running_server
    from plyground.engine.server.tuning import collect_garbage

    serving = asyncio.current_task()
    assert serving
    with contextlib.suppress(NotImplementedError):  # Windows has only Ctrl-C
        asyncio.get_running_loop().add_signal_handler(signal.SIGTERM, serving.cancel, "SIGTERM")
    try:
        async with running_server(settings) as server:
            print(f"listening on {server.url}", flush=True)
            if sys.stderr.isatty():  # elsewhere, that stream is the log's alone
                note(f"In a browser: {page_address(server.url)}")
            await asyncio.gather(server.maintenance, collect_garbage(server.connections))
    except asyncio.CancelledError as cancellation:
        if cancellation.args != ("SIGTERM",):
            raise


def admin(
    action: Annotated[
        Literal["reset-token", "ban", "unban", "backup"],
        Argument(metavar="ACTION", help="reset-token, ban, unban or backup."),
    ],
    name: Annotated[str, Argument(metavar="NAME", help="For a backup, the new file.")],
    db: DatabasePath = None,
) -> None:
    """Reset a name's token, ban it, or back up the database. The server may be running."""
    from plyground.engine.server import admin
    from plyground.engine.server.settings import default_database

    path = db or default_database()
    if action == "reset-token":
        print(admin.reset_token(path, name))
    elif action == "backup":
        admin.backup(path, Path(name))
    else:
        (admin.ban if action == "ban" else admin.unban)(path, name)
