"""Tells whether a tournament's stored games were played under its present settings.

A setting at its default counts as absent. So a key can be added without harm to tournaments from
before it existed, as long as its default is how they were played.
"""

import hashlib
from pathlib import Path
from typing import Any, get_args

import msgspec
from msgspec import Struct

from plyground.engine.tournament.config import Config
from plyground.games.readers.textfile import read_bytes
from plyground.games.users.files import source_of

_INCIDENTAL = ("concurrency", "name", "sign_up", "wrap", "tie_breaks", "analysis", "players")
"""A change of players is for the roster to deal with."""


def fingerprint(config: Config) -> dict[str, Any]:
    """All that decides the games. Files count by their content, so a tournament can be moved."""
    content = {key: value for key, value in _as_stored(config).items() if key not in _INCIDENTAL}
    if source := source_of(config.rules):
        content["game"] = [config.rules.spec, source.digest]
    if config.openings.file:
        openings = read_bytes(Path(config.openings.file))
        content["openings"]["file"] = hashlib.sha256(openings).hexdigest()
    return content


def changed_keys(earlier: dict[str, Any], now: dict[str, Any]) -> list[str]:
    earlier, now = (_without_defaults(content, Config) for content in (earlier, now))
    keys = {*earlier, *now}.difference(_INCIDENTAL)
    return sorted(key for key in keys if earlier.get(key) != now.get(key))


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
