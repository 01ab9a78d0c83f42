"""What the server and its search workers say to each other: a stream of MessagePack maps."""

from collections.abc import Iterator
from typing import Any

import msgpack
import msgspec
from msgspec import Struct

from plyground.engine.players.budget import Budget
from plyground.engine.players.spec import EngineSpec


class Prepare(Struct, frozen=True, tag=True):
    game: str
    algorithm: str | None
    sample: str | None


class Search(Struct, frozen=True, tag=True):
    game: str
    position: str
    spec: EngineSpec
    budget: Budget
    match: str


class Stop(Struct, frozen=True, tag=True):
    """Ends the current search early. Harmless if it has just ended."""


class Prepared(Struct, frozen=True, tag=True):
    command: Prepare
    failure: str | None


class SearchResult(Struct, frozen=True, tag=True):
    pv: list[str]
    score: int | float
    exact: bool
    depth: int
    nodes: int
    is_final: bool


Command = Prepare | Search | Stop
Report = Prepared | SearchResult


def packed(message: Command | Report) -> bytes:
    return msgspec.msgpack.encode(message)


class Stream:
    """The messages of one kind in a pipe's bytes, wherever its reads happen to end."""

    def __init__(self, kind: Any) -> None:
        self._kind, self._unpacker = kind, msgpack.Unpacker()

    def feed(self, data: bytes) -> Iterator[Any]:
        self._unpacker.feed(data)
        return (msgspec.convert(content, self._kind) for content in self._unpacker)
