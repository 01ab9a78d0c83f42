"""Where games are played: in local processes, or on a Dask cluster."""

import contextlib
import queue
import secrets
import threading
from concurrent.futures import Future
from functools import partial
from typing import Any

from plyground.engine.search.interrupts import in_thread
from plyground.engine.system.portable import usable_cores
from plyground.engine.tournament.config import Config, Player
from plyground.engine.tournament.orders import Order, Outcome
from plyground.engine.tournament.sources import source_digests
from plyground.engine.tournament.worker import Worker
from plyground.games import InputError

_MOST_TRIES = 3


class Runner:
    """By default, any player can be in any number of games at once."""

    def has_room(self) -> bool:
        raise NotImplementedError

    def submit(self, order: Order) -> None:
        raise NotImplementedError

    def finished(self, seconds: float) -> list[Outcome]:
        """The games that have ended, after waiting up to `seconds` for one."""
        raise NotImplementedError

    def close(self) -> None:
        raise NotImplementedError

    def is_free(self, player: Player) -> bool:
        return True

    def has_left(self, player: Player) -> bool:
        """Whether it has been waited for long enough."""
        return False


def ended(games: "queue.SimpleQueue[Future[Outcome]]", seconds: float) -> list[Outcome]:
    try:
        return [games.get(timeout=seconds).result()]
    except queue.Empty:
        return []


class LocalRunner(Runner):
    def __init__(self, size: int) -> None:
        self._workers = [Worker(size) for _ in range(size)]
        self._idle = self._workers[:]
        self._done: queue.SimpleQueue[Future[Outcome]] = queue.SimpleQueue()

    def has_room(self) -> bool:
        return bool(self._idle)

    def submit(self, order: Order) -> None:
        worker = self._idle.pop()

        def finish(game: Future[Outcome]) -> None:
            self._idle.append(worker)
            self._done.put(game)

        in_thread(lambda: worker.play(order)).add_done_callback(finish)

    def finished(self, seconds: float) -> list[Outcome]:
        return ended(self._done, seconds)

    def close(self) -> None:
        for closing in [in_thread(worker.close) for worker in self._workers]:
            closing.result()


_dask_workers: dict[int, tuple[str, Worker]] = {}
"""In a Dask worker: for each of its threads, the run and the process that plays its games."""


def _play_on_dask(order: Order, run: str, config: Config, digests: dict[str, str]) -> Outcome:
    import distributed

    known_run, worker = _dask_workers.get(thread := threading.get_ident(), ("", None))
    if known_run != run or worker is None:
        if worker:
            worker.close()
        own = source_digests(config)
        if stale := sorted(p for p in {*own, *digests} if own.get(p) != digests.get(p)):
            place = distributed.get_worker().address
            raise InputError(f"the Dask worker at {place} has another copy of {stale[0]}, or none")
        _dask_workers[thread] = run, (worker := Worker(usable_cores()))
    return worker.play(order)


def _end_on_dask(run: str) -> None:
    for thread, (known_run, worker) in list(_dask_workers.items()):
        if known_run == run:
            del _dask_workers[thread]
            worker.close()


class DaskRunner(Runner):
    """Dask plays a lost worker's games again. The store keeps the first result of each."""

    def __init__(self, address: str, config: Config) -> None:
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
        self._size = config.concurrency or self._slots()
        self._follows_cluster = config.concurrency is None
        self._run = secrets.token_hex(8)
        self._play = partial(
            _play_on_dask, run=self._run, config=config, digests=source_digests(config)
        )
        self._futures: set[Any] = set()

    def has_room(self) -> bool:
        return len(self._futures) < self._size

    def submit(self, order: Order) -> None:
        self._futures.add(self._client.submit(self._play, order, pure=False, retries=_MOST_TRIES))

    def finished(self, seconds: float) -> list[Outcome]:
        try:
            done = self._dask.wait(self._futures, seconds, "FIRST_COMPLETED").done
        except TimeoutError:
            done = set()
        self._futures -= done
        self._size = self._slots() if self._follows_cluster else self._size
        return [future.result() for future in done]

    def close(self) -> None:
        if self._client.status == "closed":
            return
        with contextlib.suppress(OSError):
            self._client.cancel(list(self._futures))
            self._client.run(_end_on_dask, self._run, on_error="ignore")
        self._client.close()

    def _slots(self) -> int:
        return 2 * max(1, sum(self._client.nthreads().values()))
