"""Reads road graphs: DIMACS `.gr` and `.co` files, and CSV."""

import re
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from plyground.games.errors import InputError
from plyground.games.puzzles.graph import Graph, folded, in_a_plane, on_a_sphere
from plyground.games.puzzles.point_files import read_places
from plyground.games.puzzles.road_files import read_roads
from plyground.games.readers.numbers import LARGEST, read_cost, read_count, read_number
from plyground.games.readers.tables import table_in
from plyground.games.readers.textfile import at_line, plain_or_gzipped, read_text, without_gz

_MOST_PLACES_WITHOUT_ROADS = 100_000


def read_graph(path: Path, coordinates: Path | None, is_directed: bool) -> Graph:
    text = read_text(path)
    if header := re.search(r"(?mi)^[ \t]*p[ \t]+sp[ \t]+([0-9]{1,18})[ \t]+([0-9]{1,18})\b", text):
        coordinates = coordinates or plain_or_gzipped(without_gz(path).with_suffix(".co"))
        return _read_dimacs(path, text, int(header[1]), int(header[2]), coordinates)
    points = _located(coordinates) if coordinates else None
    return Graph.of_roads(read_roads(table_in(path, text), is_directed), True, points)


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


def _located(path: Path) -> dict[str, NDArray[np.float64]]:
    names, points, is_globe = read_places(table_in(path, read_text(path)))
    located = (on_a_sphere if is_globe else in_a_plane)(points[:, 0], points[:, 1])
    return dict(zip(map(folded, names), located, strict=True))
