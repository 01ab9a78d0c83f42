"""Reads road graphs: DIMACS `.gr` and `.co` files, and CSV."""

import re
from collections.abc import Collection, Sequence
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from plyground.games.errors import InputError, quoted
from plyground.games.notes import note_once
from plyground.games.puzzles.graph import Graph, Road, folded, in_a_plane, on_a_sphere
from plyground.games.readers.numbers import LARGEST, is_number, read_cost, read_count, read_number
from plyground.games.readers.tables import Row, Table, column_named, heading, table_in
from plyground.games.readers.textfile import at_line, plain_or_gzipped, read_text, without_gz

_MOST_PLACES_WITHOUT_ROADS = 100_000
_MOST_TITLE_ROWS = 20

_STARTS = ("from", "source", "start", "origin", "src", "init", "tail", "u")
_ENDS = ("to", "target", "end", "destination", "dest", "dst", "term", "head", "v")
_LENGTHS = ("cost", "distance", "length", "weight", "dist", "km", "miles", "time", "w")
_NAMES = ("name", "place", "city", "node", "id")
_LONGITUDES, _LATITUDES = ("lon", "lng", "long", "longitude"), ("lat", "latitude")


def read_graph(path: Path, coordinates: Path | None, is_directed: bool) -> Graph:
    text = read_text(path)
    if header := re.search(r"(?mi)^[ \t]*p[ \t]+sp[ \t]+([0-9]{1,18})[ \t]+([0-9]{1,18})\b", text):
        coordinates = coordinates or plain_or_gzipped(without_gz(path).with_suffix(".co"))
        return _read_dimacs(path, text, int(header[1]), int(header[2]), coordinates)
    points = _read_points(coordinates) if coordinates else None
    return Graph.of_roads(_read_roads(table_in(path, text)), is_directed, points)


def _read_dimacs(path: Path, text: str, places: int, roads: int, coordinates: Path | None) -> Graph:
    arcs = _dimacs_rows(path, text, "a", places)
    if len(arcs) != roads or not 0 < places <= 2 * roads + _MOST_PLACES_WITHOUT_ROADS:
        raise InputError(
            f"{path} declares {places} places and {roads} roads, but has {len(arcs)} roads"
        )
    points = None
    if coordinates:
        rows = _dimacs_rows(coordinates, read_text(coordinates), "v", places)
        if len(np.unique(rows[:, 0])) != places:
            raise InputError(f"{coordinates} does not give coordinates for all {places} places")
        xs, ys = np.zeros((2, places))
        xs[rows[:, 0].astype(int) - 1], ys[rows[:, 0].astype(int) - 1] = rows[:, 1], rows[:, 2]
        # The format has millionths of a degree. Small planar values make a flat patch of the globe.
        is_globe = abs(xs).max() <= 180e6 and abs(ys).max() <= 90e6
        points = on_a_sphere(xs / 1e6, ys / 1e6) if is_globe else in_a_plane(xs, ys)
    names = [str(place) for place in range(1, places + 1)]
    return Graph.of(names, arcs[:, 0] - 1, arcs[:, 1] - 1, arcs[:, 2], points)


def _dimacs_rows(path: Path, text: str, letter: str, places: int) -> NDArray[np.float64]:
    """The three numbers of each line of arcs (`a`) or vertices (`v`)."""
    lines = [
        (number, line)
        for number, line in enumerate(map(str.strip, text.lower().split("\n")), 1)
        if line and line[0] not in "cp#"
    ]
    if not lines:
        return np.zeros((0, 3))
    place_columns = 2 if letter == "a" else 1
    try:
        numbers = [line.removeprefix(letter) or "?" for _, line in lines]
        rows = np.loadtxt(numbers, ndmin=2, comments=None)
        ids = rows[:, :place_columns]
        is_sound = rows.shape == (len(lines), 3) and (abs(rows) <= LARGEST).all()
        if (
            is_sound
            and ((ids >= 1) & (ids <= places) & (ids % 1 == 0)).all()
            and (letter == "v" or rows.min() >= 0)
        ):
            return rows
    except ValueError:
        pass
    # Line by line, which is slower but names the fault.
    parsed = []
    for number, line in lines:
        with at_line(path, number):
            kind, *words = line.split()
            if kind != letter or len(words) != 3:
                raise InputError(f"expected {letter} and three numbers")
            if 0 in [read_count(word, "a place", places) for word in words[:place_columns]]:
                raise InputError("places are numbered from 1")
            if letter == "a":
                read_cost(words[2], "a road's length")
            parsed.append([read_number(word, "a coordinate") for word in words])
    return np.array(parsed)


def _names_in(row: Row) -> list[str]:
    """`from_node` and `SourceID` are `from` and `source`."""
    return [
        re.sub(r"(?<=.)(node|place|city)?(id|name)?$", "", heading(cell), count=1)
        for cell in row.cells
    ]


def _below_headings(table: Table, known: Collection[str]) -> tuple[Row | None, list[Row]]:
    rows = table.rows
    wide = [at for at, row in enumerate(rows[:_MOST_TITLE_ROWS]) if len(row.cells) >= 3]
    wordy = [at for at in wide if not any(map(is_number, rows[at].cells[1:]))]
    named = [at for at in wordy if sum(name in known for name in _names_in(rows[at])) > 1]
    if not wide:
        raise InputError(f"{table.path} holds no rows of three or more columns")
    table.skip(rows[: (top := (named or wide)[0])], "as a title")
    if top not in wordy:
        return None, rows[top:]
    if top + 1 == len(rows):
        raise InputError(f"{table.path} holds no rows below its headings")
    return rows[top], rows[top + 1 :]


def _picked(table: Table, top: Row | None, rows: list[Row], *wanted: Sequence[str]) -> list[Row]:
    """The wanted cells: by heading where that is known, and else the first that are left."""
    headings = _names_in(top) if top else []
    known = [column_named(headings, names) for names in wanted]
    usual = ", ".join(names[0] for names in wanted)
    if None in known and len(headings) > len(wanted):
        raise InputError(f"{table.path}: cannot tell the columns apart; head them {usual}")
    spare = (column for column in range(len(wanted) + 1) if column not in known)
    columns = [next(spare) if column is None else column for column in known]
    if top and (unused := [cell for at, cell in enumerate(top.cells) if at not in columns]):
        used = ", ".join(top.cells[column] for column in columns)
        note_once(f"{table.path}: the columns {used} are used, and not {', '.join(unused)}")
    picked, width = [], len(headings) or len(wanted)
    for line, cells in rows:
        if len(cells) > width:
            raise InputError(
                f"{table.path}, line {line}: the row has more than {width} cells. Is a comma in "
                f"one unquoted? If there are more columns, head those that count {usual}"
            )
        if max(columns) >= len(cells) or not all(cells[column] for column in columns):
            found = quoted(table.delimiter.join(cells))
            raise InputError(f"{table.path}, line {line}: expected 3 values, not {found}")
        picked.append(Row(line, [cells[column] for column in columns]))
    return picked


def _read_roads(table: Table) -> list[Road]:
    top, rows = _below_headings(table, known := _STARTS + _ENDS + _LENGTHS)
    roads = []
    for line, (start, end, length) in _picked(table, top, rows, _STARTS, _ENDS, _LENGTHS):
        with at_line(table.path, line):
            roads.append((start, end, read_cost(length, "a road's length", table.meanings)))
    if top and column_named(_names_in(top), known) is None:
        if {folded(name) for road in roads for name in road[:2]} & set(map(folded, top.cells)):
            raise InputError(
                f"{table.path}: the first row names a place, but its length is not a number"
            )
        table.skip([top], "as headings")
    return roads


def _read_points(path: Path) -> dict[str, NDArray[np.float64]]:
    table, places = table_in(path, read_text(path)), dict[str, list[float]]()
    top, rows = _below_headings(table, (*_NAMES, *_LONGITUDES, *_LATITUDES, "x", "y"))
    is_globe = bool(top and column_named(_names_in(top), _LATITUDES) is not None)
    axes = (_LONGITUDES, _LATITUDES) if is_globe else (("x",), ("y",))
    meanings = {".": True, ",": True} if is_globe else table.meanings  # no angle has thousands
    for line, (name, *words) in _picked(table, top, rows, _NAMES, *axes):
        with at_line(path, line):
            x, y = point = [read_number(word, "a coordinate", meanings) for word in words]
            if is_globe and (abs(x) > 360 or abs(y) > 90):
                raise InputError(f"longitude {x:g} and latitude {y:g} are not on the globe")
            if places.setdefault(folded(name), point) != point:
                raise InputError(f"{quoted(name)} has been given other coordinates above")
    points = (on_a_sphere if is_globe else in_a_plane)(*zip(*places.values(), strict=True))
    return dict(zip(places, points, strict=True))
