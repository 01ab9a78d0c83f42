"""Finds the trainer for a game, and runs it."""

from collections.abc import Callable
from pathlib import Path

from plyground.engine.knowledge.profile import profile_of
from plyground.engine.learning.run import Run
from plyground.games import InputError
from plyground.games.interface import AnyGame


def train(
    game: AnyGame,
    folder: Path,
    seed: int,
    games: int | None,
    threads: int,
    report: Callable[[str, float], None],
) -> list[Path]:
    """Make the game's knowledge in `folder`, going on from what is there. Returns the files."""
    if (trainer := profile_of(game).trainer()) is None:
        raise InputError(
            f"{game.name} has nothing to train; choose from othello, othello:players=N, qubic, "
            "backgammon, chinese-checkers, or give a game --time to train a network of your own"
        )
    run = Run(folder, trainer.subject, seed, games or trainer.games, threads, report)
    try:
        run.open(may_adopt_games=games is None)
        trainer.train(run)
    except OSError as error:
        raise InputError(f"cannot write to {folder}: {error.strerror}") from None
    return sorted(run.made)
