"""What all boards do. By itself, it is the board of a game that has none of its own."""

import functools
from collections.abc import Hashable, Sequence
from typing import Any

from plyground.clients.terminal import text
from plyground.clients.terminal.canvas import SIX_COLOURS, Canvas, Look
from plyground.games import load_game
from plyground.games.interface import AnyGame
from plyground.protocol.replies import State

ARROWS = {"left": (-1, 0), "right": (1, 0), "up": (0, -1), "down": (0, 1)}


class Board:
    sizes: Sequence[tuple[int, int]] = ((1, 1),)
    """Of one cell, from the largest. The first that fits is used."""
    keys = "Arrow keys choose a move, and Enter plays it."

    def __init__(self, state: State) -> None:
        self.cursor: Hashable = None
        self.canvas = Canvas(None)
        self.room = 0, 0
        self.show([state])

    @functools.cached_property
    def game(self) -> AnyGame:
        return load_game(self.state.game)

    @property
    def position(self) -> Any:
        return self.game.parse_position(self.state.position)

    @property
    def looks(self) -> Sequence[Look]:
        return SIX_COLOURS

    def show(self, states: Sequence[State]) -> None:
        """The last of the states so far."""
        self.states, self.state = states, states[-1]
        self.before = next((s for s in reversed(states) if s.ply == self.state.ply - 1), None)
        self.begin_turn()
        if not self.state.my_turn:
            self.cursor = None if self.state.result or not self.state.you else self.cursor

    def begin_turn(self) -> None:
        """Forget a half-made move, and put the cursor somewhere useful."""
        if self.state.my_turn and self.cursor not in self.state.legal:
            self.cursor = self._nearest(self.state.legal)

    def render(self, width: int, height: int) -> Canvas | None:
        """None if even the smallest size does not fit."""
        self.room = width, height
        for size in self.sizes:
            self.canvas = Canvas(self.cursor)
            self.paint(self.canvas, *size)
            if self.canvas.size[0] <= width and self.canvas.size[1] <= height:
                return self.canvas
        return None

    def paint(self, canvas: Canvas, width: int, height: int) -> None:
        columns, rows = self.room
        lines = text.harmless(text.board(self.state)).split("\n")[: max(1, rows - 4)]
        for y, line in enumerate(lines):
            canvas.write(0, y, line[:columns] or " ")
        x, y = 0, len(lines) + 1
        for move in self.state.legal if self.state.my_turn else ():
            label = text.harmless(move)[: max(1, columns - 3)]
            x, y = (0, y + 1) if x + len(label) + 2 > columns else (x, y)
            if y < rows:  # the rest can be typed
                x = canvas.button(move, x, y, label)

    def press(self, target: Hashable) -> str | None:
        """The move that this completes, if any. It may raise `InputError` to say why not."""
        return str(target)

    def take_back(self) -> bool:
        """Undo a part of a half-made move, if there is one."""
        return False

    def key(self, name: str) -> str | None:
        """Arrow keys go to the nearest target that way. A board may play a move instead."""
        if name in ARROWS and self.cursor in self.canvas.centres:
            (dx, dy), (x, y) = ARROWS[name], self.canvas.centres[self.cursor]
            ahead = {
                target: along + 4 * abs((a - x) * dy + 2 * (b - y) * dx)
                for target, (a, b) in self.canvas.centres.items()
                if (along := (a - x) * dx + 2 * (b - y) * dy) > 0
            }
            self.cursor = min(ahead, key=ahead.__getitem__, default=self.cursor)
        elif name in ARROWS:
            self.cursor = next(iter(self.canvas.centres), None)
        return None

    def point_at(self, move: str) -> None:
        """Put the cursor where this move would start."""
        self.cursor = move

    def _nearest(self, targets: Sequence[Hashable]) -> Hashable:
        centres = self.canvas.centres
        x, y = centres.get(self.cursor, (0, 0))

        def distance(target: Hashable) -> int:
            a, b = centres.get(target, (x, y))
            return abs(a - x) + 2 * abs(b - y)

        return min(targets, key=distance, default=None)
