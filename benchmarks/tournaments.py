"""The tournament runner: its overhead, its use of two cores, its clocks, and the SPRT's errors."""

import argparse
import json
import random
import subprocess
import tempfile
import time
from pathlib import Path
from typing import Any

from common import COMMAND

from plyground.engine.learning.statistics import elo_of, log_likelihood_ratio, sprt_bounds
from plyground.engine.tournament.config import checked, config_from
from plyground.engine.tournament.director import Director
from plyground.engine.tournament.runners import LocalRunner
from plyground.engine.tournament.store import open_store


def steady_rate(player: str, games: int, concurrency: int) -> float:
    """Moves a second, once every worker has started."""
    config = checked(
        config_from({"game": "othello", "players": [{"spec": player}] * 2, "games": games}), Path()
    )
    with open_store(None, {}) as store:
        marks, runner = [], LocalRunner(concurrency)
        Director(config, store).run(
            runner, lambda: marks.append((time.perf_counter(), len(store.games)))
        )
        runner.close()
    began, skipped = next(mark for mark in marks if mark[1] >= games // 5)
    moves = sum(len(record.log) for record in list(store.games.values())[skipped : marks[-1][1]])
    return moves / (marks[-1][0] - began)


def overhead() -> None:
    for player in (
        "random",
        "engine:nodes=1",
        f"bot:{Path(__file__).parents[1]}/examples/first_bot.py",
    ):
        print(f"{player.rpartition('/')[2]}: {1000 / steady_rate(player, 150, 1):.2f} ms a move")
    rates = [[steady_rate("engine:nodes=20000", 40 * n, n) for n in (1, 2)] for _ in range(2)]
    one, two = map(sum, zip(*rates, strict=True))
    print(f"two cores play {two / one:.2f} times the games of one")


def clocks() -> None:
    for control in (
        ["--games", "1000", "--time", "20ms"],
        ["--games", "200", "--clock", "1s+10ms"],
    ):
        output = subprocess.check_output(
            [*COMMAND, "match", "othello", "engine", "engine", "--json", *control]
        )
        print(
            *control,
            "lost on time:",
            sum(p["time_losses"] for p in json.loads(output)["players"]),
            flush=True,
        )


SOUND = """
import random, time
def choose(state):
    end = time.process_time() + 0.03
    while time.process_time() < end:
        pass
    return random.choice(state.legal)
"""
BROKEN = {
    "syntax.py": "def choose(state:",
    "imports.py": "import absent_package",
    "blocks.py": "import time\ntime.sleep(999)",
    "empty.py": "",
    "raises.py": "def choose(state):\n    return state.legal[99]",
    "illegal.py": "def choose(state):\n    return 'z9'",
    "loops.py": "def choose(state):\n    while True: pass",
    "floods.py": "def choose(state):\n    while True: print('x' * 999)",
    "hoards.py": "def choose(state):\n    return [b'x' * 10**7 for _ in range(10**5)]",
    "exits/run": "#!/bin/sh\nexit 1",
}


def classroom() -> None:
    """Twenty sound bots that use 30 ms of their 100, alone and then with ten broken ones."""
    sound, seconds = {f"sound{number}.py": SOUND for number in range(20)}, []
    for files in (sound, sound | BROKEN):
        with tempfile.TemporaryDirectory() as folder:
            for name, text in files.items():
                (path := Path(folder, "bots", name)).parent.mkdir(parents=True, exist_ok=True)
                path.write_text(text)
                path.chmod(0o755)
            settings = Path(folder, "class.toml")
            settings.write_text('game = "othello"\ntime = "100ms"\nplayers = ["bot:bots/*"]')
            began = time.monotonic()
            output = subprocess.check_output([*COMMAND, "tournament", settings, "--json"])
            seconds.append(time.monotonic() - began)
        rows = [row for row in json.loads(output)["players"] if row["name"].startswith("sound")]
        lost = sum(row["time_losses"] + row["faults"] for row in rows)
        print(f"{len(files)} entrants: {seconds[-1]:.0f} s; the sound forfeit {lost} games")
    print(f"the broken add {seconds[1] / seconds[0] - 1:.1%}")


def _odds_for(normalised_elo: float) -> list[float]:
    low, high = 0.5, 2.0
    for _ in range(50):
        odds = [
            share * ((low + high) / 2) ** n for n, share in enumerate((0.1, 0.2, 0.4, 0.2, 0.1))
        ]
        low, high = (
            ((low + high) / 2, high)
            if elo_of(odds).normalised < normalised_elo
            else (low, (low + high) / 2)
        )
    return odds


def sprt(runs: int = 1000) -> None:
    luck, (lower, upper) = random.Random(0), sprt_bounds(0.05, 0.05)
    for truth, mistake in ((0, "false positives"), (60, "false negatives")):
        odds, errors = _odds_for(truth), 0
        for _ in range(runs):
            pairs, llr = [0] * 5, 0.0
            while lower < llr < upper:
                pairs[luck.choices(range(5), odds)[0]] += 1
                llr = log_likelihood_ratio(pairs, 0, 60, "normalised")
            errors += (llr > 0) != bool(truth)
        print(f"{mistake}: {errors / runs:.1%} of {runs} tests; stated 5%", flush=True)


def main() -> None:
    parts: dict[str, Any] = {part.__name__: part for part in (overhead, clocks, classroom, sprt)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("part", choices=parts)
    parts[parser.parse_args().part]()


if __name__ == "__main__":
    main()
