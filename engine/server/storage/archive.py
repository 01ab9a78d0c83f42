"""Reads stored matches in parts, so that a long one does not hold up the writes."""

from msgspec import structs

from plyground.engine.server.storage.database import Database, StoredMatch
from plyground.engine.server.storage.store import Store
from plyground.games.errors import quoted
from plyground.protocol.codec import ServerError
from plyground.protocol.records import Entry

_ENTRIES_AT_ONCE = 1000


class Archive:
    def __init__(self, store: Store) -> None:
        self._store = store

    async def find(self, id: str) -> StoredMatch:
        if stored := await self._store.read(lambda database: database.match(id.strip().lower())):
            return await self.with_log(stored)
        raise ServerError("unknown_match", f"there is no match {quoted(id)}")

    async def with_log(self, stored: StoredMatch) -> StoredMatch:
        log: list[Entry] = []

        def next_part(database: Database) -> list[Entry]:
            end = min(len(log) + _ENTRIES_AT_ONCE, stored.entries)
            return database.entries(stored.number, len(log), end)

        for _ in range(0, stored.entries, _ENTRIES_AT_ONCE):
            log += await self._store.read(next_part)
        opening = stored.pairing.generated_entries if stored.pairing else 0
        log[:opening] = [structs.replace(entry, generated=True) for entry in log[:opening]]
        return stored._replace(record=structs.replace(stored.record, log=log))
