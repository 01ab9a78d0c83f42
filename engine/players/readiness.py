"""Knows which players are quick to get ready, because their machine code is in the cache."""

import contextlib
import hashlib
from pathlib import Path
from typing import Any

from plyground.engine.knowledge.profile import profile_of
from plyground.engine.players.factory import algorithm_name
from plyground.games.interface import AnyGame, CompiledGame
from plyground.games.native.cache import code_folder
from plyground.games.puzzle import CompiledPuzzle


def sample_of(game: AnyGame, position: Any) -> str | None:
    """A position to prepare with, where different ones need different preparation."""
    is_varied = isinstance(game, CompiledPuzzle)
    return game.format_position(profile_of(game).sample(position)) if is_varied else None


def _marker(game: AnyGame, algorithm: str | None, sample: str | None) -> Path:
    kind = (
        type(game.start()).__name__,
        type(profile_of(game)).__name__,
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
