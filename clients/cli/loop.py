"""The event loop that commands run on."""

import signal
from collections.abc import Coroutine
from types import FrameType
from typing import Any, TypeVar

_T = TypeVar("_T")


def run(main: Coroutine[Any, Any, _T]) -> _T:
    try:
        import uvloop
    except ImportError:
        import asyncio

        return asyncio.run(_interruptible(main))
    return uvloop.run(_interruptible(main))


async def _interruptible(main: Coroutine[Any, Any, _T]) -> _T:
    """asyncio answers Ctrl-C by cancelling a task, which rules that never return would not see."""
    from plyground.games.ordinary.watchdog import is_watched

    usual = signal.getsignal(signal.SIGINT)

    def on_interrupt(number: int, frame: FrameType | None) -> None:
        if is_watched():
            raise KeyboardInterrupt
        if callable(usual):
            usual(number, frame)

    signal.signal(signal.SIGINT, on_interrupt)
    return await main
