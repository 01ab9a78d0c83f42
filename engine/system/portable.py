"""The one home of code that depends on the operating system."""

import contextlib
import os
import re
import shlex
import signal
import subprocess
import sys
from pathlib import Path
from typing import Any

import psutil

if sys.platform != "win32":
    import fcntl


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
    with contextlib.suppress(OSError, psutil.Error):
        if sys.platform == "win32":
            getattr(psutil.Process(leader), action)()
        else:
            signals = {"suspend": signal.SIGSTOP, "resume": signal.SIGCONT, "kill": signal.SIGKILL}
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
