"""Othello's own formats and engine protocols. They know no rules."""

from dataclasses import dataclass, field


@dataclass
class Transcript:
    """A game as other programs keep it. Passes may be missing from the moves."""

    moves: list[str] = field(default_factory=list)
    black: str = "Black"
    white: str = "White"
    position: str | None = None
    """64 squares and the mover, unless it is the usual start."""
    margin: float | None = None
    """For Black, if the game has a result."""
    ending: str = ""
    """How it ended, if not by the rules: `resigned`, `timeout` or `agreed`."""
    date: str | None = None
    """As in `2026-01-31T12:00:00Z`."""
    round: str = "?"
    event: str = "Plyground"
    unfit: str = ""
    """Why it cannot be played here, if it cannot."""
    clocks: "list[GameClock] | None" = None
    """Black's and White's, after the moves."""


@dataclass
class GameClock:
    seconds: float
    increment: float = 0.0

    def charge(self, seconds: float) -> None:
        self.seconds = max(0.0, self.seconds - seconds) + self.increment
