"""What a worker must be given for a game, and whether its machine code is in the cache."""

import contextlib
import hashlib
from pathlib import Path
from typing import Any

from plyground.engine.knowledge.profile import profile_of
from plyground.engine.players.factory import algorithm_name
from plyground.engine.players.networks import stored_files
from plyground.engine.players.spec import EngineSpec
from plyground.engine.server.settings import Settings
from plyground.engine.server.workers.messages import Prepare, Setup
from plyground.engine.system.portable import processor
from plyground.games.interface import AnyGame
from plyground.games.native.cache import READY, code_folder
from plyground.games.puzzle import CompiledPuzzle, has_built_in_rules
from plyground.games.registry import game_named
from plyground.games.users.files import source_of


def setup_for(game: AnyGame, spec: EngineSpec, settings: Settings) -> Setup:
    evaluate = settings.evaluations.get(spec.evaluate or "", spec.evaluate)
    return Setup(game.spec, spec.algorithm, evaluate, source_of(game))


def preparation_for(game: AnyGame, position: Any, spec: EngineSpec, settings: Settings) -> Prepare:
    """Different problems of one puzzle may need different machine code and tables."""
    is_varied = isinstance(game, CompiledPuzzle)
    sample = game.format_position(profile_of(game).sample(position)) if is_varied else None
    return Prepare(setup_for(game, spec, settings), sample)


def _marker(command: Prepare) -> Path:
    setup, game = command.setup, game_named(command.setup.game)
    kind = (
        type(game.start()).__name__ if has_built_in_rules(game) else game.spec,
        type(profile_of(game)).__name__,
        game.players == 2,
        algorithm_name(game, setup.algorithm),
        setup.algorithm is None,  # the default may have another search beside it
        setup.evaluate,
        setup.game_file,
        stored_files(game),
        command.sample,
        processor(),  # several machines may share a home folder
    )
    return code_folder() / f"{READY}{hashlib.sha256(repr(kind).encode()).hexdigest()[:16]}"


def is_cached(command: Prepare) -> bool:
    return _marker(command).exists()


def note_cached(command: Prepare) -> None:
    with contextlib.suppress(OSError):
        _marker(command).touch()
