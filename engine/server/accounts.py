"""Who is who: names, and the tokens that protect them."""

import hashlib
import secrets
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from plyground.engine.server.connection import Connection
from plyground.protocol.codec import ServerError
from plyground.protocol.replies import Reply

if TYPE_CHECKING:
    from plyground.engine.server.match import Match


@dataclass(eq=False)
class Account:
    name: str
    connection: Connection | None = None
    matches: dict[str, "Match"] = field(default_factory=dict)
    """The live matches that it plays in or follows."""

    def send(self, reply: Reply) -> None:
        if self.connection:
            self.connection.send(reply)


def _hashed(token: str) -> bytes:
    return hashlib.sha256(token.encode()).digest()


class Accounts:
    def __init__(self) -> None:
        self._by_token: dict[bytes, Account] = {}
        self._names: set[str] = set()

    def admit(self, name: str | None, token: str | None) -> tuple[Account, str]:
        if token is not None:
            if _hashed(token) not in self._by_token:
                raise ServerError("bad_token", "this server does not know that token")
            return self._by_token[_hashed(token)], token
        name = name or f"guest-{secrets.token_hex(4)}"
        if not name.isprintable():
            raise ServerError("bad_name", "a name cannot hold control characters")
        if name.casefold() in self._names:
            raise ServerError("name_taken", f"the name {name!r} is taken; send its token")
        token = secrets.token_urlsafe(24)
        self._names.add(name.casefold())
        self._by_token[_hashed(token)] = Account(name)
        return self._by_token[_hashed(token)], token
