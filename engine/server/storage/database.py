"""The server's schema, and all of its SQL. Every value is bound, never spliced in."""

import sqlite3
from contextlib import closing
from pathlib import Path
from typing import Any, NamedTuple, TypeAlias

import msgspec
from msgspec import Struct

from plyground.engine.matches.sqlite import StorageError, open_database
from plyground.engine.system.portable import sync_file
from plyground.protocol.records import Clock, Entry, Record, Result
from plyground.protocol.replies import History, Summary
from plyground.protocol.requests import Allowances

_APPLICATION = int.from_bytes(b"PLYS")

# Never edit a released entry: add the next one.
_MIGRATIONS = (
    """
    CREATE TABLE secret (value TEXT NOT NULL);
    INSERT INTO secret VALUES (hex(randomblob(32)));
    CREATE TABLE accounts (
        key TEXT PRIMARY KEY, name TEXT NOT NULL, token_hash TEXT UNIQUE, banned INTEGER NOT NULL
    );
    CREATE TABLE matches (
        number INTEGER PRIMARY KEY, id TEXT NOT NULL UNIQUE, game TEXT NOT NULL,
        players TEXT NOT NULL, clock TEXT, rated INTEGER NOT NULL, created TEXT NOT NULL,
        ply INTEGER NOT NULL, result TEXT, position TEXT NOT NULL, creator TEXT NOT NULL
    );
    CREATE INDEX live_matches ON matches (number) WHERE result IS NULL;
    CREATE TABLE entries (
        match INTEGER, number INTEGER, kind TEXT NOT NULL, text TEXT NOT NULL, seat INTEGER,
        clock_ms INTEGER, PRIMARY KEY (match, number)
    ) WITHOUT ROWID;
    CREATE TABLE history (player TEXT, match INTEGER, PRIMARY KEY (player, match)) WITHOUT ROWID;
    CREATE TABLE ratings (
        game TEXT, name TEXT, mu REAL NOT NULL, sigma REAL NOT NULL, games INTEGER NOT NULL,
        PRIMARY KEY (game, name)
    ) WITHOUT ROWID
    """,
    """
    CREATE TABLE pairings (match INTEGER PRIMARY KEY, pairing TEXT NOT NULL);
    CREATE TABLE notes (
        match INTEGER, seat INTEGER, text TEXT NOT NULL, PRIMARY KEY (match, seat)
    ) WITHOUT ROWID
    """,
)

Rows: TypeAlias = dict[str, list[tuple[Any, ...]]]
"""To be written, by table."""


def _insert(conflict: str, table: str, columns: int) -> str:
    """All rows in one statement, as each statement makes the writer queue for the GIL again."""
    values = ", ".join(f"json_extract(value, '$[{column}]')" for column in range(columns))
    return f"INSERT OR {conflict} INTO {table} SELECT {values} FROM json_each(?)"


_INSERTS = {
    "accounts": _insert("IGNORE", "accounts", 4),  # an operator's ban may have come first
    "matches": _insert("REPLACE", "matches", 11),
    "entries": _insert("ABORT", "entries", 6),
    "history": _insert("IGNORE", "history", 2),
    "ratings": _insert("REPLACE", "ratings", 5),
    "pairings": _insert("ABORT", "pairings", 2),
    "notes": _insert("IGNORE", "notes", 3),
}
_SUMMARY = "id, game, players, clock, rated, created, ply, result"


class StoredAccount(NamedTuple):
    key: str
    name: str
    token_hash: str | None
    banned: bool


class Pairing(Struct, frozen=True):
    """A match's place in a tournament."""

    tournament: str
    run: str
    game_id: str
    allowances: Allowances
    generated_entries: int = 0
    """How many entries at the start of the log are a generated opening."""


class StoredMatch(NamedTuple):
    number: int
    record: Record
    """With an empty log: that can be long, so it is read in parts."""
    entries: int
    creator: str
    pairing: Pairing | None


def _summary(
    id: str,
    game: str,
    players: str,
    clock: str | None,
    rated: int,
    created: str,
    ply: int,
    result: str | None,
) -> Summary:
    decode = msgspec.json.decode
    return Summary(
        id,
        game,
        decode(players),
        decode(clock, type=Clock) if clock else None,
        bool(rated),
        created,
        ply,
        decode(result, type=Result) if result else None,
    )


class Database:
    """For one thread at a time."""

    def __init__(self, path: Path | None) -> None:
        self.path = path
        self._sql: sqlite3.Connection = open_database(path, _APPLICATION, _MIGRATIONS)
        # A commit survives the death of the process. Waiting for the disk as well would, now and
        # then, hold every move up for longer than a fast game allows; `sync` does that instead.
        self._sql.executescript("PRAGMA synchronous = NORMAL; PRAGMA wal_autocheckpoint = 8000")

    def sync(self) -> None:
        """Put all that is committed safely on the disk. Any thread may call this at any time."""
        if self.path:
            with closing(sqlite3.connect(self.path)) as connection:
                connection.executescript("PRAGMA fullfsync = ON; PRAGMA wal_checkpoint(PASSIVE)")
                # A checkpoint leaves the log unsynced while a reader holds an older snapshot.
                sync_file(Path(f"{self.path.resolve()}-wal"))

    def close(self) -> None:
        self._sql.close()

    def write(self, rows: Rows) -> None:
        """All or nothing."""
        with self._sql:
            if len(rows) > 1:
                self._sql.execute("BEGIN IMMEDIATE")
            for table, values in rows.items():
                self._sql.execute(_INSERTS[table], [msgspec.json.encode(values).decode()])

    def secret(self) -> str:
        return str(self._sql.execute("SELECT value FROM secret").fetchone()[0])

    def outside_changes(self) -> int:
        """A number that changes when another process writes."""
        return int(self._sql.execute("PRAGMA data_version").fetchone()[0])

    def account(
        self, key: str | None = None, token_hash: str | None = None
    ) -> StoredAccount | None:
        query = "SELECT * FROM accounts WHERE key = ? OR token_hash = ?"
        row = self._sql.execute(query, [key, token_hash]).fetchone()
        return row and StoredAccount(*row)

    def accounts(self) -> dict[str, StoredAccount]:
        return {row[0]: StoredAccount(*row) for row in self._sql.execute("SELECT * FROM accounts")}

    def set_account(self, account: StoredAccount) -> None:
        self._sql.execute("INSERT OR REPLACE INTO accounts VALUES (?, ?, ?, ?)", account)

    def forget_unclaimed(self) -> None:
        """A name that was banned before anyone had it is free again when the ban is lifted."""
        self._sql.execute("DELETE FROM accounts WHERE token_hash IS NULL AND NOT banned")

    def ratings(self) -> list[tuple[str, str, float, float, int]]:
        return self._sql.execute("SELECT * FROM ratings").fetchall()

    def last_match_number(self) -> int:
        return int(self._sql.execute("SELECT max(number) FROM matches").fetchone()[0] or 0)

    def live_matches(self) -> list[StoredMatch]:
        return self._matches("result IS NULL")

    def match(self, id: str) -> StoredMatch | None:
        return next(iter(self._matches("id = ?", id)), None)

    def history(self, player: str, before: int | None, limit: int) -> History:
        """Finished matches, the latest to have been created first."""
        rows = self._sql.execute(
            f"SELECT number, {_SUMMARY} FROM history JOIN matches ON number = match"
            " WHERE player = ? AND match < ? ORDER BY match DESC LIMIT ?",
            [player, 2**63 - 1 if before is None else before, limit + 1],
        ).fetchall()
        return History(
            [_summary(*row[1:]) for row in rows[:limit]],
            rows[limit - 1][0] if rows[limit:] else None,
        )

    def entries(self, match: int, first: int, end: int) -> list[Entry]:
        rows = self._sql.execute(
            "SELECT kind, text, seat, clock_ms FROM entries"
            " WHERE match = ? AND number >= ? AND number < ? ORDER BY number",
            [match, first, end],
        )
        return [Entry(*row) for row in rows]

    def _matches(self, condition: str, *values: str) -> list[StoredMatch]:
        rows = self._sql.execute(
            "SELECT number, position, creator,"
            " (SELECT coalesce(max(number) + 1, 0) FROM entries WHERE match = matches.number),"
            " (SELECT pairing FROM pairings WHERE match = number),"
            " (SELECT json_group_array(text) FROM notes WHERE match = number),"
            f" {_SUMMARY} FROM matches WHERE {condition}",
            values,
        )
        found, decode = [], msgspec.json.decode
        for number, position, creator, entries, pairing, notes, *row in rows.fetchall():
            fields = msgspec.structs.asdict(_summary(*row))
            del fields["ply"]
            record = Record(**fields, position=position, log=[], notes=decode(notes))
            pairing = pairing and decode(pairing, type=Pairing)
            found.append(StoredMatch(number, record, entries, creator, pairing))
        return found


def copy_database(path: Path, copy: Path) -> None:
    """One snapshot, however busy a server is. The file is only read, and so never migrated."""
    with closing(sqlite3.connect(path, timeout=10)) as source:
        if source.execute("PRAGMA application_id").fetchone()[0] != _APPLICATION:
            raise StorageError(f"{path} is not a server's database")
        source.execute("VACUUM INTO ?", [str(copy)])
