"""Opens our SQLite files without ever harming one that is damaged, newer or someone else's."""

import sqlite3
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from pathlib import Path

from plyground.games import InputError


class StorageError(InputError):
    """A database cannot be opened or written."""


@contextmanager
def explained(path: Path | None, doing: str) -> Iterator[None]:
    try:
        yield
    except (sqlite3.Error, OSError) as error:
        raise StorageError(f"cannot {doing} {path}: {error}") from None


def open_database(
    path: Path | None, application: int, migrations: Sequence[str]
) -> sqlite3.Connection:
    """`migrations[n]` takes the schema from version n to n + 1. Without a path it is in memory."""
    with explained(path, "open"):
        if path:
            path.parent.mkdir(parents=True, exist_ok=True)
        database = sqlite3.connect(
            path or ":memory:", isolation_level=None, check_same_thread=False, timeout=10
        )
        try:
            _upgrade(
                database,
                _checked_version(database, path, application, len(migrations)),
                application,
                migrations,
            )
        except BaseException:
            database.close()
            raise
    return database


def _checked_version(
    database: sqlite3.Connection, path: Path | None, application: int, latest: int
) -> int:
    owner, version, verdict, tables = (
        database.execute(question).fetchone()[0]
        for question in (
            "PRAGMA application_id",
            "PRAGMA user_version",
            "PRAGMA quick_check(1)",
            "SELECT count(*) FROM sqlite_master",
        )
    )
    if verdict != "ok":
        raise StorageError(f"{path} is damaged ({' '.join(verdict.split())}); restore a backup")
    if version > latest:
        raise StorageError(
            f"{path} is from a newer Plyground (version {version}); upgrade to open it"
        )
    if tables and owner != application:
        raise StorageError(f"{path} is a database, but not of this kind")
    return int(version)


def _upgrade(
    database: sqlite3.Connection, version: int, application: int, migrations: Sequence[str]
) -> None:
    database.execute("PRAGMA journal_mode = WAL")
    database.execute("PRAGMA synchronous = FULL")
    database.execute("PRAGMA fullfsync = ON")  # macOS's plain sync stops at the drive's cache
    for number, script in enumerate(migrations[version:], version + 1):
        stamps = f"PRAGMA application_id = {application}; PRAGMA user_version = {number}"
        database.executescript(f"BEGIN IMMEDIATE; {script}; {stamps}; COMMIT")


@contextmanager
def sole_user(path: Path | None, who: str) -> Iterator[None]:
    """Hold a lock that the system frees if this process dies. Others may still read the file."""
    with explained(path, "lock"):
        if path:
            path.parent.mkdir(parents=True, exist_ok=True)
        lock = sqlite3.connect(
            f"{path}.lock" if path else ":memory:", timeout=1, isolation_level=None
        )
    with closing(lock):
        try:
            lock.executescript("PRAGMA journal_mode = OFF; BEGIN EXCLUSIVE")
        except sqlite3.OperationalError:
            raise StorageError(f"another {who} is using {path}") from None
        yield
