"""Numbers as people type them."""

import math
import re

from plyground.games.errors import PositionError, quoted

_LARGEST = 1e15  # sums of whole numbers stay exact well beyond this
_GROUPED = re.compile(r"[-+]?[0-9]{1,3}(?:([.,' ])[0-9]{3})(?:\1[0-9]{3})*(?:(?!\1)[.,][0-9]+)?")
_PLAIN = re.compile(r"[-+]?(?:[0-9]+[.,]?[0-9]*|[.,][0-9]+)(?:[eE][-+]?[0-9]{1,3})?")


def is_number(text: str) -> bool:
    return bool(_PLAIN.fullmatch(_tidy(text)))


def _tidy(text: str) -> str:
    text = " ".join(text.split()).replace("\N{MINUS SIGN}", "-")
    grouped = _GROUPED.fullmatch(text)
    # One point or comma alone is a decimal mark.
    return text.replace(grouped[1], "") if grouped and not _PLAIN.fullmatch(text) else text


def read_number(text: str, what: str) -> float:
    if not is_number(text):
        raise PositionError(f"{what} must be a number, not {quoted(text)}")
    if abs(number := float(_tidy(text).replace(",", "."))) > _LARGEST:
        raise PositionError(f"{what} is too large: {quoted(text)}")
    return number


def read_cost(text: str, what: str) -> float:
    if (cost := read_number(text, what)) < 0:
        raise PositionError(f"{what} cannot be negative, and is {text.strip()}")
    return cost


def read_count(text: str, what: str, most: int) -> int:
    if not re.fullmatch(r"[0-9]{1,18}", text) or int(text) > most:
        raise PositionError(f"{what} is a whole number from 0 to {most}, not {quoted(text)}")
    return int(text)


def plain(number: float) -> int | float:
    """Without a needless `.0`."""
    return int(number) if math.isfinite(number) and number == int(number) else number


def words_of(line: str) -> list[str]:
    """The numbers on a line. Commas separate them unless semicolons or tabs do."""
    separators = r"[\s;\"]+" if re.search(r"[;\t]", line) else r"[\s,\"]+"
    return [word for word in re.split(separators, line) if word]
