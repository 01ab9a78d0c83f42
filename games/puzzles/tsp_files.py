"""Reads the cities of a tour: TSPLIB, a matrix, coordinates or a table of roads."""

import math
import re
from functools import partial
from pathlib import Path

import numpy as np

from plyground.games.errors import InputError
from plyground.games.puzzles import road_files, tsplib
from plyground.games.puzzles.distances import Cities, check_size, distances_between
from plyground.games.puzzles.graph import Graph
from plyground.games.puzzles.graph_layout import roads_between
from plyground.games.puzzles.matrix_files import read_matrix
from plyground.games.puzzles.point_files import (
    Points,
    axis_headings,
    bare_points,
    could_be_degrees,
    headed_points,
)
from plyground.games.readers.columns import cells_of, headings_among, is_descriptive, is_headed
from plyground.games.readers.layouts import only_reading
from plyground.games.readers.numbers import is_number
from plyground.games.readers.tables import Row, Table, table_in
from plyground.games.readers.textfile import content_lines, read_text

_NO_NAMES = ("from", "to", "source", "target", "lat", "latitude", "city", "node", "demand")


def read_cities(path: Path) -> Cities:
    if tsplib.looks_like(text := read_text(path)):
        return tsplib.read(path, content_lines(text))
    table = table_in(path, text)
    layouts = {"roads": _roads, "coordinates": _coordinates, "a matrix": _matrix}
    return only_reading(
        path,
        {name: partial(read, table) for name, read in layouts.items()},
        "head the columns name, x, y; or from, to, length; or with the cities' names",
        lambda one, other: np.array_equal(one.distances, other.distances),
    )


def _road_headings(table: Table) -> Row | None:
    def has_ends(found: dict[str, list[int]]) -> bool:
        return found.keys() >= {"from", "to"}

    top = headings_among(table, table.rows, road_files.ROLES, has_ends)
    return None if top and _heads_rows_too(table, top) else top


def _heads_rows_too(table: Table, top: Row) -> bool:
    """As the names of a matrix do, which may be X and Y, or Start and End."""
    labels = cells_of([row for row in table.rows if row.line > top.line], 0)
    return len(labels) > 1 and sorted(labels) == sorted(top.cells[-len(labels) :])


def _matrix(table: Table) -> Cities | None:
    top = _road_headings(table) or axis_headings(table)
    if top and not (
        _heads_rows_too(table, top) or (_may_be_names(top) and _has_no_diagonal(table, top))
    ):
        return None
    return read_matrix(table)


def _has_no_diagonal(table: Table, top: Row) -> bool:
    rows = [row for row in table.rows if row.line > top.line]
    return all(
        re.fullmatch(r"[0.,]*|\D+", "".join(row.cells[n:][:1])) for n, row in enumerate(rows)
    )


def _may_be_names(top: Row) -> bool:
    """Cities are called X and Y, or Start and End, but not from, id or lat."""
    return not any(is_headed(cell, _NO_NAMES) or is_descriptive(cell) for cell in top.cells)


def _is_mirrored(table: Table, top: Row | None) -> bool:
    """Three rows that are their own columns, around zeros, are no points or roads by chance."""
    rows = [row for row in table.rows if any(map(is_number, row.cells[1:]))]
    is_square = len(rows) == 3 and (not top or _may_be_names(top))
    return is_square and all(
        row.cells == cells_of(rows, n) and row.cells[n] == "0" for n, row in enumerate(rows)
    )


def _coordinates(table: Table) -> Cities | None:
    points: Points | None
    if top := axis_headings(table):
        if _heads_rows_too(table, top) or _is_mirrored(table, top):
            return None
        points = headed_points(table)
    elif _road_headings(table) or _is_mirrored(table, None) or not (points := bare_points(table)):
        return None
    elif could_be_degrees(table, points):
        raise InputError(
            f"{table.path}: the numbers could be x and y, or degrees in either order; "
            "head them x, y or lat, lon"
        )
    return points and Cities(distances_between(points.coordinates, points.is_globe), points.names)


def _roads(table: Table) -> Cities | None:
    """Without headings, only if the places are words, or there is a road between every two."""
    last, top = table.rows[-1].cells, _road_headings(table)
    if _is_mirrored(table, top):
        return None
    is_sure = top or (
        len(last) == 3 and is_number(last[2]) and all(map(str.isalpha, last[:2])) and last[1] != "x"
    )
    if not is_sure and (len(last) != 3 or axis_headings(table) or not _joins_all(table.rows)):
        return None
    graph = Graph.of_roads(road_files.read_roads(table, is_directed=False), is_directed=True)
    check_size(size := len(graph.names))
    distances = np.full((size, size), math.inf)
    for ends, length in roads_between(graph, range(size)).items():
        distances[ends] = length
    return Cities(distances, graph.names)


def _joins_all(rows: list[Row]) -> bool:
    rows = [row for row in rows if len(row.cells) == 3 and is_number(row.cells[2])]
    pairs = {frozenset(row.cells[:2]) for row in rows}
    places = len(frozenset().union(*pairs))
    are_roads = all(len(pair) == 2 for pair in pairs) and "0" not in cells_of(rows, 2)
    return are_roads and places > 2 and len(pairs) == math.comb(places, 2)
