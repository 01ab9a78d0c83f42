"""Our engine over NBoard's protocol."""

import queue
import time
from collections.abc import Callable, Iterable
from concurrent.futures import wait
from dataclasses import replace
from typing import TypeVar

from plyground.clients.othello.session import Session
from plyground.engine.matches.files.othello import record_of
from plyground.engine.matches.records import replay
from plyground.engine.players.analysis import Analysis, Task, written_line
from plyground.engine.players.budget import Budget
from plyground.engine.players.copying import lower_own_stop
from plyground.engine.search.interrupts import in_thread, next_from
from plyground.engine.search.scores import MAX_DEPTH
from plyground.games import InputError
from plyground.games.native import Ints, zeros
from plyground.protocol import printable
from plyground.protocol.othello import GameClock, ggf
from plyground.protocol.skipped import Skipped

_T = TypeVar("_T")

_SECONDS_FOR_A_DEPTH = 10.0
"""Where no clock or time says otherwise."""
_SECONDS_BEFORE_STOPPING = 0.1
"""So that a script which sends all its lines at once still gets sensible answers."""
_QUICK_DEPTH = 4
_INTERRUPTIONS = ("ping", "quit")


class NBoard(Session):
    def serve(self, lines: Iterable[str]) -> None:
        self._clocks: list[GameClock] | None = None
        self._heard = self._obeyed = 0
        """Interruptions."""
        commands: queue.SimpleQueue[tuple[str, str]] = queue.SimpleQueue()

        def listen() -> None:
            for line in lines:
                command, rest, *_ = *line.strip().split(maxsplit=1), "", ""
                self._heard += command in _INTERRUPTIONS
                commands.put((command, rest))

        in_thread(listen).add_done_callback(lambda _: commands.put(("quit", "")))
        while (order := next_from(commands))[0] != "quit":
            try:
                self._obey(*order)
            except (ValueError, OverflowError) as error:
                self.say(f"status {printable(str(error))}\n")

    def _obey(self, command: str, rest: str) -> None:
        """A line that is not understood is ignored, as the protocol asks."""
        setting, value, *_ = *rest.split(maxsplit=1), "", ""
        answers = {"nboard": "set myname Plyground", "ping": f"pong {rest}", "learn": "learned"}
        if command in answers:
            self._obeyed += command in _INTERRUPTIONS
            self.say(f"{printable(answers[command])}\n")
        elif (command, setting) == ("set", "depth"):
            self.spec = replace(self.spec, depth=max(1, min(int(value), MAX_DEPTH)))
        elif (command, setting) == ("set", "game"):
            self._set_game(value)
        elif command in ("move", "go", "hint", "analyze") and not self.line:
            raise InputError("there is no position, since the last game or move could not be read")
        elif command == "move":
            self._move(rest)
        elif command == "go":
            self._go()
        elif command == "hint":
            self._hint(max(1, int(rest or 1)))
        elif command == "analyze":
            self._analyze()

    def _set_game(self, text: str) -> None:
        self.line = []
        if len(games := ggf.read(text, Skipped(text))) != 1 or games[0].unfit:
            raise InputError(games[0].unfit if len(games) == 1 else "expected one game in GGF")
        record = record_of(replace(games[0], margin=None), "")
        self.line, self._clocks = [step.position for step in replay(record)], games[0].clocks

    def _move(self, text: str) -> None:
        move, seconds = ggf.read_move(text)
        try:
            self.play(move)
        except InputError:
            self.line = []
            raise
        if self._clocks:
            self._clocks[self.line[-1].seat ^ 1].charge(seconds)

    def _budget(self, clock: GameClock | None = None) -> Budget:
        budget = self.spec.budget(self.allowance(clock.seconds, clock.increment) if clock else None)
        return replace(budget, seconds=budget.seconds or _SECONDS_FOR_A_DEPTH)

    def _stoppably(self, work: Callable[[Ints], _T]) -> tuple[_T, bool]:
        """Its result, and whether a ping has cut it short."""
        stop, began, is_stopped = zeros(1), time.perf_counter(), False
        working = in_thread(lambda: work(stop))
        while not wait([working], 0.005).done:
            if (
                self._heard > self._obeyed
                and time.perf_counter() - began > _SECONDS_BEFORE_STOPPING
            ):
                stop[0], is_stopped = 1, True
        return working.result(), is_stopped

    def _go(self) -> None:
        budget = self._budget(self._clocks[self.line[-1].seat] if self._clocks else None)
        (move, found), _ = self._stoppably(lambda stop: self.think(budget, stop))
        self.say(f"nodestats {found.nodes} {found.seconds:.3f}\n")
        self.say(f"=== {ggf.move_text(move)}/{found.score:z.2f}/{found.seconds:.3f}\n")

    def _hint(self, count: int) -> None:
        position, budget = self.line[-1], self._budget()
        scored, is_stopped = self._stoppably(
            lambda stop: self.player.score_moves(Task(position, budget, stop=stop))
        )
        if is_stopped:  # some moves have not been looked at
            quick = Budget(depth=min(_QUICK_DEPTH, budget.depth or MAX_DEPTH))
            scored = self.player.score_moves(Task(position, quick))
        for found in scored[:count]:
            line = "-".join(map(ggf.move_text, written_line(self.game, position, found.pv)))
            depth = "100%" if found.exact else found.depth
            self.say(f"search {line} {found.score:z.2f} 0 {depth}\n")
        self.say("status\n")

    def _analyze(self) -> None:
        """From the end, where the searches are quick. NBoard plots the scores as Black's."""
        budget = self._budget()

        def work(stop: Ints) -> None:
            for made, position in reversed(list(enumerate(self.line))):
                lower_own_stop(stop)
                found: Analysis = self.player.think(Task(position, budget, stop=stop))
                if stop[0] == 1:
                    return
                self.say(f"analysis {made} {found.score * (1 - 2 * position.seat):z.2f}\n")

        self._stoppably(work)
        self.say("status\n")
