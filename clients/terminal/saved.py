"""Unfinished local games, kept for the menu to offer."""

import contextlib
from pathlib import Path

import msgspec
import platformdirs

from plyground.clients.terminal.seating import Plan

_VERSION = 1
_OFFERED = 3


class Saved(msgspec.Struct):
    version: int
    plan: Plan


def _folder() -> Path:
    return platformdirs.user_data_path("plyground") / "unfinished"


def keep(name: str, plan: Plan) -> None:
    _folder().mkdir(parents=True, exist_ok=True)
    draft = _folder() / f"{name}.part"
    draft.write_bytes(msgspec.json.encode(Saved(_VERSION, plan)))
    draft.replace(draft.with_suffix(".json"))


def forget(name: str) -> None:
    (_folder() / f"{name}.json").unlink(missing_ok=True)


def latest() -> dict[str, Plan]:
    """A file that cannot be read is left alone."""
    found = {}
    for path in sorted(_folder().glob("*.json"), key=lambda path: -path.stat().st_mtime):
        with contextlib.suppress(OSError, msgspec.DecodeError):
            if (saved := msgspec.json.decode(path.read_bytes(), type=Saved)).version == _VERSION:
                found[path.stem] = saved.plan
    return dict(list(found.items())[:_OFFERED])
