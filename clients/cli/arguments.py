"""Arguments that several commands take."""

import contextlib
import functools
import inspect
import os
import sys
from collections.abc import Callable
from typing import TYPE_CHECKING, Annotated, Any

from typer import Argument, Option

if TYPE_CHECKING:
    from plyground.games.interface import AnyGame
    from plyground.protocol.records import Clock

DEFAULT_GAME = "othello"


def _algorithm_meant(name: str | None) -> str | None:
    if name is None:
        return None
    from plyground.engine.players.aliases import usual_name

    return usual_name(name)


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
    Option(
        "--algorithm",
        metavar="NAME",
        callback=_algorithm_meant,
        help="Use this search, not the game's default.",
    ),
]
EngineLevel = Annotated[
    int | None,
    Option(
        "--level",
        min=1,
        max=10,
        metavar="N",
        help="The engine's, from 1 to 10 (full strength, the default).",
    ),
]
EngineTime = Annotated[
    str | None, Option("--time", metavar="T", help="The engine's time for each move, such as 2s.")
]
_PlayerCount = Annotated[
    int | None, Option("--players", min=1, metavar="N", help="The same as GAME:players=N.")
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


def taking_players(command: Callable[..., None]) -> Callable[..., None]:
    """The same command with `--players`, which goes into the game's spec: its `spec` parameter."""

    @functools.wraps(command)
    def run(spec: str | None, player_count: int | None, **others: Any) -> None:
        if player_count is not None:
            spec = _with_players(spec or DEFAULT_GAME, player_count)
        command(spec=spec, **others)

    own, kind = inspect.signature(command), inspect.Parameter.KEYWORD_ONLY
    added = inspect.Parameter("player_count", kind, default=None, annotation=_PlayerCount)
    vars(run)["__signature__"] = own.replace(parameters=[*own.parameters.values(), added])
    return run


def _with_players(spec: str, count: int) -> str:
    from plyground.games import OptionError, UnknownGameError
    from plyground.games.options import options_of, split_spec
    from plyground.games.users.files import file_spec, open_game

    name, options = file_spec(spec) or spec.partition(":")[::2]
    if given := split_spec(f":{options}")[1].get("players"):
        if given != str(count):
            raise OptionError(f"--players {count} contradicts players={given}")
        return spec
    with contextlib.suppress(UnknownGameError):  # a server may have it
        if "players" not in options_of(type(game := open_game(spec))):
            if game.players != count:
                players = "1 player" if game.players == 1 else f"{game.players} players"
                raise OptionError(f"{game.name} is for {players}, not {count}")
            return spec
    return f"{name}:{options}{',' * bool(options)}players={count}"


def engine_options(level: int | None, time: str | None) -> dict[str, str]:
    seconds_in(time)  # so that an error is about the flag, and not a spec that nobody typed
    return {key: str(value) for key, value in (("level", level), ("time", time)) if value}


def set_up(spec: str, position: str | None, moves: str) -> tuple["AnyGame", Any]:
    from plyground.games.users.files import open_game

    game = open_game(spec)
    return game, game.after(moves, None if position is None else game.parse_position(position))


def history_of(game: "AnyGame", position: str | None, moves: str) -> list[Any]:
    """The positions before each of the moves. None may follow a draw by repetition."""
    from plyground.games.history import positions_before

    start = game.start() if position is None else game.parse_position(position)
    return positions_before(game, start, moves)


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
