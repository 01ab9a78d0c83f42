"""Runs compiled work on a deep enough stack, and under Ctrl-C, which cannot interrupt it."""

import contextlib
import threading
from collections.abc import Callable
from concurrent.futures import Future, wait
from queue import Empty, SimpleQueue
from typing import TypeVar

from plyground.games.native import Ints

_T = TypeVar("_T")

_STACK_BYTES = 16 << 20
"""IDA* at its deepest needs some 4 MB, and a thread gets as little as 512 KB by default."""
_SECONDS_A_WAIT = 0.1
"""On Windows, Ctrl-C does not end a wait that has no timeout."""

_starting = threading.Lock()


class _DeepThread(threading.Thread):
    pass


def in_thread(work: Callable[[], _T]) -> Future[_T]:
    """Unlike an executor's, the thread does not hold up the exit of the process."""
    future: Future[_T] = Future()

    def run() -> None:
        try:
            future.set_result(work())
        except BaseException as error:
            future.set_exception(error)

    with _starting:
        usual = threading.stack_size(_STACK_BYTES)
        try:
            _DeepThread(target=run, daemon=True).start()
        finally:
            threading.stack_size(usual)
    return future


def result_of(future: Future[_T]) -> _T:
    while not wait([future], _SECONDS_A_WAIT).done:
        pass
    return future.result()


def next_from(items: SimpleQueue[_T]) -> _T:
    while True:
        with contextlib.suppress(Empty):
            return items.get(timeout=_SECONDS_A_WAIT)


def interruptibly(work: Callable[[], _T], stop: Ints) -> _T:
    """Do `work`, which returns soon after `stop[0]` is set, and set that on Ctrl-C.

    Python handles signals only between bytecodes of the main thread, so that thread just waits.
    """
    if isinstance(threading.current_thread(), _DeepThread):
        return work()
    future = in_thread(work)
    try:
        return result_of(future)
    except BaseException:
        if not future.done():
            stop[0] = 1
            wait([future], 0.2)  # a search ends at once; a compilation is left behind
        raise
