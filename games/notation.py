"""Boards of marks, as several games read and draw them."""

from collections.abc import Sequence

from plyground.games.errors import PositionError, quoted
from plyground.games.native.bits import ALL

EMPTY = "-"
COLUMNS = "abcdefgh"

_ALIASES = str.maketrans({".": EMPTY, "_": EMPTY, "*": "X", "/": None})


def tidy_marks(text: str) -> str:
    """Marks as people type them: any case, any spacing, `/` between rows, `.` for empty."""
    return "".join(text.upper().split()).translate(_ALIASES)


def check_marks(marks: str, size: int, allowed: str) -> None:
    if strange := [mark for mark in marks if mark not in allowed + EMPTY]:
        choices = ", ".join(allowed)
        raise PositionError(f"a square holds {choices} or {EMPTY}, not {quoted(strange[0])}")
    if len(marks) != size:
        raise PositionError(f"the board has {size} squares, but {len(marks)} are given")


def places_of(mark: str, marks: str) -> list[int]:
    return [place for place, found in enumerate(marks) if found == mark]


def rearranged(text: str, cells: Sequence[int]) -> str:
    """A position with its marks taken from these cells, and whatever follows them as it is."""
    return "".join(text[cell] for cell in cells) + text[len(cells) :]


_MARKS_BY_SEAT = [str.maketrans("012", EMPTY + marks) for marks in ("XO", "OX")]


def spread_bits(cells: int) -> int:
    """Each bit of a word as a hexadecimal digit, so that boards add up square by square."""
    return int(f"{cells & ALL:b}", 16)


def marks_for_two(mover: int, enemy: int, seat: int, size: int) -> str:
    """Two bitboards as marks, where seat 0 plays X."""
    digits = f"{spread_bits(mover) + 2 * spread_bits(enemy):0{size}x}"
    return digits[::-1].translate(_MARKS_BY_SEAT[seat])


def draw_square_board(marks: Sequence[str], side: int) -> list[str]:
    rows = ["  " + " ".join(COLUMNS[:side])]
    for row in range(side):
        cells = " ".join(marks[row * side : (row + 1) * side])
        rows.append(f"{row + 1} {cells.replace(EMPTY, '.')}")
    return rows
