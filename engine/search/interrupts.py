"""Running compiled work, which signals cannot interrupt, under Ctrl-C."""

import threading
from collections.abc import Callable
from concurrent.futures import Future, wait
from typing import TypeVar

from plyground.games.native import Ints

_T = TypeVar("_T")


def in_thread(work: Callable[[], _T]) -> Future[_T]:
    """Unlike an executor's, the thread does not hold up the exit of the process."""
    future: Future[_T] = Future()

    def run() -> None:
        try:
            future.set_result(work())
        except BaseException as error:
            future.set_exception(error)

    threading.Thread(target=run, daemon=True).start()
    return future


def interruptibly(work: Callable[[], _T], stop: Ints) -> _T:
    """Do `work`, which returns soon after `stop[0]` is set, and set that on Ctrl-C.

    Python handles signals only between bytecodes of the main thread, so that thread just waits.
    """
    if threading.current_thread() is not threading.main_thread():
        return work()
    future = in_thread(work)
    try:
        wait([future])
    except BaseException:
        stop[0] = 1
        wait([future], 0.2)  # a search ends at once; a compilation is left behind
        raise
    return future.result()
