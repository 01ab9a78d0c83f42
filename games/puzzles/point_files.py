"""Reads tables of coordinates: the cities of a tour, and the places of a route."""

import itertools
import re
from typing import NamedTuple

import numpy as np

from plyground.games.errors import InputError, quoted
from plyground.games.notes import note_once
from plyground.games.puzzles.distances import Matrix, check_on_the_globe
from plyground.games.puzzles.graph import folded
from plyground.games.readers import columns
from plyground.games.readers.columns import Found, cells_of, heading
from plyground.games.readers.numbers import is_number, read_number
from plyground.games.readers.tables import Row, Table, are_serial
from plyground.games.readers.textfile import at_line

_NAMES = ("name", "place", "city", "town", "location", "stop", "label", "point", "node", "id")
_AXES = {
    "longitude": ("lon", "lng", "long", "longitude"),
    "latitude": ("lat", "latitude"),
    "x": ("x", "easting"),
    "y": ("y", "northing"),
    "z": ("z",),
}
_GLOBE, _PLANE = ("longitude", "latitude"), ("x", "y")
_HARMLESS = re.compile(r"country|state|region|county|province|address|zip|postcode|pop(ulation)?")
_FEWEST_WITHOUT_HEADINGS = 3
"""Two rows of two numbers are a matrix."""


class Points(NamedTuple):
    names: list[str]
    """Empty if they have none."""
    coordinates: Matrix
    """A row for each: x, y and perhaps z; or longitude and latitude."""
    is_globe: bool


def _has_axes(found: Found) -> bool:
    return any(all(axis in found for axis in axes) for axes in (_GLOBE, _PLANE))


def axis_headings(table: Table) -> Row | None:
    return columns.headings_among(table, table.rows, _AXES, _has_axes)


def _name_column(top: Row) -> Found:
    named = (columns.roles_in(top, {"name": [name]}) for name in _NAMES)
    return {role: found[:1] for role, found in next(filter(None, named), {}).items()}


def read_places(table: Table) -> Points:
    """For a route. They only guide its search, so no other column can change the answer."""
    wide = [row for row in table.rows if len(row.cells) >= 3]
    if not wide:
        raise InputError(f"{table.path} holds no rows of three or more columns")
    top = axis_headings(table) or (None if any(map(is_number, wide[0].cells[1:])) else wide[0])
    table.skip([row for row in table.rows if row.line < (top or wide[0]).line], "as a title")
    rows = [row for row in table.rows if row.line >= (top.line + 1 if top else wide[0].line)]
    at = {"name": 0, "x": 1, "y": 2}
    if top:
        found = columns.roles_in(top, _AXES)
        axes = _GLOBE if "latitude" in found else _PLANE
        found = _name_column(top) | {axis: found[axis][:1] for axis in axes if axis in found}
        found = columns.by_position(table, top, found, ("name", *axes))
        at = columns.account_for(table, top, rows, found, lambda _: True)
    points, seen = _points(table, rows, len(top.cells) if top else 3, at), dict[str, list[float]]()
    for row, name, point in zip(rows, points.names, points.coordinates.tolist(), strict=True):
        if seen.setdefault(folded(name), point) != point:
            raise table.error(row, f"{quoted(name)} has been given other coordinates above")
    return points


def headed_points(table: Table) -> Points | None:
    if not (top := axis_headings(table)):
        return None
    above = [row for row in table.rows if row.line < top.line]
    top, rows = columns.aligned(table, top, [row for row in table.rows if row.line > top.line])
    found = columns.roles_in(top, _AXES)
    if _has_axes(found) and re.search(r"(?i)\blat|deg|°", top.cells[found.get("y", [0])[0]]):
        found = {dict(zip(_PLANE, _GLOBE, strict=True)).get(a, a): at for a, at in found.items()}
    if set(found) not in ({*_GLOBE}, {*_PLANE}, {*_PLANE, "z"}):
        raise table.error(top, "the coordinates are x and y, or lat and lon; keep only one pair")

    def is_harmless(column: int) -> bool:
        cell = top.cells[column]
        return columns.is_headed(cell, _NAMES) or bool(_HARMLESS.fullmatch(heading(cell)))

    at = columns.account_for(table, top, rows, found | _name_column(top), is_harmless)
    if "name" not in at and 0 not in at.values() and all(cells_of(rows, 0)):
        at["name"] = 0
    rows = columns.without_total(table, rows, at["latitude" if "latitude" in at else "y"])
    if "name" in at and not all(cells_of(rows, at["name"])):
        del at["name"]
    _check_above(table, above, len(rows))
    return _points(table, rows, len(top.cells), at)


def bare_points(table: Table) -> Points | None:
    """`x y` lines without headings, each perhaps with a name or a serial number."""
    above = list(itertools.takewhile(lambda row: sum(map(is_number, row.cells)) < 2, table.rows))
    rows = table.rows[len(above) :]
    if len(rows) < _FEWEST_WITHOUT_HEADINGS or axis_headings(table):
        return None
    if table.delimiter == " ":
        rows = list(map(_with_whole_name, rows))
    widths = [len(row.cells) for row in rows]
    if (width := max(set(widths), key=widths.count)) not in (2, 3):
        return None
    if len(set(widths)) > 1 and (len(rows) <= max(widths) + 1):
        return None
    if above and len(above[-1].cells) == width and table.delimiter != " ":
        raise table.error(above[-1], "these headings are not known; use name, x, y or lat, lon")
    at = {"x": 0, "y": 1}
    if width == 3:
        first, last = cells_of(rows, 0), cells_of(rows, 2)
        if not any(map(is_number, last)):
            at["name"] = 2
        elif not any(map(is_number, first)) or are_serial(
            sorted(first, key=lambda number: (len(number), number)) if len(rows) > width else first
        ):
            at = {"name": 0, "x": 1, "y": 2}
        elif len(rows) == width:
            return None
        else:
            raise table.error(rows[0], "head the columns: name, x, y; or from, to, length")
    points = _points(table, rows := columns.without_total(table, rows, at["y"]), width, at)
    _check_above(table, above, len(rows))
    note_once(f"{table.path}: the numbers are taken as x and y; for a globe, head them lat, lon")
    return points


def could_be_degrees(table: Table, points: Points) -> bool:
    """Whether points without headings look like towns with their latitudes and longitudes."""
    titles = " ".join(" ".join(row.cells) for row in [*table.comments, *table.rows[:2]])
    sizes = np.abs(points.coordinates)
    are_towns = any(not is_number(name) for name in points.names) and (sizes % 1 > 0).mean() > 0.5
    is_said = re.search(r"(?i)\b(lat|latitudes?|degrees|gps)\b", titles)
    return bool((are_towns or is_said) and sizes.max() <= 180 and sizes.max(axis=0).min() <= 90)


def _with_whole_name(row: Row) -> Row:
    """Between spaces, a name of several words is one cell."""
    words = list(itertools.takewhile(lambda cell: not is_number(cell), row.cells))
    return Row(row.line, [" ".join(words), *row.cells[len(words) :]]) if words else row


def _check_above(table: Table, above: list[Row], count: int) -> None:
    """Only titles and the count may stand above the points."""
    for row in above:
        if len(row.filled) == 1 and is_number(row.filled[0]) and row.filled != [str(count)]:
            raise table.error(row, f"it declares {row.filled[0]} cities, but has {count}")
        numbers = sum(map(is_number, row.filled))
        if numbers > 1 and numbers + 1 >= len(row.filled):
            raise table.error(row, f"{table.quoted(row)} stands above the headings")
    table.skip([row for row in above if row.filled != [str(count)]], "as a title")


def _points(table: Table, rows: list[Row], width: int, at: dict[str, int]) -> Points:
    if not rows:
        raise InputError(f"{table.path} holds no rows below its headings")
    is_globe, names, points = "latitude" in at, [], []
    meanings = {".": True, ",": True} if is_globe else table.meanings  # no angle has thousands
    for row in rows:
        cells = columns.record(table, row, width, at)
        with at_line(table.path, row.line):
            point = [read_number(cells[a], "a coordinate", meanings) for a in _AXES if a in at]
            if is_globe:
                check_on_the_globe(*point)
        points.append(point)
        names += [cells["name"]] if "name" in at else []
    return Points(names, np.array(points), is_globe)
