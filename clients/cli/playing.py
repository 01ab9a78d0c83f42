"""Commands that take a seat: `play` and `bot`."""

import contextlib
from collections.abc import Awaitable, Callable
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Option

from plyground.clients.cli import loop
from plyground.clients.cli.arguments import (
    DEFAULT_GAME,
    AsJson,
    ClockText,
    EngineLevel,
    EngineTime,
    Invitation,
    MoveList,
    Name,
    Plain,
    PositionText,
    ServerUrl,
    Token,
    clock_in,
    engine_options,
    is_full_screen,
)
from plyground.clients.cli.output import compiling, note, print_json

if TYPE_CHECKING:
    from plyground.clients.bot.choosing import Bot
    from plyground.clients.bot.client import Client
    from plyground.clients.terminal.seating import Plan, Visit
    from plyground.protocol.replies import State

Opponents = Annotated[
    list[str] | None,
    Option(
        "--vs",
        metavar="PLAYER",
        help="For each other seat: engine, engine:level=3, engine:time=2s, random, human, "
        "bot:FILE.py, cmd:COMMAND, or open. The engine fills the rest.",
    ),
]
SeatNumber = Annotated[int, Option("--seat", min=0, metavar="N", help="Your seat; 0 moves first.")]
DiceSeed = Annotated[
    int | None,
    Option("--seed", metavar="N", help="Fixes the dice and random moves of a local game."),
]
MatchId = Annotated[
    str | None, Option("--join", metavar="MATCH", help="Take an open seat, or return to yours.")
]
Seeks = Annotated[bool, Option("--seek", help="Play whoever seeks the same game and clock.")]
Challenged = Annotated[
    list[str] | None,
    Option("--challenge", metavar="NAME", help="Challenge, or accept by challenging back."),
]
Unrated = Annotated[bool, Option("--unrated", help="Leave the ratings alone.")]


def play(
    spec: Annotated[
        str | None, Argument(metavar="[GAME]", help="Without it, a menu or the lobby.")
    ] = None,
    opponents: Opponents = None,
    level: EngineLevel = None,
    time: EngineTime = None,
    seat: SeatNumber = 0,
    clock: ClockText = None,
    position: PositionText = None,
    moves: MoveList = "",
    seed: DiceSeed = None,
    plain: Plain = False,
    web: Annotated[bool, Option("--web", help="In the browser.")] = False,
    server: ServerUrl = None,
    name: Name = None,
    token: Token = None,
    invitation: Invitation = None,
    join: MatchId = None,
    seek: Seeks = False,
    challenge: Challenged = None,
    unrated: Unrated = False,
) -> None:
    """Play a game."""
    from plyground.clients.terminal.lineplay import LinePlay
    from plyground.clients.terminal.seating import Plan, Visit

    plan = replace(
        Plan.for_typed(spec or DEFAULT_GAME),
        opponents=opponents or [],
        engine=engine_options(level, time),
        seat=seat,
        position=position,
        moves=moves,
        clock=clock_in(clock),
        rated=not unrated,
        join=join,
        seek=seek,
        challenge=challenge or [],
    )
    visit = Visit(server, name, token, invitation, seed)
    chosen = None if spec is None and plan == Plan(DEFAULT_GAME) else plan
    if web:
        from plyground.clients.cli.browser import play_in_browser

        loop.run(play_in_browser(visit, chosen, is_plain=plain))
        return
    if is_full_screen(plain):
        from plyground.clients.terminal.app import run_app

        loop.run(run_app(visit, chosen))
        return
    loop.run(
        _take_seat(
            visit,
            plan,
            lambda client, id: LinePlay(client, id, is_arranged=not plan.needs_others).run(),
        )
    )


def bot(
    file: Annotated[
        str,
        Argument(
            metavar="BOT", help="FILE.py that defines choose(state), a folder, or cmd:COMMAND."
        ),
    ],
    spec: Annotated[
        str | None, Option("--game", metavar="GAME", help="Othello, unless you name another.")
    ] = None,
    opponents: Opponents = None,
    level: EngineLevel = None,
    time: EngineTime = None,
    seat: SeatNumber = 0,
    clock: ClockText = None,
    position: PositionText = None,
    moves: MoveList = "",
    seed: DiceSeed = None,
    server: ServerUrl = None,
    name: Name = None,
    token: Token = None,
    invitation: Invitation = None,
    join: MatchId = None,
    seek: Seeks = False,
    challenge: Challenged = None,
    unrated: Unrated = False,
    online: Annotated[
        bool, Option("--online", help="Stay, and take challenges; with --seek, also seek.")
    ] = False,
    tournament: Annotated[
        str | None, Option(metavar="NAME", help="Enter it, and stay online until it ends.")
    ] = None,
    parallel: Annotated[
        int | None,
        Option(
            min=1, max=10_000, metavar="N", help="Matches at once: 8 online, 1 in a tournament."
        ),
    ] = None,
    as_json: AsJson = False,
) -> None:
    """Let a bot play a game, or stay online."""
    from plyground.clients.bot.online import stay_online
    from plyground.clients.bot.playing import play
    from plyground.clients.terminal import text
    from plyground.clients.terminal.bots import bot_in, explaining_failures, program_in, running
    from plyground.clients.terminal.optimum import opening_of
    from plyground.clients.terminal.seating import Plan, Visit
    from plyground.games import InputError

    program = program_in(file) or program_in(f"bot:{file}")
    assert program
    visit = Visit(server, name, token, invitation, seed)
    plan = replace(
        Plan.for_typed(spec or DEFAULT_GAME),
        opponents=opponents or [],
        engine=engine_options(level, time),
        seat=seat,
        position=position,
        moves=moves,
        clock=clock_in(clock),
        rated=not unrated,
        join=join,
        seek=seek,
        challenge=challenge or [],
    )

    online = online or bool(tournament)

    def report(end: "State", start: "State | None" = None) -> None:
        if as_json:
            print_json(
                match=end.match,
                game=end.game,
                you=end.you,
                position=end.position,
                result=end.result,
            )
        else:
            print(
                text.harmless(
                    f"{end.match if online else text.board(end)}\n{text.outcome(end, start)}"
                ),
                flush=True,
            )

    async def play_one(choose: "Bot", client: "Client", match: str) -> None:
        note(f"{client.name} is in match {match}")
        async with explaining_failures(client, match, file):
            end = await play(client, match, choose)
        report(end, await opening_of(client, end) if end.cost is not None else None)

    async def stay(choose: "Bot") -> None:
        async with visit.client() as client:
            note(f"{client.name} is online")
            games, seeking = [plan.rules().spec] if spec else None, plan.game if seek else None
            await stay_online(
                client,
                choose,
                games=games,
                seek=seeking,
                clock=plan.clock,
                rated=plan.rated,
                tournament=tournament,
                most=parallel,
                on_end=report,
            )

    if online and (
        not server or opponents or plan.engine or join or challenge or position or moves
    ):
        raise InputError("--online needs --server, and takes its matches from the lobby")

    async def take_part(choose: "Bot") -> None:
        if online:
            await stay(choose)
        else:
            await _take_seat(
                visit, plan, partial(play_one, choose), is_program=not program.is_python
            )

    async def take_part_as_a_program() -> None:
        async with running(program, plan.rules() if plan.file else None) as choose:
            await take_part(choose)

    # In a tournament it gets a process of its own, as it would in a local one.
    is_plain = program.is_python and Path(program.argument).is_file() and not tournament
    loop.run(take_part(bot_in(Path(program.argument))) if is_plain else take_part_as_a_program())


async def _take_seat(
    visit: "Visit",
    plan: "Plan",
    take_part: Callable[["Client", str], Awaitable[None]],
    *,
    is_program: bool = False,
) -> None:
    async with visit.client() as client, contextlib.AsyncExitStack() as stack:
        if plan.seek or plan.challenge:
            note("Waiting for an opponent...")
        with contextlib.nullcontext() if plan.needs_others else compiling(plan.game):
            match = await stack.enter_async_context(
                plan.seated(client, visit, is_program=is_program)
            )
        await take_part(client, match)
