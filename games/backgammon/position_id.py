"""GNU Backgammon's Position ID.

For the opponent and then the mover, for each point from 1 to the bar: a 1 bit for each checker,
then a 0 bit. The 80 bits, lowest first, are written in base 64.
"""

import base64
import re

from plyground.games.backgammon.rules import BAR, CHECKERS, OFF, Side
from plyground.games.errors import PositionError, quoted


def format_id(mover: Side, enemy: Side) -> str:
    runs = ("1" * side.at(point) + "0" for side in (enemy, mover) for point in range(1, BAR + 1))
    number = int("".join(runs)[::-1], 2)
    return base64.b64encode(number.to_bytes(10, "little")).decode().rstrip("=")


def parse_id(text: str) -> tuple[Side, Side]:
    """The mover's checkers and the opponent's."""
    if not re.fullmatch(r"[A-Za-z0-9+/]{14}", text):
        raise PositionError(f"a Position ID is 14 letters, digits, + or /, not {quoted(text)}")
    number = int.from_bytes(base64.b64decode(text + "=="), "little")
    counts = [len(run) for run in (f"{number:080b}"[::-1] + "0" * 2 * BAR).split("0")]
    enemy, mover = (
        side_of(counts[:BAR], "the opponent"),
        side_of(counts[BAR : 2 * BAR], "the mover"),
    )
    if any(counts[2 * BAR :]):
        raise PositionError(f"{text} is not a Position ID: it has checkers beyond the last point")
    for point in range(1, BAR):
        if mover.at(point) and enemy.at(BAR - point):
            raise PositionError(f"both players have checkers on the mover's {point} point")
    return mover, enemy


def side_of(counts: list[int], who: str) -> Side:
    if sum(counts) > CHECKERS:
        raise PositionError(f"a player has {CHECKERS} checkers, but {who} has {sum(counts)}")
    side = Side(0, 0).plus(OFF, CHECKERS - sum(counts))
    for point, count in enumerate(counts, 1):
        side = side.plus(point, count)
    return side
