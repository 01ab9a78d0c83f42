"""Functions that differ between operating systems."""

import contextlib
import functools
import itertools
import os
import platform
import re
import shlex
import signal
import subprocess
import sys
from pathlib import Path
from typing import Any, BinaryIO

if sys.platform != "win32":
    import fcntl
    import resource


def own_session() -> dict[str, Any]:
    """`Popen`'s keywords for a process that the terminal's Ctrl-C is not to reach."""
    if sys.platform == "win32":
        return {"creationflags": subprocess.CREATE_NEW_PROCESS_GROUP}
    return {"start_new_session": True}


def own_group() -> dict[str, Any]:
    """Likewise. If its parent dies while it is paused, the system hangs it up."""
    return own_session() if sys.platform == "win32" else {"process_group": 0}


def signal_group(leader: int, action: str) -> None:
    """`suspend`, `resume` or `kill` a process group; on Windows, its leader alone."""
    if sys.platform == "win32":
        import psutil

        with contextlib.suppress(psutil.Error):
            getattr(psutil.Process(leader), action)()
    else:
        signals = {"suspend": signal.SIGSTOP, "resume": signal.SIGCONT, "kill": signal.SIGKILL}
        with contextlib.suppress(OSError):
            os.killpg(leader, signals[action])


def is_reached_by_signals(pid: int, leader: int) -> bool:
    if sys.platform == "win32":
        return pid == leader
    try:
        return os.getpgid(pid) == leader
    except OSError:
        return False


def split_command(command: str) -> list[str]:
    """As a shell would, but on Windows a backslash is part of a path."""
    words = shlex.shlex(command, posix=True)
    words.whitespace_split, words.commenters = True, ""
    words.escape = "" if sys.platform == "win32" else words.escape
    return list(words)


def as_file_name(name: str) -> str:
    """Different names stay different."""
    unfit = r'[%/\\\x00-\x1f<>:"|?*]' if sys.platform == "win32" else r"[%/\x00-\x1f]"
    return re.sub(unfit, lambda found: f"%{ord(found[0]):02X}", name)


def sync_file(path: Path) -> None:
    """Return once it is on the disk itself."""
    with path.open("r+b") as file:
        if sys.platform == "darwin":
            with contextlib.suppress(OSError):  # not on every file system
                fcntl.fcntl(file, fcntl.F_FULLFSYNC)
                return
        os.fsync(file.fileno())


def private_pipes() -> tuple[BinaryIO, BinaryIO]:
    """A worker's standard input and output, out of the reach of whatever it loads.

    A stray print would garble its messages. And on Windows, loading NumPy's libraries hangs while
    another thread waits on standard input.
    """
    pipes = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    return pipes


def lower_own_priority() -> None:
    if sys.platform == "win32":
        import psutil

        psutil.Process().nice(psutil.BELOW_NORMAL_PRIORITY_CLASS)
    else:
        os.nice(5)


def allow_open_files(count: int) -> None:
    """As far as the system lets us."""
    if sys.platform != "win32":
        soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
        wanted = max(soft, count if hard < 0 else min(count, hard))
        # macOS calls its limit infinite, and refuses more than 10,240.
        for limit in (wanted, max(soft, min(wanted, 10_240))):
            with contextlib.suppress(ValueError, OSError):
                return resource.setrlimit(resource.RLIMIT_NOFILE, (limit, hard))
    return None


def usable_cores() -> int:
    if sys.platform == "linux":
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


@functools.cache
def processor() -> str:
    """Differs wherever machine code could. Without a description of it, the host's name must do."""
    described = platform.node()
    with contextlib.suppress(OSError), open("/proc/cpuinfo") as file:
        facts = ("model name", "flags", "Features", "CPU part")
        first = itertools.takewhile(str.strip, file)
        described = "".join(line for line in first if line.startswith(facts)) or described
    return " ".join([platform.machine(), described, os.environ.get("PLYGROUND_CPU", "")])
