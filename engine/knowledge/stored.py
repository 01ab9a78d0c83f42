"""Tables on disk: a header with a version and a checksum, and then the bytes."""

import contextlib
import mmap
import os
import struct
import zlib
from collections.abc import Callable
from pathlib import Path
from typing import Any

from plyground.games import InputError
from plyground.games.native import Ints
from plyground.games.native.cache import cache_folder

_HEADER = struct.Struct("<8sIIQ40x")  # padded, so that the data starts on a cache line
_MAGIC, _VERSION = b"PLYTABLE", 1
_SHIPPED = Path(__file__).with_name("trained")


class KnowledgeError(InputError):
    """A file that training makes cannot be used."""


def _header(data: "memoryview[Any]") -> bytes:
    return _HEADER.pack(_MAGIC, _VERSION, zlib.crc32(data), data.nbytes)


def save(path: Path, data: "memoryview[Any]") -> None:
    """All or nothing, even if the process is killed."""
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(f"{path.name}.{os.getpid()}.part")
    try:
        with draft.open("wb") as file:
            file.write(_header(data))
            file.write(data)
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)


def load(path: Path) -> "Ints | None":
    """Mapped into memory, so that processes share one copy. None if missing or damaged."""
    try:
        with path.open("rb") as file:
            whole = memoryview(mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ))
    except (OSError, ValueError):
        return None
    data = whole[_HEADER.size :]
    return data if whole[: _HEADER.size] == _header(data) else None


def cached_bytes(name: str, build: Callable[[], Ints]) -> Ints:
    """From the cache, or else built and put there."""
    path = cache_folder() / "tables" / name
    if (data := load(path)) is None:
        data = build()
        with contextlib.suppress(OSError):
            save(path, data)
    return data


def trained(name: str, game: str, size: int | None = None) -> Ints:
    """What `plyground train` makes: the user's own, or else the package's. It has `size` bytes."""
    path = _SHIPPED / f"{name}.table"
    if folder := os.environ.get("PLYGROUND_KNOWLEDGE"):
        if not Path(folder).is_dir():
            raise KnowledgeError(f"PLYGROUND_KNOWLEDGE names {folder}, which is no folder")
        path = own if (own := Path(folder) / path.name).exists() else path
    data = load(path)
    if data is None or size not in (None, data.nbytes):
        fault = "damaged, or from another version" if path.exists() else "missing"
        raise KnowledgeError(
            f"{path} is {fault}; install Plyground again, or make it with: plyground train {game}"
        )
    return data
