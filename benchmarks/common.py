"""What the benchmarks share."""

import contextlib
import os
import shlex
import statistics
import subprocess
import sys
import tempfile
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

COMMAND = [sys.executable, "-P", "-m", "plyground.clients.cli"]


class Server(NamedTuple):
    url: str
    pid: int


@contextlib.contextmanager
def server(*arguments: str, command: Sequence[str] = ()) -> Iterator[Server]:
    """A server on loopback for the length of the block."""
    command = [*(command or [*COMMAND, "serve", "--port", "0"]), *arguments]
    with (
        tempfile.TemporaryDirectory() as folder,
        subprocess.Popen(
            command,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            text=True,
            env=os.environ | {"PLYGROUND_DB": f"{folder}/server.sqlite"},
        ) as process,
    ):
        try:
            assert process.stdout
            yield Server(process.stdout.readline().split()[-1], process.pid)
        finally:
            process.terminate()


def percentile(values: Sequence[float], percent: float) -> float:
    return sorted(values)[min(len(values) - 1, int(len(values) * percent / 100))]


def run_peer(command: str, stdin: str = "") -> tuple[str, float]:
    """What a peer's command prints, and the CPU seconds that it takes."""
    before = os.times()
    done = subprocess.run(
        shlex.split(command), input=stdin, capture_output=True, text=True, check=True
    )
    after = os.times()
    return done.stdout, sum(after[2:4]) - sum(before[2:4])


def cpu_seconds_of(pid: int) -> float:
    """So far, on Linux."""
    fields = Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()
    return (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK")


def mean_and_error(values: Sequence[float]) -> tuple[float, float]:
    """The error is half the 95% interval."""
    return statistics.mean(values), 1.96 * statistics.stdev(values) / len(values) ** 0.5
