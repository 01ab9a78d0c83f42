"""The screen where a match is played or watched."""

import asyncio
import contextlib
import secrets
import time
from collections.abc import Awaitable, Hashable
from typing import Any, ClassVar

from rich.text import Text
from textual import events
from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Horizontal, Vertical
from textual.screen import Screen
from textual.widgets import Footer, Static

from plyground.clients.bot.client import Client
from plyground.clients.terminal import saved, text
from plyground.clients.terminal.absent_rules import fetch_drawing
from plyground.clients.terminal.boards import board_for
from plyground.clients.terminal.boards.board import Board
from plyground.clients.terminal.hints import hint
from plyground.clients.terminal.optimum import comparison
from plyground.clients.terminal.recap import Chronicle
from plyground.clients.terminal.refusals import NOT_YOUR_TURN, explained, refused_line
from plyground.clients.terminal.review import ReviewScreen
from plyground.clients.terminal.seating import Plan, Visit
from plyground.clients.terminal.status import SEEKING_A_HINT, Status
from plyground.clients.terminal.waiting import Preparation
from plyground.clients.terminal.widgets import (
    BoardView,
    Help,
    deed_text,
    plain,
    seats_text,
    while_shown,
)
from plyground.engine.matches.records import states_of
from plyground.games import InputError
from plyground.protocol.codec import ServerError
from plyground.protocol.replies import State

_SECONDS_A_WATCHED_MOVE = 0.3
_SECONDS_TO_READ_DICE = 0.6
_ACTIONS = {"hint": "hint", "undo": "undo", "review": "review", "help": "help", "rules": "help"}
_ACTIONS |= {"again": "again", "engine": "thinking", "quit": "leave", "exit": "leave"}
_KEYS = (
    "You can also click, or type a move and press Enter. Ctrl+T gives a hint and Ctrl+Z takes a "
    "move back, unless the game is rated. Ctrl+E shows or hides the engine's score and line. "
    "Type resign or draw for those. Esc leaves, and a local game is kept."
)
_FAILURES = (InputError, ServerError, ConnectionError)


class PlayScreen(Screen[None]):
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("question_mark", "help", "Rules", key_display="?"),
        Binding("ctrl+t", "hint", "Hint"),
        Binding("ctrl+z", "undo", "Undo"),
        Binding("ctrl+e", "thinking", "Engine"),
        Binding("ctrl+r", "review", "Review"),
        Binding("ctrl+n", "again", "Play again"),
        Binding("escape", "leave", "Leave"),
    ]

    def __init__(
        self, client: Client, visit: Visit, where: Plan | str, saved_as: str | None = None
    ) -> None:
        """`where` is a match to get a seat in, or the id of one to follow."""
        super().__init__()
        self.states: list[State] = []
        self.board: Board | None = None
        self._client, self._visit, self._where = client, visit, where
        self._saved_as = saved_as or secrets.token_hex(6)
        self._sending = asyncio.Lock()
        self._answered: State | None = None
        self._typed, self._since = "", time.perf_counter()
        self._status = self._new_status()
        self._preview: State | None = None
        self._shows_thinking: bool | None = None
        """Until it is asked for or turned off, only spectators see it."""

    def compose(self) -> ComposeResult:
        with Horizontal(id="table"):
            yield BoardView()
            with Vertical(id="panel"):
                yield from (Static(id=name) for name in ("title", "seats", "thinking", "moves"))
        yield from (Static(id="remark"), Static(id="prompt"), Footer())

    def on_mount(self) -> None:
        self._start(self._where)
        self.set_interval(0.1, self._show_status)

    def _start(self, where: Plan | str) -> None:
        self._where, self._since, self.states = where, time.perf_counter(), []
        self._status = self._new_status()
        self.workers.cancel_group(self, "hint")
        self.run_worker(self._guarded(self._attend(where)), group="match", exclusive=True)

    def _new_status(self) -> Status:
        plan = self._where if isinstance(self._where, Plan) else Plan("")
        return Status(not self._visit.server, plan.needs_others, Preparation(plan.game))

    async def _guarded(self, work: Awaitable[Any]) -> None:
        try:
            await work
        except _FAILURES as error:
            self._say(explained(error))

    async def _attend(self, where: Plan | str) -> None:
        async with contextlib.AsyncExitStack() as stack:
            if isinstance(where, Plan):
                self._show_preview(where.preview(self._visit))
                match = await stack.enter_async_context(where.seated(self._client, self._visit))
            else:
                match = (await self._client.watch(where)).match
            if not self._visit.server:  # otherwise the engine would think on for nobody
                stack.push_async_callback(self._give_up, match)
            async for state in self._client.states(match):
                if not self.states and state.ply:
                    with contextlib.suppress(InputError):  # the game may not be installed here
                        earlier = states_of(await self._client.record(match))
                        self.states = [past for past in earlier if past.ply < state.ply]
                        self._status.chronicle = Chronicle(self.states)
                if not self.states or state.ply >= self.states[-1].ply:
                    await fetch_drawing(self._client, state)
                    self._show(state)
                    await self._save(state)
                await asyncio.sleep(self._seconds_to_show(state))
            if state.cost is not None:
                self._status.preparation = Preparation(state.game)
                self._status.verdict = await comparison(self._client, state, self._opening)

    def _seconds_to_show(self, state: State) -> float:
        """The engine's dice would be gone before they were seen. A clock does not wait, though."""
        if not state.you:
            return _SECONDS_A_WATCHED_MOVE * isinstance(self._where, Plan)
        is_theirs = not (state.my_turn or state.result or state.clock_ms)
        return _SECONDS_TO_READ_DICE * (is_theirs and bool(state.rolls))

    @property
    def _opening(self) -> State | None:
        return self.states[0] if self.states and self.states[0].ply == 0 else None

    @while_shown
    def _show_preview(self, state: State | None) -> None:
        self._preview = state
        if state:
            self.board = self.query_one(BoardView).board = board_for(state)
            self._redraw()

    async def _give_up(self, match: str) -> None:
        with contextlib.suppress(*_FAILURES):
            while not (await self._client.resign(match)).result:
                pass

    async def _save(self, state: State) -> None:
        if self._visit.server or not state.you or not isinstance(self._where, Plan):
            return
        try:
            if state.result or not state.ply:
                saved.forget(self._saved_as)
            else:
                record = await self._client.record(state.match)
                saved.keep(self._saved_as, self._where.resuming(record, states=self.states))
        except OSError as error:
            self._say(f"The game cannot be kept: {error.strerror}")

    @while_shown
    def _show(self, state: State) -> None:
        is_new_turn = (
            not self.states
            or self.states[-1].ply != state.ply
            or self.states[-1].to_move != state.to_move
        )
        self.states.append(state)
        self._status.chronicle.add(state)
        self._since = time.perf_counter()
        if self.board is None or self._preview:
            self._preview = None
            self.board = self.query_one(BoardView).board = board_for(state)
        if is_new_turn:
            self.board.show(self.states[:])
            self._status.remark = ""
        if set(state.draw_offers) - set(state.you) and not state.result:
            self._status.remark = "A draw is offered. Type draw to agree."
        self.refresh_bindings()
        self._redraw()

    def _say(self, remark: str) -> None:
        self._status.remark = remark
        self._redraw()

    @while_shown
    def _redraw(self) -> None:
        self.query_one(BoardView).refresh()
        self._show_status()
        if state := self.states[-1] if self.states else self._preview:
            title = f"{state.game.replace(':', ': ', 1)}{', rated' * state.rated}"
            if state.cost is not None and self.states:
                title += ", {} {:.6g}".format(*text.tally(state, self._opening))
            self._put("title", plain(title, "bold"))
            room = max(1, self.query_one("#moves").size.height)
            lines = (
                deed_text(state, self.board, deed) for deed in self._status.chronicle.deeds[-room:]
            )
            self._put("moves", Text("\n").join(lines))

    def on_resize(self) -> None:
        self.call_after_refresh(self._redraw)

    def _put(self, part: str, content: Text) -> None:
        if (widget := self.query_one(f"#{part}", Static)).content != content:
            widget.update(content)

    @while_shown
    def _show_status(self) -> None:
        state, elapsed = self.states[-1] if self.states else None, time.perf_counter() - self._since
        is_lost = self._client._link.socket is None and not self._client._link.keeper.done()
        self._put(
            "remark",
            plain(
                "The connection is lost. Reconnecting..."
                if is_lost
                else self._status.words(state, self._opening, elapsed, self.size.width)
            ),
        )
        self._put("prompt", plain(f"> {self._typed}▏" if state and state.you else ""))
        if (state := state or self._preview) and self.board:
            clocks = state.clock_ms and [
                max(0, ms - int(1000 * elapsed) * (n == state.to_move))
                for n, ms in enumerate(state.clock_ms)
            ]
            self._put(
                "seats",
                seats_text(state, self.board, clocks, self.query_one("#seats").size.width or 22),
            )
            self._show_thinking(state)

    def _show_thinking(self, state: State) -> None:
        is_wanted = not state.you if self._shows_thinking is None else self._shows_thinking
        self.query_one("#thinking").display = is_wanted
        words = "The engine has no line yet." if self._shows_thinking else ""
        if thought := self._client._thoughts.get(state.match):
            score = text.score_text(
                thought.score, thought.exact, is_payoff=text.plays_for_payoff(state)
            )
            verdict = (
                f"depth {thought.depth}, {score}" if thought.depth or thought.exact else "no search"
            )
            words = f"{verdict}\n{text.joined(thought.pv)}"
        self._put("thinking", plain(words))

    def on_key(self, event: events.Key) -> None:
        if not self.board or not self.states or not self.states[-1].you or event.character == "?":
            return
        if event.key == "enter" and self._typed.strip():
            line, self._typed = self._typed.strip(), ""
            self._obey(line)
        elif event.key in ("enter", "space") and not self._typed:
            self._press(self.board.cursor)
        elif event.key == "backspace":
            self._typed = self._typed[:-1] if self._typed or not self.board.take_back() else ""
        elif event.is_printable:
            self._typed = (self._typed + str(event.character))[:200]
        elif event.key.startswith(("ctrl+", "escape")):
            return
        elif move := self.board.key(event.key):
            self._move(move)
        event.prevent_default().stop()
        self._redraw()

    def on_board_view_pressed(self, event: BoardView.Pressed) -> None:
        self._press(event.target)
        self._redraw()

    def _press(self, target: Hashable) -> None:
        if self.board and target is not None and self.states and self.states[-1].my_turn:
            self.board.cursor, self._status.remark = target, ""
            try:
                if move := self.board.press(target):
                    self._move(move)
            except InputError as error:
                self._status.remark = str(error)

    def _obey(self, line: str) -> None:
        requests = {"resign": self._client.resign, "draw": self._client.draw}
        if line.lower() in requests:
            self.run_worker(self._guarded(requests[line.lower()](self.states[-1].match)))
        elif (action := _ACTIONS.get(line.lower())) and line not in self.states[-1].legal:
            if self.check_action(action, ()):
                self.run_worker(self.run_action(action))
            else:
                self._say(f"{line} is not available now")
        else:
            self._move(line)

    def _move(self, move: str) -> None:
        async def send() -> None:
            try:
                async with self._sending:
                    # A lone player may press keys ahead. With an opponent, that would be a slip.
                    last = self._answered if len(state.players) == 1 else None
                    base = (
                        last
                        if last and last.match == state.match and last.ply > state.ply
                        else state
                    )
                    self._answered = await self._client.move(base, move)
            except ServerError as error:
                options = f". You can play {text.joined(state.legal[:30])}" * (
                    error.code == "illegal_move"
                )
                self._say(refused_line(error, move, ["resign", "draw", *_ACTIONS]) + options)

        state = self.states[-1]
        if not state.my_turn and state.to_move is not None:
            self._say(NOT_YOUR_TURN)  # the server may be ahead of what is shown
            return
        self.run_worker(self._guarded(send()))

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        if not self.states or action not in ("hint", "undo", "review", "again"):
            return action not in ("hint", "undo", "review", "again")
        state, plan = self.states[-1], self._where
        is_ours = isinstance(plan, Plan) and not plan.needs_others and bool(state.you)
        return {
            "hint": not state.rated and bool(state.you) and not state.result,
            "undo": not state.rated and is_ours,
            "review": state.result is not None,
            "again": state.result is not None and bool(state.you),
        }[action]

    def action_help(self) -> None:
        state = self.states[-1] if self.states else self._preview
        game = text.local_game(state) if state else None
        self.app.push_screen(Help(game, f"{self.board.keys} {_KEYS}" if self.board else _KEYS))

    def action_hint(self) -> None:
        async def ask() -> None:
            assert self.board
            if words := await hint(self._client, state, self.board):
                self._say(words)
            elif self._status.remark == SEEKING_A_HINT:
                self._say("The engine has no move to suggest.")

        if (state := self.states[-1]).my_turn:
            self._status.preparation = Preparation(state.game)
            self._say(SEEKING_A_HINT)
            self.run_worker(self._guarded(ask()), group="hint", exclusive=True)

    def action_thinking(self) -> None:
        self._shows_thinking = not self.query_one("#thinking").display
        self._show_status()
        self.call_after_refresh(self._redraw)

    def action_undo(self) -> None:
        async def go_back() -> None:
            record = await self._client.record(state.match)
            own = [
                at
                for at, entry in enumerate(record.log)
                if entry.kind == "move" and entry.seat in state.you
            ]
            if not own:
                advice = " Backspace takes back part of one." * bool(
                    self.board and self.board.completions()
                )
                raise InputError(f"There is no move to take back.{advice}")
            assert isinstance(self._where, Plan)
            await self._give_up(state.match) if self._visit.server else None
            self._start(self._where.resuming(record, own[-1], self.states))

        state = self.states[-1]
        self.run_worker(self._guarded(go_back()))

    def action_review(self) -> None:
        async def open_review() -> None:
            self.app.push_screen(
                ReviewScreen(self._client, await self._client.record(self.states[-1].match))
            )

        self.run_worker(self._guarded(open_review()))

    def action_again(self) -> None:
        async def rematch() -> None:
            self._say("A rematch has been offered...")
            match = await self._client.paired(await self._client.rematch(self.states[-1].match))
            self._start(match) if match else self._say("The rematch was declined.")

        if isinstance(self._where, Plan) and not self._where.needs_others:
            self._start(self._where.afresh())
        else:
            self.run_worker(self._guarded(rematch()))

    def action_leave(self) -> None:
        if self._typed:
            self._typed = ""
        else:
            self.dismiss()
