"""The flags of `match` and `tournament`."""

import math
import re
from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Exit, Option

from plyground.clients.cli import loop
from plyground.clients.cli.arguments import AsJson, ClockText, GameSpec
from plyground.clients.cli.output import note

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
            help="engine[:...], random, bot:FILE.py, bot:PATTERN, cmd:COMMAND, "
            "nboard:COMMAND or gtp:COMMAND.",
        ),
    ],
    games: Annotated[
        int, Option(min=1, metavar="N", help="In all; for a puzzle or a game for one, each.")
    ] = 10,
    time: Annotated[str | None, Option(metavar="T", help="For each move.")] = None,
    clock: ClockText = None,
    seed: Annotated[int, Option(metavar="S", help="For openings, dice and random choices.")] = 0,
    openings: Annotated[
        str | None,
        Option(
            metavar="N|FILE",
            help="Plies of generated opening, 0 for none; "
            "or a file with moves or a position on each line.",
        ),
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
    from plyground.clients.cli.directing import Venue, direct
    from plyground.engine.tournament.config import Player, checked, config_from, expanded
    from plyground.games.users.files import open_game

    seats = open_game(spec).players
    count = sum(len(expanded(Player(player), Path())) for player in players)
    settings: dict[str, Any] = {
        "game": spec,
        "players": [{"spec": player} for player in players],
        "games": games if seats == 1 else math.ceil(games / max(1, math.comb(count, seats))),
        "total": None if seats == 1 else games,
        "time": time,
        "clock": clock,
        "seed": seed,
        "concurrency": concurrency,
        "openings": _openings_in(openings),
        "sprt": sprt and {"elo0": sprt[0], "elo1": sprt[1]},
    }
    direct(checked(config_from(settings), Path()), out, Venue(scheduler), [], as_json)


def _openings_in(text: str | None) -> dict[str, object]:
    """A file whose name is a number is still a file."""
    is_number = text and re.fullmatch(r"\s*[-+]?[0-9]{1,9}\s*", text) and not Path(text).is_file()
    return {"plies": int(text)} if text and is_number else {"file": text}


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
    check: Annotated[bool, Option("--check", help="Only try each entrant on one move.")] = False,
    replay: Annotated[
        list[str] | None, Option(metavar="NAME", help="Play this entrant's games again.")
    ] = None,
    start: Annotated[
        bool, Option("--start", help="Tell its director to close the sign-up on the server now.")
    ] = False,
    remove: Annotated[
        list[str] | None, Option(metavar="NAME", help="Tell its director to drop this entrant.")
    ] = None,
    as_json: AsJson = False,
) -> None:
    """Run a tournament, or go on with one."""
    from msgspec import structs

    from plyground.clients.cli.directing import Venue, check_entrants, direct
    from plyground.engine.tournament.config import read_config
    from plyground.games import InputError

    config = read_config(file)
    config = structs.replace(config, concurrency=concurrency or config.concurrency)
    if check + bool(replay) + bool(start or remove) > 1:
        raise InputError("give only one of --check, --replay, and --start or --remove")
    if start or remove:
        if not server:
            raise InputError("--start and --remove are for a tournament on a --server")
        loop.run(_tell_director(server, operator_key, config.name, start, remove or []))
    elif check:
        raise Exit(0 if check_entrants(config, scheduler, as_json) else 1)
    else:
        venue = Venue(scheduler, server, operator_key)
        direct(config, out or file.with_suffix(".results"), venue, replay or [], as_json)


async def _tell_director(
    url: str, operator_key: str | None, name: str, start: bool, remove: list[str]
) -> None:
    from plyground.clients.bot.client import connect
    from plyground.clients.cli.server_event import alias_for
    from plyground.protocol import replies, requests

    async with connect(url, operator_key=operator_key) as client:
        entrants = (await client.tournament(name)).entrants
        remove = [alias if (alias := alias_for(own, name)) in entrants else own for own in remove]
        news = await client._ask(
            requests.Direct(name, start, remove), replies.Tournament, may_repeat=False
        )
    note(f"{name} {'starts' if start else 'goes on'} with {', '.join(news.entrants) or 'nobody'}")
