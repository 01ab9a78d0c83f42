"""Commands that ask a server: `lobby`, `leaderboard`, `history` and `export`."""

from collections.abc import Awaitable, Callable, Sequence
from typing import TYPE_CHECKING, Annotated, TypeVar

from typer import Argument, Option

from plyground.clients.cli import loop
from plyground.clients.cli.arguments import AsJson, GameSpec, Invitation
from plyground.clients.cli.output import note, print_json, print_row
from plyground.protocol import DEFAULT_URL

if TYPE_CHECKING:
    from plyground.clients.bot.client import Client
    from plyground.protocol.replies import Summary

_T = TypeVar("_T")

Server = Annotated[str, Option("--server", metavar="URL", help="The server to ask.")]


def _ask(server: str, invitation: str | None, question: Callable[["Client"], Awaitable[_T]]) -> _T:
    """As a guest, since a name would replace its owner's connection."""
    from plyground.clients.bot.client import connect

    async def visit() -> _T:
        async with connect(server, invitation=invitation, patience=0) as client:
            return await question(client)

    return loop.run(visit())


def _print_matches(matches: Sequence["Summary"]) -> None:
    from plyground.clients.terminal.text import harmless, summary_text

    for match in matches:
        print_row((match.match, match.created, harmless(summary_text(match))), (-10, -20, 0))


def lobby(
    server: Server = DEFAULT_URL, invitation: Invitation = None, as_json: AsJson = False
) -> None:
    """List a server's live matches, players and seeks."""
    from plyground.clients.terminal.text import harmless, offer_text

    found = _ask(server, invitation, lambda client: client.lobby())
    if as_json:
        print_json(
            matches=found.matches,
            players=found.players,
            seeks=found.seeks,
            tournaments=found.tournaments,
        )
        return
    print(
        harmless(
            "\n".join(
                [
                    f"Online: {', '.join(found.players)}",
                    *map(offer_text, found.seeks),
                    *(f"Tournament: {name}" for name in found.tournaments),
                ]
            )
        )
    )
    _print_matches(found.matches)


def leaderboard(
    spec: GameSpec,
    server: Server = DEFAULT_URL,
    invitation: Invitation = None,
    as_json: AsJson = False,
) -> None:
    """Show a server's ratings for a game."""
    from msgspec.structs import asdict

    from plyground.clients.terminal.text import harmless

    ratings, widths = (
        _ask(server, invitation, lambda client: client.leaderboard(spec)),
        (4, 8, 7, 0),
    )
    if not as_json:
        print_row(("#", "rating", "games", "name"), widths)
    for place, rating in enumerate(ratings, 1):
        if as_json:
            print_json(**asdict(rating))
        else:
            print_row((place, f"{rating.rating:.1f}", rating.games, harmless(rating.name)), widths)


def history(
    name: Annotated[str, Argument(metavar="NAME")],
    before: Annotated[int | None, Option(min=0, metavar="N", help="For the next page.")] = None,
    server: Server = DEFAULT_URL,
    invitation: Invitation = None,
    as_json: AsJson = False,
) -> None:
    """List a player's finished matches."""
    page = _ask(server, invitation, lambda client: client.history(name, before=before))
    if as_json:
        print_json(matches=page.matches, next=page.next)
        return
    _print_matches(page.matches)
    if page.next or not page.matches:
        note(
            f"For older matches, add --before {page.next}" if page.next else "There are no matches."
        )


def export(
    match: Annotated[str, Argument(metavar="MATCH")],
    server: Server = DEFAULT_URL,
    invitation: Invitation = None,
) -> None:
    """Print a match's record, as JSON."""
    from msgspec.structs import asdict

    print_json(**asdict(_ask(server, invitation, lambda client: client.record(match))))
