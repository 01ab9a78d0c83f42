"""The parts that several screens share. All text goes in as `Text`, so it is never markup."""

import contextlib
import inspect
from collections.abc import Hashable
from dataclasses import dataclass
from typing import ClassVar

from rich.text import Text
from textual import events
from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import VerticalScroll
from textual.css.query import NoMatches
from textual.message import Message
from textual.screen import ModalScreen
from textual.widget import Widget
from textual.widgets import Static

from plyground.clients.terminal import text
from plyground.clients.terminal.boards.board import Board
from plyground.clients.terminal.recap import Deed
from plyground.games.interface import AnyGame
from plyground.protocol.replies import State


class _WhileShown(contextlib.suppress, contextlib.ContextDecorator):
    """A screen's work can go on for a moment after its widgets have been taken down."""


while_shown = _WhileShown(NoMatches)


def plain(words: str, style: str = "") -> Text:
    return Text(text.harmless(words), style)


class BoardView(Widget):
    @dataclass
    class Pressed(Message):
        target: Hashable

    board: Board | None = None
    corner = 0, 0

    def render(self) -> Text:
        if self.board is None:
            return Text()
        if (canvas := self.board.render(*self.size)) is None:
            return Text("The window is too small for this board. Make it at least 80×24.")
        (width, height), (columns, rows) = canvas.size, self.size
        self.corner = (columns - width) // 2, (rows - height) // 2
        return canvas.text(*self.corner)

    def on_click(self, event: events.Click) -> None:
        place = event.x - self.corner[0], event.y - self.corner[1]
        if self.board and place in self.board.canvas.targets:
            self.post_message(self.Pressed(self.board.canvas.targets[place]))


def _seat_token(state: State, board: Board, seat: int) -> Text:
    game, look = text.local_game(state), board.looks[seat % len(board.looks)]
    mark = ((game.seat_name(seat) if game else "").split() or [str(seat)])[-1]
    return plain(f" {mark} ", f"bold {look.ink} on {look.fill}")


def deed_text(state: State, board: Board | None, deed: Deed) -> Text:
    """A line of the list of moves, in the mover's colour."""
    line = plain(f"{deed.ply:3}. {deed.brief}")
    if board and len(state.players) > 1:
        line.stylize(_seat_token(state, board, deed.seat).style, 0, len(f"{deed.ply:3}."))
    return line


def seats_text(state: State, board: Board, clock_ms: list[int] | None, width: int) -> Text:
    """A line for each seat, with an arrow at the mover."""
    lines = []
    for seat, name in enumerate(state.players):
        clock = (
            " out"
            if seat in state.out
            else f" {text.clock_text(clock_ms[seat])}"
            if clock_ms
            else ""
        )
        who = text.player_name(name)
        label = plain(
            "you" if seat in state.you else who.removeprefix("engine, ") if name != who else who
        )
        label.truncate(width - 6 - len(clock), overflow="ellipsis", pad=True)
        token = _seat_token(state, board, seat)
        lines.append(
            Text.assemble("▶ " if seat == state.to_move else "  ", token, " ", label, clock)
        )
    return Text("\n").join(lines)


class Help(ModalScreen[None]):
    BINDINGS: ClassVar[list[BindingType]] = [Binding("escape,question_mark,enter", "dismiss")]

    def __init__(self, game: AnyGame | None, keys: str) -> None:
        super().__init__()
        paragraphs = (inspect.getdoc(game) or "").split("\n\n") if game else []
        self._parts = [" ".join(paragraph.split()) for paragraph in paragraphs] + [
            keys,
            "Esc closes this.",
        ]

    def compose(self) -> ComposeResult:
        with VerticalScroll(id="help"):
            yield Static(plain("\n\n".join(self._parts)))
