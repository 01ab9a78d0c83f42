"""One form for all the 192 positions that are the same but for a symmetry."""

import functools
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from plyground.games.interface import Move
from plyground.games.lines import LARGE_CUBE, LinePosition, symmetries
from plyground.games.native import bits


@functools.cache
def _cell_images() -> NDArray[np.int64]:
    """By cell and symmetry: the set of the one cell that it becomes."""
    return np.asarray(np.int64(1) << np.array(symmetries(LARGE_CUBE)).T)


def _images(cells: int) -> NDArray[np.int64]:
    return np.asarray(np.bitwise_or.reduce(_cell_images()[bits.squares(cells)], axis=0))


class Form(NamedTuple):
    position: LinePosition
    symmetry: int

    def actual_move(self, move: Move) -> Move:
        """The move that `move` of the form is in the position that it was made from."""
        return int(np.argmax(_cell_images()[:, self.symmetry] == bits.bit(move)))


def form_of(position: LinePosition) -> Form:
    movers, enemies = _images(position.mover), _images(position.enemy)
    least = int(np.lexsort((enemies, movers))[0])
    return Form(LinePosition(int(movers[least]), int(enemies[least]), LARGE_CUBE), least)


def forms_after(position: LinePosition, moves: list[Move]) -> list[LinePosition]:
    """The form of each child, all at once."""
    movers = _images(position.enemy)
    ties = np.flatnonzero(movers == movers.min())
    enemies = (_images(position.mover)[ties] | _cell_images()[moves][:, ties]).min(axis=1)
    return [LinePosition(int(movers[ties[0]]), enemy, LARGE_CUBE) for enemy in enemies.tolist()]
