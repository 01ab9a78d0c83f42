"""Shares the search workers among more searches than there are cores, and keeps each deadline.

A search that has to wait takes over a worker after a short turn. The search that it displaces
keeps its best move, and starts again if a worker comes free in time. That loses little, because
the worker's transposition table still holds its work.
"""

import asyncio
import functools
import math
import time
from collections.abc import Callable, Hashable
from dataclasses import dataclass, replace

from msgspec import structs

from plyground.engine.players.budget import SHORTEST_SEARCH
from plyground.engine.server.workers.messages import Search, SearchResult, Stop
from plyground.engine.server.workers.process import WorkerProcess
from plyground.engine.server.workers.supervisor import Supervisor

_TRANSIT = 0.003  # from the end of a search to the client's socket
_SHORTEST_TURN, _LONGEST_FIRST_TURN, _LATER_TURN = 0.002, 0.1, 0.25
_STUCK_SECONDS = 5.0  # past its deadline, or since it was told to stop
_MOST_DEATHS = 2  # more, and it is the search that kills them


@dataclass(eq=False)
class Job:
    command: Search
    owner: Hashable
    """Whoever asked. Owners take turns, however many searches each one has."""
    turn_began: float
    on_done: Callable[[SearchResult | None], None]
    on_progress: Callable[[SearchResult], None] = lambda _: None
    worker: WorkerProcess | None = None
    """The one that has most to remember about this match."""
    best: SearchResult | None = None
    failure: str | None = None
    """How a user's code has failed in its search."""
    turns: int = 0
    deaths: int = 0
    is_cancelled: bool = False

    @property
    def seconds(self) -> float:
        assert self.command.budget.seconds
        return self.command.budget.seconds

    @property
    def deadline(self) -> float:
        return self.turn_began + self.seconds - min(_TRANSIT, self.seconds / 5)


@dataclass
class _Turn:
    job: Job
    began: float
    watchdog: asyncio.TimerHandle
    is_ending: bool = False


class Pool:
    def __init__(self, size: int) -> None:
        self.supervisor = Supervisor(size, self._schedule)
        self._waiting: list[Job] = []
        self._turns: dict[WorkerProcess, _Turn] = {}
        self._last_served: dict[Hashable, float] = {}
        self._timer: asyncio.TimerHandle | None = None

    @property
    def load(self) -> int:
        return len(self._waiting) + len(self._turns)

    def submit(self, job: Job) -> None:
        self._waiting.append(job)
        self._schedule()

    def cancel(self, job: Job) -> None:
        job.is_cancelled = True
        if job in self._waiting:
            self._waiting.remove(job)
        for worker, turn in self._turns.items():
            if turn.job is job:
                self._end_turn(worker)

    async def close(self) -> None:
        self._waiting.clear()
        for turn in self._turns.values():
            turn.watchdog.cancel()
        self._turns.clear()
        if self._timer:
            self._timer.cancel()
        await self.supervisor.close()

    def _schedule(self) -> None:
        now = time.perf_counter()
        for worker in [worker for worker in self._turns if worker.ended.done()]:
            job = self._turns[worker].job
            self._turns.pop(worker).watchdog.cancel()
            job.deaths += 1
            self._put_back(job, is_finished=job.deaths >= _MOST_DEATHS)
        for job in [job for job in self._waiting if job.best and self._is_due(job, now)]:
            self._waiting.remove(job)
            self._put_back(job, is_finished=True)
        idle = [w for w in self.supervisor.ready if w not in self._turns and not w.ended.done()]
        while idle and self._waiting:
            job = min(self._waiting, key=self._place_in_line)
            job.worker = job.worker if job.worker in idle else idle[0]
            idle.remove(job.worker)
            self._begin_turn(job.worker, job, now)

        if self._timer:
            self._timer.cancel()
        due = [job.deadline - _SHORTEST_TURN for job in self._waiting if job.best]
        if (wake := min([self._make_room(now), *due])) < math.inf:
            self._timer = asyncio.get_running_loop().call_later(
                max(wake - now, 0.001), self._schedule
            )

    @staticmethod
    def _is_due(job: Job, now: float) -> bool:
        return job.deadline - _SHORTEST_TURN <= now

    def _place_in_line(self, job: Job) -> tuple[bool, float, int, float]:
        return job.best is not None, self._last_served.get(job.owner, 0), job.turns, job.deadline

    def _make_room(self, now: float) -> float:
        """End the turns that have lasted long enough, and return when the next one will have."""
        unserved = [job.seconds for job in self._waiting if job.best is None]
        wanted = len(unserved or self._waiting) - sum(t.is_ending for t in self._turns.values())
        rounds = math.ceil(self.load / self.supervisor.size) + 1

        def ends_at(worker: WorkerProcess) -> float:
            turn = self._turns[worker]
            if unserved:
                share = min(unserved) / rounds
                return turn.began + max(_SHORTEST_TURN, min(share, _LONGEST_FIRST_TURN))
            # Turns double, so a search to a fixed depth, which must start over, gets done.
            return turn.began + math.ldexp(_LATER_TURN, min(turn.job.turns - 1, 8))

        running = [worker for worker, turn in self._turns.items() if not turn.is_ending]
        for worker in sorted(running, key=ends_at)[: max(wanted, 0)]:
            if ends_at(worker) > now:
                return ends_at(worker)
            self._end_turn(worker)
        return math.inf

    def _begin_turn(self, worker: WorkerProcess, job: Job, now: float) -> None:
        self._waiting.remove(job)
        self._turns[worker] = _Turn(job, now, self._watch(worker, job, job.deadline - now))
        if len(self._last_served) > 4 * self.load + 100:
            self._last_served.clear()
        self._last_served[job.owner] = now
        job.turns += 1
        budget = replace(job.command.budget, seconds=max(job.deadline - now, SHORTEST_SEARCH))
        worker.on_result = functools.partial(self._hear, worker)
        worker.send(structs.replace(job.command, budget=budget))

    def _watch(self, worker: WorkerProcess, job: Job, seconds: float) -> asyncio.TimerHandle:
        """A user's rules may loop for ever, where no search looks at the clock."""

        def kill() -> None:
            job.deaths = _MOST_DEATHS
            if (setup := job.command.setup).game_file or isinstance(setup.evaluate, tuple):
                job.failure = f"a search of {setup.game} does not stop; does a loop never end?"
            worker.kill()

        return asyncio.get_running_loop().call_later(max(seconds, 0) + _STUCK_SECONDS, kill)

    def _end_turn(self, worker: WorkerProcess) -> None:
        turn = self._turns[worker]
        if not turn.is_ending:
            turn.watchdog.cancel()
            turn.is_ending, turn.watchdog = True, self._watch(worker, turn.job, 0.0)
        worker.send(Stop())

    def _hear(self, worker: WorkerProcess, found: SearchResult) -> None:
        if (turn := self._turns.get(worker)) is None:
            return
        job = turn.job
        if found.failure:
            job.failure = found.failure
        elif job.best is None or found.exact or found.depth >= job.best.depth:
            job.best = found
            if not found.is_final and not job.is_cancelled:
                job.on_progress(found)
        if found.is_final:
            self._turns.pop(worker).watchdog.cancel()
            self._put_back(
                job, is_finished=found.exact or bool(found.failure) or not turn.is_ending
            )
            self._schedule()

    def _put_back(self, job: Job, *, is_finished: bool) -> None:
        def deliver() -> None:
            if not job.is_cancelled:
                job.on_done(job.best)

        if is_finished:
            asyncio.get_running_loop().call_soon(deliver)  # it may submit the next job
        elif not job.is_cancelled:
            self._waiting.append(job)
