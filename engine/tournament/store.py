"""A tournament's games on disk, each stored once under its id."""

import contextlib
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any, TypeVar

import msgspec

from plyground.engine.matches.sqlite import explained, open_database, sole_user
from plyground.engine.tournament.fingerprint import changed_keys
from plyground.games import InputError
from plyground.protocol.records import Record

_T = TypeVar("_T")

_APPLICATION = int.from_bytes(b"PLYT")
_MIGRATIONS = (
    """
    CREATE TABLE facts (key TEXT PRIMARY KEY, value BLOB NOT NULL);
    CREATE TABLE games (id TEXT PRIMARY KEY, record BLOB NOT NULL)
    """,
)


class GameStore:
    def __init__(self, path: Path | None) -> None:
        self._path = path
        self._sql = open_database(path, _APPLICATION, _MIGRATIONS)
        rows = self._sql.execute("SELECT id, record FROM games")
        self.games = {id: msgspec.json.decode(record, type=Record) for id, record in rows}

    def add(self, record: Record) -> None:
        if record.match not in self.games:
            with explained(self._path, "write to"):
                self._sql.execute(
                    "INSERT INTO games VALUES (?, ?)", [record.match, msgspec.json.encode(record)]
                )
            self.games[record.match] = record

    def settled(self, key: str, kind: type[_T], decide: Callable[[], _T]) -> _T:
        """What was decided in an earlier run, or else is decided and stored now."""
        if row := self._sql.execute("SELECT value FROM facts WHERE key = ?", [key]).fetchone():
            return msgspec.json.decode(row[0], type=kind)
        value = decide()
        with explained(self._path, "write to"):
            self._sql.execute("INSERT INTO facts VALUES (?, ?)", [key, msgspec.json.encode(value)])
        return value


@contextlib.contextmanager
def open_store(folder: Path | None, settings: dict[str, Any]) -> Iterator[GameStore]:
    path = folder and folder / "games.sqlite"
    with sole_user(path, "tournament"):
        store = GameStore(path)
        with contextlib.closing(store._sql):
            if not store.games:  # nothing depends on the old settings yet
                store._sql.execute("DELETE FROM facts")
            earlier = store.settled("settings", dict[str, Any], lambda: settings)
            if changed := changed_keys(earlier, settings):
                raise InputError(
                    f"{', '.join(changed)} changed since the games in {folder} were played; "
                    "undo that, or give another folder with --out"
                )
            yield store
