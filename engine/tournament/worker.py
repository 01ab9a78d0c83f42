"""A process that plays a tournament's games, and ends when its standard input closes.

It lasts for one run, so nothing that it has loaded can be from before an edit.
"""

import contextlib
import os
import pickle
import queue
import subprocess
import sys
import threading
import traceback
from collections.abc import Callable
from typing import IO, Any

from plyground.engine.search.interrupts import in_thread
from plyground.engine.system.portable import own_session, private_pipes
from plyground.engine.tournament.entrants.family import kill_all
from plyground.engine.tournament.orders import Order, Outcome
from plyground.engine.tournament.play import Stable, Table
from plyground.games import InputError, notes
from plyground.games.users.blame import blamed

_MOST_TRIES = 3


class Worker:
    """The parent's end."""

    def __init__(self, games_at_once: int) -> None:
        self._settings = games_at_once, notes.told
        self._process: subprocess.Popen[bytes] | None = None
        self._is_closed, self._starting = False, threading.Lock()

    def play(self, order: Order) -> Outcome:
        """If the process dies, a new one plays the game again."""
        for _ in range(_MOST_TRIES):
            try:
                orders, outcomes = self._pipes()
                _send(orders, order)
                outcome: Outcome | Exception = pickle.load(outcomes)
            except (EOFError, OSError, ValueError, pickle.UnpicklingError):
                self._end_process()
                continue
            if isinstance(outcome, Exception):
                raise outcome
            return outcome
        raise RuntimeError(f"game {order.id} keeps killing its worker")

    def close(self) -> None:
        self._is_closed = True
        self._end_process()

    def _pipes(self) -> tuple[IO[bytes], IO[bytes]]:
        with self._starting:
            if self._is_closed:
                raise EOFError
            is_new, pipe = self._process is None, subprocess.PIPE
            process = self._process = self._process or subprocess.Popen(
                [sys.executable, "-P", "-m", __name__], stdin=pipe, stdout=pipe, **own_session()
            )
        assert process.stdin
        assert process.stdout
        if is_new:
            _send(process.stdin, self._settings)
        return process.stdin, process.stdout

    def _end_process(self) -> None:
        with self._starting:
            process, self._process = self._process, None
        if process and process.stdin:
            with contextlib.suppress(OSError, subprocess.TimeoutExpired):
                process.stdin.close()
                process.wait(2)  # for it to end its entrants
            process.kill()


def _send(pipe: IO[bytes], message: object) -> None:
    pipe.write(pickle.dumps(message))
    pipe.flush()


def _play_orders(next_order: Callable[[], Any], outcomes: IO[bytes]) -> None:
    games_at_once, told = next_order()
    notes.log.addFilter(lambda record: record.getMessage() not in told)
    stable = Stable(games_at_once)
    while order := next_order():
        try:
            outcome: Outcome | Exception = Table(order, stable).play()
        except Exception as error:
            unexplained = RuntimeError(f"game {order.id} failed:\n{traceback.format_exc()}")
            outcome = blamed(error) or (error if isinstance(error, InputError) else unexplained)
        _send(outcomes, outcome)


def main() -> None:
    inbox, outcomes = private_pipes()

    def end(_: object = None) -> None:
        kill_all()
        os._exit(0)

    # Off the main thread a search needs no second thread for Ctrl-C, which saves time on each move.
    orders: queue.SimpleQueue[Any] = queue.SimpleQueue()
    in_thread(lambda: _play_orders(orders.get, outcomes)).add_done_callback(end)
    with contextlib.suppress(EOFError, pickle.UnpicklingError):
        while True:
            orders.put(pickle.load(inbox))
    end()


if __name__ == "__main__":
    main()
