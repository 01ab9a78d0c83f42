"""Paths on a grid of squares, by the rules of the Moving AI benchmarks. A state is the square."""

import functools
import math
import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path, PureWindowsPath

from plyground.games.errors import InputError, PositionError, quoted
from plyground.games.interface import Move, unreadable
from plyground.games.native import Ints, Lookup, compiled
from plyground.games.notes import note_once
from plyground.games.options import squeezed
from plyground.games.puzzle import CompiledPuzzle, Rules, Situation, Source, State
from plyground.games.readers.numbers import read_count
from plyground.games.readers.textfile import (
    content_lines,
    note_skipped,
    parse_lines,
    plain_or_gzipped,
    read_text,
    without_gz,
)

HEADINGS = ("n", "e", "s", "w", "ne", "se", "sw", "nw")
_EAST = Lookup(("e" in name) - ("w" in name) for name in HEADINGS)
_SOUTH = Lookup(("s" in name) - ("n" in name) for name in HEADINGS)
DIAGONAL = math.sqrt(2)

_OPEN, _BLOCKED = ".GS", "@OTW#"
_START = "0,0 15,7 " + "/".join(
    (
        "....@......@....",
        "....@..@@..@.@@.",
        ".@@@@...@..@..@.",
        "........@.....@.",
        "..@@@@@@@@@@..@.",
        ".....@.....@.@@@",
        ".@@@.@.@@@.@....",
        "...@.....@......",
    )
)


@compiled
@dataclass(eq=False)
class GridRules(Rules):
    is_open: Ints
    """Row by row, with a wall all round."""
    stride: int
    goal: int

    def generate(self, state: State, moves: Ints) -> int:
        """A diagonal step may not cut a corner."""
        count, here = 0, state[0]
        for move in range(8):
            across, down = _EAST[move], _SOUTH[move] * self.stride
            moves[count] = move
            count += (
                self.is_open[here + across]
                & self.is_open[here + down]
                & self.is_open[here + across + down]
            )
        return count

    def play(self, state: State, move: Move) -> State:
        return (state[0] + _EAST[move] + _SOUTH[move] * self.stride,)

    def cost(self, state: State, move: Move) -> float:
        return 1.0 if move < 4 else DIAGONAL

    def write_cells(self, state: State, cells: Ints) -> int:
        cells[0], cells[1] = state[0] % self.stride - 1, state[0] // self.stride - 1
        cells[2], cells[3] = self.goal % self.stride - 1, self.goal // self.stride - 1
        return 4

    def is_goal(self, state: State) -> bool:
        return state[0] == self.goal

    def has_short_cycles(self) -> bool:
        return True

    def rows(self) -> list[str]:
        marks = bytes(self.is_open).translate(bytes.maketrans(b"\0\1", b"@.")).decode()
        starts = range(self.stride + 1, len(marks) - self.stride, self.stride)
        return [marks[at : at + self.stride - 2] for at in starts]

    def coordinates(self, square: int) -> tuple[int, int]:
        return square % self.stride - 1, square // self.stride - 1


def _check_row(row: str, width: int) -> str:
    if strange := set(row) - set(_OPEN + _BLOCKED):
        raise PositionError(f"a map has . for ground and @ for walls, not {quoted(min(strange))}")
    if len(row) != width:
        raise PositionError(f"the map is {width} wide, but a row has {len(row)} squares")
    return row


@functools.lru_cache(maxsize=16)
def _terrain(text: str) -> GridRules:
    rows = text.upper().split("/")
    wall = "@" * (len(rows[0]) + 2)
    marks = wall + "".join(f"@{_check_row(row, len(rows[0]))}@" for row in rows) + wall
    return GridRules(8, memoryview(bytes(mark in _OPEN for mark in marks)), len(wall), 0)


def _trip(terrain: GridRules, start: str, goal: str) -> Situation[GridRules]:
    def square(text: str) -> int:
        x, _, y = squeezed(text).partition(",")
        column = read_count(x, "x in x,y", terrain.stride - 3)
        row = read_count(y, "y in x,y", len(terrain.is_open) // terrain.stride - 3)
        if not terrain.is_open[at := (row + 1) * terrain.stride + column + 1]:
            raise PositionError(f"{column},{row} is inside a wall")
        return at

    return Situation(replace(terrain, goal=square(goal)), (square(start),))


def _read_map(path: Path) -> GridRules:
    lines = [
        (number, line.strip())
        for number, line in enumerate(read_text(path).split("\n"), 1)
        if line.strip()
    ]
    words = [line.lower() for _, line in lines]
    first_row = words.index("map") + 1 if "map" in words else 0
    sizes = dict(re.findall(r"(height|width)\s+([0-9]{1,9})", " ".join(words[:first_row])))
    known = r"(?i)type\s+octile|(height|width)\s+[0-9]+|map"
    unknown = [line for line in lines[:first_row] if not re.fullmatch(known, line[1])]
    note_skipped(path, unknown, "as no part of an octile map")
    lines = lines[first_row:]
    width = int(sizes.get("width", len(lines[0][1]) if lines else 0))
    rows = parse_lines(path, lines, lambda row: _check_row(row.upper(), width))
    if len(rows) != int(sizes.get("height", len(rows))):
        raise InputError(f"{path} declares {sizes['height']} rows, but has {len(rows)}")
    return _terrain("/".join(rows))


def _is_a_map(path: Path) -> bool:
    return without_gz(path).suffix.lower() == ".map"


def _read_scenario(path: Path, map_path: Path | None) -> list[Situation[GridRules]]:
    read_map = functools.cache(_read_map)

    def problem(line: str) -> Situation[GridRules]:
        words = re.split(
            r"[\t;]+" if re.search(r"[\t;]", line) else r"[\s,]+", line.replace('"', "")
        )
        if len(words) < 8:
            raise InputError("expected a bucket, the map, its size, the start and the goal")
        beside = path.parent / (PureWindowsPath(words[1].strip()).name or "map")
        places = (path.parent / words[1].strip(), beside, without_gz(path).with_suffix(""))
        terrain = read_map(map_path or next(filter(None, map(plain_or_gzipped, places)), beside))
        if words[2:4] != [str(terrain.stride - 2), str(len(terrain.is_open) // terrain.stride - 2)]:
            note_once(f"{path} gives its map another size than it has; is it the right one?")
        return _trip(terrain, ",".join(words[4:6]), ",".join(words[6:8]))

    lines = [
        line for line in content_lines(read_text(path)) if not line[1].lower().startswith("version")
    ]
    return parse_lines(path, lines, problem)


class Grid(CompiledPuzzle[GridRules]):
    """Find the shortest path across a map of squares.

    A step north, east, south or west costs 1. A diagonal step costs the square root of 2, and may
    not cut the corner of a wall.
    """

    name = "grid"
    has_places = True

    def start(self) -> Situation[GridRules]:
        return self.parse_position(_START)

    def parse_position(self, text: str) -> Situation[GridRules]:
        if len(words := text.split()) != 3:
            raise PositionError("expected the start as x,y, the goal, and the rows with / between")
        return _trip(_terrain(words[2]), words[0], words[1])

    def format_position(self, position: Situation[GridRules]) -> str:
        return f"{' '.join(self._ends(position))} {'/'.join(position.rules.rows())}"

    def format_move(self, position: Situation[GridRules], move: Move) -> str:
        return HEADINGS[move]

    def draw(self, position: Situation[GridRules]) -> str:
        return self.describe_solution(position, [])

    def _ends(self, position: Situation[GridRules]) -> list[str]:
        ends = map(position.rules.coordinates, (position.state[0], position.rules.goal))
        return [f"{x},{y}" for x, y in ends]

    def describe_solution(self, position: Situation[GridRules], moves: Sequence[Move]) -> str:
        rules, state = position
        marks = {}
        for move in moves:
            state = rules.play(state, move)
            marks[state[0]] = "*"
        rows = [list(row.replace("@", "#")) for row in rules.rows()]
        for square, mark in (marks | {rules.goal: "G", position.state[0]: "S"}).items():
            x, y = rules.coordinates(square)
            rows[y][x] = mark
        return "\n".join(map("".join, rows))

    def _read_move(self, position: Situation[GridRules], text: str) -> Move:
        if squeezed(text) not in HEADINGS:
            raise unreadable(text, f"a heading: {', '.join(HEADINGS)}")
        return HEADINGS.index(squeezed(text))

    def _why_illegal(self, position: Situation[GridRules], move: Move) -> str:
        return "a wall is in the way"

    def why_unsolvable(self, position: Situation[GridRules]) -> str:
        start, goal = self._ends(position)
        return f"{goal} is unreachable from {start}"

    def read_source(self, source: Source) -> list[Situation[GridRules]]:
        if source.start and source.goal:
            path = source.file or source.companion
            terrain = _read_map(path) if path else self.start().rules
            return [_trip(terrain, source.start, source.goal)]
        if not source.file or source.start or source.goal or _is_a_map(source.file):
            raise InputError("a map needs both --from X,Y and --to X,Y; or give a .scen file")
        return _read_scenario(source.file, source.companion)
