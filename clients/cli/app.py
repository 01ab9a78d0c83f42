"""The list of commands."""

import inspect
from typing import Annotated

import typer

from plyground.clients.cli import (
    analyzing,
    asking,
    bench,
    checking,
    competing,
    othello,
    playing,
    replaying,
    rules,
    serving,
    solving,
    training,
    watching,
)
from plyground.clients.cli.arguments import taking_players
from plyground.clients.cli.output import show_notes

app = typer.Typer(
    add_completion=False,
    no_args_is_help=True,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)

for command in (
    playing.play,
    watching.watch,
    playing.bot,
    rules.games,
    rules.moves,
    rules.perft,
    checking.check,
    analyzing.analyze,
    solving.solve,
    competing.match,
    competing.tournament,
    replaying.replay,
    othello.nboard,
    othello.gtp,
    bench.bench,
    training.train,
    serving.serve,
    serving.admin,
    asking.lobby,
    asking.leaderboard,
    asking.history,
    asking.export,
):
    is_for_othello = command.__module__ == othello.__name__  # their spec is the engine's
    takes_a_game = "spec" in inspect.signature(command).parameters and not is_for_othello
    app.command()(taking_players(command) if takes_a_game else command)


def _show_version(is_wanted: bool) -> None:
    if is_wanted:
        from importlib.metadata import version

        print(f"plyground {version('plyground')}")
        raise typer.Exit


@app.callback()
def _overview(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, help="Show the version.")
    ] = False,
) -> None:
    """A game server with a strong engine inside. Try: plyground play othello"""
    show_notes()
