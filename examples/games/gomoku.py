"""The smallest kind of game: a tuple of cells, and five short methods."""

from plyground.games import Game

SIZE, RUN = 5, 4
LINES = [
    [(row + step * down) * SIZE + column + step * across for step in range(RUN)]
    for down, across in ((0, 1), (1, 0), (1, 1), (1, -1))
    for row in range(SIZE - (RUN - 1) * down)
    for column in range(SIZE)
    if 0 <= column + (RUN - 1) * across < SIZE
]


def has_line(cells, mark):
    return any(all(cells[cell] == mark for cell in line) for line in LINES)


class Gomoku(Game):
    """Four in a row on a board of five by five.

    Mark an empty cell, numbered 0 to 24 row by row. The first with four in a line wins.
    """

    def start(self):
        return (0,) * SIZE**2

    def to_move(self, cells):
        return (SIZE**2 - cells.count(0)) % 2

    def legal_moves(self, cells):
        if has_line(cells, 2 - self.to_move(cells)):
            return []
        return [cell for cell, mark in enumerate(cells) if mark == 0]

    def play(self, cells, move):
        return (*cells[:move], 1 + self.to_move(cells), *cells[move + 1 :])

    def payoffs(self, cells):
        lead = has_line(cells, 1) - has_line(cells, 2)
        return [lead, -lead]
