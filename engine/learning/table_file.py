"""`.table` files: a header with a version and a checksum, and then the bytes."""

import mmap
import os
import struct
import zlib
from pathlib import Path
from typing import Any

from plyground.games.native import Ints

_HEADER = struct.Struct("<8sIIQ40x")  # padded, so that the data starts on a cache line
_MAGIC, _VERSION = b"PLYTABLE", 1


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
