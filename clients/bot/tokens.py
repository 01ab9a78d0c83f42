"""Remembers the token of each name on each server. A file each, so that writers never clash."""

import hashlib
import json
import os
import tempfile
from pathlib import Path

import platformdirs

_VERSION = 1


def _path(url: str, name: str) -> Path:
    server = url.lower().rstrip("/").replace("//localhost", "//127.0.0.1")
    who = f"{server} {' '.join(name.casefold().split())}"
    return (
        platformdirs.user_data_path("plyground")
        / "tokens"
        / f"{hashlib.sha256(who.encode()).hexdigest()[:32]}.json"
    )


def recall(url: str, name: str) -> str | None:
    try:
        return str(json.loads(_path(url, name).read_bytes())["token"])
    except (OSError, ValueError, KeyError, TypeError):
        return None


def remember(url: str, name: str, token: str) -> None:
    path = _path(url, name)
    path.parent.mkdir(parents=True, exist_ok=True)
    handle, draft = tempfile.mkstemp(dir=path.parent)  # readable only by its owner
    with os.fdopen(handle, "w") as file:
        json.dump({"version": _VERSION, "server": url, "name": name, "token": token}, file)
    os.replace(draft, path)
