"""Finds the trainer for a game, and runs it."""

from collections.abc import Callable
from importlib import import_module
from pathlib import Path

from plyground.engine.knowledge import module_name
from plyground.engine.knowledge.learning.run import Run
from plyground.games import InputError
from plyground.games.interface import AnyGame

_TRAINED = ("othello", "rolit", "qubic", "backgammon", "checkers")


def train(
    game: AnyGame,
    folder: Path,
    seed: int,
    games: int | None,
    threads: int,
    report: Callable[[str, float], None],
) -> list[Path]:
    """Make the game's knowledge in `folder`, going on from what is there. Returns the files."""
    if (name := module_name(game)) not in _TRAINED:
        raise InputError(
            f"{game.name} has nothing to train; choose from othello, othello:players=N, qubic, "
            "backgammon, chinese-checkers"
        )
    trainer = import_module(f"plyground.engine.knowledge.{name}.training")
    subject = game.spec if name == "rolit" else game.name
    run = Run(folder, subject, seed, games or trainer.GAMES, threads, report)
    try:
        run.open()
        trainer.train(run)
    except OSError as error:
        raise InputError(f"cannot write to {folder}: {error.strerror}") from None
    return sorted(run.made)
