"""What the server sends."""

from msgspec import Struct

from plyground.protocol.requests import RequestId


class Reply(Struct, frozen=True, kw_only=True, omit_defaults=True, tag_field="type"):
    re: RequestId | None = None
    """The `id` of the request that this directly answers."""


class Welcome(Reply, frozen=True, tag="welcome"):
    protocol: int
    name: str
    token: str
    games: list[str]


class Result(Struct, frozen=True):
    """How a match ended. The lists go by seat."""

    scores: list[int | float]
    """The winners share one point."""
    ranks: list[int]
    """1 is best, and seats that tie have the same rank."""
    payoffs: list[int | float] | None
    """The game's own count, such as the disc difference, if it was played to its end."""
    reason: str


class State(Reply, frozen=True, tag="state"):
    """A match as it stands now."""

    match: str
    game: str
    players: list[str | None]
    """By seat; None for a seat that is still open."""
    you: list[int]
    ply: int
    position: str
    to_move: int | None
    legal: list[str]
    last: str | None
    rolls: list[str]
    """The dice that have been rolled since the last move."""
    out: list[int]
    """The seats that have resigned or run out of time, the first to go first."""
    cost: int | float | None
    """In a puzzle, of the moves so far."""
    clock_ms: list[int] | None
    result: Result | None

    @property
    def my_turn(self) -> bool:
        return self.to_move in self.you


class Error(Reply, frozen=True, tag="error"):
    code: str
    message: str


class Pong(Reply, frozen=True, tag="pong"):
    pass
