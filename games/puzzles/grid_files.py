"""Reads grids: Moving AI's maps and scenarios, drawn mazes, and tables of weights."""

import functools
import itertools
import re
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path, PureWindowsPath
from typing import TypeAlias

from plyground.games.errors import InputError
from plyground.games.notes import note_once
from plyground.games.puzzles.terrain import (
    WALL,
    WEIGHTS,
    Terrain,
    Trip,
    read_row,
    square_on,
    trip_on,
)
from plyground.games.readers.layouts import only_reading
from plyground.games.readers.textfile import (
    at_line,
    content_lines,
    note_skipped,
    parse_lines,
    plain_or_gzipped,
    read_text,
    without_gz,
)

_Lines: TypeAlias = list[tuple[int, str]]
_Squares: TypeAlias = Sequence[tuple[int, Sequence[str]]]
"""Rows of squares, with the numbers of their lines."""

NO_ENDS = "a map needs both --from X,Y and --to X,Y, or the marks S and G; or give a .scen file"
_STARTS, _GOALS = ("S", "A", "P"), ("G", "E", "B")
_MAZE_WEIGHTS = {**WEIGHTS, **dict.fromkeys((" ", *_STARTS, *_GOALS), 1.0), "-1": WALL, "INF": WALL}


def is_a_scenario(path: Path) -> bool:
    if (suffix := without_gz(path).suffix.lower()) in (".scen", ".map") or str(path) == "-":
        return suffix != ".map"
    lines = content_lines(read_text(path))
    return any(re.match(r'(?i)version|"?\d+"?[\s,;]+\S*[^\W\d]{2}', line) for _, line in lines[:2])


def read_trip(path: Path, start: str | None, goal: str | None) -> Trip:
    """An end that is not given is the one that the map marks."""
    lines = _lines_of(path)
    if any(line.strip() == "MAP" for _, line in lines):
        if not (start and goal):
            raise InputError(NO_ENDS)
        return trip_on(_moving_ai(path, lines), start, goal)
    titles = list(itertools.takewhile(lambda line: _is_a_title(line[1]), lines))
    note_skipped(path, [(n, line.lower()) for n, line in titles if line.strip()], "as a title")
    lines = lines[len(titles) :]
    if not (filled := [number for number, line in lines if line.strip()]):
        raise InputError(f"{path} holds no data")
    lines = [line for line in lines if line[0] <= filled[-1]]

    def read(split: Callable[[Path, _Lines], _Squares | None], has_size: bool) -> Trip | None:
        size = re.fullmatch(r"\s*([0-9]{1,9})(?:[\s,;X]+([0-9]{1,9}))?[\s,;]*", lines[0][1])
        if (has_size and not (size and lines[1:])) or not (rows := split(path, lines[has_size:])):
            return None
        if has_size and size and {*map(int, size.groups(size[1]))} != {len(rows), len(rows[0][1])}:
            return None
        return _trip(path, rows, start, goal)

    layouts = {
        f"{name}{' below their size' * has_size}": functools.partial(read, split, has_size)
        for has_size in (True, False)
        for name, split in (("separated squares", _separated), ("squares of one mark", _drawn))
    }
    advice = "write . for ground and # for walls, with nothing between or above them"
    return only_reading(
        path, layouts, advice, lambda a, b: (a.terrain.rows, *a[1:]) == (b.terrain.rows, *b[1:])
    )


def _is_a_title(line: str) -> bool:
    """It is blank, or has a word with two letters that are no marks of a map."""
    words = re.findall(r"[^\W\d]{4,}", line)
    is_wordy = any(len(set(word) - {*_MAZE_WEIGHTS, "X"}) > 1 for word in words)
    return is_wordy or not line.strip(",; \t") or line.startswith("SEP=")


def _lines_of(path: Path) -> _Lines:
    return list(enumerate(read_text(path).upper().split("\n"), 1))


def _moving_ai(path: Path, lines: _Lines) -> Terrain:
    lines = [(number, line.strip()) for number, line in lines if line.strip()]
    words = [line for _, line in lines]
    first_row = words.index("MAP") + 1 if "MAP" in words else 0
    above, rows = lines[:first_row], lines[first_row:]
    sizes = dict(re.findall(r"(HEIGHT|WIDTH)\s+([0-9]{1,9})", " ".join(words[:first_row])))
    known = r"TYPE\s+OCTILE|(HEIGHT|WIDTH)\s+[0-9]+|MAP"
    unknown = [(n, line.lower()) for n, line in above if not re.fullmatch(known, line)]
    note_skipped(path, unknown, "as no part of an octile map")
    if not rows:
        raise InputError(f"{path} holds no data")
    terrain = _terrain(path, rows, WEIGHTS, int(sizes.get("WIDTH", len(rows[0][1]))))
    if len(rows) != int(sizes.get("HEIGHT", len(rows))):
        raise InputError(f"{path} declares {sizes['HEIGHT']} rows, but has {len(rows)}")
    return terrain


def _terrain(path: Path, rows: _Squares, marks: Mapping[str, float], width: int) -> Terrain:
    weights = []
    for number, squares in rows:
        with at_line(path, number):
            weights.append(read_row(squares, width, marks))
    return Terrain(weights)


def _separated(path: Path, lines: _Lines) -> _Squares | None:
    text = "\n".join(line.strip() for _, line in lines)
    mark = next((mark for mark in ";\t," if mark in text), " ")
    if mark not in text:
        return None
    between = r"\s+" if mark.isspace() else rf"\s*{mark}\s*"
    rows = [
        (number, re.split(between, line.replace('"', "").strip().rstrip(mark)))
        for number, line in lines
        if line.strip(f"{mark} ")
    ]
    is_drawn = mark == " " and re.search(r"[^\d\s.,-]{2}|\.\.", text.replace("INF", ""))
    return None if is_drawn else rows


def _drawn(path: Path, lines: _Lines) -> _Squares | None:
    """Spaces are ground, unless they only indent a map that has other marks for that."""
    rows = [(number, line.strip()) for number, line in lines if line.strip()]
    text = "\n".join(row for _, row in rows)
    has_ground = re.search(r"[.0-9]", text)
    if " " not in text and (has_ground or not any(" " in line for _, line in lines)):
        return None if re.search(r"[,;\t]", text) else rows
    is_spaced = not any(row[1::2].strip() for _, row in rows)
    if re.search(r"[,;\t0-9]", text) or (is_spaced and has_ground):
        return None
    return _with_spaces(path, lines, may_end_early=not has_ground)


def _with_spaces(path: Path, lines: _Lines, may_end_early: bool) -> _Squares:
    """Editors drop the spaces at the end of a line, or leave some, and people indent."""
    if empty := [number for number, line in lines if not line]:
        raise InputError(f"{path}, line {empty[0]}: this could be a row of ground; write dots")
    left = min(len(line) - len(line.lstrip()) for _, line in lines)
    right = max(len(line.rstrip()) for _, line in lines)
    has_margin = left > 0, all(len(line) > right for _, line in lines)
    for column in itertools.compress((left, right - 1), has_margin):
        if any(_MAZE_WEIGHTS.get(line[column : column + 1], 1) != WALL for _, line in lines):
            raise InputError(f"{path}: the spaces beside the map could be ground; write dots")
    if may_end_early and any(len(line) < right for _, line in lines):
        note_once(f"{path}: rows that end early are taken to end in ground")
    return [(number, line.ljust(right * may_end_early)[left:right]) for number, line in lines]


def _trip(path: Path, rows: _Squares, start: str | None, goal: str | None) -> Trip:
    squares = [row for _, row in rows]
    kinds = {square for row in squares for square in row} - {*_STARTS, *_GOALS}
    marks, width = _MAZE_WEIGHTS, len(squares[0])
    if kinds <= {"X", ".", " "} and sum(row.count("X") for row in squares) > 1:
        marks = marks | {"X": WALL}
    is_binary = "0" in kinds and kinds <= {"0", "1"}
    terrain = _terrain(path, rows, marks | {"0": 1.0} if is_binary else marks, width)
    start, goal = start or _marked(squares, _STARTS), goal or _marked(squares, _GOALS)
    if is_binary:
        # Either digit may be the wall, but the ends are on the ground.
        ends = {squares[y][x] for x, y in (square_on(squares, end) for end in (start, goal))}
        if len(walls := {"0", "1"} - ends) != 1:
            raise InputError(
                f"{path}: the ends do not show whether 0 or 1 is a wall; write # and ."
            )
        note_once(f"{path}: {min(walls)} is taken for a wall, since the ends are on the other")
        terrain = _terrain(path, rows, marks | {"0": 1.0, min(walls): WALL}, width)
    return trip_on(terrain, start, goal)


def _marked(rows: list[Sequence[str]], marks: Sequence[str]) -> str:
    found = [f"{x},{y}" for y, row in enumerate(rows) for x, at in enumerate(row) if at in marks]
    if len(found) != 1:
        raise InputError(NO_ENDS)
    return found[0]


def read_scenario(path: Path, map_path: Path | None) -> list[Trip]:
    @functools.cache
    def read_map(file: Path) -> Terrain:
        return _moving_ai(file, _lines_of(file))

    def problem(line: str) -> Trip:
        words = re.split(
            r"[\t;]+" if re.search(r"[\t;]", line) else r"[\s,]+", line.replace('"', "")
        )
        if len(words) < 8:
            raise InputError("expected a bucket, the map, its size, the start and the goal")
        beside = path.parent / (PureWindowsPath(words[1].strip()).name or "map")
        places = (path.parent / words[1].strip(), beside, without_gz(path).with_suffix(""))
        terrain = read_map(map_path or next(filter(None, map(plain_or_gzipped, places)), beside))
        if words[2:4] != [str(len(terrain.rows[0])), str(len(terrain.rows))]:
            note_once(f"{path} gives its map another size than it has; is it the right one?")
        return trip_on(terrain, ",".join(words[4:6]), ",".join(words[6:8]))

    lines = [
        line for line in content_lines(read_text(path)) if not line[1].lower().startswith("version")
    ]
    return parse_lines(path, lines, problem)
