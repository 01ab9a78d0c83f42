"""An operator's tasks. They go through the database, so the server can run on."""

import tempfile
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from plyground.engine.matches.sqlite import explained
from plyground.engine.server.lobby.accounts import hashed, key_of, new_token
from plyground.engine.server.storage.database import Database, StoredAccount, copy_database
from plyground.engine.system.portable import sync_file
from plyground.games import InputError
from plyground.games.errors import quoted


def _existing(path: Path) -> Path:
    if not path.is_file():
        raise InputError(f"there is no database at {path}")
    return path


@contextmanager
def existing_database(path: Path) -> Iterator[Database]:
    with closing(Database(_existing(path))) as database, explained(path, "use"):
        yield database


def _account(database: Database, name: str) -> StoredAccount:
    if (account := database.account(key_of(name))) is None:
        raise InputError(f"nobody has the name {quoted(name)}")
    return account


def reset_token(path: Path, name: str) -> str:
    with existing_database(path) as database:
        token = new_token()
        database.set_account(_account(database, name)._replace(token_hash=hashed(token)))
    return token


def ban(path: Path, name: str) -> None:
    with existing_database(path) as database:
        account = database.account(key_of(name)) or StoredAccount(key_of(name), name, None, True)
        database.set_account(account._replace(banned=True))


def unban(path: Path, name: str) -> None:
    with existing_database(path) as database:
        database.set_account(_account(database, name)._replace(banned=False))
        database.forget_unclaimed()


def backup(path: Path, copy: Path) -> None:
    """All or nothing."""
    if copy.exists():
        raise InputError(f"{copy} exists already; name a new file")
    with (
        explained(copy, f"back {path} up to"),
        tempfile.TemporaryDirectory(dir=copy.parent) as folder,
    ):
        copy_database(_existing(path), draft := Path(folder, "draft").resolve())
        sync_file(draft)
        draft.replace(copy)
