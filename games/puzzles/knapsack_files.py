"""Reads knapsack problems: a count and a capacity above the items, or Pisinger's CSV."""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from plyground.games.errors import InputError, PositionError, quoted
from plyground.games.notes import note_once
from plyground.games.readers.numbers import is_number, read_cost
from plyground.games.readers.tables import Row, Table, column_named, heading, table_in
from plyground.games.readers.textfile import at_line, read_text

_VALUES, _WEIGHTS = ("value", "profit", "price", "worth", "v", "p"), ("weight", "size", "mass", "w")
_SETTINGS = {"n": "count", "items": "count", "c": "capacity", "capacity": "capacity"}
_RESULTS = ("z", "time")


class Load(NamedTuple):
    capacity: float
    items: list[tuple[float, float]]
    """Each one's value and weight."""


def read_loads(path: Path) -> list[Load]:
    table = table_in(path, read_text(path))
    return [_read_load(table, rows) for rows in _problems(table.rows)]


def _problems(rows: list[Row]) -> Iterator[list[Row]]:
    """Pisinger ends each with a row of dashes."""
    start = 0
    for at, row in enumerate([*rows, Row(0, ["---"])]):
        if re.fullmatch("-{3,}", row.filled[0]) and (
            row.line == 0 or _has_settings(rows[start:at])
        ):
            yield from [rows[start:at]] * (at > start)
            start = at + 1


def _setting(row: Row) -> tuple[str, str] | None:
    found = re.fullmatch(r"([A-Za-z]+)[\s:=]+(.+)", " ".join(row.filled))
    is_known = found and found[1].lower() in (*_SETTINGS, *_RESULTS) and len(row.filled) < 4
    return (found[1].lower(), found[2]) if found and is_known and is_number(found[2]) else None


def _has_settings(rows: list[Row]) -> bool:
    return any(map(_setting, rows[:5]))


def _read_load(table: Table, rows: list[Row]) -> Load:
    path, settings, columns, titles = table.path, dict[str, float](), list[int](), []

    def number(row: Row, text: str, what: str) -> float:
        with at_line(path, row.line):
            return read_cost(text, what, table.meanings)

    while rows:
        row, headings = rows[0], list(map(heading, rows[0].filled))
        value, weight = (column_named(headings, names) for names in (_VALUES, _WEIGHTS))
        if len(settings) < 2 and (setting := _setting(row)) and setting[0] in _SETTINGS:
            settings[_SETTINGS[setting[0]]] = number(row, setting[1], setting[0])
        elif value is not None and weight is not None:
            columns = [value, weight, len(headings)]
        elif "capacity" not in settings and len(headings) == 2 and all(map(is_number, row.filled)):
            settings["count"] = number(row, row.filled[0], "the number of items")
            settings["capacity"] = number(row, row.filled[1], "the capacity")
        elif "capacity" not in settings or _setting(row) or not any(map(is_number, row.filled)):
            titles.append(row)
        else:
            break
        rows = rows[1:]
    if "capacity" not in settings:
        raise InputError(f"{path} gives no capacity: start it with the number of items and that")
    table.skip(titles, "as no part of the problem")
    count = settings.get("count", len(rows))
    if rows and len(rows) == count + 1 and len(last := rows[-1].filled) == count:
        if set(last) <= {"0", "1"}:
            table.skip([rows.pop()], "as the solution")
    if not columns and rows and all(_is_pisingers(n, row) for n, row in enumerate(rows, 1)):
        note_once(f"{path}: its last column is taken for the solution, and is not used")
        columns = [1, 2, 4]
    value, weight, width = columns or [0, 1, 2]
    items = []
    for row in rows:
        if len(cells := row.filled) != width:
            found = quoted(table.delimiter.join(row.cells))
            wanted = f"{width} cells" if columns else "a value and a weight"
            raise PositionError(f"{path}, line {row.line}: expected {wanted}, not {found}")
        items.append((number(row, cells[value], "a value"), number(row, cells[weight], "a weight")))
    if len(items) != count:
        raise InputError(f"{path} declares {count:g} items, but has {len(items)}")
    if width > 2 and columns != [1, 2, 4]:
        note_once(f"{path}: only the columns of values and weights are used; items count from 1")
    return Load(settings["capacity"], items)


def _is_pisingers(number: int, row: Row) -> bool:
    return len(row.cells) == 4 and row.cells[0] == str(number) and row.cells[3] in ("0", "1")
