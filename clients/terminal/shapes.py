"""Round and slanted shapes, out of block and Braille characters."""

import functools
import math
from collections.abc import Callable, Iterator

RISING = " ▁▂▃▄▅▆▇█"
"""By eighths of a character, from its foot."""
_QUARTERS = " ▘▝▀▖▌▞▛▗▚▐▜▄▙▟█"
_BRAILLE_DOTS = ((1, 2, 4, 64), (8, 16, 32, 128))


def _quarters(column: int, row: int, is_inside: Callable[[float, float], bool]) -> str:
    corners = ((column + dx, row + dy) for dy in (0.25, 0.75) for dx in (0.25, 0.75))
    return _QUARTERS[sum(is_inside(*corner) << at for at, corner in enumerate(corners))]


@functools.cache
def disc(width: int, height: int) -> list[tuple[int, int, str, bool]]:
    """Each column, row and character, and whether the character shows what is *not* the disc.

    Blocks come in eighths only from the foot, so the lower edge is drawn in reverse.
    """
    across, down = (width - 1) / 2, height / 2 - 0.08

    def reach(x: float) -> float:
        return down * math.sqrt(max(0, 1 - ((x - width / 2) / across) ** 2))

    def is_inside(x: float, y: float) -> bool:
        return abs(y - height / 2) < reach(x)

    parts = []
    for column in range(width):
        top = height / 2 - reach(column + 0.5)
        for row in range(height):
            is_lower = row > (height - 1) / 2
            eighths = round(8 * min(1, max(0, (height - row if is_lower else row + 1) - top)))
            if column in (0, width - 1):
                parts.append((column, row, _quarters(column, row, is_inside), False))
            elif is_lower or eighths == 8:
                parts.append((column, row, RISING[8 - eighths], True))
            else:
                parts.append((column, row, RISING[eighths], False))
    return parts


@functools.cache
def stroked(mark: str, width: int, height: int) -> list[str]:
    """The rows of an X or an O that fills a cell."""
    if height < 3:
        return ["▀▄▀", "▄▀▄"] if mark == "X" else ["▞▀▚", "▚▄▞"]
    across, down = (width - 2) / 2, height / 2 - (0.5 if height > 3 else 0)
    pen = 0.36 / down

    def is_inside(x: float, y: float) -> bool:
        u, v = abs(x - width / 2) / across, abs(y - height / 2) / down
        if mark == "X":
            return max(u, v) < 1 and abs(u - v) < pen
        return 1.04 - 1.5 * pen < math.hypot(u, v) < 1.04

    return [
        "".join(_quarters(column, row, is_inside) for column in range(1, width - 1))
        for row in range(height)
    ]


def line_dots(start: tuple[int, int], end: tuple[int, int]) -> Iterator[tuple[int, int, int]]:
    """Between the middles of two characters: each column, row and bit of a Braille pattern."""
    dx, dy = 2 * (end[0] - start[0]), 4 * (end[1] - start[1])
    steps = max(abs(dx), abs(dy), 1)
    for step in range(steps + 1):
        x = round(2 * start[0] + dx * step / steps)
        y = round(4 * start[1] + 2 + dy * step / steps)
        yield x // 2, y // 4, _BRAILLE_DOTS[x % 2][y % 4]


def braille(dots: int) -> str:
    return chr(0x2800 + dots)
