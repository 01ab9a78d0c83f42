"""Kills the process groups that are still its owner's when the owner dies, even by `kill -9`.

It runs as a script, and so imports nothing of the package.
"""

import contextlib
import os
import signal
import sys


def main() -> None:
    """Each line is the id of a group's leader, with a minus sign once that group has ended."""
    leaders: set[int] = set()
    for number in map(int, sys.stdin):
        leaders.add(number) if number > 0 else leaders.discard(-number)
    for leader in leaders:
        with contextlib.suppress(OSError):
            if sys.platform == "win32":
                os.kill(leader, signal.SIGTERM)
            else:
                os.killpg(leader, signal.SIGKILL)


if __name__ == "__main__":
    main()
