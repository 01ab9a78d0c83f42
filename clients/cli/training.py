"""The `train` command."""

import math
from pathlib import Path
from time import monotonic
from typing import TYPE_CHECKING, Annotated

from typer import Option

from plyground.clients.cli.arguments import AsJson, GameSpec, seconds_in
from plyground.clients.cli.output import print_json, showing_progress

if TYPE_CHECKING:
    from plyground.engine.players.course import Outcome
    from plyground.games.interface import AnyGame

_USUAL_SECONDS = 300
_USUAL_FOLDER = Path("knowledge")
_VERDICTS = {
    "passed": "That shows it to be the better.",
    "failed": "That does not show it to be the better.",
    "undecided": "The test, which grows with --time, ended before it could tell.",
}


def train(
    spec: GameSpec,
    folder: Annotated[
        Path | None,
        Option(
            metavar="DIR",
            help="For the result, and for the work so far: knowledge, or for your own game, "
            "your data folder.",
        ),
    ] = None,
    time: Annotated[
        str | None,
        Option(
            metavar="T",
            help="Train a network for so long, and then test it; for your own game, 5m by default.",
        ),
    ] = None,
    games: Annotated[
        int | None,
        Option(
            min=1, max=10**9, metavar="N", help="Of self-play; by default, as many as were shipped."
        ),
    ] = None,
    seed: Annotated[
        int, Option(min=0, max=2**63 - 1, metavar="S", help="Without --time, it fixes the result.")
    ] = 0,
    threads: Annotated[
        int | None, Option(min=1, max=256, metavar="N", help="By default, one for each core.")
    ] = None,
    as_json: AsJson = False,
) -> None:
    """Make a game's evaluation or book from nothing. Run it again to resume."""
    from plyground.engine.players.networks import is_users, networks_folder
    from plyground.engine.system.portable import usable_cores
    from plyground.games import InputError
    from plyground.games.users.files import open_game

    game, seconds, began = open_game(spec), seconds_in(time), monotonic()
    threads, facts = threads or usable_cores(), dict[str, object]()
    if not (seconds or is_users(game)):
        files, remark = _remake(game, folder or _USUAL_FOLDER, seed, games, threads)
    elif games:
        raise InputError("--games is for remaking the shipped files; a network trains by --time")
    else:
        folder = folder or (networks_folder() if is_users(game) else _USUAL_FOLDER)
        files, remark = _teach(game, folder, seed, seconds or _USUAL_SECONDS, threads, facts)
    if as_json:
        print_json(
            game=game.spec, files=list(map(str, files)), seconds=monotonic() - began, **facts
        )
    else:
        print(*(f"Made {file}" for file in files), remark, sep="\n")


def _remake(
    game: "AnyGame", folder: Path, seed: int, games: int | None, threads: int
) -> tuple[list[Path], str]:
    from plyground.engine.knowledge import training
    from plyground.engine.knowledge.progress import report_progress

    with showing_progress(f"Compiling the trainer for {game.name}"):
        files = training.train(game, folder, seed, games, threads, report_progress)
    return files, f"To play with it, set PLYGROUND_KNOWLEDGE={folder.resolve()}"


def _teach(
    game: "AnyGame", folder: Path, seed: int, seconds: float, threads: int, facts: dict[str, object]
) -> tuple[list[Path], str]:
    from plyground.engine.knowledge.progress import report_progress
    from plyground.engine.players.course import Course
    from plyground.engine.players.networks import stored_files

    with showing_progress(f"Preparing to train {game.name}"):
        outcome = Course(game, folder, seed, threads).run(seconds, report_progress)
    test, best = outcome.test, outcome.best
    facts |= {"score": outcome.score, "improved": outcome.is_improved}
    facts["test"] = {
        "verdict": test.verdict,
        "against": str(outcome.rival or "untrained"),
        "games": test.games,
        "score": test.score,
        "seconds_a_move": test.seconds_a_move,
    }
    files = [best] * outcome.is_improved + [outcome.curve] * outcome.curve.exists()
    if not outcome.is_improved:
        use = (
            "So it is not put to use, and the engine plays as before.\n"
            f"It is kept as {outcome.work}. Run the command again to train it further."
        )
    elif best.resolve() in map(Path.resolve, stored_files(game)):
        use = "The engine now uses it by itself."
    else:
        use = f"Play it as engine:evaluate={best}"
    return files, f"{_test_result(game, outcome)} {use}"


def _test_result(game: "AnyGame", outcome: "Outcome") -> str:
    from plyground.games.game_type import type_of

    test = outcome.test
    rival = "the best network so far" if outcome.rival else "the untrained engine"
    if test.score is None:
        needed = outcome.time_needed
        advice = f"--time {math.ceil(needed / 60)}m" if needed else "a longer --time"
        return f"This game is too slow to test the network against {rival} without {advice}."
    sample = f"in {test.games} games at {1000 * test.seconds_a_move:.0f} ms a move"
    if type_of(game).plays_for_payoff:
        result = f"gets {test.score:+.4g} a game over what {rival} gets, {sample}"
    else:
        even = f"{1 / game.players:.0%} would be even"
        result = f"scores {test.score:.0%} against {rival}, {sample}; {even}"
    return f"The network {result}.\n{_VERDICTS[test.verdict]}"
