"""Blocking calls from async code."""

import asyncio
import contextlib
import threading
from collections.abc import Callable
from typing import TypeVar

_T = TypeVar("_T")


async def in_daemon_thread(work: Callable[[], _T]) -> _T:
    """Like `asyncio.to_thread`, but Ctrl-C need not wait for `work` to end."""
    loop = asyncio.get_running_loop()
    future: asyncio.Future[_T] = loop.create_future()

    def settle(setter: Callable[[], None]) -> None:
        with contextlib.suppress(RuntimeError):  # the loop has closed, so nobody is waiting
            loop.call_soon_threadsafe(lambda: None if future.done() else setter())

    def run() -> None:
        try:
            result = work()
        except BaseException as error:
            # A future cannot carry StopIteration, and would otherwise never be done.
            failure = (
                RuntimeError(repr(error)).with_traceback(error.__traceback__)
                if isinstance(error, StopIteration)
                else error
            )
            settle(lambda: future.set_exception(failure))
        else:
            settle(lambda: future.set_result(result))

    threading.Thread(target=run, daemon=True).start()
    return await future
