"""Backgammon's own formats. They know no rules."""

from dataclasses import dataclass, field
from typing import NamedTuple


class Action(NamedTuple):
    player: int
    roll: str | None
    """None for an action of the cube."""
    text: str
    """The move, which may be empty; or what was done with the cube."""


@dataclass
class Transcript:
    names: list[str] = field(default_factory=lambda: ["White", "Black"])
    actions: list[Action] = field(default_factory=list)
    winner: int | None = None
    points: int = 0
    unfit: str = ""
    """Why it cannot be played here, if it cannot."""
