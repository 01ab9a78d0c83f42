"""Watches a search's calls through Python's profiling hook, so the search needs no hook itself."""

import sys
from collections.abc import Callable, Mapping
from types import FrameType
from typing import Any, TypeAlias, TypeVar

from plyground.engine.search.interrupts import interruptibly
from plyground.games.native import Ints

_T = TypeVar("_T")

Listeners: TypeAlias = Mapping[Callable[..., Any], Callable[[FrameType, Any], None]]
"""By function: what is given its frame, and its result once it has one."""


def watch(work: Callable[[], _T], stop: Ints, on_call: Listeners, on_return: Listeners) -> _T:
    """Do `work`. A function that raises is reported as returning None."""
    listeners = {
        event: {id(function.__code__): listener for function, listener in by_function.items()}
        for event, by_function in (("call", on_call), ("return", on_return))
    }

    def hear(frame: FrameType, event: str, result: Any) -> None:
        if event in listeners and (listener := listeners[event].get(id(frame.f_code))):
            listener(frame, result)

    def watched() -> _T:
        usual = sys.getprofile()
        sys.setprofile(hear)
        try:
            return work()
        finally:
            sys.setprofile(usual)

    # The hook belongs to one thread, and a search that is started in this one stays in it.
    return interruptibly(watched, stop)


def callers_variables(frame: FrameType) -> Mapping[str, Any]:
    assert frame.f_back
    return frame.f_back.f_locals
