"""Tells whether a tournament's stored games were played under its present settings.

A setting at its default counts as absent. So a key can be added without harm to tournaments from
before it existed, as long as its default is how they were played.
"""

import hashlib
from dataclasses import replace
from pathlib import Path
from typing import Any, get_args

import msgspec
from msgspec import Struct

from plyground.engine.players.networks import stored_file
from plyground.engine.players.spec import EngineSpec
from plyground.engine.tournament.config import Config, Player
from plyground.games.readers.textfile import read_bytes
from plyground.games.users.files import source_of


def fingerprint(config: Config) -> dict[str, Any]:
    """All that decides the games. Files count by their content, so a tournament can be moved."""

    def digest(path: str) -> str:
        return hashlib.sha256(read_bytes(Path(path))).hexdigest()

    content: dict[str, Any] = _as_stored(config)
    for key in ("concurrency", "name", "sign_up"):
        content.pop(key, None)

    def identity(player: Player) -> str:
        if player.kind == "engine":
            spec = EngineSpec.local(player.spec, config.rules)
            if file := spec.evaluation_file:
                return replace(spec, evaluate=digest(str(file))).spec
            if spec.evaluate in (None, "trained") and (file := stored_file(config.rules)):
                return replace(spec, evaluate=digest(str(file))).spec
        return digest(player.argument) if player.kind == "bot" else player.spec

    content["players"] = [[player.name, identity(player)] for player in config.players]
    if source := source_of(config.rules):
        content["game"] = [config.rules.spec, source.digest]
    if config.openings.file:
        content["openings"]["file"] = digest(config.openings.file)
    return content


def changed_keys(earlier: dict[str, Any], now: dict[str, Any]) -> list[str]:
    earlier, now = (_without_defaults(content, Config) for content in (earlier, now))
    return sorted(key for key in {*earlier, *now} if earlier.get(key) != now.get(key))


def _without_defaults(content: dict[str, Any], section: type[Struct]) -> dict[str, Any]:
    kept = dict(content)
    for field in msgspec.structs.fields(section):
        factory = field.default_factory
        default = field.default if factory is msgspec.NODEFAULT else factory()
        if isinstance(value := kept.get(field.name), dict):
            kinds = get_args(field.type) or [field.type]
            kept[field.name] = value = _without_defaults(value, kinds[0])
        if default is not msgspec.NODEFAULT and value == _as_stored(default):
            kept.pop(field.name, None)
    return kept


def _as_stored(value: object) -> Any:
    return msgspec.json.decode(msgspec.json.encode(value))
