"""Paths on a grid of squares. A state is the square.

With eight directions and no weights, the rules are those of the Moving AI benchmarks.
"""

import functools
import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

from plyground.games.errors import InputError, PositionError
from plyground.games.interface import Move, unreadable
from plyground.games.native import Floats, Ints, Lookup, compiled, floats_of
from plyground.games.options import option, squeezed
from plyground.games.puzzle import CompiledPuzzle, Rules, Situation, Source, State
from plyground.games.puzzles import grid_files
from plyground.games.puzzles.terrain import WALL, Terrain, Trip, trip_on, written_terrain
from plyground.games.readers.numbers import plain

HEADINGS = ("n", "e", "s", "w", "ne", "se", "sw", "nw")
_EAST = Lookup(("e" in name) - ("w" in name) for name in HEADINGS)
_SOUTH = Lookup(("s" in name) - ("n" in name) for name in HEADINGS)
DIAGONAL = math.sqrt(2)

_MARKS: dict[float, str] = {WALL: "@", 1: ".", **{n: str(n) for n in range(2, 10)}}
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
    directions: int
    is_weighted: bool
    weights: Floats
    """What a straight step onto each square costs, if the grid is weighted."""
    least_weight: float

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
                & int(move < self.directions)
            )
        return count

    def play(self, state: State, move: Move) -> State:
        return (state[0] + _EAST[move] + _SOUTH[move] * self.stride,)

    def cost(self, state: State, move: Move) -> float:
        length = 1.0 if move < 4 else DIAGONAL
        return length * self.weights[self.play(state, move)[0]] if self.is_weighted else length

    def write_cells(self, state: State, cells: Ints) -> int:
        cells[0], cells[1] = state[0] % self.stride - 1, state[0] // self.stride - 1
        cells[2], cells[3] = self.goal % self.stride - 1, self.goal // self.stride - 1
        return 4

    def is_goal(self, state: State) -> bool:
        return state[0] == self.goal

    def has_short_cycles(self) -> bool:
        return True

    def rows(self) -> list[str]:
        """A mark for each square. `~` stands for a weight that is no single digit."""
        marks = bytes(self.is_open).translate(bytes.maketrans(b"\0\1", b"@.")).decode()
        if self.is_weighted:
            marks = "".join(_MARKS.get(weight, "~") for weight in self.weights)
        starts = range(self.stride + 1, len(marks) - self.stride, self.stride)
        return [marks[at : at + self.stride - 2] for at in starts]

    def coordinates(self, square: int) -> tuple[int, int]:
        return square % self.stride - 1, square // self.stride - 1


@functools.lru_cache(maxsize=16)
def _rules(terrain: Terrain, directions: int) -> GridRules:
    wall = [WALL] * (len(terrain.rows[0]) + 2)
    weights = [*wall, *(weight for row in terrain.rows for weight in (WALL, *row, WALL)), *wall]
    kinds = set(weights) - {WALL}
    is_weighted, is_open = kinds != {1}, memoryview(bytes(map(bool, weights)))
    table = floats_of(weights if is_weighted else [1.0])
    return GridRules(8, is_open, len(wall), 0, directions, is_weighted, table, float(min(kinds)))


def _written_rows(weights: Floats, stride: int) -> str:
    """With a comma after each square, for weights that have no mark."""
    words = [f"{_MARKS.get(weight) or plain(weight)}," for weight in weights]
    starts = range(stride + 1, len(words) - stride, stride)
    return "/".join("".join(words[at : at + stride - 2]) for at in starts)


def _read_directions(text: str) -> int:
    if text.strip() not in ("4", "8"):
        raise InputError("a grid has 4 or 8 directions")
    return int(text)


@dataclass
class Grid(CompiledPuzzle[GridRules]):
    """Find the shortest path across a map of squares.

    A step north, east, south or west costs 1. A diagonal step costs the square root of 2, and may
    not cut the corner of a wall. A step onto a square with a weight costs that many times as much.
    """

    name = "grid"
    has_places = True

    directions: int = option(8, "4 leaves out the diagonal steps", _read_directions)

    def _situation(self, trip: Trip) -> Situation[GridRules]:
        rules = _rules(trip.terrain, self.directions)
        start, goal = ((y + 1) * rules.stride + x + 1 for x, y in (trip.start, trip.goal))
        return Situation(replace(rules, goal=goal), (start,))

    def has_equal_costs(self, position: Situation[GridRules]) -> bool:
        return self.directions == 4 and not position.rules.is_weighted

    def start(self) -> Situation[GridRules]:
        return self.parse_position(_START)

    def parse_position(self, text: str) -> Situation[GridRules]:
        if len(words := text.split()) != 3:
            raise PositionError("expected the start as x,y, the goal, and the rows with / between")
        return self._situation(trip_on(written_terrain(words[2]), words[0], words[1]))

    def format_position(self, position: Situation[GridRules]) -> str:
        if "~" in (rows := "/".join(position.rules.rows())):
            rows = _written_rows(position.rules.weights, position.rules.stride)
        return f"{' '.join(self._ends(position))} {rows}"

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
            raise unreadable(text, f"a heading: {', '.join(HEADINGS[: self.directions])}")
        return HEADINGS.index(squeezed(text))

    def _why_illegal(self, position: Situation[GridRules], move: Move) -> str:
        return "a wall is in the way" if move < self.directions else "there are no diagonal steps"

    def why_unsolvable(self, position: Situation[GridRules]) -> str:
        start, goal = self._ends(position)
        return f"{goal} is unreachable from {start}"

    def read_source(self, source: Source) -> list[Situation[GridRules]]:
        if source.is_directed:
            raise InputError("--directed is for a route's roads, and not for a grid")
        if (
            source.file
            and not (source.start or source.goal)
            and grid_files.is_a_scenario(source.file)
        ):
            return list(
                map(self._situation, grid_files.read_scenario(source.file, source.companion))
            )
        if source.file and source.companion:
            raise InputError("--map is for a .scen file, which takes neither --from nor --to")
        if path := source.file or source.companion:
            return [self._situation(grid_files.read_trip(path, source.start, source.goal))]
        if not (source.start and source.goal):
            raise InputError(grid_files.NO_ENDS)
        return [
            self.parse_position(
                f"{squeezed(source.start)} {squeezed(source.goal)} {_START.split()[2]}"
            )
        ]
