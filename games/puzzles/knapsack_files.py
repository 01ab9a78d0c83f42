"""Reads knapsack problems: a table of items, with the capacity above it, below it or in it."""

import math
import re
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import NamedTuple

from plyground.games.errors import InputError, quoted
from plyground.games.notes import note_once
from plyground.games.readers import columns
from plyground.games.readers.columns import cells_of, heading, is_headed
from plyground.games.readers.layouts import only_reading
from plyground.games.readers.numbers import is_number, read_cost
from plyground.games.readers.tables import Row, Table, are_serial, table_in
from plyground.games.readers.textfile import at_line, read_text

_CAPACITIES = ("capacity", "knapsackcapacity", "maxweight", "maximumweight", "weightlimit", "limit")
_ROLES = {
    "value": ("value", "profit", "price", "worth", "benefit", "val", "v", "p"),
    "weight": ("weight", "size", "mass", "wt", "w"),
    "quantity": ("quantity", "qty", "count", "copies", "stock", "available", "pieces"),
    "capacity": _CAPACITIES,
}
_HARMLESS = ("item", "object", "product", "i", "ratio", "density", "valueperweight", "solution")
_SETTINGS = {
    **dict.fromkeys(("n", "count", "items", "numberofitems"), "count"),
    **dict.fromkeys(("c", "cap", *_CAPACITIES), "capacity"),
    **dict.fromkeys(("z", "time", "optimum"), "result"),
}
_CONSTRAINT = re.compile(r"(?i)\b(max|min|limit|capacit|budget|volume|at most|at least)")
_UNLIMITED = ("unlimited", "inf", "infinity", "∞")
_MOST_COPIES = 100_000
_NO_CAPACITY = "gives no capacity: add a row such as capacity,10"


class Load(NamedTuple):
    capacity: float
    items: list[tuple[int, float, float]]
    """Each one's number, value and weight. Copies of an item have the same number."""


class _Setting(NamedTuple):
    row: Row
    name: str
    text: str


def read_loads(path: Path) -> list[Load]:
    table = table_in(path, read_text(path))
    return [_read_load(table, rows) for rows in _problems(table.rows)]


def _problems(rows: list[Row]) -> Iterator[list[Row]]:
    """Pisinger ends each with a row of dashes. Dashes that only underline headings end nothing."""
    problem: list[Row] = []
    for row in rows:
        if not all(re.fullmatch("-{3,}", cell) for cell in row.filled):
            problem.append(row)
        elif any(map(_setting, problem[:5])) and _is_data(problem[-1]):
            yield problem
            problem = []
    yield from [problem] * bool(problem)


def _is_data(row: Row) -> bool:
    numbers = sum(map(is_number, row.filled))
    return numbers > 1 and numbers + 1 >= len(row.filled)


def _setting(row: Row) -> _Setting | None:
    found = re.fullmatch(r"([^\d:=]{1,40}?)[\s:=]+([-+.,\d][^:=]*)", " ".join(row.filled))
    if found and (name := _SETTINGS.get(heading(found[1]))) and not _is_data(row):
        return _Setting(row, name, found[2]) if is_number(found[2]) else None
    return None


def _settings_apart(rows: list[Row]) -> tuple[list[_Setting], list[Row]]:
    """A setting's number stands beside its name, or under it."""
    settings, others = list[_Setting](), list[Row]()
    for row in rows:
        names = [_SETTINGS.get(heading(cell), "") for cell in others[-1].filled] if others else []
        if len(names) == len(row.filled) and all(names) and all(map(is_number, row.filled)):
            others.pop()
            settings += map(partial(_Setting, row), names, row.filled)
        elif setting := _setting(row):
            settings.append(setting)
        else:
            others.append(row)
    return settings, others


def _read_load(table: Table, all_rows: list[Row]) -> Load:
    settings, rows = _settings_apart(all_rows)
    top = rows and columns.headings_among(
        table, rows, _ROLES, lambda found: found.keys() >= {"value", "weight"}
    )
    for row, name, _ in settings:
        is_only_capacity = name == "capacity" and [s.name for s in settings].count(name) == 1
        is_among_items = top and top in table.rows and row.line > top.line
        if is_among_items and len(row.filled[0]) == 1 and not is_only_capacity:
            raise table.error(row, f"{table.quoted(row)} could be an item that lacks a number")
    table.skip([row for row, name, _ in settings if name == "result"], "as no part of the problem")
    if top and (top in table.rows or len(top.cells) > 2):
        layouts = _headed_layouts(table, settings, top, rows)
    else:
        layouts = _bare_layouts(table, settings, top or None, rows)
    return only_reading(table.path, layouts, "name the capacity, in a row such as capacity,10")


def _headed_layouts(
    table: Table, settings: list[_Setting], top: Row, rows: list[Row]
) -> dict[str, "partial[Load]"]:
    """Numbers without a name, outside the table, are the count and the capacity in some order."""
    above = [row for row in rows if row.line < top.line]
    items = [row for row in rows if row.line > top.line]
    if top not in table.rows and items and len(items[0].filled) == 2:
        above.append(items.pop(0))  # a comment may head the items from above the count
    bare = [row for row in above if len(row.filled) <= 2 and all(map(is_number, row.filled))]
    _skip_titles(table, [row for row in above if row not in bare])
    numbers = [(row, text) for row in bare for text in row.filled]
    if len(numbers) > 2:
        raise table.error(numbers[2][0], "only the count and the capacity go above the headings")
    is_named = any(name == "capacity" for _, name, _ in settings)
    if [text for _, text in numbers] == [str(len(items))] and not is_named:
        raise table.error(
            bare[0], "this could be the count or the capacity; write capacity before it"
        )

    def read(*names: str) -> Load:
        unnamed = [_Setting(row, n, text) for n, (row, text) in zip(names, numbers, strict=False)]
        given = [*settings, *unnamed]
        return _headed_load(table, given, top, _without_solution(table, given, items))

    orders = [("count", "capacity"), ("capacity", "count")][: 1 + bool(numbers)]
    return {" and then ".join(order): partial(read, *order) for order in orders}


def _headed_load(table: Table, settings: list[_Setting], top: Row, rows: list[Row]) -> Load:
    top, rows = columns.aligned(table, top, rows)
    found = columns.roles_in(top, _ROLES)
    if not (rows := columns.without_total(table, rows, found["weight"][0])):
        raise InputError(f"{table.path} holds no rows below its headings")
    at = columns.account_for(table, top, rows, found, lambda n: is_headed(top.cells[n], _HARMLESS))
    records = [columns.record(table, row, len(top.cells), at, ["capacity"]) for row in rows]
    for row, cells in zip(rows, records, strict=True):
        if cells.get("capacity"):
            settings = [*settings, _Setting(row, "capacity", cells["capacity"])]
        if named := [cell for cell in row.cells if heading(cell) in _CAPACITIES]:
            raise table.error(row, f"{quoted(named[0])} takes one number, in a row of its own")
    labels = [top.cells[at["weight"]], *(s.row.filled[0] for s in settings if s.name == "capacity")]
    units = {unit.lower() for label in labels for unit in re.findall(r"[(\[_](\w+)[)\]]?$", label)}
    if len(units & {"g", "kg", "t", "lb", "oz"}) > 1:
        raise table.error(top, "the weights and the capacity have different units")
    return _load(table, settings, rows, records)


def _bare_layouts(
    table: Table, settings: list[_Setting], comment: Row | None, rows: list[Row]
) -> dict[str, "partial[Load]"]:
    """The value comes before the weight, unless a comment heads them the other way round."""
    first = next((at for at, row in enumerate(rows) if _is_data(row)), len(rows))
    titles, rows = rows[:first], rows[first:]
    if lone := [row for row in titles if all(map(is_number, row.filled))]:
        raise table.error(lone[0], "name this number, or head the columns value and weight")
    for row in titles[-1:]:
        if (len(row.filled) == 2 and table.delimiter != " ") or _heads_in_another_order(row):
            raise table.error(row, "these headings are not known; use value and weight")
    _skip_titles(table, titles)

    def read(has_count: bool) -> Load:
        pair = zip(("count", "capacity"), rows[0].filled, strict=True) if has_count else ()
        given = [*settings, *(_Setting(rows[0], *setting) for setting in pair)]
        items = _without_solution(table, given, rows[has_count:])
        if comment:
            return _headed_load(table, given, comment, items)
        return _bare_load(table, given, items, is_usual=has_count)

    is_named = any(
        s.name == "capacity" and (not rows or s.row.line < rows[0].line) for s in settings
    )
    may_have_count = rows and len(rows[0].filled) == 2 and not is_named
    layouts = {"a count and a capacity above items": partial(read, True)} if may_have_count else {}
    return layouts | {"items alone": partial(read, False)}


def _heads_in_another_order(row: Row) -> bool:
    """Whether a title is rather headings, of which one shows that the value is not first."""
    found = columns.roles_in(row, _ROLES)
    return len(row.cells) == 2 and (found.get("weight") == [0] or found.get("value") == [1])


def _bare_load(table: Table, settings: list[_Setting], rows: list[Row], is_usual: bool) -> Load:
    at, width = {"value": 0, "weight": 1}, 2
    is_pisingers = {len(row.cells) for row in rows} == {4} and {*cells_of(rows, 3)} <= {"0", "1"}
    if is_pisingers and are_serial(cells_of(rows, 0)) and rows[0].cells[0] == "1":
        note_once(f"{table.path}: its last column is taken for the solution, and is not used")
        at, width = {"value": 1, "weight": 2}, 4
    elif not is_usual:
        note_once(f"{table.path} has no headings, so a row is taken as a value and then a weight")
    for row in rows:
        if len(row.filled) != width:
            raise table.error(row, f"expected a value and a weight, not {table.quoted(row)}")
    records = [{role: row.filled[column] for role, column in at.items()} for row in rows]
    return _load(table, settings, rows, records)


def _skip_titles(table: Table, titles: list[Row]) -> None:
    for row in titles:
        text = " ".join(row.filled)
        if _is_data(row) or (_CONSTRAINT.search(text) and re.search(r"[\s:=]\d", text)):
            raise table.error(row, f"{quoted(text)} is not understood, and could change the answer")
    table.skip(titles, "as no part of the problem")


def _without_solution(table: Table, settings: list[_Setting], rows: list[Row]) -> list[Row]:
    """A last row with 0 or 1 for each of the items that are declared."""
    count = len(rows) - 1
    is_declared = any((name, text) == ("count", str(count)) for _, name, text in settings)
    if is_declared and len(last := rows[-1].filled) == count and set(last) <= {"0", "1"}:
        table.skip(rows[-1:], "as the solution")
        return rows[:-1]
    return rows


def _number(table: Table, row: Row, text: str, what: str) -> float:
    with at_line(table.path, row.line):
        return read_cost(text, what, table.meanings)


def _load(
    table: Table, settings: list[_Setting], rows: list[Row], records: list[dict[str, str]]
) -> Load:
    given: dict[str, float] = {}
    for row, name, text in (setting for setting in settings if setting.name != "result"):
        if given.setdefault(name, number := _number(table, row, text, f"the {name}")) != number:
            raise table.error(row, f"the {name} is {number:g} here, and {given[name]:g} elsewhere")
    if "capacity" not in given:
        raise InputError(f"{table.path} {_NO_CAPACITY}")
    items: list[tuple[int, float, float]] = []
    for place, (row, cells) in enumerate(zip(rows, records, strict=True), 1):
        value, weight = (_number(table, row, cells[n], f"a {n}") for n in ("value", "weight"))
        copies = _copies(table, row, cells.get("quantity", "1"), weight, given["capacity"])
        if len(items) + copies > _MOST_COPIES + place:
            raise table.error(row, f"over {_MOST_COPIES:,} copies of the items would fit")
        items += [(place, value, weight)] * int(copies)
    if given.get("count", len(rows)) != len(rows):
        raise InputError(f"{table.path} declares {given['count']:g} items, but has {len(rows)}")
    return Load(given["capacity"], items)


def _copies(table: Table, row: Row, text: str, weight: float, capacity: float) -> float:
    """No more than could fit, with one to spare for rounding."""
    quantity = math.inf if text.lower() in _UNLIMITED else _number(table, row, text, "a quantity")
    if quantity < math.inf and quantity % 1:
        raise table.error(row, f"a quantity is a whole number, not {text}")
    return min(quantity, capacity // weight + 1 if weight else math.inf)
