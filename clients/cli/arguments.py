"""Arguments that several commands take."""

import os
import sys
from typing import TYPE_CHECKING, Annotated, Any

from typer import Argument, Option

if TYPE_CHECKING:
    from plyground.games.interface import AnyGame
    from plyground.protocol.records import Clock

GameSpec = Annotated[
    str, Argument(metavar="GAME", help="NAME or FILE.py, and perhaps :key=value,key=value.")
]
PositionText = Annotated[
    str | None, Option("--position", metavar="TEXT", help="Start from this position.")
]
MoveList = Annotated[
    str,
    Option("--moves", metavar="TEXT", help='Play these first, as in "f5 d6".', show_default=False),
]
Plain = Annotated[bool, Option("--plain", help="Line by line, even in a terminal.")]
AsJson = Annotated[bool, Option("--json", help="Print one JSON object a line.")]
Time = Annotated[str | None, Option("--time", metavar="T", help="A limit such as 50ms, 2s or 3m.")]
AlgorithmName = Annotated[
    str | None,
    Option("--algorithm", metavar="NAME", help="Use this search, not the game's default."),
]
NoCompile = Annotated[bool, Option("--no-compile", help="Run as plain Python.")]
Threads = Annotated[int, Option(min=1, max=256, metavar="N", help="Threads to search with.")]
ServerUrl = Annotated[
    str | None, Option("--server", metavar="URL", help="Without it, a private server starts.")
]
Name = Annotated[str | None, Option("--name", metavar="NAME", help="Your name on the server.")]
Token = Annotated[
    str | None,
    Option(
        "--token", metavar="TOKEN", envvar="PLYGROUND_TOKEN", help="In place of the remembered one."
    ),
]
Invitation = Annotated[
    str | None,
    Option(
        "--invitation",
        metavar="KEY",
        envvar="PLYGROUND_INVITATION",
        help="If the server needs one.",
    ),
]
ClockText = Annotated[
    str | None,
    Option(
        "--clock", metavar="CLOCK", help="5s for each move, or 3m+2s for the game plus each move."
    ),
]


def set_up(spec: str, position: str | None, moves: str) -> tuple["AnyGame", Any]:
    from plyground.games.users.files import open_game

    game = open_game(spec)
    return game, game.after(moves, None if position is None else game.parse_position(position))


def seconds_in(text: str | None) -> float | None:
    from plyground.games.options import duration

    return None if text is None else duration(text)


def clock_in(text: str | None) -> "Clock | None":
    from plyground.engine.matches.clocks import read_clock

    return None if text is None else read_clock(text)


def is_full_screen(plain: bool) -> bool:
    return (
        not plain
        and sys.stdin.isatty()
        and sys.stdout.isatty()
        and os.environ.get("TERM") != "dumb"
    )
