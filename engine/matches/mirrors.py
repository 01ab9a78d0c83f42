"""Whether two positions are the same but for a turn or a reflection of the board."""

import itertools
import random
from collections.abc import Iterator, Sequence
from typing import Any

from plyground.games.interface import AnyGame, is_overridden
from plyground.games.puzzle import has_built_in_rules

_MOST_OTHER_CELLS = 3
"""Before or after the board's own, such as the mover."""
_TRIAL_GAMES, _TRIAL_PLIES = 4, 100


def are_mirrors(game: AnyGame, first: Any, second: Any) -> bool:
    """By the game's `symmetries`. Without those, by its cells, if its rules bear that out."""
    if has_built_in_rules(game) or is_overridden(game, "symmetries"):
        images = [first, *game.symmetries(first)]
        return game.format_position(second) in map(game.format_position, images)
    cells, wanted = game.cells(first), game.cells(second)
    return first == second or any(
        _moved(cells, image) == wanted and _play_alike(game, first, second, image)
        for image in (_images(len(cells)) if cells != wanted else ())
    )


def _moved(cells: Sequence[int], image: Sequence[int]) -> tuple[int, ...] | None:
    return tuple(cells[at] for at in image) if len(cells) == len(image) else None


def _images(count: int) -> Iterator[list[int]]:
    """The turns and reflections of each rectangle that so many cells could hold."""
    for others in range(_MOST_OTHER_CELLS + 1):
        size = count - others
        for start, rows in itertools.product({0, others}, range(1, size)):
            if size % rows == 0:
                width = size // rows
                board = [range(at, at + width) for at in range(start, start + size, width)]
                for image in _reflections(board, with_turns=rows * rows == size):
                    yield [*range(start), *image, *range(start + size, count)]


def _reflections(board: Sequence[Sequence[int]], *, with_turns: bool) -> Iterator[list[int]]:
    for view in (board, [*zip(*board, strict=True)]) if with_turns else (board,):
        for across, down in itertools.product((1, -1), repeat=2):
            yield [cell for row in view[::down] for cell in row[::across]]


def _play_alike(game: AnyGame, first: Any, second: Any, image: Sequence[int]) -> bool:
    """Whether random games from one can be copied from the other, to the same result."""
    luck = random.Random(0)
    for _ in range(_TRIAL_GAMES):
        own, twin = first, second
        for _ in range(_TRIAL_PLIES):
            legal, copies = game.legal_moves(own), game.legal_moves(twin)
            if len(legal) != len(copies):
                return False
            if not legal:
                if list(game.payoffs(own)) != list(game.payoffs(twin)):
                    return False
                break
            if game.to_move(own) != game.to_move(twin):
                return False
            own = game.play(own, luck.choice(legal))
            wanted, children = _moved(game.cells(own), image), [game.play(twin, m) for m in copies]
            if not (alike := [child for child in children if game.cells(child) == wanted]):
                return False
            twin = alike[0]
    return True
