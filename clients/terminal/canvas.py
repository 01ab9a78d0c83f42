"""A grid of styled characters, which remembers what can be pressed where."""

from collections.abc import Hashable
from typing import NamedTuple

from rich.text import Text

from plyground.clients.terminal.shapes import disc, stroked


class Look(NamedTuple):
    """A player's colour, and a colour that reads on it."""

    fill: str
    ink: str


BLACK_AND_WHITE = (Look("#101010", "#ffffff"), Look("#f5f5f5", "#000000"))
SIX_COLOURS = (
    Look("#d7352d", "#ffffff"),
    Look("#2468d8", "#ffffff"),
    Look("#f0c020", "#000000"),
    Look("#35c06a", "#000000"),
    Look("#9a48d0", "#ffffff"),
    Look("#30d0d8", "#000000"),
)
SLATE, DARK_SLATE, FAINT, BRIGHT = "#56627a", "#475269", "#b8c0d0", "#ffe14d"
LIT = "#b06a00"


class Canvas:
    def __init__(self, cursor: Hashable) -> None:
        self.centres: dict[Hashable, tuple[int, int]] = {}
        self.targets: dict[tuple[int, int], Hashable] = {}
        self._cells: dict[tuple[int, int], tuple[str, str, str]] = {}
        self._cursor = cursor

    @property
    def size(self) -> tuple[int, int]:
        return 1 + max(x for x, _ in self._cells), 1 + max(y for _, y in self._cells)

    def write(self, x: int, y: int, text: str, style: str = "", on: str | None = None) -> None:
        """Without `on`, over whatever background is there."""
        for at, character in enumerate(text, x):
            ground = self._cells.get((at, y), ("", "", ""))[2] if on is None else on
            self._cells[at, y] = character, style, ground

    def fill(self, x: int, y: int, width: int, height: int, colour: str) -> None:
        for row in range(y, y + height):
            self.write(x, row, " " * width, on=colour)

    def token(self, x: int, y: int, width: int, height: int, mark: str, look: Look) -> None:
        """A piece that fills a cell. It always bears its mark, so colour is never needed."""
        middle, inner = y + height // 2, width - 2
        rows = ["▗" + "▄" * inner + "▖"] * (height > 1) + ["▐" + "█" * inner + "▌"] * max(
            1, height - 2
        )
        for row, shape in enumerate(rows + ["▝" + "▀" * inner + "▘"] * (height > 2), y):
            self.write(x, row, shape, look.fill)
        self.fill(x + 1, y + 1, inner, height - 2, look.fill)  # fonts leave seams between blocks
        self.write(x + 1, middle, mark.center(inner), f"bold {look.ink}", look.fill)

    def disc(self, x: int, y: int, width: int, height: int, mark: str, look: Look) -> None:
        """A round token, on a cell that has been filled."""
        if width < 5:
            self.token(x, y, width, height, mark, look)
            return
        for dx, dy, part, is_reversed in disc(width, height):
            ground = self._cells[x + dx, y + dy][2]
            self.write(
                x + dx, y + dy, part, *((ground, look.fill) if is_reversed else (look.fill,))
            )
        self.write(x + width // 2, y + height // 2, mark, f"bold {look.ink}", look.fill)

    def strokes(self, x: int, y: int, width: int, height: int, mark: str, look: Look) -> None:
        """An X or an O as large as the cell."""
        if width < 5:
            self.token(x, y, width, height, mark, look)
            return
        for row, shape in enumerate(stroked(mark, width, height), y):
            self.write(x + 1, row, shape, look.fill)

    def target(self, target: Hashable, x: int, y: int, width: int, height: int = 1) -> None:
        """Make an area pressable. Call it after drawing there, as it adds the cursor."""
        middle = y + height // 2
        self.centres[target] = 2 * x + width, 2 * y + height
        self.targets |= {(x + dx, y + dy): target for dx in range(width) for dy in range(height)}
        if target == self._cursor:
            self.write(x, middle, "[", "bold #000000", BRIGHT)
            self.write(x + width - 1, middle, "]", "bold #000000", BRIGHT)

    def button(self, target: Hashable, x: int, y: int, label: str) -> int:
        """Returns where the next one can go."""
        self.write(x, y, f" {label} ", "bold #ffffff", SLATE)
        self.target(target, x, y, len(label) + 2)
        return x + len(label) + 3

    def text(self, left: int, top: int) -> Text:
        (width, height), text = self.size, Text("\n" * top, no_wrap=True)
        for y in range(height):
            text.append(" " * left)
            for x in range(width):
                character, style, ground = self._cells.get((x, y), (" ", "", ""))
                text.append(character, f"{style} on {ground}" if ground else style)
            text.append("\n" * (y < height - 1))
        return text
