"""Rows of cells in a frozen dataclass, and a flood fill with a set. It has no evaluation."""

from dataclasses import dataclass

from plyground.games import Game

N = 7
DIRECTIONS = [(-1, 0), (-1, 1), (0, -1), (0, 1), (1, -1), (1, 0)]


@dataclass(frozen=True)
class Position:
    grid: tuple
    turn: int = 0


def neighbours(r, c):
    for dr, dc in DIRECTIONS:
        if 0 <= r + dr < N and 0 <= c + dc < N:
            yield r + dr, c + dc


def connected(grid, player):
    stone = player + 1
    if player == 0:
        stack = [(0, c) for c in range(N) if grid[0][c] == stone]
    else:
        stack = [(r, 0) for r in range(N) if grid[r][0] == stone]
    seen = set(stack)
    while stack:
        r, c = stack.pop()
        if (r if player == 0 else c) == N - 1:
            return True
        for nr, nc in neighbours(r, c):
            if grid[nr][nc] == stone and (nr, nc) not in seen:
                seen.add((nr, nc))
                stack.append((nr, nc))
    return False


class Hex(Game):
    """Join your two sides of the board.

    Place a stone on an empty cell. X joins the top to the bottom, and O the left to the right.
    """

    name = "hex"

    def start(self):
        return Position(tuple((0,) * N for _ in range(N)))

    def to_move(self, position):
        return position.turn

    def legal_moves(self, position):
        if connected(position.grid, 1 - position.turn):
            return []
        return [(r, c) for r in range(N) for c in range(N) if position.grid[r][c] == 0]

    def play(self, position, move):
        r, c = move
        grid = [list(row) for row in position.grid]
        grid[r][c] = position.turn + 1
        return Position(tuple(tuple(row) for row in grid), 1 - position.turn)

    def payoffs(self, position):
        return [1, -1] if connected(position.grid, 0) else [-1, 1]

    def format_move(self, position, move):
        return f"{'abcdefg'[move[1]]}{move[0] + 1}"

    def draw(self, position):
        rows = [" ".join(".XO"[cell] for cell in row) for row in position.grid]
        return "\n".join(
            ["  a b c d e f g", *(f"{' ' * r}{r + 1} {x}" for r, x in enumerate(rows))]
        )
