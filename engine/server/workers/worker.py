"""A search worker: a process that takes commands on standard input and ends when that closes."""

import contextlib
import functools
import gc
import os
import sys
import threading
import traceback
from collections.abc import Callable
from typing import Any, BinaryIO

from plyground.engine.players.analysis import Analysis, Task, written_line
from plyground.engine.players.factory import Player, player_for
from plyground.engine.players.game_player import TABLE_BYTES
from plyground.engine.players.puzzle_solver import NoSolutionError
from plyground.engine.players.readiness import note_cached
from plyground.engine.search.interrupts import in_thread
from plyground.engine.search.table import Table
from plyground.engine.server.workers.messages import (
    Command,
    Prepare,
    Prepared,
    Report,
    Search,
    SearchResult,
    Stream,
    packed,
)
from plyground.games import InputError, load_game
from plyground.games.native import Ints, zeros

_LONGEST_LINE = 12
_QUIET_SECONDS = 0.01  # earlier iterations take less time than it would take to report them


class Worker:
    def __init__(self, output: BinaryIO) -> None:
        self._output = output
        self._table = Table.of_size(TABLE_BYTES)
        self._player = functools.lru_cache(maxsize=128)(self._new_player)
        self._preparing = threading.Lock()
        self._stop = zeros(1)

    def handle(self, command: Command) -> None:
        """Start the work and return, so that a stop can be heard."""
        if isinstance(command, Prepare):
            in_thread(lambda: self._prepare(command))
        elif isinstance(command, Search):
            stop = self._stop = zeros(1)
            in_thread(lambda: _or_die(lambda: self._think(command, stop)))
        else:
            self._stop[0] = 1

    def _new_player(self, game: str, algorithm: str | None) -> Player:
        return player_for(load_game(game), algorithm, self._table)

    def _prepare(self, command: Prepare) -> None:
        failure = None
        try:
            with self._preparing:
                player = self._player(command.game, command.algorithm)
                player.prepare(command.sample and player.game.parse_position(command.sample))
            note_cached(player.game, command.algorithm, command.sample)
            gc.freeze()  # a full collection of Numba's objects would take longer than a fast move
        except InputError as error:
            failure = str(error)
        except Exception as error:
            traceback.print_exc()
            failure = type(error).__name__
        self._send(Prepared(command, failure))

    def _think(self, command: Search, stop: Ints) -> None:
        player = self._player(command.game, command.spec.algorithm)
        player.set_threads(command.spec.threads)
        position = player.game.parse_position(command.position)

        def report(found: Analysis, is_final: bool = False) -> None:
            if is_final or found.seconds > _QUIET_SECONDS:
                pv = written_line(player.game, position, found.pv[:_LONGEST_LINE])
                self._send(
                    SearchResult(pv, found.score, found.exact, found.depth, found.nodes, is_final)
                )

        task = Task(position, command.budget, report=report, stop=stop, episode=command.match)
        try:
            report(command.spec.choose(player, task), is_final=True)
        except NoSolutionError:
            self._send(SearchResult([], 0, True, 0, 0, is_final=True))

    def _send(self, report: Report) -> None:
        with contextlib.suppress(BrokenPipeError):
            self._output.write(packed(report))
            self._output.flush()


def _or_die(work: Callable[[], Any]) -> None:
    """After a failed search nothing here can be trusted, and the server replaces dead workers."""
    try:
        work()
    except BaseException:
        traceback.print_exc()
        os._exit(1)


def main() -> None:
    # Reports get a descriptor of their own, where no game's stray print can reach.
    worker = Worker(os.fdopen(os.dup(1), "wb"))
    os.dup2(2, 1)
    if hasattr(os, "nice"):
        os.nice(5)  # the server must answer at once even while every core searches
    sys.setswitchinterval(0.0005)  # an uncompiled search holds the GIL, and a stop needs it
    commands = Stream(Command)
    while data := os.read(sys.stdin.fileno(), 1 << 16):
        for command in commands.feed(data):
            worker.handle(command)
    os._exit(0)  # without waiting for a search or a compilation


if __name__ == "__main__":
    main()
