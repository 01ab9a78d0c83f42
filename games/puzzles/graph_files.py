"""Reads road graphs: DIMACS `.gr` and `.co` files, and CSV."""

import re
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from plyground.games.errors import InputError
from plyground.games.puzzles.graph import Graph, Road, folded, in_a_plane, on_a_sphere
from plyground.games.readers.csvfile import Table, read_table
from plyground.games.readers.numbers import read_cost, read_count, read_number
from plyground.games.readers.textfile import at_line, read_text

_MOST_PLACES = 100_000_000

_STARTS = ("from", "source", "start", "origin", "src", "u")
_ENDS = ("to", "target", "end", "destination", "dest", "dst", "v")
_LENGTHS = ("cost", "distance", "length", "weight", "dist", "km", "miles", "time", "w")
_NAMES = ("name", "place", "city", "node", "id")
_LONGITUDES, _LATITUDES = ("lon", "lng", "long", "longitude"), ("lat", "latitude")


def read_graph(path: Path, coordinates: Path | None, is_directed: bool) -> Graph:
    text = read_text(path)
    if header := re.search(r"(?mi)^[ \t]*p\s+sp\s+(\d+)\s+(\d+)", text):
        beside = path.with_suffix(".co")
        coordinates = coordinates or (beside if beside.is_file() else None)
        places = read_count(header[1], "the number of places", _MOST_PLACES)
        return _read_dimacs(path, text, places, int(header[2]), coordinates)
    points = _read_csv_points(coordinates) if coordinates else None
    return Graph.of_roads(
        _read_csv_roads(path, read_table(path, text, _STARTS + _ENDS + _LENGTHS)),
        is_directed,
        points,
    )


def _read_dimacs(path: Path, text: str, places: int, roads: int, coordinates: Path | None) -> Graph:
    arcs = _dimacs_rows(path, text, "a", places)
    if len(arcs) != roads or not places:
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
        rows = np.loadtxt([line.removeprefix(letter) for _, line in lines], ndmin=2)
        ids = rows[:, :place_columns]
        is_sound = rows.shape == (len(lines), 3) and np.isfinite(rows).all()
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


def _columns(table: Table, *wanted: tuple[str, ...]) -> list[int]:
    """By heading where that is known, and else the first that are left."""
    known = [table.column(names) for names in wanted]
    if None in known and len(table.headings) > len(wanted):
        raise InputError(
            f"cannot tell the columns apart: head them {', '.join(names[0] for names in wanted)}"
        )
    spare = (column for column in range(len(wanted) + 1) if column not in known)
    return [next(spare) if column is None else column for column in known]


def _read_csv_roads(path: Path, table: Table) -> list[Road]:
    columns, roads = _columns(table, _STARTS, _ENDS, _LENGTHS), []
    for number, row in table.rows:
        with at_line(path, number):
            start, end, length = table.cells(row, columns)
            roads.append((start, end, read_cost(table.unambiguous(length), "a road's length")))
    is_unknown = table.headings and table.column(_STARTS + _ENDS + _LENGTHS) is None
    if is_unknown and {folded(name) for road in roads for name in road[:2]} & set(table.headings):
        raise InputError(f"{path}: the first row names a place, but its length is not a number")
    return roads


def _read_csv_points(path: Path) -> dict[str, NDArray[np.float64]]:
    table = read_table(path, read_text(path), (*_NAMES, *_LONGITUDES, *_LATITUDES, "x", "y"))
    is_globe = table.column(_LATITUDES) is not None
    axes = (_LONGITUDES, _LATITUDES) if is_globe else (("x",), ("y",))
    columns, places = _columns(table, _NAMES, *axes), {}
    for number, row in table.rows:
        with at_line(path, number):
            name, *words = table.cells(row, columns)
            x, y = places[folded(name)] = [read_number(word, "a coordinate") for word in words]
            if is_globe and (abs(x) > 360 or abs(y) > 90):
                raise InputError(f"longitude {x:g} and latitude {y:g} are not on the globe")
    points = (on_a_sphere if is_globe else in_a_plane)(*zip(*places.values(), strict=True))
    return dict(zip(places, points, strict=True))
