"""Refuses a puzzle with chance, in which a path search would choose its own dice."""

import contextlib
import random
from collections.abc import Iterable, Iterator
from typing import Any

from plyground.games.errors import InputError
from plyground.games.interface import CHANCE, AnyGame, is_overridden
from plyground.games.ordinary.samples import LONGEST_WALK
from plyground.games.ordinary.watchdog import watched
from plyground.games.puzzle import Puzzle

_WALKS = 20


def refuse_puzzle_with_chance(game: AnyGame, positions: Iterable[Any] | None = None) -> None:
    """Raise for a `Puzzle` that declares chance, or gives it the move in one of `positions`.

    By default those are the positions of some seeded random walks.
    """
    if not isinstance(game, Puzzle):
        return
    has_chance = game.has_chance
    if not has_chance and is_overridden(game, "to_move"):
        # Any other fault in the rules is reported where a search meets it.
        with contextlib.suppress(Exception), watched():
            seen = _random_positions(game) if positions is None else positions
            has_chance = any(game.to_move(position) == CHANCE for position in seen)
    if has_chance:
        raise InputError(
            f"{type(game).__name__} is a Puzzle with chance, so a solution would choose its own "
            "dice; subclass Game in its place, with players = 1 and has_chance = True"
        )


def _random_positions(puzzle: AnyGame) -> Iterator[Any]:
    generator = random.Random(0)
    for _ in range(_WALKS):
        position = puzzle.start()
        for _ in range(LONGEST_WALK):
            if not (legal := puzzle.legal_moves(position)):
                break
            yield position
            position = puzzle.play(position, generator.choice(legal))
