"""What the server and its search workers say to each other: one JSON object a line."""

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
