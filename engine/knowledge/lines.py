"""Knowledge of the line games: open lines, threats and symmetries."""

import itertools
from dataclasses import dataclass

from plyground.engine.search.knowledge import Knowledge
from plyground.engine.search.limits import Limits
from plyground.engine.search.scores import Depth, Score
from plyground.games.interface import Move
from plyground.games.lines import (
    DIRECTION_COUNT,
    DIRECTIONS,
    SIDE,
    SQUARE,
    LineGame,
    LinePosition,
    full_lines,
    symmetries,
)
from plyground.games.native import Ints, Lookup, bits, compiled, zeros
from plyground.games.native.bits import Bits

# By shape: the worth of an open line that lacks 1, 2 or 3 marks. The square's is the textbook
# count of open lines, where the empty ones cancel out.
_LINE_WORTH = Lookup([(1, 1, 0), (4, 1, 0), (9, 4, 1)])

# By shape: merging symmetric positions costs more than it saves once there are more marks.
_MERGE_UP_TO = Lookup([9, 3, 2])

_THREAT_PLIES = 2


@compiled
def _open_lines(own: Bits, other: Bits, shape: int, direction: int) -> tuple[Bits, Bits, Bits]:
    """The first cells of the lines free of `other` that lack exactly 1, 2 and 3 of `own`."""
    step = DIRECTIONS[shape][direction][0]
    one = two = three = four = 0  # lines with at least so many gaps
    for index in range(SIDE[shape]):
        gap = ~bits.shift_right(own, index * step)
        one, two, three, four = one | gap, two | one & gap, three | two & gap, four | three & gap
    free = full_lines(~other, shape, direction)
    return free & one & ~two, free & two & ~three, free & three & ~four


@compiled
def open_gaps(own: Bits, other: Bits, shape: int, lacking: int) -> Bits:
    """The empty cells of the open lines that lack 1 or 2 of `own`: wins, or threats to win."""
    cells = 0
    for direction in range(DIRECTION_COUNT[shape]):
        lack_one, lack_two, _ = _open_lines(own, other, shape, direction)
        starts = lack_one if lacking == 1 else lack_two
        if starts:
            for index in range(SIDE[shape]):
                cells |= bits.shift_left(starts, index * DIRECTIONS[shape][direction][0])
    return cells & ~own


@compiled
def _prospects(own: Bits, other: Bits, shape: int) -> Score:
    total, worth = 0, _LINE_WORTH[shape]
    for direction in range(DIRECTION_COUNT[shape]):
        one, two, three = _open_lines(own, other, shape, direction)
        total += worth[0] * bits.count(one) + worth[1] * bits.count(two)
        total += worth[2] * bits.count(three)
    return total


@compiled
def lead_in_lines(position: LinePosition) -> Score:
    mover, enemy, shape = position
    return _prospects(mover, enemy, shape) - _prospects(enemy, mover, shape)


@compiled
@dataclass
class LineKnowledge(Knowledge[LinePosition]):
    images: Ints
    """64 cells for each symmetry."""
    image_count: int
    lines_through: Ints

    def evaluate(self, position: LinePosition) -> Score:
        return lead_in_lines(position)

    def hint(self, position: LinePosition, move: Move, depth: Depth) -> int:
        return 20 * self.lines_through[move]

    def table_key(self, position: LinePosition) -> int:
        if bits.count(position.mover | position.enemy) > _MERGE_UP_TO[position.shape]:
            return position.key()
        least = position.key()
        for symmetry in range(self.image_count):
            mover, enemy = (
                self.image(position.mover, symmetry),
                self.image(position.enemy, symmetry),
            )
            least = min(least, LinePosition(mover, enemy, position.shape).key())
        return least

    def image(self, cells: Bits, symmetry: int) -> Bits:
        moved = 0
        while cells:
            moved |= bits.bit(self.images[64 * symmetry + bits.lowest(cells)])
            cells = bits.without_lowest(cells)
        return moved

    def forced_moves(
        self, position: LinePosition, moves: Ints, depth: Depth, limits: Limits
    ) -> int:
        """Win if possible, else block. Against two threats one block is as good as the other."""
        mover, enemy, shape = position
        cells = open_gaps(mover, enemy, shape, 1) or open_gaps(enemy, mover, shape, 1)
        moves[0] = bits.lowest(cells)
        return int(cells != 0)

    def noisy_moves(self, position: LinePosition, moves: Ints, plies_past_horizon: int) -> int:
        """Threats. On the square nearly every move is one, so there only blocks count."""
        if position.shape == SQUARE or plies_past_horizon >= _THREAT_PLIES:
            return 0
        return bits.write_squares(
            open_gaps(position.mover, position.enemy, position.shape, 2), moves
        )


def line_knowledge(game: LineGame) -> LineKnowledge:
    shape = game.shape
    every_image = symmetries(shape)
    images, lines_through = zeros(64 * len(every_image), "b"), zeros(64)
    for symmetry, image in enumerate(every_image):
        for cell, moved in enumerate(image):
            images[64 * symmetry + cell] = moved
    for step, starts in DIRECTIONS[shape]:
        for start, index in itertools.product(bits.squares(starts), range(SIDE[shape])):
            lines_through[start + index * step] += 1
    return LineKnowledge(images, len(every_image), lines_through)
