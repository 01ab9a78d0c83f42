"""Lets threads share a player, whose working memory is for one search at a time."""

import threading
from collections.abc import Callable
from concurrent.futures import CancelledError
from dataclasses import replace
from time import perf_counter
from typing import TypeVar

from plyground.engine.players.analysis import Task
from plyground.engine.search.interrupts import interruptibly

_T = TypeVar("_T")

_LEAST_SHARE = 0.1
"""Of its time, a search keeps this much however long it has waited."""


class SearchLock:
    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._holder: int | None = None

    def run(self, search: Callable[[Task], _T], task: Task) -> _T:
        """Wait for any other search, take the wait off the task's time, and then search.

        The lock is held by the thread that does the work. After Ctrl-C that thread may outlive the
        call, and the next search must still wait for it.
        """
        return interruptibly(lambda: self._run_alone(search, task), task.stop)

    def _run_alone(self, search: Callable[[Task], _T], task: Task) -> _T:
        if self._holder == threading.get_ident():
            raise RuntimeError("an Engine cannot be used from within its own search; make another")
        began = perf_counter()
        with self._lock:
            if task.stop[0]:
                raise CancelledError  # its caller has been interrupted, and has gone
            if seconds := task.budget.seconds:
                seconds = max(seconds - (perf_counter() - began), _LEAST_SHARE * seconds)
            self._holder = threading.get_ident()
            try:
                return search(replace(task, budget=replace(task.budget, seconds=seconds)))
            finally:
                self._holder = None
