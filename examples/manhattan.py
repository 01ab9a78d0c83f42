"""A heuristic for tiles. Try: plyground solve tiles:size=3 --heuristic examples/manhattan.py"""

import math


def heuristic(puzzle, position):
    cells = puzzle.cells(position)
    side, total = math.isqrt(len(cells)), 0
    for cell, tile in enumerate(cells):
        if tile:
            (row, column), (home_row, home_column) = divmod(cell, side), divmod(tile - 1, side)
            total += abs(row - home_row) + abs(column - home_column)
    return total
