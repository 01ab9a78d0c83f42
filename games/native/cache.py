"""Where machine code is kept between runs."""

import contextlib
import functools
import hashlib
import importlib.util
import os
import shutil
import sqlite3
import sys
import time
from collections.abc import Iterator
from importlib import metadata
from pathlib import Path

import platformdirs

from plyground.games.errors import InputError
from plyground.games.options import byte_count

# Located by name and not imported: the rules do not depend on the engine.
_COMPILED_PACKAGES = {
    "plyground.games": ["."],
    "plyground.engine": ["search", "learning", "knowledge"],
}
_NEVER_COMPILED = ("compiler", "ordinary", "readers", "users")
_LONGEST_COMPILE_SECONDS = 60
_PARTS = ("code", "tables", "users")
_USUAL_LIMIT = "2GB"

READY = "ready-"
"""Starts the name of a file which says that all that a game needs is in the cache."""


def cache_folder() -> Path:
    """The user's folder for all that Plyground can make again."""
    return Path(os.environ.get("PLYGROUND_CACHE") or platformdirs.user_cache_dir("plyground"))


@functools.cache
def code_folder() -> Path:
    """A folder for exactly these sources, since Numba itself notices changes to one file only."""
    digest = hashlib.sha256(f"{sys.version} {metadata.version('numba')}".encode())
    for package, folders in _COMPILED_PACKAGES.items():
        spec = importlib.util.find_spec(package)
        assert spec
        assert spec.origin
        root = Path(spec.origin).parent
        for source in sorted(path for folder in folders for path in (root / folder).rglob("*.py")):
            if source.parent.name not in _NEVER_COMPILED:
                digest.update(source.read_bytes())
    note_use(folder := cache_folder() / "code" / digest.hexdigest()[:16])
    return folder


def note_use(entry: Path) -> None:
    """In a file's access time. A folder's changes whenever it is listed, so there in the other."""
    with contextlib.suppress(OSError):
        now = time.time_ns()
        os.utime(entry, ns=(now, now if entry.is_dir() else entry.stat().st_mtime_ns))


def note_compiling() -> None:
    """For whoever waits, perhaps in another process, to tell compiling from loading."""
    with contextlib.suppress(OSError):
        code_folder().mkdir(parents=True, exist_ok=True)
        (code_folder() / "compiling").touch()


def latest_compilation() -> int:
    """A number that changes whenever a compilation begins."""
    try:
        return (code_folder() / "compiling").stat().st_mtime_ns
    except OSError:
        return 0


def trim_cache(newest: Path) -> None:
    """Remove what has gone unused for longest, until the cache is within its limit."""
    try:
        limit = byte_count(os.environ.get("PLYGROUND_CACHE_LIMIT") or _USUAL_LIMIT)
    except InputError as error:
        raise InputError(f"PLYGROUND_CACHE_LIMIT: {error}") from None
    paths = (path for part in _PARTS for path in (cache_folder() / part).glob("*"))
    entries = sorted(filter(None, map(_use_and_size, paths)))
    excess = sum(size for _, size, _ in entries) - limit
    for _, size, path in entries:
        if excess > 0 and path not in (newest, code_folder()):
            excess -= size
            with contextlib.suppress(OSError):
                shutil.rmtree(path) if path.is_dir() else path.unlink()
                for marker in code_folder().glob(f"{READY}*"):  # they may have relied on it
                    marker.unlink()


def _use_and_size(entry: Path) -> tuple[float, int, Path] | None:
    try:
        if not entry.is_dir():
            return entry.stat().st_atime, entry.stat().st_size, entry
        return entry.stat().st_mtime, sum(file.stat().st_size for file in entry.iterdir()), entry
    except OSError:  # another process is at work on it
        return None


def is_writable(folder: Path) -> bool:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError:
        return False
    return os.access(folder, os.W_OK)


@contextlib.contextmanager
def sole_compiler(name: str) -> Iterator[None]:
    """Wait for any other process that is compiling the same, whose result can then be loaded.

    SQLite's lock works on every system, and dies with its holder. Without it, both compile.
    """
    with contextlib.ExitStack() as stack:
        with contextlib.suppress(sqlite3.Error):
            path = code_folder() / f"{name}.lock"
            lock = sqlite3.connect(path, timeout=_LONGEST_COMPILE_SECONDS, isolation_level=None)
            stack.callback(lock.close)
            lock.executescript("PRAGMA journal_mode = OFF; BEGIN EXCLUSIVE")
        yield
