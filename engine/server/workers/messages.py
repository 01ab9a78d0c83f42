"""What the server and its search workers say to each other: a stream of MessagePack maps."""

from collections.abc import Iterator
from typing import Any

import msgpack
import msgspec
from msgspec import Struct

from plyground.engine.players.budget import Budget
from plyground.engine.players.spec import EngineSpec
from plyground.games.users.sources import SourceFile


class Setup(Struct, frozen=True):
    """Which player a worker is to use. Users' files come whole, so an edit changes nothing."""

    game: str
    algorithm: str | None = None
    evaluate: str | SourceFile | None = None
    game_file: SourceFile | None = None


class Prepare(Struct, frozen=True, tag=True):
    setup: Setup
    sample: str | None


class Search(Struct, frozen=True, tag=True):
    setup: Setup
    position: str
    spec: EngineSpec
    budget: Budget
    match: str
    history: list[str] = []
    """The earlier positions, where they can lead to a draw by repetition."""


class Stop(Struct, frozen=True, tag=True):
    """Ends the current search early. Harmless if it has just ended."""


class Prepared(Struct, frozen=True, tag=True):
    command: Prepare
    failure: str | None
    is_users_fault: bool = False


class SearchResult(Struct, frozen=True, tag=True):
    pv: list[str]
    score: int | float
    exact: bool
    depth: int
    nodes: int
    is_final: bool
    failure: str | None = None
    """How the user's rules or evaluation have failed, if they have."""


class Note(Struct, frozen=True, tag=True):
    text: str


Command = Prepare | Search | Stop
Report = Prepared | SearchResult | Note


def packed(message: Command | Report) -> bytes:
    return msgspec.msgpack.encode(message)


class Stream:
    """The messages of one kind in a pipe's bytes, wherever its reads happen to end."""

    def __init__(self, kind: Any) -> None:
        self._kind, self._unpacker = kind, msgpack.Unpacker()

    def feed(self, data: bytes) -> Iterator[Any]:
        self._unpacker.feed(data)
        return (msgspec.convert(content, self._kind) for content in self._unpacker)
