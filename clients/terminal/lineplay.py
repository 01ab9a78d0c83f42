"""Playing line by line: for pipes, screen readers and plain terminals."""

import asyncio
import inspect
import os
import sys
import textwrap

from plyground.clients.bot.client import Client
from plyground.clients.bot.threads import in_daemon_thread
from plyground.clients.terminal import text
from plyground.clients.terminal.absent_rules import fetch_drawing
from plyground.clients.terminal.optimum import comparison, opening_of
from plyground.clients.terminal.recap import Chronicle
from plyground.clients.terminal.refusals import refused_line
from plyground.protocol.codec import ServerError
from plyground.protocol.replies import State

_COMMANDS = ("moves", "board", "rules", "draw", "resign", "quit")
_HELP = f"Type a move, or: {', '.join(_COMMANDS)}."
_LISTED_MOVES = 24


def _say(words: str, end: str = "\n") -> None:
    print(text.harmless(words), end=end, flush=True)


def _read_line() -> str | None:
    """None at the end. Unbuffered, since Python aborts if it exits while a thread holds stdin."""
    line = b""
    while not line.endswith(b"\n") and (byte := os.read(sys.stdin.fileno(), 1)):
        line += byte
    return line.decode("utf-8-sig", errors="replace").strip() if line else None


def _move_list(moves: list[str], limit: int | None = None) -> str:
    more = f" and {len(moves) - limit} more (type moves)" if limit and len(moves) > limit else ""
    return textwrap.fill(f"Moves: {text.joined(moves[:limit])}{more}", 79, break_on_hyphens=False)


class LinePlay:
    def __init__(self, client: Client, match: str, *, is_arranged: bool = False) -> None:
        """`is_arranged` if every seat has been seen to, so that nobody is to be waited for."""
        self._is_arranged = is_arranged
        self._client = client
        self._match = match
        self._shown: State | None = None
        self._chronicle = Chronicle()

    async def run(self) -> None:
        """Until the match ends, the input ends or the person quits."""
        turns: asyncio.Queue[State] = asyncio.Queue()
        tasks = [asyncio.create_task(self._follow(turns)), asyncio.create_task(self._answer(turns))]
        try:
            done, _ = await asyncio.wait(tasks, return_when=asyncio.FIRST_COMPLETED)
            done.pop().result()
        finally:
            for task in tasks:
                task.cancel()

    async def _follow(self, turns: asyncio.Queue[State]) -> None:
        async for state in self._client.states(self._match):
            if self._is_arranged and None in state.players and not state.result:
                continue
            await fetch_drawing(self._client, state)
            before, self._shown = self._shown, state
            self._chronicle.add(state)
            is_news = before is None or (before.ply, before.to_move) != (state.ply, state.to_move)
            for seat in state.out[len(before.out) if before else 0 :]:
                _say(f"\n{text.seat_label(state, seat)} is out of the game")
            for seat in set(state.draw_offers) - set(before.draw_offers if before else ()):
                _say(f"\n{text.seat_label(state, seat)} offers a draw")
            if is_news or state.result:
                self._narrate(before, state)
                if state.my_turn:
                    turns.put_nowait(state)
        is_solo = state.cost is not None
        start = await opening_of(self._client, state) if is_solo else None
        _say(text.outcome(state, start))
        if is_solo:
            _say(await comparison(self._client, state, start))

    def _narrate(self, before: State | None, state: State) -> None:
        if before is None or before.to_move is None:
            seats = (text.seat_label(state, seat) for seat in range(len(state.players)))
            _say(f"{state.game}, match {state.match}: {', '.join(seats)}")
            if None in state.players:
                _say(f"Waiting for a player, who can sit down with --join {state.match}")
            elif state.you:
                _say(_HELP)
        elif state.ply > before.ply:
            _say(f"{text.seat_label(state, before.to_move)} played {state.last}")
        if state.rolls and (
            before is None or before.rolls != state.rolls or state.ply > before.ply
        ):
            roller = state.to_move if self._chronicle.dice else None
            whose = "" if roller is None else f" for {text.seat_label(state, roller)}"
            _say(f"Rolled {', '.join(state.rolls)}{whose}")
        if state.my_turn or state.result or not state.you:
            _say(f"\n{text.board(state)}\n")

    async def _answer(self, turns: asyncio.Queue[State]) -> None:
        while True:
            state = await turns.get()
            _say(_move_list(state.legal, _LISTED_MOVES))
            while True:
                line = await self._prompt(state)
                if line is None or line.lower() in ("quit", "exit"):
                    _say("Left the game unfinished.")
                    return
                if await self._obey(state, line):
                    break

    async def _prompt(self, state: State) -> str | None:
        assert state.to_move is not None
        clock = f" [{text.clock_text(state.clock_ms[state.to_move])}]" if state.clock_ms else ""
        _say(f"{text.seat_label(state, state.to_move)}{clock} to move> ", end="")
        line = await in_daemon_thread(_read_line)
        if line is None or not sys.stdin.isatty():
            _say(line or "")
        return line

    async def _obey(self, state: State, line: str) -> bool:
        """Act on a typed line, and say whether that ended the turn."""
        game = text.local_game(state)
        answers = {
            "moves": _move_list(state.legal),
            "board": text.board(state),
            "rules": inspect.getdoc(game) or "" if game else "The rules are not installed here.",
            **dict.fromkeys(("", "?", "help"), _HELP),
        }
        if line.lower() in answers:
            _say(answers[line.lower()])
            return False
        try:
            if line.lower() == "resign":
                await self._client.resign(state.match)
            elif line.lower() == "draw":
                return (await self._client.draw(state.match)).result is not None
            else:
                await self._client.move(state, line)
        except ServerError as error:
            _say(
                f"{refused_line(error, line, _COMMANDS)}\n{_move_list(state.legal, _LISTED_MOVES)}"
            )
            return error.code not in ("illegal_move", "bad_request", "no_draw")
        return True
