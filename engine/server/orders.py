"""What the server and its search workers say to each other: one JSON object a line."""

from msgspec import Struct

from plyground.engine.budget import Budget
from plyground.engine.player import EnginePlayer


class Prepare(Struct, frozen=True, tag=True):
    game: str
    algorithm: str | None
    sample: str | None


class Think(Struct, frozen=True, tag=True):
    game: str
    position: str
    player: EnginePlayer
    budget: Budget
    match: str


class Stop(Struct, frozen=True, tag=True):
    """Ends the current search early. Harmless if it has just ended."""


class Prepared(Struct, frozen=True, tag=True):
    order: Prepare
    failure: str | None


class Verdict(Struct, frozen=True, tag=True):
    pv: list[str]
    score: int | float
    exact: bool
    depth: int
    nodes: int
    is_final: bool


Order = Prepare | Think | Stop
Report = Prepared | Verdict
