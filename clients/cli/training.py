"""The `train` command."""

from pathlib import Path
from typing import Annotated

from typer import Option

from plyground.clients.cli.arguments import AsJson, GameSpec
from plyground.clients.cli.output import print_json, showing_progress


def train(
    spec: GameSpec,
    folder: Annotated[
        Path, Option(metavar="DIR", help="For the result, and for the work so far.")
    ] = Path("knowledge"),
    games: Annotated[
        int | None,
        Option(
            min=1, max=10**9, metavar="N", help="Of self-play; by default, as many as were shipped."
        ),
    ] = None,
    seed: Annotated[int, Option(min=0, max=2**63 - 1, metavar="S", help="Fixes the result.")] = 0,
    threads: Annotated[
        int | None, Option(min=1, max=256, metavar="N", help="By default, one for each core.")
    ] = None,
    as_json: AsJson = False,
) -> None:
    """Make a game's evaluation or book from nothing. Run it again to resume."""
    import time

    from plyground.engine.knowledge import training
    from plyground.engine.knowledge.progress import report_progress
    from plyground.engine.players.budget import usable_cores
    from plyground.games.users.files import open_game

    game, began = open_game(spec), time.monotonic()
    with showing_progress(f"Compiling the trainer for {game.name}"):
        files = training.train(
            game, folder, seed, games, threads or usable_cores(), report_progress
        )
    if as_json:
        print_json(game=game.spec, files=list(map(str, files)), seconds=time.monotonic() - began)
    else:
        print(*(f"Made {file}" for file in files), sep="\n")
        print(f"To play with it, set PLYGROUND_KNOWLEDGE={folder.resolve()}")
