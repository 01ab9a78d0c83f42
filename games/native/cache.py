"""Where machine code is kept between runs."""

import contextlib
import functools
import hashlib
import importlib.util
import os
import shutil
import sys
import time
from collections.abc import Iterator
from pathlib import Path

import llvmlite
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
_DIGEST_BYTES = 32

READY = "ready-"
"""Starts the name of a file which says that all that a game needs is in the cache."""


def cache_folder() -> Path:
    """The user's folder for all that Plyground can make again."""
    return Path(os.environ.get("PLYGROUND_CACHE") or platformdirs.user_cache_dir("plyground"))


@functools.cache
def code_folder() -> Path:
    """A folder for exactly these sources, and this version of LLVM."""
    digest = hashlib.sha256(f"{sys.version} {llvmlite.__version__}".encode())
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


def load_entry(path: Path) -> bytes | None:
    """None if it is missing or damaged, which costs a compilation and never the run."""
    with contextlib.suppress(OSError):
        stored = path.read_bytes()
        note_use(path)
        if hashlib.sha256(data := stored[_DIGEST_BYTES:]).digest() == stored[:_DIGEST_BYTES]:
            return data
    return None


def save_entry(path: Path, data: bytes) -> None:
    with contextlib.suppress(OSError):
        path.parent.mkdir(parents=True, exist_ok=True)
        draft = path.with_suffix(f".{os.getpid()}")
        draft.write_bytes(hashlib.sha256(data).digest() + data)
        draft.replace(path)
    trim_cache(path)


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


@contextlib.contextmanager
def sole_compiler(name: str) -> Iterator[None]:
    """Wait for any other process that is compiling the same, whose result can then be loaded.

    SQLite's lock works on every system, and dies with its holder. Without it, both compile.
    """
    import sqlite3

    with contextlib.ExitStack() as stack:
        with contextlib.suppress(sqlite3.Error, OSError):
            code_folder().mkdir(parents=True, exist_ok=True)
            path = code_folder() / f"{name}.lock"
            lock = sqlite3.connect(path, timeout=_LONGEST_COMPILE_SECONDS, isolation_level=None)
            stack.callback(lock.close)
            lock.executescript("PRAGMA journal_mode = OFF; BEGIN EXCLUSIVE")
        yield
