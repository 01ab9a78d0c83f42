"""The first player's winning strategy, as far as threat-space search needs it."""

import functools
from collections.abc import Iterable
from typing import TypeAlias

from plyground.engine.knowledge.stored import trained
from plyground.games.interface import Move
from plyground.games.lines import LARGE_CUBE, LinePosition
from plyground.games.native import Ints, buffer_of

Book: TypeAlias = dict[LinePosition, Move]
"""By form."""


def packed(entries: Iterable[tuple[LinePosition, Move]]) -> Ints:
    return buffer_of(word for at, move in sorted(entries) for word in (at.mover, at.enemy, move))


def unpacked(data: Ints) -> Book:
    words = data.cast("B").cast("q").tolist()
    return {
        LinePosition(mover, enemy, LARGE_CUBE): move
        for mover, enemy, move in zip(words[::3], words[1::3], words[2::3], strict=True)
    }


@functools.cache
def shipped() -> Book:
    return unpacked(trained("qubic-book", "qubic"))
