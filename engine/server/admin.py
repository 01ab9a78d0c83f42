"""What an operator does to names. It goes through the database, so the server can run on."""

from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from plyground.engine.matches.sqlite import explained
from plyground.engine.server.lobby.accounts import hashed, key_of, new_token
from plyground.engine.server.storage.database import Database, StoredAccount
from plyground.games import InputError
from plyground.games.errors import quoted


@contextmanager
def existing_database(path: Path) -> Iterator[Database]:
    if not path.is_file():
        raise InputError(f"there is no database at {path}")
    with closing(Database(path)) as database, explained(path, "use"):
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
