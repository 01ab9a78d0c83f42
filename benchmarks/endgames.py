"""Solves the FFO problems, beside Zebra and with more threads."""

import argparse
import tempfile
import time
from pathlib import Path

from common import run_peer

from plyground.engine import Engine
from plyground.games import load_game

GAME = load_game("othello")


def solve(lines: list[str], threads: int) -> tuple[float, float, int]:
    """CPU seconds, wall seconds and nodes. Each score and best move is checked against the file."""
    engine, nodes = Engine(GAME, threads=threads), 0
    engine.analyze(GAME.start(), depth=1)
    cpu, wall = time.process_time(), time.perf_counter()
    for line in lines:
        position = GAME.parse_position(line)
        scores = dict(pair.strip().lower().split(":") for pair in line.split(";")[1:-1])
        found = engine.solve(position)
        assert found.exact, line
        assert found.score == max(map(int, scores.values())), line
        assert found.score == int(scores[GAME.format_move(position, found.move)]), line
        nodes += found.nodes
    return time.process_time() - cpu, time.perf_counter() - wall, nodes


def zebra_seconds(command: str, lines: list[str]) -> float:
    """Less its start-up, which is what it takes over a board with one empty square."""
    with tempfile.TemporaryDirectory() as folder:
        script, seconds = Path(folder) / "problems", []
        for problems in (lines, ["-" + "X" * 31 + "O" * 32 + " O"]):
            script.write_text("".join(f"{line.partition(';')[0]}\n" for line in problems))
            seconds.append(run_peer(f"{command} -script {script} {folder}/out")[1])
    return seconds[0] - seconds[1]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="holds fforum-1-19.obf and the two after it")
    parser.add_argument("ranges", nargs="+", metavar="FIRST-LAST")
    parser.add_argument("--zebra", metavar="COMMAND", help="scrzebra, on one thread")
    parser.add_argument("--threads", type=int, default=1, help="to compare with one")
    arguments = parser.parse_args()
    files = (arguments.folder / f"fforum-{name}.obf" for name in ("1-19", "20-39", "40-59"))
    problems = [line for file in files for line in file.read_text().splitlines() if line.strip()]
    for span in arguments.ranges:
        first, last = map(int, span.split("-"))
        lines = problems[first - 1 : last]
        cpu, wall, nodes = solve(lines, 1)
        report = f"{span}: all exact in {cpu:.2f} s and {nodes / 1e6:.0f}M nodes"
        if arguments.zebra:
            theirs = zebra_seconds(arguments.zebra, lines)
            report += f"; Zebra {theirs:.2f} s; {cpu / theirs:.2f}× its time"
        if arguments.threads > 1:
            speed_up = wall / solve(lines, arguments.threads)[1]
            report += f"; {arguments.threads} threads are {speed_up:.2f}× as fast"
        print(report, flush=True)


if __name__ == "__main__":
    main()
