"""Picks the kind of thinker that a game needs, and knows which are quick to get ready."""

import contextlib
import hashlib
from pathlib import Path
from typing import Any, TypeAlias

from plyground.engine.algorithms import algorithm_for
from plyground.engine.knowledge import module_name
from plyground.engine.puzzle_thinker import PuzzleThinker
from plyground.engine.search.table import Table
from plyground.engine.solver import puzzle_algorithm
from plyground.engine.thinker import Thinker
from plyground.games.interface import AnyGame, CompiledGame
from plyground.games.native.cache import code_folder
from plyground.games.puzzle import CompiledPuzzle, Puzzle

AnyThinker: TypeAlias = Thinker | PuzzleThinker


def thinker_for(
    game: AnyGame, algorithm: str | None = None, table: Table | None = None
) -> AnyThinker:
    if isinstance(game, Puzzle):
        return PuzzleThinker(game, algorithm)
    return Thinker(game, algorithm, table=table)


def algorithm_name(game: AnyGame, name: str | None) -> str:
    """The algorithm that `name` stands for. Raises if it does not fit the game."""
    return (
        puzzle_algorithm(game, name) if isinstance(game, Puzzle) else algorithm_for(game, name).name
    )


def sample_of(game: AnyGame, position: Any) -> str | None:
    """A position to prepare with, where different ones need different preparation."""
    return game.format_position(game._like(position)) if isinstance(game, CompiledPuzzle) else None


def _marker(game: AnyGame, algorithm: str | None, sample: str | None) -> Path:
    kind = (
        type(game.start()).__name__,
        module_name(game),
        game.players == 2,
        algorithm_name(game, algorithm),
        sample,
    )
    return code_folder() / f"ready-{hashlib.sha256(repr(kind).encode()).hexdigest()[:16]}"


def is_cached(game: AnyGame, algorithm: str | None, sample: str | None) -> bool:
    is_compiled = isinstance(game, CompiledGame | CompiledPuzzle)
    return not is_compiled or _marker(game, algorithm, sample).exists()


def note_cached(game: AnyGame, algorithm: str | None, sample: str | None) -> None:
    with contextlib.suppress(OSError):
        _marker(game, algorithm, sample).touch()
