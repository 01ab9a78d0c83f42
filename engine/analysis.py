"""What a search reports."""

from dataclasses import dataclass
from typing import Any

from plyground.games.interface import AnyGame


@dataclass(frozen=True)
class Analysis:
    """The engine's verdict on a position."""

    move: Any
    """The best move, or None if the game is over or the dice are still to be rolled."""
    score: float
    """For the mover: the game's value if `exact`, and otherwise an estimate."""
    exact: bool
    depth: int
    nodes: int
    seconds: float
    pv: tuple[Any, ...]
    """The expected line of play, starting with `move`."""


def written_line(game: AnyGame, position: Any, moves: tuple[Any, ...]) -> list[str]:
    written = []
    for move in moves:
        written.append(game.format_move(position, move))
        position = game.play(position, move)
    return written


def unsearched(move: Any) -> Analysis:
    return Analysis(move, 0, False, 0, 0, 0.0, (move,))
