"""Where machine code is kept between runs."""

import contextlib
import functools
import hashlib
import importlib.util
import os
import sqlite3
import sys
from collections.abc import Iterator
from importlib import metadata
from pathlib import Path

import platformdirs

# Located by name and not imported: the rules do not depend on the engine.
_COMPILED_PACKAGES = {
    "plyground.games": ["."],
    "plyground.engine": ["search", "learning", "knowledge"],
}
_NEVER_COMPILED = ("compiler", "ordinary", "readers", "users")
_LONGEST_COMPILE_SECONDS = 60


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
    return cache_folder() / "code" / digest.hexdigest()[:16]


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
