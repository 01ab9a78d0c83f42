"""Builds pattern databases, and keeps them in the cache.

A placement's index has one digit for each tile, its cell, in base side². Most indexes have two
tiles on one cell and go unused, but a move then changes the index by one addition.
"""

import functools
import math
from dataclasses import dataclass
from typing import TypeAlias

from plyground.engine.knowledge.progress import report_progress
from plyground.engine.knowledge.stored import cached_bytes
from plyground.games.errors import NoMachineCodeError
from plyground.games.native import Ints, bits, compiled, native_if_possible, tail, zeros
from plyground.games.native.bits import Bits

_Patterns: TypeAlias = tuple[tuple[int, ...], ...]
_MOST_PLACEMENTS_IN_PYTHON = 500_000


@compiled
@dataclass
class _Flood:
    """A breadth-first search from the goal. Each placement has sets of the blank's cells."""

    side: int
    tiles: int
    not_left: Bits
    not_right: Bits
    table: Ints
    seen: Ints
    current: Ints
    upcoming: Ints
    places: Ints

    def beside(self, cells: Bits) -> Bits:
        sideways = (cells & self.not_right) << 1 | (cells & self.not_left) >> 1
        return sideways | cells << self.side | cells >> self.side

    def visit(self, index: int, depth: int) -> int:
        """Take one step on from this placement. Returns 1 if it had never been reached."""
        cells, blanks, self.current[index] = (
            self.side**2,
            self.current[index] & ~self.seen[index],
            0,
        )
        if not blanks:
            return 0
        free, digits = (1 << cells) - 1, index
        for tile in range(self.tiles):
            digits, self.places[tile] = divmod(digits, cells)
            free ^= 1 << self.places[tile]
        # The blank passes other patterns' tiles at no cost.
        while self.beside(blanks) & free & ~blanks:
            blanks |= self.beside(blanks) & free
        is_first = self.seen[index] == 0
        self.seen[index] |= blanks
        if is_first:
            self.table[index] = depth
        weight = 1
        for tile in range(self.tiles):
            place = self.places[tile]
            targets = self.beside(1 << place) & blanks
            while targets:
                self.upcoming[index + (bits.lowest(targets) - place) * weight] |= 1 << place
                targets = bits.without_lowest(targets)
            weight *= cells
        return is_first


def _spread(flood: _Flood, size: int, depth: int) -> int:
    reached = 0
    for index in range(size):
        if flood.current[index]:
            reached += flood.visit(index, depth)
    return reached


def _build(side: int, blank: int, patterns: _Patterns) -> Ints:
    cells = side**2
    tables, start = zeros(sum(cells ** len(pattern) for pattern in patterns), "B"), 0
    done, total = 0, sum(math.perm(cells, len(pattern)) for pattern in patterns)
    spread = native_if_possible(_spread)
    if spread is _spread and total > _MOST_PLACEMENTS_IN_PYTHON:
        raise NoMachineCodeError(
            "no compiled code can run here, and the pattern databases are too large to build "
            "without it; for another heuristic, try: solve --no-compile --heuristic linear-conflict"
        )
    not_left = bits.from_squares(cell for cell in range(cells) if cell % side)
    for pattern in patterns:
        size = cells ** len(pattern)
        seen, current, upcoming = (zeros(size, "H" if cells <= 16 else "i") for _ in range(3))
        flood = _Flood(
            side,
            len(pattern),
            not_left,
            not_left >> 1,
            tail(tables, start),
            seen,
            current,
            upcoming,
            zeros(8),
        )
        current[sum(home * cells**digit for digit, home in enumerate(pattern))] = 1 << blank
        depth = 0
        while reached := spread(flood, size, depth) or _has_any(flood.upcoming):
            flood.current, flood.upcoming = flood.upcoming, flood.current
            done, depth = done + reached, depth + 1
            report_progress("Building the pattern databases", done / total)
        start += size
    return tables


def _has_any(sets: Ints) -> bool:
    import numpy

    return bool(numpy.asarray(sets).any())


@functools.lru_cache(maxsize=8)
def pattern_tables(side: int, blank: int, patterns: _Patterns) -> Ints:
    """The patterns' tables, end to end."""
    name = f"tiles-{side}-{blank}-" + "-".join(".".join(map(str, pattern)) for pattern in patterns)
    return cached_bytes(name, lambda: _build(side, blank, patterns))
