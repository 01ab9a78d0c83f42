"""Users' games: compiled against uncompiled, Monte Carlo against OpenSpiel's, and the default."""

import argparse
import json
import os
import subprocess
import tempfile
import time
from pathlib import Path
from typing import Any

from common import COMMAND

from plyground.engine import Engine
from plyground.engine.players.bench import sample_positions
from plyground.games.users.files import open_game

EXAMPLES = Path(__file__).parent.parent / "examples"
GAMES = [EXAMPLES / "kalah" / "kalah.py"] + [
    EXAMPLES / "games" / f"{name}.py"
    for name in ("breakthrough", "hex", "dots_and_boxes", "gomoku")
]


def rate(engine: Engine, positions: list[Any], seconds: float) -> float:
    results = [engine.analyze(position, time=seconds) for position in positions]
    return sum(found.nodes for found in results) / sum(found.seconds for found in results)


def speed(files: list[str]) -> None:
    for file in [*files, *map(str, GAMES)]:
        game = open_game(file)
        positions = sample_positions(game)
        fast, slow = (Engine(game, algorithm="alphabeta", compile=how) for how in (True, False))
        pairs = ((fast.analyze(at, depth=3), slow.analyze(at, depth=3)) for at in positions)
        agreed = sum((a.move, a.score) == (b.move, b.score) for a, b in pairs)
        compiled, plain = rate(fast, positions, 0.1), rate(slow, positions, 0.1)
        print(
            f"{game.name}: {compiled / 1e6:.2f}M nodes a second, {compiled / plain:.0f} times "
            f"{plain / 1e3:.1f}k; {agreed} of {len(positions)} agree at depth 3"
        )


def simulations(files: list[str]) -> None:
    import pyspiel

    for spec, theirs in [*((file, "connect_four") for file in files[:1]), ("othello", "othello")]:
        game, peer = open_game(spec), pyspiel.load_game(theirs)
        engine, count = Engine(game, algorithm="mcts", evaluate="none"), 20_000
        bot = pyspiel.MCTSBot(
            peer, pyspiel.RandomRolloutEvaluator(1, 0), 2, count, 1000, True, 0, False
        )
        began = time.process_time()
        bot.step(peer.new_initial_state())
        their_rate = count / (time.process_time() - began)
        found = min(
            (engine.analyze(game.start(), nodes=count) for _ in range(3)), key=lambda f: f.seconds
        )
        own = found.nodes / found.seconds
        print(f"{game.name}: {own / 1e3:.0f}k a second, {own / their_rate:.1f} times theirs")


def first_compile(files: list[str]) -> None:
    def seconds(spec: str, cache: str) -> float:
        began, env = time.perf_counter(), os.environ | {"PLYGROUND_CACHE": cache}
        command = [*COMMAND, "analyze", spec, "--depth", "1"]
        subprocess.run(command, env=env, check=True, capture_output=True)
        return time.perf_counter() - began

    for spec in ("tictactoe", "othello", "qubic", *files, *map(str, GAMES[:3])):
        with tempfile.TemporaryDirectory() as cache:
            cold, warm = seconds(spec, cache), seconds(spec, cache)
            after = (
                f", and then another game {seconds(str(GAMES[3]), cache):.1f} s"
                * spec.endswith(".py")
            )
        print(f"{Path(spec).stem}: cold {cold:.1f} s, warm {warm:.1f} s{after}")


def default(files: list[str]) -> None:
    """With no evaluation, the default search against each of its two parts."""
    for file in [*files, *map(str, GAMES)]:
        for other in ("alphabeta", "mcts"):
            players = "engine:evaluate=none", f"engine:evaluate=none,algorithm={other}"
            command = [
                *COMMAND,
                "match",
                file,
                *players,
                "--games",
                "100",
                "--time",
                "10ms",
                "--json",
            ]
            done = subprocess.run(command, check=True, capture_output=True)
            points = json.loads(done.stdout)["players"][0]["points"]
            print(f"{Path(file).stem} against {other}: {points}%")


if __name__ == "__main__":
    parts = {part.__name__: part for part in (speed, simulations, first_compile, default)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("part", choices=parts)
    parser.add_argument("files", nargs="*", help="more games; for simulations, a Connect Four")
    arguments = parser.parse_args()
    parts[arguments.part](arguments.files)
