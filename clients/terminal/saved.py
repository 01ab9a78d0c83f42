"""Unfinished local games, kept for the menu to offer."""

import contextlib
import time
from pathlib import Path

import msgspec
import platformdirs

from plyground.clients.terminal.seating import Plan

_VERSION = 1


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


def last_played(name: str) -> str:
    try:
        moment = (_folder() / f"{name}.json").stat().st_mtime
    except OSError:  # it has been finished in another window
        return "earlier"
    return time.strftime("%d %b %Y at %H:%M", time.localtime(moment))


def latest() -> dict[str, Plan]:
    """All of them, the latest first. A file that cannot be read is left alone."""
    found = {}
    for path in sorted(_folder().glob("*.json"), key=lambda path: -path.stat().st_mtime):
        with contextlib.suppress(OSError, msgspec.DecodeError):
            if (saved := msgspec.json.decode(path.read_bytes(), type=Saved)).version == _VERSION:
                found[path.stem] = saved.plan
    return found
