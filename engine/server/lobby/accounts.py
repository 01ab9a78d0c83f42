"""Who is who: names, and the tokens that protect them."""

import hashlib
import hmac
import secrets
import time
import unicodedata
from dataclasses import dataclass, field
from typing import Protocol

from plyground.engine.server.settings import Settings
from plyground.engine.server.storage.database import Database, StoredAccount
from plyground.engine.server.storage.store import Store
from plyground.protocol.codec import ServerError
from plyground.protocol.replies import Reply
from plyground.protocol.requests import Hello

MAX_NAME_LENGTH = 32
_GUEST = "guest-"
_RESERVED = ("engine", "random", "me", "open", "you")
_ID_LETTERS = "abcdefghjkmnpqrstuvwxyz23456789"  # none that look alike


def new_id() -> str:
    number = secrets.randbits(64)
    return "".join(
        _ID_LETTERS[number // len(_ID_LETTERS) ** at % len(_ID_LETTERS)] for at in range(10)
    )


def key_of(name: str) -> str:
    """Names that differ only in case, spacing or Unicode form are one name."""
    return " ".join(unicodedata.normalize("NFKC", name).casefold().split())


def new_token() -> str:
    return secrets.token_hex(24)


def hashed(token: str) -> str:
    """Tokens are long and random, so a plain hash is as good as a slow one."""
    return hashlib.sha256(token.encode()).hexdigest()


class Connection(Protocol):
    """What the lobby needs of a client's socket."""

    wants_thoughts: bool
    latency: float

    def tell(self, reply: Reply) -> None: ...

    def drop(self, code: str, message: str) -> None: ...


@dataclass(eq=False, slots=True)
class Account:
    name: str
    token_hash: str | None = None
    connection: Connection | None = None
    left_at: float = field(default_factory=time.perf_counter)
    matches: dict[str, None] = field(default_factory=dict)
    """The ids of the live matches that it plays in or follows, in order."""
    is_operator: bool = False
    pending: int = 0
    """Its requests that are still being worked on."""

    @property
    def is_guest(self) -> bool:
        return self.name.startswith(_GUEST)

    def send(self, reply: Reply) -> None:
        if self.connection:
            self.connection.tell(reply)


class Accounts:
    """Only those who are connected or in a match are in memory.

    Guests are never stored: a guest's token is its name, signed by the server.
    """

    def __init__(self, store: Store, secret: str, settings: Settings) -> None:
        self._store = store
        self._secret = secret
        self._invitation, self._operator_key = settings.invitation, settings.operator_key
        self._active: dict[str, Account] = {}
        self._being_claimed: set[str] = set()
        self._seen_changes = -1

    def named(self, name: str) -> Account:
        if (key := key_of(name)) not in self._active:
            self._active[key] = Account(name)
        return self._active[key]

    def online(self, name: str) -> Account:
        account = self._active.get(key_of(name))
        if account is None or account.connection is None:
            raise ServerError("not_online", f"{name[:MAX_NAME_LENGTH]!r} is not connected")
        return account

    def is_online(self, name: str) -> bool:
        account = self._active.get(key_of(name))
        return bool(account and account.connection)

    def everyone_online(self) -> list[Account]:
        return [account for account in self._active.values() if account.connection]

    async def admit(self, hello: Hello) -> tuple[Account, str]:
        name, token = " ".join((hello.name or "").split()), hello.token
        if hello.operator_key is not None and not (
            self._operator_key and _same(hello.operator_key, self._operator_key)
        ):
            raise ServerError("not_operator", "that is not this server's --operator-key")
        if token is None:
            if (
                self._invitation
                and not hello.operator_key
                and not _same(hello.invitation or "", self._invitation)
            ):
                raise ServerError("not_invited", "this server needs its invitation key")
            token = await self._claim(name) if name else self._guest_token(_GUEST + new_id())
        guest = token.partition(".")[0]
        is_guest = _same(token, self._guest_token(guest))
        wanted = (guest, None) if is_guest else (None, hashed(token))
        stored = await self._store.read(lambda database: database.account(*wanted))
        owner = stored.name if stored else guest if is_guest else None
        if owner is None or (name and key_of(name) != key_of(owner)):
            raise ServerError("bad_token", "that token is unknown, or is for another name")
        if stored and stored.banned:
            raise ServerError("banned", "this name is banned")
        account = self.named(owner)
        account.token_hash, account.is_operator = (
            stored and stored.token_hash,
            bool(hello.operator_key),
        )
        return account, token

    async def sweep(self) -> None:
        """Forget those who have gone, and act on what an operator has changed."""
        for key, account in list(self._active.items()):
            if not (account.connection or account.matches or account.pending):
                del self._active[key]
        if (changes := await self._store.read(Database.outside_changes)) != self._seen_changes:
            self._seen_changes, online = changes, self.everyone_online()
            tokens = [account.token_hash for account in online]
            stored = await self._store.read(Database.accounts)
            for account, token_hash in zip(online, tokens, strict=True):
                row = stored.get(key_of(account.name))
                if row and account.connection and row.banned:
                    account.connection.drop("banned", "this name is banned")
                elif (
                    row
                    and account.connection
                    and row.token_hash != token_hash == account.token_hash
                ):
                    account.connection.drop("bad_token", "this name's token has been reset")

    def _guest_token(self, name: str) -> str:
        return f"{name}.{hmac.digest(self._secret.encode(), name.encode(), 'sha256')[:20].hex()}"

    async def _claim(self, name: str) -> str:
        key = key_of(name)
        if len(name) > MAX_NAME_LENGTH or not name.isprintable() or not key:
            raise ServerError("bad_name", f"a name is up to {MAX_NAME_LENGTH} printable characters")
        if key.startswith(_GUEST) or key.partition(":")[0].strip() in _RESERVED:
            raise ServerError("bad_name", f"the name {name!r} is reserved")
        taken = ServerError(
            "name_taken", f"the name {name!r} is taken; send its token, or pick another"
        )
        if key in self._being_claimed:  # by a hello whose own look-up has not come back yet
            raise taken
        self._being_claimed.add(key)
        try:
            if stored := await self._store.read(lambda database: database.account(key)):
                raise ServerError("banned", "this name is banned") if stored.banned else taken
            token = new_token()
            self._store.put("accounts", *StoredAccount(key, name, hashed(token), False))
        finally:
            self._being_claimed.remove(key)
        return token


def _same(given: str, secret: str) -> bool:
    return hmac.compare_digest(given.encode(), secret.encode())
