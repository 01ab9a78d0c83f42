"""A search worker: a process that takes commands on standard input and ends when that closes."""

import contextlib
import functools
import gc
import logging
import os
import sys
import threading
import traceback
from typing import Any, BinaryIO

from plyground.engine.players.analysis import Analysis, Task, written_line
from plyground.engine.players.factory import Player, player_for
from plyground.engine.players.game_player import TABLE_BYTES
from plyground.engine.players.puzzle_solver import NoSolutionError
from plyground.engine.search.interrupts import in_thread
from plyground.engine.search.table import Table
from plyground.engine.server.workers.messages import (
    Command,
    Note,
    Prepare,
    Prepared,
    Report,
    Search,
    SearchResult,
    Setup,
    Stream,
    packed,
)
from plyground.engine.server.workers.readiness import note_cached
from plyground.engine.system.portable import lower_own_priority, private_pipes
from plyground.games import InputError, notes
from plyground.games.errors import EndlessRulesError, RulesError
from plyground.games.native import Ints, zeros
from plyground.games.registry import game_named
from plyground.games.users.blame import blamed
from plyground.games.users.files import add_file

_LONGEST_LINE = 12
_KEPT_POSITIONS = 20_000  # a match sends its whole history with each search
_QUIET_SECONDS = 0.01  # earlier iterations take less time than it would take to report them


class Worker:
    def __init__(self, output: BinaryIO) -> None:
        self._output = output
        self._table = Table.of_size(TABLE_BYTES)
        self._player = functools.lru_cache(maxsize=128)(self._new_player)
        self._earlier = functools.lru_cache(maxsize=_KEPT_POSITIONS)(self._earlier_position)
        self._preparing = threading.Lock()
        self._stop = zeros(1)
        notes.log.addFilter(self._pass_on)

    def _pass_on(self, record: logging.LogRecord) -> bool:
        """The server tells each note once, in its own way."""
        self._send(Note(record.getMessage()))
        return False

    def handle(self, command: Command) -> None:
        """Start the work and return, so that a stop can be heard."""
        if isinstance(command, Prepare):
            in_thread(lambda: self._prepare(command))
        elif isinstance(command, Search):
            stop = self._stop = zeros(1)
            in_thread(lambda: self._think_or_die(command, stop))
        else:
            self._stop[0] = 1

    def _new_player(self, setup: Setup) -> Player:
        if setup.game_file:
            add_file(setup.game_file)
        return player_for(
            game_named(setup.game), setup.algorithm, self._table, evaluate=setup.evaluate
        )

    def _earlier_position(self, setup: Setup, text: str) -> Any:
        return self._player(setup).game.parse_position(text)

    def _prepare(self, command: Prepare) -> None:
        failure, is_users_fault = None, False
        try:
            with self._preparing:
                player = self._player(command.setup)
                player.prepare(command.sample and player.game.parse_position(command.sample))
            note_cached(command)
            gc.freeze()  # a full collection would take longer than a fast move
        except Exception as error:
            explained = blamed(error) or (error if isinstance(error, InputError) else None)
            if explained is None:
                traceback.print_exc()
            failure = str(explained or type(error).__name__)
            is_users_fault = isinstance(explained, RulesError)
        self._send(Prepared(command, failure, is_users_fault))

    def _think_or_die(self, command: Search, stop: Ints) -> None:
        """After a failure of our own nothing here can be trusted. The server replaces the dead."""
        try:
            self._think(command, stop)
        except BaseException as error:
            if explained := blamed(error):
                self._send(SearchResult([], 0, False, 0, 0, True, str(explained)))
            else:
                traceback.print_exc()
            if not explained or isinstance(explained, EndlessRulesError):
                os._exit(1)

    def _think(self, command: Search, stop: Ints) -> None:
        player = self._player(command.setup)
        player.set_threads(command.spec.threads)
        position = player.game.parse_position(command.position)

        def report(found: Analysis, is_final: bool = False) -> None:
            if is_final or found.seconds > _QUIET_SECONDS:
                pv = written_line(player.game, position, found.pv[:_LONGEST_LINE])
                self._send(
                    SearchResult(pv, found.score, found.exact, found.depth, found.nodes, is_final)
                )

        task = Task(position, command.budget, report=report, stop=stop, episode=command.match)
        task.history = [self._earlier(command.setup, text) for text in command.history]
        try:
            report(command.spec.choose(player, task), is_final=True)
        except NoSolutionError:
            self._send(SearchResult([], 0, True, 0, 0, is_final=True))

    def _send(self, report: Report) -> None:
        with contextlib.suppress(BrokenPipeError):
            self._output.write(packed(report))
            self._output.flush()


def main() -> None:
    inbox, outbox = private_pipes()
    worker = Worker(outbox)
    lower_own_priority()  # the server must answer at once even while every core searches
    sys.setswitchinterval(0.0005)  # an uncompiled search holds the GIL, and a stop needs it
    commands = Stream(Command)
    while data := os.read(inbox.fileno(), 1 << 16):
        for command in commands.feed(data):
            worker.handle(command)
    os._exit(0)  # without waiting for a search or a compilation


if __name__ == "__main__":
    main()
