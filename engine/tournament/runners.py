"""Where games are played: in local processes, or on a Dask cluster."""

import contextlib
import multiprocessing
import os
import signal
import threading
import traceback
from collections import Counter
from multiprocessing.connection import Connection, wait
from multiprocessing.process import BaseProcess
from typing import Any, Protocol

from plyground.engine.players import notes
from plyground.engine.tournament import child
from plyground.engine.tournament.play import Order, play_game
from plyground.games import InputError
from plyground.protocol.records import Record

_MOST_TRIES = 3


class Runner(Protocol):
    def has_room(self) -> bool: ...

    def submit(self, order: Order) -> None: ...

    def finished(self, seconds: float) -> list[Record]:
        """The games that have ended, after waiting up to `seconds` for one."""

    def close(self) -> None: ...


def _work(orders: Connection, lifeline: Connection, told: set[str]) -> None:
    def end_with_the_parent() -> None:
        wait([lifeline])
        for entrant in list(child.living):
            entrant.kill()
        os._exit(0)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    notes.log.addFilter(lambda record: record.getMessage() not in told)
    os.dup2(2, 1)  # standard output is for the parent's results
    watchman = threading.Thread(target=end_with_the_parent, daemon=True)
    watchman.start()

    def play_orders() -> None:
        with contextlib.suppress(EOFError, OSError):
            while order := orders.recv():
                try:
                    outcome: Record | InputError | str = play_game(order)
                except InputError as error:
                    outcome = error
                except Exception:
                    outcome = traceback.format_exc()
                orders.send(outcome)

    # Off the main thread a search needs no second thread for Ctrl-C, which saves time on each move.
    threading.Thread(target=play_orders, daemon=True).start()
    watchman.join()


class LocalRunner:
    def __init__(self, size: int) -> None:
        self._size = size
        self._context = multiprocessing.get_context("spawn")
        # Only this process holds the writing end, so the workers notice even `kill -9`.
        self._their_lifeline, self._lifeline = self._context.Pipe(duplex=False)
        self._processes: list[BaseProcess] = []
        self._idle: list[Connection] = []
        self._busy: dict[Any, Order] = {}
        self._tries: Counter[str] = Counter()

    def has_room(self) -> bool:
        return len(self._busy) < self._size

    def submit(self, order: Order) -> None:
        worker = self._idle.pop() if self._idle else self._start_worker()
        self._busy[worker] = order
        with contextlib.suppress(OSError):  # its death shows when it is read
            worker.send(order)

    def finished(self, seconds: float) -> list[Record]:
        records = []
        for worker in wait(list(self._busy), seconds):
            assert isinstance(worker, Connection)
            order = self._busy.pop(worker)
            try:
                outcome = worker.recv()
            except (EOFError, OSError):
                self._tries[order.id] += 1
                if self._tries[order.id] == _MOST_TRIES:
                    raise RuntimeError(f"game {order.id} keeps killing its worker") from None
                self.submit(order)
                continue
            if isinstance(outcome, InputError):
                raise outcome
            if isinstance(outcome, str):
                raise RuntimeError(f"game {order.id} failed:\n{outcome}")
            self._idle.append(worker)
            records.append(outcome)
        return records

    def close(self) -> None:
        self._lifeline.close()
        for process in self._processes:
            process.join(0.3)
            process.kill()

    def _start_worker(self) -> Connection:
        ours, theirs = self._context.Pipe()
        self._processes.append(
            self._context.Process(target=_work, args=(theirs, self._their_lifeline, notes.told))
        )
        self._processes[-1].start()
        theirs.close()
        return ours


class DaskRunner:
    """Dask plays a lost worker's games again. The store keeps the first result of each."""

    def __init__(self, address: str, size: int | None) -> None:
        try:
            import distributed
        except ImportError:
            raise InputError(
                "--scheduler needs Dask: install Plyground's extra called dask"
            ) from None
        self._dask: Any = distributed
        try:
            self._client = self._dask.Client(address, timeout=10)
        except (OSError, ValueError) as error:
            raise InputError(f"cannot reach the scheduler at {address}: {error}") from None
        self._size = size or self._slots()
        self._follows_cluster = size is None
        self._futures: set[Any] = set()

    def has_room(self) -> bool:
        return len(self._futures) < self._size

    def submit(self, order: Order) -> None:
        self._futures.add(self._client.submit(play_game, order, pure=False, retries=_MOST_TRIES))

    def finished(self, seconds: float) -> list[Record]:
        try:
            done = self._dask.wait(self._futures, seconds, "FIRST_COMPLETED").done
        except TimeoutError:
            done = set()
        self._futures -= done
        self._size = self._slots() if self._follows_cluster else self._size
        return [future.result() for future in done]

    def close(self) -> None:
        self._client.close()

    def _slots(self) -> int:
        return 2 * max(1, sum(self._client.nthreads().values()))
