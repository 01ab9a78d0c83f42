"""A tournament's games on disk, each stored once under its id."""

import contextlib
from collections.abc import Callable, Iterator, Sequence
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
        rows = self._sql.execute("SELECT id, record FROM games ORDER BY rowid")
        self.games = {id: msgspec.json.decode(record, type=Record) for id, record in rows}
        """In the order in which they ended."""

    def add(self, records: list[Record]) -> None:
        new = {record.match: record for record in records if record.match not in self.games}
        rows = [(id, msgspec.json.encode(record)) for id, record in new.items()]
        self._write("INSERT INTO games VALUES (?, ?)", rows)
        self.games |= new

    def set_aside(self, records: list[Record]) -> None:
        """They no longer count, but are kept in a file."""
        if self._path:
            path = self._path.with_name("replaced.jsonl")
            with explained(path, "write"), path.open("ab") as file:
                file.write(msgspec.json.Encoder().encode_lines(records))
        self.forget("run")  # or a server would answer with the matches that it remembers
        self._write("DELETE FROM games WHERE id = ?", [[record.match] for record in records])
        for record in records:
            del self.games[record.match]

    def fact(self, key: str, kind: type[_T]) -> _T | None:
        row = self._sql.execute("SELECT value FROM facts WHERE key = ?", [key]).fetchone()
        return msgspec.json.decode(row[0], type=kind) if row else None

    def set_fact(self, key: str, value: object) -> None:
        self._write("REPLACE INTO facts VALUES (?, ?)", [(key, msgspec.json.encode(value))])

    def forget(self, *keys: str) -> None:
        self._write("DELETE FROM facts WHERE key = ?", [[key] for key in keys])

    def settled(self, key: str, kind: type[_T], decide: Callable[[], _T]) -> _T:
        """What was decided in an earlier run, or else is decided and stored now."""
        if (value := self.fact(key, kind)) is None:
            self.set_fact(key, value := decide())
        return value

    def _write(self, statement: str, rows: Sequence[Sequence[object]]) -> None:
        if rows:
            with explained(self._path, "write to"), self._sql:
                self._sql.execute("BEGIN")
                self._sql.executemany(statement, rows)


@contextlib.contextmanager
def open_store(folder: Path | None, settings: dict[str, Any]) -> Iterator[GameStore]:
    path = folder and folder / "games.sqlite"
    with sole_user(path, "tournament"):
        store = GameStore(path)
        with contextlib.closing(store._sql):
            earlier = store.settled("settings", dict[str, Any], lambda: settings)
            changed = changed_keys(earlier, settings)
            if not store.games:  # nothing depends on the old settings yet
                store.forget("openings", "entrants", *["run"] * bool(changed))
                store.set_fact("settings", settings)
            elif changed:
                raise InputError(
                    f"{', '.join(changed)} changed since the games in {folder} were played; "
                    "undo that, or give another folder with --out"
                )
            yield store
