"""Additive pattern databases for sliding tiles (Korf and Felner), with reflection.

The tiles are split into patterns. A database gives, for each placement of one pattern's tiles, the
fewest moves of those tiles that bring them home. No move counts for two patterns, so they add up.
"""

import itertools
from dataclasses import dataclass

from plyground.engine.knowledge.tiles.pattern_tables import pattern_tables
from plyground.engine.search.paths.problem import Heuristic
from plyground.games.native import Ints, buffer_of, compiled, zeros
from plyground.games.puzzle import State
from plyground.games.puzzles.tiles import TileRules, tile_at

# By side, the home cells of each pattern when the blank's is 0.
_PATTERNS = {
    2: ((1, 2, 3),),
    3: ((1, 2, 4, 5), (3, 6, 7, 8)),
    4: ((1, 2, 3), (4, 5, 8, 9, 12, 13), (6, 7, 10, 11, 14, 15)),
    5: (
        (1, 5, 6, 7),
        (2, 3, 4, 8, 9),
        (10, 11, 15, 16, 20),
        (12, 17, 21, 22, 23),
        (13, 14, 18, 19, 24),
    ),
}
_LARGE_PATTERNS = ((1, 2, 3, 4, 5, 6, 7), (8,), (9, 10, 11, 12, 13, 14, 15))

_VIEWS = 2
_ROOM = 32


@compiled
@dataclass
class Patterns(Heuristic):
    """Looks the board up as it is and as its mirror image, and takes the greater sum."""

    cells: int
    tables: Ints
    slots: Ints
    """By view and tile: its pattern's place in `indexes`."""
    terms: Ints
    """By view, tile and cell: what the tile adds to its pattern's index."""
    bases: Ints
    """By slot: where the pattern's table starts."""
    slot_count: int
    indexes: Ints
    totals: Ints

    def term(self, view: int, tile: int, cell: int) -> int:
        return self.terms[(view * _ROOM + tile) * _ROOM + cell]

    def estimate(self, state: State) -> float:
        for slot in range(self.slot_count):
            self.indexes[slot] = self.bases[slot]
        for view in range(_VIEWS):
            self.totals[view] = 0
            for cell in range(self.cells):
                tile = tile_at(state, cell)
                self.indexes[self.slots[view * _ROOM + tile]] += self.term(view, tile, cell)
        for slot in range(self.slot_count):
            self.totals[slot % _VIEWS] += self.tables[self.indexes[slot]]
        return float(max(self.totals[0], self.totals[1]))

    def moved(self, view: int, state: State, child: State) -> tuple[int, int, int]:
        """The slot of the tile that moves, its new index, and the view's new total."""
        tile = tile_at(state, child[0])
        slot = self.slots[view * _ROOM + tile]
        index = (
            self.indexes[slot] + self.term(view, tile, state[0]) - self.term(view, tile, child[0])
        )
        return slot, index, self.totals[view] + self.tables[index] - self.tables[self.indexes[slot]]

    def after(self, estimate: float, state: State, child: State) -> float:
        return float(max(self.moved(0, state, child)[2], self.moved(1, state, child)[2]))

    def follow(self, state: State, neighbour: State) -> None:
        for view in range(_VIEWS):
            slot, index, self.totals[view] = self.moved(view, state, neighbour)
            self.indexes[slot] = index


def _symmetries(side: int) -> list[list[int]]:
    grid = list(itertools.product(range(side), repeat=2))
    return [
        [
            (side - 1 - a if flip_a else a) * side + (side - 1 - b if flip_b else b)
            for a, b in (point[::turn] for point in grid)
        ]
        for turn, flip_a, flip_b in itertools.product((1, -1), (False, True), (False, True))
    ]


def pattern_heuristic(rules: TileRules, *, is_large: bool) -> Patterns:
    """Any goal is turned and renumbered to fit the same few tables."""
    goal, cells = rules.tiles(rules.goal), rules.side**2
    blank = min(image[goal.index(0)] for image in _symmetries(rules.side))
    views = [image for image in _symmetries(rules.side) if image[goal.index(0)] == blank]
    patterns = tuple(
        tuple(0 if home == blank else home for home in pattern)
        for pattern in (_LARGE_PATTERNS if is_large else _PATTERNS[rules.side])
    )
    slots, terms = zeros(_VIEWS * _ROOM), zeros(_VIEWS * _ROOM * _ROOM, "i")
    for view, image in enumerate((views[0], views[-1])):
        for number, pattern in enumerate(patterns):
            for digit, home in enumerate(pattern):
                tile = goal[image.index(home)]
                slots[view * _ROOM + tile] = _VIEWS * number + view
                for cell in range(cells):
                    terms[(view * _ROOM + tile) * _ROOM + cell] = image[cell] * cells**digit
    starts = [0, *itertools.accumulate(cells ** len(pattern) for pattern in patterns)][:-1]
    bases = buffer_of(start for start in starts for _ in range(_VIEWS))
    tables = pattern_tables(rules.side, blank, patterns)
    return Patterns(
        cells, tables, slots, terms, bases, len(bases), zeros(len(bases)), zeros(_VIEWS)
    )
