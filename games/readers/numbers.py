"""Numbers as people type them."""

import math
import re
from collections.abc import Iterable

from plyground.games.errors import PositionError, quoted

LARGEST = 1e15  # sums of whole numbers stay exact well beyond this
_GROUPED = re.compile(r"[-+]?[0-9]{1,3}(?:([.,' ])[0-9]{3})(?:\1[0-9]{3})*(?:(?!\1)[.,][0-9]+)?")
_PLAIN = re.compile(r"[-+]?(?:[0-9]+(?:[.,][0-9]*)?|[.,][0-9]+)(?:[eE][-+]?[0-9]{1,3})?")
_DOUBTFUL = re.compile(r"[-+]?[1-9][0-9]{0,2}([.,])[0-9]{3}")
"""Its mark could part thousands or decimals."""
_OTHER_MARK = {".": ",", ",": "."}
_ALIASES = str.maketrans({"\N{MINUS SIGN}": "-", "\N{RIGHT SINGLE QUOTATION MARK}": "'"})


def is_number(text: str) -> bool:
    return bool(_PLAIN.fullmatch(_ungrouped(text)))


def _tidy(text: str) -> str:
    return " ".join(text.split()).translate(_ALIASES)


def _ungrouped(text: str) -> str:
    grouped = _GROUPED.fullmatch(text := _tidy(text))
    return text.replace(grouped[1], "") if grouped and not _PLAIN.fullmatch(text) else text


def decimal_marks(cells: Iterable[str]) -> set[str]:
    """Those that the numbers among these cells show to be decimal marks."""
    marks = set()
    for cell in (_tidy(cell) for cell in cells if "." in cell or "," in cell):
        if is_number(cell) and not _DOUBTFUL.fullmatch(cell):
            grouping = {mark for mark in ".," if mark in cell and mark not in _ungrouped(cell)}
            marks |= {mark for mark in ".," if mark in _ungrouped(cell)}
            marks |= {_OTHER_MARK[mark] for mark in grouping}
    return marks


def read_number(text: str, what: str, meanings: dict[str, bool] | None = None) -> float:
    """`meanings` says of a mark whether it is a decimal one. Without it, only a point is known."""
    if not is_number(text):
        raise PositionError(f"{what} must be a number, not {quoted(text)}")
    text = _tidy(text)
    if doubtful := _DOUBTFUL.fullmatch(text):
        is_decimal = ({".": True} if meanings is None else meanings).get(mark := doubtful[1])
        if is_decimal is None:
            whole = text.replace(mark, "")
            raise PositionError(f"{text} is ambiguous: write {whole}, or {text}0 for a fraction")
        text = text if is_decimal else text.replace(mark, "")
    if abs(number := float(_ungrouped(text).replace(",", "."))) > LARGEST:
        raise PositionError(f"{what} is too large: {quoted(text)}")
    return number


def read_cost(text: str, what: str, meanings: dict[str, bool] | None = None) -> float:
    if (cost := read_number(text, what, meanings)) < 0:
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
