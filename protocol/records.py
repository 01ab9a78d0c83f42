"""A match as it is stored and exported: enough to replay it exactly, dice included."""

import sys
from typing import Annotated, Literal

from msgspec import Meta, Struct
from msgspec.structs import force_setattr

FORMAT, VERSION = "plyground-match", 1

WEEK_MS = 7 * 24 * 3600 * 1000


class Clock(Struct, frozen=True, kw_only=True, omit_defaults=True):
    """Either `move_ms` for each move, or `base_ms` for the game and `increment_ms` a move."""

    move_ms: Annotated[int, Meta(gt=0, le=WEEK_MS)] | None = None
    base_ms: Annotated[int, Meta(gt=0, le=WEEK_MS)] | None = None
    increment_ms: Annotated[int, Meta(ge=0, le=WEEK_MS)] = 0

    def __post_init__(self) -> None:
        if (self.move_ms is None) == (self.base_ms is None) or (self.move_ms and self.increment_ms):
            raise ValueError("a clock has either move_ms, or base_ms and increment_ms")


class Result(Struct, frozen=True, omit_defaults=True):
    """How a match ended. The lists go by seat."""

    scores: list[int | float]
    """The winners share one point."""
    ranks: list[int]
    """1 is best, and seats that tie have the same rank."""
    payoffs: list[int | float] | None
    """The game's own count, such as the disc difference, if it was played to its end."""
    reason: str
    objective: str = "win"
    """With "payoff" the seats played for their `payoffs`, and not for `scores` or `ranks`."""

    def __post_init__(self) -> None:
        # A default is left out only if it is the very same object, which it is not after a pickle.
        force_setattr(self, "objective", sys.intern(self.objective))


class Entry(Struct, frozen=True, omit_defaults=True, gc=False):
    kind: Literal["move", "roll", "forfeit", "end"]
    text: str
    """The move, the roll, or the reason."""
    seat: int | None = None
    """Who moved or forfeited. In an `end`, who was declared the winner, if anyone."""
    clock_ms: Annotated[int, Meta(ge=0, le=2**53)] | None = None
    """The mover's time left afterwards."""
    generated: bool = False
    """Whether the move was made for the mover, as in a tournament's random opening."""


class Record(Struct, frozen=True, kw_only=True):
    format: str = FORMAT
    version: int = VERSION
    match: str
    game: str
    players: list[str | None]
    position: str
    """At the start."""
    clock: Clock | None = None
    rated: bool = False
    created: str | None = None
    """In UTC, as in `2026-01-31T12:00:00Z`."""
    log: list[Entry]
    result: Result | None = None
    cost: int | float | None = None
    """Of a puzzle's moves, in a tournament's records."""
    notes: list[str] = []
    """What went wrong with an entrant."""
