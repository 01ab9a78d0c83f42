"""The time to `--help`, and to the first prompt from a cold cache and a warm one."""

import os
import statistics
import subprocess
import sys
import tempfile
import time

from common import COMMAND


def seconds_until(cue: str, command: list[str], cache: str) -> float:
    began, env = time.perf_counter(), os.environ | {"PLYGROUND_CACHE": cache}
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.DEVNULL}
    with subprocess.Popen(command, text=True, env=env, **pipes) as process:
        assert any(line.startswith(cue) for line in process.stdout)
        seconds = time.perf_counter() - began
        process.communicate()
    return seconds


def main() -> None:
    with tempfile.TemporaryDirectory() as cache:

        def median(cue: str, *command: str) -> float:
            return statistics.median(seconds_until(cue, list(command), cache) for _ in range(5))

        print(f"python itself: {median('.', sys.executable, '-c', 'print(chr(46))'):.2f} s")
        print(f"--help: {median('Commands', *COMMAND, '--help'):.2f} s")
        for game in sys.argv[1:] or ["othello"]:
            play = [*COMMAND, "play", game]
            cold = seconds_until("Moves", play, cache)
            print(f"play {game}: cold {cold:.1f} s, warm {median('Moves', *play):.2f} s")


if __name__ == "__main__":
    main()
