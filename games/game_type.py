"""What kind of game a class declares itself to be."""

from typing import NamedTuple

from plyground.games.interface import AnyGame
from plyground.games.notes import note_once

OBJECTIVES = ("win", "payoff")


class GameType(NamedTuple):
    players: int
    has_chance: bool
    is_puzzle: bool
    """Whether it is a problem for the path searches. A game for one is not."""
    plays_for_payoff: bool
    """Whether a seat wants its greatest expected payoff, and not only to finish ahead."""
    draw_by_repetition: int
    """The game is a draw when a position stands this many times. 0 if there is no such rule."""


def type_of(game: AnyGame) -> GameType:
    """A class may use these members' names for something else, which is then left alone."""
    is_puzzle = game._is_puzzle
    objective, repetitions = game.objective, game.draw_by_repetition
    if not isinstance(objective, str) or objective not in OBJECTIVES:
        _note_unused(game, "objective", '"win" or "payoff"')
        objective = "win"
    if repetitions is not None and (not isinstance(repetitions, int) or repetitions < 2):
        _note_unused(game, "draw_by_repetition", "a whole number from 2")
        repetitions = None
    plays_for_payoff = not is_puzzle and (objective == "payoff" or game.players == 1)
    return GameType(game.players, game.has_chance, is_puzzle, plays_for_payoff, repetitions or 0)


def _note_unused(game: AnyGame, member: str, wanted: str) -> None:
    note_once(f"{type(game).__name__}.{member} is not {wanted}, so the engine does not use it.")
