"""Ends a call of a user's rules that does not return."""

import ctypes
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress

PATIENCE_SECONDS = 5
_LOOKS_A_SECOND = 4  # looks are counted, not seconds, so a laptop's sleep is no delay

_lock = threading.Lock()
_looks: dict[int, int] = {}
"""By thread: how often the watchdog has seen it in its present call."""
_watchdogs: list[threading.Thread] = []


class EndlessError(Exception):
    def __str__(self) -> str:
        return f"still running after {PATIENCE_SECONDS} s; does a loop never end?"


def is_watched() -> bool:
    return threading.get_ident() in _looks


@contextmanager
def watched() -> Iterator[None]:
    """Raises `EndlessError` in whatever Python code of the block is running too late."""
    if is_watched():
        yield
        return
    thread = threading.get_ident()
    with _lock:
        _looks[thread] = 0
        if not _watchdogs:
            _watchdogs.append(threading.Thread(target=_keep_watch, daemon=True))
            _watchdogs[0].start()
    try:
        yield
    finally:
        with _lock:
            is_late = _looks.pop(thread) < 0
        if is_late:
            # The error may not have arrived yet, so it is replaced by one that is caught here.
            # Withdrawing it would leave Python 3.11 to hang in the next call that is profiled.
            with suppress(EndlessError):
                _raise_in(thread, EndlessError)
                while True:
                    time.sleep(0)


def _keep_watch() -> None:
    while True:
        time.sleep(1 / _LOOKS_A_SECOND)
        with _lock:
            for thread in _looks:
                _looks[thread] += 1
                if _looks[thread] > PATIENCE_SECONDS * _LOOKS_A_SECOND:
                    _looks[thread] = -PATIENCE_SECONDS * _LOOKS_A_SECOND
                    _raise_in(thread, EndlessError)


def _raise_in(thread: int, error: type[Exception]) -> None:
    ctypes.pythonapi.PyThreadState_SetAsyncExc(ctypes.c_ulong(thread), ctypes.py_object(error))
