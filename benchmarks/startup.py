"""The time and memory up to a first move, from a cold cache and a warm one. Any version runs it."""

import argparse
import os
import statistics
import subprocess
import sys
import tempfile
import time

from common import COMMAND

FIRST_MOVE = """
import sys
from plyground.engine import Engine
from plyground.games import load_game
game = load_game(sys.argv[1])
print("Best move", Engine(game).analyze(game.start(), time=0.01).move, flush=True)
"""


def measure(cue: str, command: list[str], cache: str) -> tuple[float, float]:
    """The seconds until a line starts with the cue, and the peak memory in MB on Linux."""
    began, env = time.perf_counter(), os.environ | {"PLYGROUND_CACHE": cache}
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.DEVNULL}
    with subprocess.Popen(command, text=True, env=env, **pipes) as process:
        assert any(line.startswith(cue) for line in process.stdout)
        seconds = time.perf_counter() - began
        process.stdin.close()
        process.stdout.read()
        return seconds, os.wait4(process.pid, 0)[2].ru_maxrss / 1000


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("games", nargs="*", default=["othello"])
    for game in parser.parse_args().games:
        for name, cue, command in (
            ("Engine", "Best move", [sys.executable, "-P", "-c", FIRST_MOVE, game]),
            ("analyze", "Best move", [*COMMAND, "analyze", game, "--time", "10ms"]),
            ("play", "Moves", [*COMMAND, "play", game]),
        ):
            with tempfile.TemporaryDirectory() as cache:
                cold, *warm = (measure(cue, command, cache) for _ in range(6))
            seconds, memory = map(statistics.median, zip(*warm, strict=True))
            print(f"{game}, {name}: cold {cold[0]:.1f} s; warm {seconds:.2f} s, {memory:.0f} MB")


if __name__ == "__main__":
    main()
