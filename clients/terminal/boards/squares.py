"""Boards of squares: the line games and Othello."""

from collections.abc import Sequence

from plyground.clients.terminal.boards.board import Board
from plyground.clients.terminal.canvas import (
    BLACK_AND_WHITE,
    BRIGHT,
    DARK_SLATE,
    LIT,
    SIX_COLOURS,
    SLATE,
    Canvas,
    Look,
)
from plyground.games.lines import DIRECTION_COUNT, DIRECTIONS, SIDE, full_lines
from plyground.games.native import bits
from plyground.games.notation import COLUMNS, EMPTY

_LABELS = 2
_CROSSES_AND_NOUGHTS = (Look("#ffd9a0", "#000000"), Look("#7fdcff", "#000000"))


class _Squares(Board):
    sizes: Sequence[tuple[int, int]] = ((13, 6), (11, 5), (9, 4), (7, 3), (5, 2), (3, 2), (3, 1))
    keys = "Arrow keys move the cursor, and Enter plays there."
    grounds = SLATE, DARK_SLATE
    lights_up = False

    @property
    def looks(self) -> Sequence[Look]:
        return BLACK_AND_WHITE if len(self.state.players) == 2 else SIX_COLOURS

    @property
    def side(self) -> int:
        return 8

    def lit_cells(self, marks: str) -> set[int]:
        raise NotImplementedError

    def paint(self, canvas: Canvas, width: int, height: int) -> None:
        side, marks, position = self.side, self.state.position.split()[0], self.position
        lit, top = self.lit_cells(marks), 1 + (len(marks) > side**2)
        latest = {self.state.last, *(after.last for _, after in self.news)}
        for cell, mark in enumerate(marks):
            layer, row, column = cell // side**2, cell // side % side, cell % side
            x, y = _LABELS + layer * (side * width + 2) + column * width, top + row * height
            name, middle = self.game.format_move(position, cell), y + height // 2
            canvas.write(0, middle, str(row + 1), "dim")
            canvas.write(x + width // 2, top - 1, COLUMNS[column], "dim")
            if top > 1 and column == 0:
                canvas.write(x, 0, f"layer {layer + 1}".center(side * width))
            canvas.fill(
                x, y, width, height, LIT if cell in lit else self.grounds[(row + column) % 2]
            )
            if mark != EMPTY:
                look = self.looks[int(mark) if mark.isdigit() else "XO".index(mark)]
                (canvas.disc if self.lights_up else canvas.strokes)(x, y, width, height, mark, look)
            elif self.lights_up and self.state.my_turn and name in self.state.legal:
                canvas.write(x + width // 2, middle, "+", f"bold {BRIGHT}")
            brackets = "()" if name in latest else "**" * (cell in lit and not self.lights_up)
            inset = width // 2 - 1 if self.lights_up else 0  # inside a disc, to keep it round
            for at, bracket in zip((x + inset, x + width - 1 - inset), brackets, strict=False):
                if inset:
                    canvas.write(at, middle, bracket, f"bold {look.ink}", look.fill)
                else:
                    canvas.write(at, middle, bracket, f"bold {BRIGHT}")
            canvas.target(name, x, y, width, height)


class LinesBoard(_Squares):
    sizes = ((17, 8), (15, 7), *_Squares.sizes)

    @property
    def looks(self) -> Sequence[Look]:
        return _CROSSES_AND_NOUGHTS

    @property
    def side(self) -> int:
        return SIDE[int(self.position.shape)]

    def lit_cells(self, marks: str) -> set[int]:
        """The winning line."""
        _, winner, shape = self.position
        return {
            start + index * DIRECTIONS[shape][direction][0]
            for direction in range(DIRECTION_COUNT[shape])
            for start in bits.squares(full_lines(winner, shape, direction))
            for index in range(self.side)
        }


class OthelloBoard(_Squares):
    grounds = "#2c8a57", "#267a4c"
    lights_up = True
    keys = "+ marks a legal move, and the last flips are lit. " + _Squares.keys

    def lit_cells(self, marks: str) -> set[int]:
        """What the latest moves have changed."""
        earlier = self.news[-1][0].position if self.news else marks
        return {cell for cell, mark in enumerate(marks) if mark != earlier[cell]}

    def paint(self, canvas: Canvas, width: int, height: int) -> None:
        super().paint(canvas, width, height)
        marks, bottom = self.state.position[:64], canvas.size[1]
        counts = (
            f"{mark}: {marks.count(mark)}"
            for mark in map(self.game.seat_name, range(self.game.players))
        )
        canvas.write(_LABELS, bottom, "  ".join(counts))
        if self.state.my_turn and self.state.legal == ["pass"]:
            canvas.button("pass", _LABELS + 8 * width - 6, bottom, "pass")
