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
