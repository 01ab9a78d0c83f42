"""The screen that goes through a finished game."""

from typing import ClassVar

from msgspec import msgpack, structs
from rich.text import Text
from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Horizontal, Vertical
from textual.screen import Screen
from textual.widgets import Footer, Static

from plyground.clients.bot.client import Client
from plyground.clients.terminal import text
from plyground.clients.terminal.boards import board_for
from plyground.clients.terminal.graph import graph, payoff_graph
from plyground.clients.terminal.recap import Chronicle
from plyground.clients.terminal.refusals import explained
from plyground.clients.terminal.waiting import Preparation
from plyground.clients.terminal.widgets import (
    BoardView,
    Help,
    deed_text,
    plain,
    seats_text,
    while_shown,
)
from plyground.engine.matches.judging import Judgement, judge, worst_moves
from plyground.engine.matches.records import generated_plies, states_of
from plyground.protocol.codec import ServerError
from plyground.protocol.records import Record
from plyground.protocol.replies import Analysis
from plyground.protocol.requests import MAX_POSITION, Analyze

_KEYS = (
    "Left and right step through the game, and Home and End go to its ends. ?? marks the worst "
    "moves, and Tab goes to the next of them. The graph rises above its zero line where the "
    "first seat is ahead, and hangs below where it is behind. In a game for payoffs it is "
    "the payoff that the first seat can expect."
)


class ReviewScreen(Screen[None]):
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("left,up", "step(-1)", "Back", key_display="←"),
        Binding("right,down,space", "step(1)", "Forward", key_display="→"),
        Binding("home", "step(-1000000)", show=False),
        Binding("end", "step(1000000)", show=False),
        Binding("tab", "next_mistake", "Next mistake"),
        Binding("question_mark", "help", "Help", key_display="?"),
        Binding("escape", "dismiss", "Leave"),
    ]

    def __init__(self, client: Client, record: Record) -> None:
        super().__init__()
        names = ["you" if name == client.name else name for name in record.players]
        self.states, self.at = states_of(structs.replace(record, players=names)), 0
        self._notes, self._preparation = record.notes, Preparation(record.game)
        self._deeds = {deed.ply: deed for deed in Chronicle(self.states).deeds}
        self._generated = set(generated_plies(record))
        self._is_for_payoff = text.plays_for_payoff(self.states[0])
        self.judgements: list[Judgement] = []
        self._client, self._board, self._failure = client, board_for(self.states[0]), ""

    def compose(self) -> ComposeResult:
        with Horizontal(id="table"):
            yield BoardView()
            with Vertical(id="panel"):
                yield from (Static(id=name) for name in ("title", "seats", "graph", "moves"))
        yield from (Static(id="remark"), Footer())

    def on_mount(self) -> None:
        self.query_one(BoardView).board = self._board
        self.run_worker(self._judge())
        self.set_interval(1, lambda: None if self.judgements else self._redraw())

    def on_resize(self) -> None:
        self.call_after_refresh(self._redraw)

    async def _analyze(self, request: Analyze) -> Analysis:
        """With as many of the latest positions as fit in a frame."""
        while request.history and len(msgpack.encode(request)) > MAX_POSITION:
            later = request.history[1 + len(request.history) // 20 :]
            request = structs.replace(request, history=later)
        return await self._client._ask(request, Analysis)

    async def _judge(self) -> None:
        try:
            async for judgements in judge(self._analyze, self.states, generated=self._generated):
                self.judgements = judgements
                self._redraw()
        except (ServerError, ConnectionError) as error:
            self._failure = f"No analysis: {explained(error)}"
            self._redraw()

    def action_step(self, moves: int) -> None:
        self.at = max(0, min(self.at + moves, len(self.states) - 1))
        self._redraw()

    def action_next_mistake(self) -> None:
        worst = sorted(worst_moves(self.judgements), key=lambda at: (at <= self.at, at))
        if worst:
            self.action_step(worst[0] - self.at)
        else:
            self.notify("No mistake has been found.")

    def action_help(self) -> None:
        self.app.push_screen(Help(text.local_game(self.states[0]), _KEYS))

    @while_shown
    def _redraw(self) -> None:
        state, worst, moves = (
            self.states[self.at],
            worst_moves(self.judgements),
            self.query_one("#moves", Static),
        )
        self._board.show(self.states[: self.at + 1])
        if self.at < len(self.judgements) and self.judgements[self.at].loss > 0:
            self._board.point_at(str(self.judgements[self.at].analysis.move))
        self.query_one(BoardView).refresh()
        width, rows = moves.size.width or 22, moves.size.height or 1
        self.query_one("#title", Static).update(plain(f"Review: {state.game}", "bold"))
        self.query_one("#seats", Static).update(seats_text(state, self._board, None, width))
        self.query_one("#graph", Static).update(self._graph(width))
        self.query_one("#remark", Static).update(plain(self._comment(self.at in worst)))
        first = max(0, min(self.at - rows // 2, len(self.states) - 1 - rows))
        lines = []
        for at, after in enumerate(self.states[first + 1 : first + 1 + rows], first):
            if after.ply > self.states[at].ply:
                line = deed_text(after, self._board, self._deeds[after.ply])
            else:
                line = plain(f"     {text.departure(self.states[at], after)}", "italic")
            line.truncate(width - 1 - 3 * (at in worst), overflow="ellipsis")
            lines.append(
                Text.assemble("▶" if at == self.at else " ", line, (" ??" * (at in worst), "bold"))
            )
        moves.update(Text("\n").join(lines))

    def _comment(self, is_bad: bool) -> str:
        state = self.states[self.at]
        if self.at == len(self.states) - 1:
            ending = (
                text.outcome(state, self.states[0], in_words=True)
                if state.result
                else "The game is unfinished."
            )
            return " ".join([ending.replace("\n", "  "), *(f"{note}." for note in self._notes)])
        following = self.states[self.at + 1]
        if following.ply == state.ply:
            who = [
                text.seat_label(state, seat, in_words=True)
                for seat in following.out[len(state.out) :]
            ]
            return f"{' and '.join(who) or 'The players'} {text.departure(state, following)}."
        mover = text.seat_label(state, state.to_move or 0, in_words=True)
        played = f"{mover} played {self._deeds[following.ply].brief}"
        played += ", a generated move" * (following.ply in self._generated)
        before = f"After move {state.ply}, "
        played = (
            "".join(f"{n.removeprefix(before)}. " for n in self._notes if n.startswith(before))
            + played
        )
        if self.at >= len(self.judgements):
            progress = f"{len(self.judgements)} of {len(self.states) - 1}"
            is_compiling = not self.judgements and self._preparation.has_compiled
            doing = self._preparation.words() if is_compiling else f"Analysing: {progress}"
            return self._failure or f"{played}. {doing}..."
        found, loss = self.judgements[self.at].analysis, self.judgements[self.at].loss
        score = text.score_text(found.score, found.exact, is_payoff=self._is_for_payoff)
        if loss > 0:
            line = text.joined(found.pv[:6])
            lost = f", which loses {loss:.5g}" * self._is_for_payoff
            return f"{played}{'??' * is_bad}{lost}. Better was {found.move} ({score}): {line}"
        return f"{played} ({score})."

    def _graph(self, width: int) -> Text:
        """For seat 0. With more than two players, or in payoffs, it is known only at its turns."""
        players, values = len(self.states[0].players), [0.0]
        for judgement in self.judgements:
            values.append(
                judgement.worth
                if judgement.seat == 0
                else -judgement.worth
                if players == 2 and not self._is_for_payoff
                else values[-1]
            )
        if self._is_for_payoff:
            return payoff_graph(values[1:], len(self.states) - 1, self.at, width)
        game = text.local_game(self.states[0])
        names = (
            [game.seat_name(seat).rpartition(" ")[2] for seat in (0, 1)]
            if game and players > 1
            else []
        )
        sides = [names[0], "-"] if players > 2 else names
        return graph(values[1:], len(self.states) - 1, self.at, width, sides)
