"""Finds the network that has been trained for a user's game, by the game's spec and rules."""

import re
from pathlib import Path
from typing import TYPE_CHECKING

import platformdirs

from plyground.games import InputError
from plyground.games.interface import AnyGame
from plyground.games.notes import note_once
from plyground.games.puzzle import has_built_in_rules
from plyground.games.users.files import source_of

if TYPE_CHECKING:
    from plyground.engine.learning.network_file import TrainedNetwork

SUFFIX = ".network"
_DIGEST_LETTERS = 8


def is_network_name(text: str) -> bool:
    return text.strip().lower().endswith(SUFFIX)


def is_users(game: AnyGame) -> bool:
    return bool(source_of(game)) or not has_built_in_rules(game)


def networks_folder() -> Path:
    return platformdirs.user_data_path("plyground") / "networks"


def digest_of(game: AnyGame) -> str:
    from plyground.engine.learning.inputs import extra_method
    from plyground.games.users.digest import rules_digest

    return rules_digest(game, *filter(None, [extra_method(game)]))


def _stem(game: AnyGame) -> str:
    return re.sub(r"[^\w=.-]+", "-", game.spec)[:100]


def file_name(game: AnyGame, digest: str) -> str:
    """Each version of the rules keeps its own network."""
    return f"{_stem(game)}-{digest[:_DIGEST_LETTERS]}{SUFFIX}"


def stored_files(game: AnyGame) -> list[Path]:
    """For any version of the rules."""
    if not is_users(game):
        return []
    return sorted(networks_folder().glob(file_name(game, "?" * _DIGEST_LETTERS)))


def stored_file(game: AnyGame) -> Path | None:
    if not (files := stored_files(game)):
        return None
    if (path := networks_folder() / file_name(game, digest_of(game))) in files:
        return path
    note_once(
        f"The rules of {game.name} have changed since {files[0]} was trained, so it is not used."
    )
    return None


def network_in(path: Path, game: AnyGame) -> "TrainedNetwork":
    from plyground.engine.learning.inputs import extra_method
    from plyground.engine.learning.network_file import read_network

    design = (network := read_network(path)).design
    own = digest_of(game), game.players, extra_method(game)
    if (design.rules, design.players, design.inputs.method) != own:
        other = "other rules of it" if design.game == game.spec else ascii(design.game)
        raise InputError(f"{path} is not for {game.spec}: it was trained for {other}")
    return network
