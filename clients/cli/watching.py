"""The `watch` command."""

import contextlib
from dataclasses import replace
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Option

from plyground.clients.cli import loop
from plyground.clients.cli.arguments import (
    EngineLevel,
    EngineTime,
    Invitation,
    Plain,
    PositionText,
    ServerUrl,
    engine_options,
    is_full_screen,
)
from plyground.clients.cli.output import compiling

if TYPE_CHECKING:
    from plyground.clients.bot.client import Client
    from plyground.clients.terminal.seating import Plan, Visit


def watch(
    spec: Annotated[
        str,
        Argument(
            metavar="WHAT",
            help="A match or a tournament on a server, or a game for the engine to play.",
        ),
    ],
    players: Annotated[
        list[str] | None, Option("--vs", metavar="PLAYER", help="For a game: who plays each seat.")
    ] = None,
    level: EngineLevel = None,
    time: EngineTime = None,
    position: PositionText = None,
    server: ServerUrl = None,
    invitation: Invitation = None,
    plain: Plain = False,
) -> None:
    """Follow a match, a tournament, or the engine at a game or a puzzle."""
    from plyground.clients.terminal.seating import Plan, Visit

    asked = Plan(spec, players or [], None, position, engine=engine_options(level, time))
    loop.run(_watch(Visit(server, invitation=invitation), asked, is_full_screen(plain)))


async def _watch(visit: "Visit", asked: "Plan", has_screen: bool) -> None:
    from plyground.clients.terminal.lineplay import LinePlay
    from plyground.clients.terminal.seating import Plan
    from plyground.games.options import squeezed

    async with visit.client(wants_thoughts=True) as client:
        # A tournament comes before a game of its name, which --vs or --position can ask for.
        names = (await client.lobby()).tournaments if visit.server else []
        wants_a_game = bool(asked.opponents or asked.position or asked.engine)
        is_tournament = squeezed(asked.game) in map(squeezed, names) and not wants_a_game
        typed = asked if is_tournament else Plan.for_typed(asked.game)
        plan = replace(asked, game=typed.game, file=typed.file)
        is_known = squeezed(plan.game.partition(":")[0]) in client.games or plan.is_installed()
        is_game = (is_known or wants_a_game or not visit.server) and not is_tournament
        if is_game:
            plan.check(visit)
        elif not is_tournament:
            await client.watch(plan.game)
        if has_screen:
            from plyground.clients.terminal.app import Tournament, run_with

            start = plan if is_game else Tournament(plan.game) if is_tournament else plan.game
            await run_with(client, visit, start)
        elif is_tournament:
            await _print_standings(client, plan.game)
        elif is_game:
            async with contextlib.AsyncExitStack() as stack:
                with compiling(plan.game):
                    match = await stack.enter_async_context(plan.seated(client, visit))
                await LinePlay(client, match, is_arranged=not plan.needs_others).run()
        else:
            await LinePlay(client, plan.game.strip().lower()).run()


async def _print_standings(client: "Client", name: str) -> None:
    from plyground.clients.terminal.text import harmless, standings_text
    from plyground.protocol.replies import Tournament

    news, shown = await client.tournament(name), ""
    while True:
        if shown != (shown := standings_text(news)):
            print(harmless(f"{shown}\nLive: {' '.join(news.matches) or 'none'}\n"), flush=True)
        if news.status == "finished":
            return
        update = await client._next_news()
        news = update if isinstance(update, Tournament) else news
