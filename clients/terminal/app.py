"""The application: its connections, and which screen comes first."""

import asyncio
import logging
import os
from dataclasses import dataclass
from typing import ClassVar

from textual.app import App, ComposeResult
from textual.binding import Binding, BindingType
from textual.screen import Screen
from textual.widgets import Footer, OptionList, Static

from plyground.clients.bot.client import Client
from plyground.clients.terminal.lobby import LobbyScreen, TournamentScreen
from plyground.clients.terminal.menu import MenuScreen
from plyground.clients.terminal.playing import PlayScreen
from plyground.clients.terminal.review import ReviewScreen
from plyground.clients.terminal.seating import Plan, Visit
from plyground.clients.terminal.widgets import plain
from plyground.games import InputError, notes
from plyground.games.errors import RulesError
from plyground.games.users.blame import blamed
from plyground.protocol.records import Record


@dataclass(frozen=True)
class Tournament:
    name: str


Start = Plan | str | Tournament | list[Record] | None
"""A match to play, one to follow, a tournament, games to review, or the menu or lobby."""


class _Shelf(Screen[None]):
    """Picks one of a file's games."""

    BINDINGS: ClassVar[list[BindingType]] = [Binding("escape", "dismiss", "Quit")]

    def __init__(self, client: Client, records: list[Record]) -> None:
        super().__init__()
        self._client, self._records = client, records

    def compose(self) -> ComposeResult:
        labels = (
            plain(f"{n:4}. {', '.join(map(str, r.players))}")
            for n, r in enumerate(self._records, 1)
        )
        yield from (Static("Which game?", id="banner"), OptionList(*labels, id="live"), Footer())

    def on_option_list_option_selected(self, event: OptionList.OptionSelected) -> None:
        try:
            self.app.push_screen(ReviewScreen(self._client, self._records[event.option_index]))
        except InputError as error:
            self.notify(plain(str(error)).plain, markup=False)


class Plyground(App[None]):
    CSS_PATH = "app.tcss"
    ENABLE_COMMAND_PALETTE = False
    BINDINGS: ClassVar[list[BindingType]] = [Binding("ctrl+c", "quit", show=False, priority=True)]

    def __init__(self, client: Client, visit: Visit, start: Start) -> None:
        super().__init__()
        self.notes: list[str] = []
        self.failure: RulesError | None = None
        self.client, self.visit, self._start = client, visit, start
        # Many terminals give their background's number here, and 7 and 15 are the whites.
        is_light = os.environ.get("COLORFGBG", "").rpartition(";")[2] in ("7", "15")
        self.theme = "textual-light" if is_light else "textual-dark"

    def on_mount(self) -> None:
        notes.log.addFilter(self._show_note)
        self.push_screen(self._first_screen(), lambda _: self.exit())

    def on_unmount(self) -> None:
        notes.log.removeFilter(self._show_note)

    def _show_note(self, record: logging.LogRecord) -> bool:
        self.notes.append(record.getMessage())
        self.notify(plain(record.getMessage()).plain, markup=False, timeout=15)
        return False

    def _handle_exception(self, error: Exception) -> None:
        """Textual would print all of our frames for an error in a user's `draw`."""
        self.failure = self.failure or blamed(getattr(error, "error", error))
        self.exit() if self.failure else super()._handle_exception(error)

    def _first_screen(self) -> Screen[None]:
        client, visit, start = self.client, self.visit, self._start
        if start is None:
            return LobbyScreen(client, visit) if visit.server else MenuScreen(client, visit)
        if isinstance(start, Tournament):
            return TournamentScreen(client, visit, start.name)
        if isinstance(start, list):
            return ReviewScreen(client, start[0]) if len(start) == 1 else _Shelf(client, start)
        return PlayScreen(client, visit, start)


async def run_app(visit: Visit, start: Start) -> None:
    """What can be known to be wrong is raised before the terminal is taken over."""
    async with visit.client(wants_thoughts=True) as client:
        if isinstance(start, Plan):
            start.check(visit)
        await run_with(client, visit, start)


async def run_with(client: Client, visit: Visit, start: Start) -> None:
    app = Plyground(client, visit, start)
    running = asyncio.create_task(app.run_async())
    try:
        await asyncio.shield(running)
    finally:
        app.exit()  # if this is cancelled, the terminal must still be put in order
        await running
        for remark in app.notes:
            notes.log.warning("%s", remark)
    if app.failure:
        raise app.failure
    if app.return_code:
        raise SystemExit(app.return_code)
