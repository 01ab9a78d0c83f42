"""The `watch` command."""

from dataclasses import replace
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Option

from plyground.clients.cli import loop
from plyground.clients.cli.arguments import (
    Invitation,
    Plain,
    PositionText,
    ServerUrl,
    is_full_screen,
)

if TYPE_CHECKING:
    from plyground.clients.bot.client import Client
    from plyground.clients.terminal.seating import Visit


def watch(
    target: Annotated[
        str,
        Argument(
            metavar="WHAT",
            help="A match or a tournament on a server, or a game for the engine to play.",
        ),
    ],
    players: Annotated[
        list[str] | None, Option("--vs", metavar="PLAYER", help="For a game: who plays each seat.")
    ] = None,
    position: PositionText = None,
    server: ServerUrl = None,
    invitation: Invitation = None,
    plain: Plain = False,
) -> None:
    """Follow a match, a tournament, or the engine at a game or a puzzle."""
    from plyground.clients.terminal.seating import Visit

    visit = Visit(server, invitation=invitation)
    loop.run(_watch(visit, target, players or [], position, is_full_screen(plain)))


async def _watch(
    visit: "Visit", target: str, players: list[str], position: str | None, has_screen: bool
) -> None:
    from plyground.clients.terminal.lineplay import LinePlay
    from plyground.clients.terminal.seating import Plan
    from plyground.games.options import squeezed

    async with visit.client(wants_thoughts=True) as client:
        # A tournament comes before a game of its name, which --vs or --position can ask for.
        names = (await client.lobby()).tournaments if visit.server else []
        is_tournament = squeezed(target) in map(squeezed, names) and not (players or position)
        plan = Plan(target) if is_tournament else Plan.for_typed(target)
        plan = replace(plan, opponents=players, seat=None, position=position)
        is_known = not visit.server or squeezed(plan.game.partition(":")[0]) in client.games
        is_game = is_known and not is_tournament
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
            async with plan.seated(client, visit) as match:
                await LinePlay(client, match).run()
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
