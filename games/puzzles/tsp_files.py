"""Reads distances between cities: TSPLIB files, and plain matrices."""

import math
import re
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import TypeAlias

from plyground.games.errors import InputError, PositionError, quoted
from plyground.games.readers.numbers import is_number, read_cost, read_count, read_number, words_of
from plyground.games.readers.textfile import content_lines, parse_lines, read_text

Matrix: TypeAlias = list[list[float]]
_Point: TypeAlias = Sequence[float]
_Lines: TypeAlias = list[tuple[int, str]]

MAX_CITIES = 64
_NO_ROAD = ("-", "inf", "infinity", "∞", "x", "_")


def check_size(cities: int) -> None:
    if not 2 <= cities <= MAX_CITIES:
        raise PositionError(f"a tour has 2 to {MAX_CITIES} cities, not {cities}")


def read_row(words: list[str]) -> list[float]:
    return [
        math.inf if word.lower() in _NO_ROAD else read_cost(word, "a distance") for word in words
    ]


def read_matrix(path: Path) -> Matrix:
    lines = content_lines(read_text(path))
    if any("_SECTION" in line.upper() for _, line in lines):
        return _read_tsplib(path, lines)

    def is_entry(word: str) -> bool:
        return is_number(word) or word.lower() in _NO_ROAD

    # A title, a row of names and a count of the cities may come first, and a name before each row.
    while lines and sum(map(is_entry, words := words_of(lines[0][1]))) < max(2, len(words) / 2):
        del lines[0]

    def row(line: str) -> list[float]:
        words = words_of(line)
        while len(words) > len(lines) and not is_entry(words[0]):
            del words[0]
        if len(words) != len(lines):
            raise PositionError(
                f"the matrix has {len(lines)} rows, but this has {len(words)} entries"
            )
        return read_row(words)

    return parse_lines(path, lines, row)


def _geographic(a: _Point, b: _Point) -> float:
    """TSPLIB's own formula, with its value of pi. Coordinates are degrees.minutes."""
    north, east, other_north, other_east = (
        3.141592 * (int(x) + 5 * (x - int(x)) / 3) / 180 for x in (*a, *b)
    )
    apart = math.cos(east - other_east)
    cosine = (1 + apart) * math.cos(north - other_north) - (1 - apart) * math.cos(
        north + other_north
    )
    return int(6378.388 * math.acos(max(-1, min(cosine / 2, 1))) + 1)


_METRICS: dict[str, Callable[[_Point, _Point], float]] = {
    "EUC_2D": lambda a, b: int(math.dist(a, b) + 0.5),
    "CEIL_2D": lambda a, b: math.ceil(math.dist(a, b)),
    "MAN_2D": lambda a, b: int(abs(a[0] - b[0]) + abs(a[1] - b[1]) + 0.5),
    "ATT": lambda a, b: math.ceil(math.sqrt(((a[0] - b[0]) ** 2 + (a[1] - b[1]) ** 2) / 10)),
    "GEO": _geographic,
}

# Which entries are listed, row by row. Columns of one triangle are rows of the other.
_LAYOUTS: dict[str, Callable[[int, int], bool]] = {
    "FULL_MATRIX": lambda row, column: True,
    **dict.fromkeys(("UPPER_ROW", "LOWER_COL"), int.__lt__),
    **dict.fromkeys(("LOWER_ROW", "UPPER_COL"), int.__gt__),
    **dict.fromkeys(("UPPER_DIAG_ROW", "LOWER_DIAG_COL"), int.__le__),
    **dict.fromkeys(("LOWER_DIAG_ROW", "UPPER_DIAG_COL"), int.__ge__),
}


def _read_tsplib(path: Path, lines: _Lines) -> Matrix:
    settings: dict[str, str] = {}
    sections: dict[str, _Lines] = {"": (section := [])}
    for number, line in lines:
        if found := re.fullmatch(r"([A-Z_]+_SECTION|EOF)\W*", line.upper()):
            section = sections[found[1]] = []
        elif found := re.fullmatch(r"([A-Z_]+)\s*:\s*(.*)", line.upper()):
            settings[found[1]] = found[2]
        else:
            section.append((number, line))
    cities = read_count(settings.get("DIMENSION", ""), f"{path}: DIMENSION", 10**9)
    check_size(cities)
    kind, layout = settings.get("EDGE_WEIGHT_TYPE", ""), settings.get("EDGE_WEIGHT_FORMAT", "")

    if kind in _METRICS:
        points = parse_lines(path, sections.get("NODE_COORD_SECTION", []), _read_point)
        if len(points) != cities:
            raise InputError(f"{path} declares {cities} cities, but has {len(points)}")
        return [[_METRICS[kind](a, b) for b in points] for a in points]
    if kind != "EXPLICIT" or layout not in _LAYOUTS:
        known = ", ".join([*_METRICS, "EXPLICIT with an EDGE_WEIGHT_FORMAT"])
        raise InputError(f"{path}: the EDGE_WEIGHT_TYPE is {quoted(kind)}; use {known}")
    rows = parse_lines(
        path, sections.get("EDGE_WEIGHT_SECTION", []), lambda line: read_row(words_of(line))
    )
    entries = [entry for row in rows for entry in row]
    places = [(a, b) for a in range(cities) for b in range(cities) if _LAYOUTS[layout](a, b)]
    if len(entries) != len(places):
        raise InputError(f"{path} needs {len(places)} distances, but has {len(entries)}")
    given = dict(zip(places, entries, strict=True))
    return [[given.get((a, b), given.get((b, a), 0)) for b in range(cities)] for a in range(cities)]


def _read_point(line: str) -> _Point:
    if len(words := words_of(line)) != 3:
        raise PositionError("expected a city's number and its two coordinates")
    return [read_number(word, "a coordinate") for word in words[1:]]
