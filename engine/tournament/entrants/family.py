"""A process with all that it has started, to be paused, weighed and killed as one."""

import contextlib
import functools
import os
import secrets
import subprocess
import sys
import threading
import time
from collections.abc import Callable
from typing import Any

import psutil

from plyground.engine.system import reaper
from plyground.engine.system.portable import (
    is_reached_by_signals,
    own_group,
    own_session,
    signal_group,
)

_MARK = "PLYGROUND_ENTRANT"
"""In the environment. It tells a descendant that has left both its parent and its group."""
_SECONDS_BETWEEN_LOOKS = 0.025

_lock = threading.RLock()
_living: list["Family"] = []
_seen: set[int] = set()
_watchers: list[threading.Thread] = []


class Family:
    def __init__(self, command: list[str], on_look: Callable[[], None], **popen: Any) -> None:
        """`on_look` is called every so often from another thread, except during a pause."""
        self._mark, self._on_look = secrets.token_hex(8), on_look
        self._is_paused = False
        self._members: dict[int, psutil.Process] = {}
        environment = os.environ | {_MARK: self._mark, "PYTHONUNBUFFERED": "1"}
        with _lock:  # so that none of its children is seen before it is known itself
            if not _living:
                _seen.update(psutil.pids())
            self.head = subprocess.Popen(command, env=environment, **own_group(), **popen)
            _tell_reaper(self.head.pid)
            self._members[self.head.pid] = psutil.Process(self.head.pid)
            _living.append(self)
            if not _watchers:
                _watchers.append(threading.Thread(target=_keep_watch, daemon=True))
                _watchers[0].start()

    def pause(self) -> None:
        with _lock:
            self._is_paused = True
            self._signal("suspend")

    def resume(self) -> None:
        with _lock:
            if self._is_paused:
                self._is_paused = False
                self._signal("resume")

    def kill(self) -> None:
        with _lock:
            if self not in _living:
                return
            self._signal("suspend")
            _find_newcomers()
            self._signal("kill")
            _living.remove(self)
            _tell_reaper(-self.head.pid)
        self.head.wait()

    def memory(self) -> int:
        """Resident bytes. Pages that members share count for each of them."""
        return self._total(lambda member: member.memory_info().rss)

    def exceeds(self, limit: int) -> bool:
        def own_share(member: psutil.Process) -> int:
            usage = member.memory_full_info()
            return int(getattr(usage, "pss", usage.uss))

        # The fair measure is slow, so it is taken only in case of doubt.
        is_over = self.memory() > limit
        return is_over and (len(self._members) == 1 or self._total(own_share) > limit)

    def _total(self, measure: Callable[[psutil.Process], int]) -> int:
        total = 0
        for member in list(self._members.values()):
            with contextlib.suppress(psutil.Error):
                total += measure(member)
        return total

    def _signal(self, action: str) -> None:
        if self not in _living:  # its numbers may be other processes' by now
            return
        signal_group(self.head.pid, action)
        for pid, member in self._members.items():
            if not is_reached_by_signals(pid, self.head.pid):
                with contextlib.suppress(psutil.Error):
                    getattr(member, action)()


def kill_all() -> None:
    for family in list(_living):
        family.kill()


@functools.cache
def _reaper() -> subprocess.Popen[bytes]:
    command, nowhere = [sys.executable, "-I", "-S", reaper.__file__], subprocess.DEVNULL
    return subprocess.Popen(
        command, bufsize=0, stdin=subprocess.PIPE, stdout=nowhere, stderr=nowhere, **own_session()
    )


def _tell_reaper(number: int) -> None:
    with contextlib.suppress(OSError):  # entrants can do without it
        pipe = _reaper().stdin
        assert pipe
        pipe.write(b"%d\n" % number)


def _keep_watch() -> None:
    while True:
        time.sleep(_SECONDS_BETWEEN_LOOKS)
        with _lock:
            if _living:
                _find_newcomers()
            awake = [family for family in _living if not family._is_paused]
        for family in awake:
            family._on_look()


def _find_newcomers() -> None:
    pids = set(psutil.pids())
    for pid in _seen - pids:
        for family in _living:
            family._members.pop(pid, None)
    for pid in sorted(pids - _seen):
        with contextlib.suppress(psutil.Error):
            if found := _family_of(process := psutil.Process(pid)):
                found._members[pid] = process
                if found._is_paused:
                    found._signal("suspend")
    _seen.clear()
    _seen.update(pids)


def _family_of(process: psutil.Process) -> Family | None:
    parent = process.ppid()
    for family in _living:
        if parent in family._members or is_reached_by_signals(process.pid, family.head.pid):
            return family
    mark = process.environ().get(_MARK)
    return next((family for family in _living if family._mark == mark), None)
