"""Reads TSPLIB's files of tours."""

import re
from collections.abc import Callable
from pathlib import Path
from typing import TypeAlias

import numpy as np

from plyground.games.errors import InputError, PositionError, quoted
from plyground.games.puzzles.distances import Cities, Matrix, check_size, read_distances
from plyground.games.readers.numbers import read_count, read_number, words_of
from plyground.games.readers.textfile import at_line, note_skipped, parse_lines

_Lines: TypeAlias = list[tuple[int, str]]

_WITHOUT_EFFECT = ("DISPLAY_DATA_SECTION", "NODE_COORD_SECTION", "TOUR_SECTION", "EOF", "")
_KEYS = "NAME TYPE COMMENT DIMENSION EDGE_WEIGHT_TYPE EDGE_WEIGHT_FORMAT NODE_COORD_TYPE"


def _gaps(points: Matrix) -> Matrix:
    """By axis and pair of cities."""
    return np.abs(points.T[:, :, None] - points.T[:, None, :])


def _squares(points: Matrix) -> Matrix:
    return np.asarray((_gaps(points) ** 2).sum(axis=0))


def _geographic(points: Matrix) -> Matrix:
    """TSPLIB's own formula, with its value of pi. Coordinates are degrees.minutes."""
    north, east = 3.141592 * (np.trunc(points.T) + 5 * (points.T - np.trunc(points.T)) / 3) / 180
    apart = np.cos(east[:, None] - east)
    cosine = (1 + apart) * np.cos(north[:, None] - north)
    cosine -= (1 - apart) * np.cos(north[:, None] + north)
    return np.asarray(np.floor(6378.388 * np.arccos(np.clip(cosine / 2, -1, 1)) + 1))


_NORMS: dict[str, Callable[[Matrix], Matrix]] = {
    "EUC": lambda points: np.floor(np.sqrt(_squares(points)) + 0.5),
    "MAN": lambda points: np.floor(_gaps(points).sum(axis=0) + 0.5),
    "MAX": lambda points: np.floor(_gaps(points).max(axis=0) + 0.5),
}
_METRICS: dict[str, Callable[[Matrix], Matrix]] = {
    **{f"{name}_{axes}D": norm for name, norm in _NORMS.items() for axes in (2, 3)},
    "CEIL_2D": lambda points: np.ceil(np.sqrt(_squares(points))),
    "ATT": lambda points: np.ceil(np.sqrt(_squares(points) / 10)),
    "GEO": _geographic,
}

# Which entries are listed, row by row. Columns of one triangle are rows of the other.
_LAYOUTS: dict[str, np.ufunc] = {
    "FULL_MATRIX": np.logical_or,
    **dict.fromkeys(("UPPER_ROW", "LOWER_COL"), np.less),
    **dict.fromkeys(("LOWER_ROW", "UPPER_COL"), np.greater),
    **dict.fromkeys(("UPPER_DIAG_ROW", "LOWER_DIAG_COL"), np.less_equal),
    **dict.fromkeys(("LOWER_DIAG_ROW", "UPPER_DIAG_COL"), np.greater_equal),
}


def looks_like(text: str) -> bool:
    return bool(re.search(r"(?im)^\W{0,9}[a-z_]{1,40}_SECTION\b", text))


def read(path: Path, lines: _Lines) -> Cities:
    settings, sections = _parts(path, lines)
    if (problem := [*settings.get("TYPE", "").split(), "TSP"][0]) not in ("TSP", "ATSP"):
        raise InputError(
            f"{path}: its TYPE is {quoted(problem)}; only TSP and ATSP are solved here"
        )
    cities = read_count(settings.get("DIMENSION", ""), f"{path}: DIMENSION", 10**9)
    check_size(cities)
    kind, layout = settings.get("EDGE_WEIGHT_TYPE", ""), settings.get("EDGE_WEIGHT_FORMAT", "")
    if kind not in _METRICS and (kind != "EXPLICIT" or layout not in _LAYOUTS):
        known = ", ".join([*_METRICS, "EXPLICIT with an EDGE_WEIGHT_FORMAT"])
        raise InputError(f"{path}: the EDGE_WEIGHT_TYPE is {quoted(kind)}; use {known}")
    data = sections.pop("NODE_COORD_SECTION" if kind in _METRICS else "EDGE_WEIGHT_SECTION", [])
    for name, unused in sections.items():
        if name not in _WITHOUT_EFFECT:
            raise InputError(f"{path}: its {name} would change the problem, and is not supported")
        where = {"": "before the data", "EOF": "after EOF"}.get(name, f"in the {name}")
        note_skipped(path, unused, where)
    if kind in _METRICS:
        points = _points(path, data, cities, 3 if kind.endswith("3D") else 2)
        return Cities(_METRICS[kind](np.array([*points.values()])), [*map(str, points)])
    return Cities(_listed(path, data, cities, layout), [str(n + 1) for n in range(cities)])


def _parts(path: Path, lines: _Lines) -> tuple[dict[str, str], dict[str, _Lines]]:
    settings: dict[str, str] = {}
    sections: dict[str, _Lines] = {"": (section := [])}
    for number, line in lines:
        found = line[0].isalpha() and re.fullmatch(
            r"(\w+)\s*(:?)\s*(.*)", line.upper().rstrip(",;")
        )
        key, is_setting, value = found.groups() if found else ("", "", "")
        is_section = key.endswith("_SECTION") or key == "EOF"
        if key != "COMMENT" and key in (*settings, *sections.keys() - {"", "EOF"}):
            raise InputError(f"{path}, line {number}: {key} comes twice; give a file one problem")
        if is_section:
            section = sections.setdefault(key, [])
            section += [(number, value)] * bool(value)
        elif is_setting or key in _KEYS.split():
            settings[key] = value
            if key not in (*_KEYS.split(), "DISPLAY_DATA_TYPE"):
                note_skipped(path, [(number, line)], "as an unknown setting")
        else:
            section.append((number, line))
    return settings, sections


def _points(path: Path, lines: _Lines, cities: int, axes: int) -> dict[int, list[float]]:
    points: dict[int, list[float]] = {}
    for number, line in lines:
        with at_line(path, number):
            if len(words := words_of(line)) != 1 + axes:
                raise PositionError(f"expected a city's number and its {axes} coordinates")
            if (city := read_count(words[0], "a city's number", 10**9)) in points:
                raise PositionError(f"city {city} is given twice")
            points[city] = [read_number(word, "a coordinate") for word in words[1:]]
    if len(points) != cities:
        raise InputError(f"{path} declares {cities} cities, but has {len(points)}")
    return dict(sorted(points.items()))


def _listed(path: Path, lines: _Lines, cities: int, layout: str) -> Matrix:
    rows = parse_lines(path, lines, lambda line: read_distances(words_of(line)))
    entries, numbers = [entry for row in rows for entry in row], np.arange(1, cities + 1)
    is_listed = _LAYOUTS[layout](numbers[:, None], numbers)
    if len(entries) != is_listed.sum():
        raise InputError(f"{path} needs {is_listed.sum()} distances, but has {len(entries)}")
    matrix = np.zeros((cities, cities))
    matrix[is_listed] = entries
    return np.where(is_listed, matrix, matrix.T)
