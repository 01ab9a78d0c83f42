"""A heuristic for large boards of tiles: bring them home two at a time, from the far corner.

It overestimates, so it is for RTA*. With any sum over single tiles, a walker leaves a few of them
swapped in a far corner, and has no reason to go back. This has no such local minimum.
"""

import itertools
from dataclasses import dataclass

from plyground.engine.search.paths.problem import Heuristic
from plyground.games.native import Ints, buffer_of, compiled, native_if_possible, tail, zeros
from plyground.games.puzzle import State
from plyground.games.puzzles.tiles import TileRules, tile_at

_STAGE_WORTH = 256
"""More than the moves that any stage takes."""


@compiled
@dataclass
class Subgoals(Heuristic):
    rules: TileRules
    cells: int
    stages: int
    homes: Ints
    """Two cells for each stage."""
    tiles: Ints
    """The tiles that belong there."""
    tables: Ints
    """By stage and the cells of the blank and the two tiles: one more than the moves needed."""

    def estimate(self, state: State) -> float:
        placed = 0
        while placed < 2 * self.stages and tile_at(state, self.homes[placed]) == self.tiles[placed]:
            placed += 1
        stage = min(placed // 2, self.stages - 1)
        first = second = 0
        for cell in range(self.cells):
            first = cell if tile_at(state, cell) == self.tiles[2 * stage] else first
            second = cell if tile_at(state, cell) == self.tiles[2 * stage + 1] else second
        moves = self.table(stage)[self.index(state[0], first, second)] - 1
        return float((self.stages - 1 - stage) * _STAGE_WORTH + moves)

    def table(self, stage: int) -> Ints:
        return tail(self.tables, stage * self.cells**3)

    def index(self, blank: int, first: int, second: int) -> int:
        return (first * self.cells + second) * self.cells + blank


def _fill(subgoals: Subgoals, stage: int, blank_home: int, is_locked: Ints, queue: Ints) -> None:
    """A breadth-first search back from the stage's end, which leaves earlier stages' tiles be."""
    table, cells, queued = subgoals.table(stage), subgoals.cells, 0
    first, second = subgoals.homes[2 * stage], subgoals.homes[2 * stage + 1]
    for blank in range(cells):
        is_end = blank == blank_home or stage < subgoals.stages - 1
        if is_end and not is_locked[blank] and blank not in (first, second):
            queue[queued] = subgoals.index(blank, first, second)
            table[queue[queued]], queued = 1, queued + 1
    done = 0
    while done < queued:
        pair, blank = divmod(queue[done], cells)
        first, second = divmod(pair, cells)
        for move in range(4):
            to = subgoals.rules.neighbours[4 * blank + move]
            index = subgoals.index(
                to, blank if first == to else first, blank if second == to else second
            )
            if to >= 0 and not is_locked[to] and not table[index]:
                table[index], queue[queued] = table[queue[done]] + 1, index
                queued += 1
        done += 1


def blank_is_in_a_corner(rules: TileRules) -> bool:
    return all(place in (0, rules.side - 1) for place in divmod(rules.goal[0], rules.side))


def subgoal_heuristic(rules: TileRules) -> Subgoals:
    side, blank_home = rules.side, rules.goal[0]
    rows, columns = (range(side)[:: 1 if place else -1] for place in divmod(blank_home, side))
    # The last two of a row must go in together. The last two rows go column by column.
    paired_columns = [*columns[: side % 2], *columns]
    homes = [row * side + column for row, column in itertools.product(rows[:-2], paired_columns)]
    homes += [row * side + column for column, row in itertools.product(columns[:-1], rows[-2:])]
    goal, cells, stages = rules.tiles(rules.goal), side**2, len(homes) // 2
    tiles, tables = buffer_of(goal[home] for home in homes), zeros(stages * cells**3, "B")
    subgoals = Subgoals(rules, cells, stages, buffer_of(homes), tiles, tables)
    queue = zeros(cells**3, "i")
    for stage in range(stages):
        is_locked = buffer_of(cell in homes[: 2 * stage] for cell in range(cells))
        native_if_possible(_fill)(subgoals, stage, blank_home, is_locked, queue)
    return subgoals
