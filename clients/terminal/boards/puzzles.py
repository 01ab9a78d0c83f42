"""Boards of the puzzles that are played with the arrow keys."""

from collections.abc import Hashable

from plyground.clients.terminal.boards.board import Board
from plyground.clients.terminal.canvas import BRIGHT, DARK_SLATE, SIX_COLOURS, Canvas, Look
from plyground.games import IllegalMoveError
from plyground.games.puzzles.tiles import WAYS

_AT_HOME, _AWAY = Look("#9fe0b0", "#000000"), Look("#f0dcb0", "#000000")
_HEADINGS = {"up": "n", "right": "e", "down": "s", "left": "w"}
_HEADINGS |= {"home": "nw", "pageup": "ne", "end": "sw", "pagedown": "se"}


class TilesBoard(Board):
    sizes = ((14, 6), (12, 5), (10, 4), (8, 3), (6, 2), (4, 1))
    keys = "Arrow keys move the blank. Or click a tile next to it."

    def begin_turn(self) -> None:
        self.cursor = None

    def paint(self, canvas: Canvas, width: int, height: int) -> None:
        rules, state = self.position
        goal = rules.tiles(rules.goal)
        canvas.fill(0, 0, rules.side * width, rules.side * height, DARK_SLATE)
        for cell, tile in enumerate(rules.tiles(state)):
            x, y = cell % rules.side * width, cell // rules.side * height
            if tile:
                canvas.token(
                    x, y, width, height, str(tile), _AT_HOME if goal[cell] == tile else _AWAY
                )
                canvas.target(cell, x, y, width, height)

    def key(self, name: str) -> str | None:
        return name[0] if name in WAYS else None

    def press(self, target: Hashable) -> str | None:
        rules, state = self.position
        for move, way in enumerate(WAYS):
            if rules.target(state, move) == target:
                return way[0]
        raise IllegalMoveError("only a tile next to the blank can slide")

    def point_at(self, move: str) -> None:
        rules, state = position = self.position
        self.cursor = rules.target(state, self.game.parse_move(position, move))


class GridBoard(Board):
    keys = "Arrow keys step; Home, End, Page Up and Page Down step diagonally. Or click."

    def begin_turn(self) -> None:
        self.cursor = None

    def paint(self, canvas: Canvas, width: int, height: int) -> None:
        """A map that is too large scrolls with the walker."""
        position = self.position
        rules, rows = position.rules, position.rules.rows()
        height = max(1, min(self.room[0] // (3 * len(rows[0])), self.room[1] // len(rows)))
        width = 3 * height if self.room[0] >= 3 * len(rows[0]) else 2
        across, down = (
            max(1, room // size) for room, size in zip(self.room, (width, height), strict=True)
        )
        here, goal = rules.coordinates(position.state[0]), rules.coordinates(rules.goal)
        left, top = (
            max(0, min(here[0] - across // 2, len(rows[0]) - across)),
            max(0, min(here[1] - down // 2, len(rows) - down)),
        )
        trail = {
            tuple(map(int, state.position.partition(" ")[0].split(","))) for state in self.states
        }
        steps = {
            rules.coordinates(rules.play(position.state, move)[0]): self.game.format_move(
                position, move
            )
            for move in self.game.legal_moves(position)
        }
        for row, marks in enumerate(rows[top : top + down], top):
            for column, mark in enumerate(marks[left : left + across], left):
                x, y, square = (column - left) * width, (row - top) * height, (column, row)
                for line in range(y, y + height):
                    canvas.write(
                        x, line, ("▓" if mark == "@" else " ") * width, "#c8ccd4", DARK_SLATE
                    )
                if square in (here, goal):
                    look = SIX_COLOURS[0 if square == here else 3]
                    canvas.fill(x, y, width, height, look.fill)
                    canvas.write(
                        x,
                        y + height // 2,
                        ("@" if square == here else "G").center(width),
                        f"bold {look.ink}",
                    )
                elif square in trail:
                    canvas.write(x + width // 2, y + height // 2, "•", BRIGHT)
                elif mark not in "@.":
                    canvas.write(x + width // 2, y + height // 2, mark, "#c8ccd4")
                if square in steps:
                    canvas.target(steps[square], x, y, width, height)

    def key(self, name: str) -> str | None:
        return _HEADINGS.get(name)
