"""What a search is asked, and what it reports."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, field
from typing import Any

from plyground.engine.players.budget import Budget
from plyground.games.interface import AnyGame
from plyground.games.native import Ints, zeros


@dataclass(frozen=True)
class Analysis:
    """The engine's verdict on a position."""

    move: Any
    """The best move, or None if the game is over or the dice are still to be rolled."""
    score: float
    """The game's value for the mover, or a puzzle's cost. An estimate unless `exact`."""
    exact: bool
    depth: int
    nodes: int
    seconds: float
    pv: tuple[Any, ...]
    """The expected line of play, starting with `move`."""


@dataclass
class Task:
    """One position to think about."""

    position: Any
    budget: Budget
    shuffle: int = 0
    """If not 0, the seed that picks among equally good moves."""
    report: Callable[[Analysis], None] | None = None
    stop: Ints = field(default_factory=lambda: zeros(1))
    episode: Hashable = None
    """The match that the position is from. In a puzzle, the engine learns from move to move."""
    is_thorough: bool = False
    """For an analysis, where a move that is overlooked matters more than time."""
    history: Sequence[Any] = ()
    """The game's earlier positions, the oldest first. Only `draw_by_repetition` needs them."""


def written_line(game: AnyGame, position: Any, moves: tuple[Any, ...]) -> list[str]:
    written = []
    for move in moves:
        written.append(game.format_move(position, move))
        position = game.play(position, move)
    return written


def unsearched(move: Any) -> Analysis:
    return Analysis(move, 0, False, 0, 0, 0.0, (move,))
