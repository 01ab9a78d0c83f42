"""Commands that take a seat: `play` and `bot`."""

from collections.abc import Awaitable, Callable
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Option

from plyground.clients.cli import loop
from plyground.clients.cli.arguments import (
    AsJson,
    ClockText,
    GameSpec,
    MoveList,
    Name,
    PositionText,
    ServerUrl,
    clock_in,
)
from plyground.clients.cli.output import compiling, print_json

if TYPE_CHECKING:
    from plyground.clients.client import Client
    from plyground.clients.seating import Plan

Opponents = Annotated[
    list[str] | None,
    Option(
        "--vs",
        metavar="PLAYER",
        help="For each other seat: engine, engine:level=3, engine:time=2s, random, human, "
        "bot:FILE.py, or open. The engine fills the rest.",
    ),
]
SeatNumber = Annotated[int, Option("--seat", min=0, metavar="N", help="Your seat; 0 moves first.")]
DiceSeed = Annotated[
    int | None, Option("--seed", metavar="N", help="Fixes the dice of a local game.")
]
MatchId = Annotated[
    str | None, Option("--join", metavar="MATCH", help="Take an open seat in this match.")
]


def play(
    spec: GameSpec = "othello",
    opponents: Opponents = None,
    seat: SeatNumber = 0,
    clock: ClockText = None,
    position: PositionText = None,
    moves: MoveList = "",
    server: ServerUrl = None,
    join: MatchId = None,
    name: Name = None,
    seed: DiceSeed = None,
    plain: Annotated[bool, Option("--plain", help="Play line by line.")] = False,
) -> None:
    """Play a game."""
    from plyground.clients.lineplay import LinePlay
    from plyground.clients.seating import make_plan

    plan = make_plan(
        spec, opponents or [], seat, position, moves, clock_in(clock), is_remote=bool(server)
    )
    loop.run(
        _take_seat(server, name, seed, join or plan, lambda client, id: LinePlay(client, id).run())
    )


def bot(
    file: Annotated[Path, Argument(metavar="FILE.py", help="Defines choose(state).")],
    spec: Annotated[str, Option("--game", metavar="GAME", help="The game to play.")] = "othello",
    opponents: Opponents = None,
    seat: SeatNumber = 0,
    clock: ClockText = None,
    position: PositionText = None,
    moves: MoveList = "",
    server: ServerUrl = None,
    join: MatchId = None,
    name: Name = None,
    seed: DiceSeed = None,
    as_json: AsJson = False,
) -> None:
    """Let a bot play a game."""
    from plyground.clients import text
    from plyground.clients.bot import play
    from plyground.clients.botfile import load_bot
    from plyground.clients.seating import make_plan

    choose = load_bot(file)
    plan = make_plan(
        spec, opponents or [], seat, position, moves, clock_in(clock), is_remote=bool(server)
    )

    async def play_and_report(client: "Client", match: str) -> None:
        if not as_json:
            print(text.harmless(f"{client.name} is in match {match}"), flush=True)
        end = await play(client, match, choose)
        if as_json:
            print_json(
                match=match, game=end.game, you=end.you, position=end.position, result=end.result
            )
        else:
            print(text.harmless(f"{text.board(end)}\n{text.outcome(end)}"))

    loop.run(_take_seat(server, name, seed, join or plan, play_and_report))


async def _take_seat(
    server: str | None,
    name: str | None,
    seed: int | None,
    where: "Plan | str",
    take_part: Callable[["Client", str], Awaitable[None]],
) -> None:
    import asyncio

    from plyground.clients.client import connect
    from plyground.clients.seating import server_at
    from plyground.games import InputError

    if not server and (isinstance(where, str) or where.seats.count("open") > len(where.bots)):
        raise InputError("playing with others over the network needs --server")
    async with server_at(server, seed) as url, connect(url, name=name) as client:
        try:
            async with asyncio.TaskGroup() as bots:
                if isinstance(where, str):
                    match = (await client.join(where)).match
                else:
                    with compiling(where.game):
                        match = await where.carry_out(client, url, bots)
                await take_part(client, match)
                raise _Finished
        except ExceptionGroup as failures:
            if not isinstance(failures.exceptions[0], _Finished):
                raise failures.exceptions[0] from None


class _Finished(Exception):  # noqa: N818
    """Ends the bots that share a match with someone who has left it."""
