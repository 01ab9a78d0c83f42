"""Commands that run contests: `match` and `tournament`."""

import contextlib
import math
import secrets
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from typer import Argument, Option

from plyground.clients.cli.arguments import AsJson, ClockText, GameSpec
from plyground.clients.cli.output import compiling, note, print_json

if TYPE_CHECKING:
    from plyground.engine.tournament.config import Config
    from plyground.engine.tournament.runners import Runner

Concurrency = Annotated[
    int | None, Option(min=1, metavar="N", help="Games at once; by default, as the cores allow.")
]
Scheduler = Annotated[str | None, Option(metavar="ADDRESS", help="Play on this Dask cluster.")]
Out = Annotated[
    Path | None,
    Option("--out", metavar="FOLDER", help="For the games and the report; resumes from there."),
]


def match(
    spec: GameSpec,
    players: Annotated[
        list[str],
        Argument(
            metavar="PLAYER...",
            help="engine[:...], random, bot:FILE.py, nboard:COMMAND or gtp:COMMAND.",
        ),
    ],
    games: Annotated[int, Option(min=1, metavar="N", help="In all; for a puzzle, problems.")] = 10,
    time: Annotated[str | None, Option(metavar="T", help="For each move.")] = None,
    clock: ClockText = None,
    seed: Annotated[int, Option(metavar="S", help="For openings, dice and random choices.")] = 0,
    openings: Annotated[
        str | None, Option(metavar="FILE", help="Moves or a position on each line.")
    ] = None,
    sprt: Annotated[
        tuple[float, float] | None,
        Option(metavar="ELO0 ELO1", help="Stop once one is accepted (normalised)."),
    ] = None,
    concurrency: Concurrency = None,
    scheduler: Scheduler = None,
    out: Out = None,
    as_json: AsJson = False,
) -> None:
    """Play a quick contest."""
    from plyground.engine.tournament.config import checked, config_from
    from plyground.games.users.files import open_game

    seats = open_game(spec).players
    settings: dict[str, Any] = {
        "game": spec,
        "players": [{"spec": player} for player in players],
        "games": games if seats == 1 else math.ceil(games / max(1, math.comb(len(players), seats))),
        "total": None if seats == 1 else games,
        "time": time,
        "clock": clock,
        "seed": seed,
        "concurrency": concurrency,
        "openings": {"file": openings},
        "sprt": sprt and {"elo0": sprt[0], "elo1": sprt[1]},
    }
    _direct(checked(config_from(settings), Path()), out, scheduler, None, None, as_json)


def tournament(
    file: Annotated[Path, Argument(metavar="FILE.toml")],
    concurrency: Concurrency = None,
    scheduler: Scheduler = None,
    server: Annotated[
        str | None, Option(metavar="URL", help="Hold it on a server, for the bots there.")
    ] = None,
    operator_key: Annotated[
        str | None, Option(metavar="KEY", envvar="PLYGROUND_OPERATOR_KEY", help="That server's.")
    ] = None,
    out: Out = None,
    as_json: AsJson = False,
) -> None:
    """Run a tournament, or go on with one."""
    from msgspec import structs

    from plyground.engine.tournament.config import read_config

    config = read_config(file)
    config = structs.replace(config, concurrency=concurrency or config.concurrency)
    _direct(config, out or file.with_suffix(".results"), scheduler, server, operator_key, as_json)


def _direct(
    config: "Config",
    out: Path | None,
    scheduler: str | None,
    server: str | None,
    key: str | None,
    as_json: bool,
) -> None:
    from plyground.clients.cli.scoreboard import Scoreboard
    from plyground.clients.web.report import report_page
    from plyground.engine.tournament.director import Director, default_concurrency
    from plyground.engine.tournament.fingerprint import fingerprint
    from plyground.engine.tournament.output import write_files
    from plyground.engine.tournament.runners import DaskRunner, LocalRunner
    from plyground.engine.tournament.store import open_store
    from plyground.games import InputError

    if server and scheduler:
        raise InputError("give either --server or --scheduler")
    if not server and (config.sign_up or any(player.kind == "remote" for player in config.players)):
        raise InputError("remote players and sign_up need --server")
    with contextlib.ExitStack() as stack:
        store = stack.enter_context(open_store(out, fingerprint(config)))
        runner: Runner
        host = None
        if server:
            from plyground.clients.cli.server_runner import ServerRunner

            run = store.settled("run", str, lambda: secrets.token_hex(8))
            runner = host = stack.enter_context(
                contextlib.closing(ServerRunner(config, server, key, run))
            )

            def sign_up() -> list[str]:
                return host.sign_up(
                    lambda names: note(
                        f"Entered in {config.name}: {', '.join(names) or 'nobody yet'}"
                    )
                )

            config = host.begin(store.settled("entrants", list[str], sign_up))
        else:
            runner = (
                DaskRunner(scheduler, config.concurrency)
                if scheduler
                else LocalRunner(default_concurrency(config))
            )
            stack.callback(runner.close)
        with compiling(config.rules.name):
            director = Director(config, store)
        with Scoreboard(director) as board:

            def on_progress() -> None:
                board.update()
                if host:
                    host.report(director.standings.summary)

            director.run(runner, on_progress)
        if host:
            host.report(director.standings.summary, is_final=True)
    print_json(**director.standings.summary()) if as_json else board.print_final()
    if out:
        write_files(out, director.standings, report_page(director.standings))
        note(f"The report is {out / 'report.html'}")
