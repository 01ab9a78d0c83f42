"""Blocking calls from async code, and async calls from blocking code."""

import asyncio
import contextlib
import threading
from collections.abc import Callable, Coroutine
from concurrent.futures import Future, wait
from typing import Any, TypeVar

_T = TypeVar("_T")
_SECONDS_BETWEEN_LOOKS = 0.1  # on Windows, Ctrl-C does not end a wait
_SECONDS_TO_CLOSE = 5.0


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


def run_to_end(main: Callable[[], Coroutine[Any, Any, _T]]) -> _T:
    """Like `asyncio.run`, but also where an event loop is running already, as in Jupyter."""
    return _run_in_thread(main) if _is_in_a_loop() else asyncio.run(main())


def _is_in_a_loop() -> bool:
    try:
        asyncio.get_running_loop()
    except RuntimeError:
        return False
    return True


def _run_in_thread(main: Callable[[], Coroutine[Any, Any, _T]]) -> _T:
    """The caller's loop stands still meanwhile. Ctrl-C cancels `main`, and lets it clean up."""
    loop = asyncio.new_event_loop()
    task = loop.create_task(main())
    ended: Future[None] = Future()

    def run() -> None:
        try:
            with asyncio.Runner(loop_factory=lambda: loop) as runner:
                runner.run(asyncio.wait([task]))
        except BaseException as error:  # a bot's own KeyboardInterrupt stops the loop
            ended.set_exception(error)
        else:
            ended.set_result(None)

    try:
        threading.Thread(target=run, daemon=True).start()
        while not ended.done():
            wait([ended], _SECONDS_BETWEEN_LOOKS)
    except BaseException:
        with contextlib.suppress(RuntimeError):  # the loop has just closed
            loop.call_soon_threadsafe(task.cancel)
        wait([ended], _SECONDS_TO_CLOSE)
        raise
    ended.result()
    return task.result()
