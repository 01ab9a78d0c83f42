"""A search worker: a process that takes orders on standard input and ends when that closes."""

import contextlib
import functools
import gc
import os
import sys
import threading
import traceback
from collections.abc import Callable
from typing import Any, BinaryIO

import msgspec

from plyground.engine.analysis import Analysis, Task, written_line
from plyground.engine.search.table import Table
from plyground.engine.server.orders import Order, Prepare, Prepared, Report, Think, Verdict
from plyground.engine.solver import NoSolutionError
from plyground.engine.stopping import in_thread
from plyground.engine.thinker import TABLE_BYTES
from plyground.engine.thinkers import AnyThinker, note_cached, thinker_for
from plyground.games import InputError, load_game
from plyground.games.native import Ints, zeros

_LONGEST_LINE = 12
_QUIET_SECONDS = 0.01  # earlier iterations take less time than it would take to report them


class Worker:
    def __init__(self, output: BinaryIO) -> None:
        self._output = output
        self._table = Table.of_size(TABLE_BYTES)
        self._thinker = functools.lru_cache(maxsize=128)(self._new_thinker)
        self._preparing = threading.Lock()
        self._stop = zeros(1)

    def obey(self, order: Order) -> None:
        """Start the work and return, so that a stop can be heard."""
        if isinstance(order, Prepare):
            in_thread(lambda: self._prepare(order))
        elif isinstance(order, Think):
            stop = self._stop = zeros(1)
            in_thread(lambda: _or_die(lambda: self._think(order, stop)))
        else:
            self._stop[0] = 1

    def _new_thinker(self, game: str, algorithm: str | None) -> AnyThinker:
        return thinker_for(load_game(game), algorithm, self._table)

    def _prepare(self, order: Prepare) -> None:
        failure = None
        try:
            with self._preparing:
                thinker = self._thinker(order.game, order.algorithm)
                thinker.prepare(order.sample and thinker.game.parse_position(order.sample))
            note_cached(thinker.game, order.algorithm, order.sample)
            gc.freeze()  # a full collection of Numba's objects would take longer than a fast move
        except InputError as error:
            failure = str(error)
        except Exception as error:
            traceback.print_exc()
            failure = type(error).__name__
        self._send(Prepared(order, failure))

    def _think(self, order: Think, stop: Ints) -> None:
        thinker = self._thinker(order.game, order.player.algorithm)
        thinker.set_threads(order.player.threads)
        position = thinker.game.parse_position(order.position)

        def report(found: Analysis, is_final: bool = False) -> None:
            if is_final or found.seconds > _QUIET_SECONDS:
                pv = written_line(thinker.game, position, found.pv[:_LONGEST_LINE])
                self._send(
                    Verdict(pv, found.score, found.exact, found.depth, found.nodes, is_final)
                )

        task = Task(position, order.budget, report=report, stop=stop, episode=order.match)
        try:
            report(order.player.choose(thinker, task), is_final=True)
        except NoSolutionError:
            self._send(Verdict([], 0, True, 0, 0, is_final=True))

    def _send(self, report: Report) -> None:
        with contextlib.suppress(BrokenPipeError):
            self._output.write(msgspec.json.encode(report) + b"\n")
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
    decode = msgspec.json.Decoder(Order).decode
    for line in sys.stdin.buffer:
        worker.obey(decode(line))
    os._exit(0)  # without waiting for a search or a compilation


if __name__ == "__main__":
    main()
