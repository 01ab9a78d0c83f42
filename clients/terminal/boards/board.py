"""What all boards do. By itself, it is the board of a game that has none of its own."""

import functools
from collections.abc import Hashable, Sequence
from typing import Any

from plyground.clients.terminal import text
from plyground.clients.terminal.canvas import LIT, SIX_COLOURS, Canvas, Look
from plyground.games.interface import AnyGame
from plyground.games.registry import game_named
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
        return game_named(self.state.game)

    @property
    def position(self) -> Any:
        return self.game.parse_position(self.state.position)

    @property
    def looks(self) -> Sequence[Look]:
        return SIX_COLOURS

    @staticmethod
    def roll_text(roll: str) -> str:
        return roll

    def show(self, states: Sequence[State]) -> None:
        """The last of the states so far."""
        self.states, self.state = states, states[-1]
        self.news = self._news()
        """The last move, and before it those that others have made since this side's own."""
        self.begin_turn()
        if self._is_steered_by_arrows():
            self.keys = "Each arrow key makes the move of its name."
        if not self.state.my_turn:
            self.cursor = None if self.state.result or not self.state.you else self.cursor

    def _news(self) -> list[tuple[State, State]]:
        """Each move as the states before and after it, the latest first."""
        by_ply = {state.ply: state for state in self.states[-64:] if state.to_move is not None}
        news: list[tuple[State, State]] = []
        after, you = self.state, self.state.you
        while before := by_ply.get(after.ply - 1):
            if news and (not you or before.to_move in you or news[0][0].to_move in you):
                break
            news.append((before, after))
            after = before
        return news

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
        lines = self._lines(self.state)[: max(1, rows - 4)]
        for y, line in enumerate(lines):
            canvas.write(0, y, line[:columns] or " ")
        self._light_changes(canvas, [line[:columns] for line in lines])
        self.paint_buttons(canvas, len(lines) + 1, [(move, move) for move in self.state.legal])

    def _lines(self, state: State) -> list[str]:
        """A drawing of one line, as the default one is, has no shape to keep, and so is folded."""
        drawing, columns = text.harmless(text.board(state)), max(1, self.room[0])
        if "\n" in drawing:
            return drawing.split("\n")
        return [drawing[at : at + columns] for at in range(0, len(drawing) or 1, columns)]

    def paint_buttons(self, canvas: Canvas, y: int, labels: Sequence[tuple[str, str]]) -> None:
        """For each move and its label, if it is ours to play."""
        x, (columns, rows) = 0, self.room
        for move, words in labels if self.state.my_turn else ():
            label = text.harmless(words)[: max(1, columns - 3)]
            x, y = (0, y + 1) if x + len(label) + 2 > columns else (x, y)
            if y < rows:  # the rest can be typed
                x = canvas.button(move, x, y, label)

    def _light_changes(self, canvas: Canvas, lines: list[str]) -> None:
        """What the latest moves have changed, in each line of the drawing that keeps its shape."""
        if not self.news or self.state.cost is not None:
            return
        earlier = self._lines(self.news[-1][0])
        for y, (old, new) in enumerate(zip(earlier, lines, strict=False)):
            changes = [x for x, mark in enumerate(new) if mark != old[x : x + 1].ljust(1)]
            for x in changes if len(old[: self.room[0]]) == len(new) else ():
                canvas.write(x, y, new[x], "bold underline #ffffff", LIT)

    def press(self, target: Hashable) -> str | None:
        """The move that this completes, if any. It may raise `InputError` to say why not."""
        return str(target)

    def take_back(self) -> bool:
        """Undo a part of a half-made move, if there is one."""
        return False

    def key(self, name: str) -> str | None:
        """Arrow keys go to the nearest target that way. A board may play a move instead."""
        if name in ARROWS and self._is_steered_by_arrows():
            return next((move for move in self.state.legal if move.lower() == name), None)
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

    def _is_steered_by_arrows(self) -> bool:
        """In a game for one whose moves are named after the arrows, each key makes its move."""
        state = self.state
        is_for_one = len(state.players) == 1 and state.cost is None
        return is_for_one and state.my_turn and all(move.lower() in ARROWS for move in state.legal)

    def completions(self) -> dict[str, str]:
        """While a move is half made: each move that it can still become, and what is left of it."""
        return {}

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
