"""Finds the network that has been trained for a user's game, by the game's spec and rules."""

import contextlib
import re
from pathlib import Path
from typing import TYPE_CHECKING

import platformdirs

from plyground.engine.learning import table_file
from plyground.games import InputError
from plyground.games.game_type import type_of
from plyground.games.interface import AnyGame
from plyground.games.notes import note_once
from plyground.games.puzzle import has_built_in_rules
from plyground.games.users.files import source_of
from plyground.games.users.stored_spec import stored_spec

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


def digests_of(game: AnyGame) -> list[str]:
    """All that stand for these rules. The first is the one that a new network gets."""
    from plyground.engine.learning.inputs import extra_method
    from plyground.games.users.digest import rules_digests

    older, digest = rules_digests(game, *filter(None, [extra_method(game)]))
    # Networks with a digest of version 1 were all trained to win.
    return [digest] if type_of(game).plays_for_payoff else [digest, older, *_aliases(digest)]


def _aliases_path(digest: str) -> Path:
    return networks_folder() / "aliases" / f"{digest}.table"


def _aliases(digest: str) -> list[str]:
    """Digests of version 1 that these rules have had, perhaps with other names for variables."""
    return bytes(table_file.load(_aliases_path(digest)) or b"").decode().split()


def _add_alias(digest: str, older: str) -> None:
    if older not in (digest, *(known := _aliases(digest))):
        with contextlib.suppress(OSError):
            table_file.save(_aliases_path(digest), memoryview(" ".join([*known, older]).encode()))


def _stem(game: AnyGame) -> str:
    return re.sub(r"[^\w=.-]+", "-", stored_spec(game))[:100]


def file_name(game: AnyGame, digest: str) -> str:
    """Each version of the rules keeps its own network."""
    return f"{_stem(game)}-{digest[:_DIGEST_LETTERS]}{SUFFIX}"


def file_in(folder: Path, game: AnyGame, digests: list[str]) -> Path | None:
    return next(filter(Path.exists, (folder / file_name(game, each) for each in digests)), None)


def stored_files(game: AnyGame) -> list[Path]:
    """For any version of the rules."""
    if not is_users(game):
        return []
    return sorted(networks_folder().glob(file_name(game, "?" * _DIGEST_LETTERS)))


def stored_file(game: AnyGame) -> Path | None:
    if not (files := stored_files(game)):
        return None
    if path := file_in(networks_folder(), game, digests_of(game)):
        return path
    note_once(
        f"The rules of {game.name} have changed since {files[0]} was trained, so it is not used."
    )
    return None


def network_in(path: Path, game: AnyGame) -> "TrainedNetwork":
    from plyground.engine.learning.inputs import extra_method
    from plyground.engine.learning.network_file import read_network

    design = (network := read_network(path)).design
    digests, stored = (
        digests_of(game),
        (design.players, design.inputs.method, bool(design.payoff_scale)),
    )
    own = game.players, extra_method(game), type_of(game).plays_for_payoff
    if design.rules not in digests or stored != own:
        other = "other rules of it" if design.game == game.spec else ascii(design.game)
        raise InputError(f"{path} is not for {game.spec}: it was trained for {other}")
    _add_alias(digests[0], design.rules)
    return network
