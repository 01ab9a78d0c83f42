"""Judges networks that `plyground train` has made for users' games."""

import argparse
import json
import shlex
import subprocess
from pathlib import Path

from common import COMMAND

from plyground.engine import Engine
from plyground.games.users.files import open_game


def errors(game_file: str, solver: str, sets: list[Path]) -> None:
    """Each line of a set has a Connect Four game's columns and its value for the mover.

    The solver reads such columns, and prints them with their value. Only signs count.
    """
    game = open_game(game_file)
    engine = Engine(game, evaluate="trained")
    for path in sets:
        rows, values = [line.split() for line in path.read_text().splitlines()], {}
        for columns, value in (row for row in rows if int(row[1]) >= 0):
            position = game.after(" ".join(columns))
            move = engine.analyze(position, time=0.1).move
            if game.legal_moves(game.play(position, move)):
                values[f"{columns}{move}"] = min(int(value), 1)
        solved = subprocess.run(
            shlex.split(solver), input="\n".join([*values, ""]), capture_output=True, text=True
        )
        replies = {line.split()[0]: int(line.split()[1]) for line in solved.stdout.splitlines()}
        wrong = sum(-replies[columns] < value for columns, value in values.items())
        print(f"{path.name}: {wrong} errors in {len(rows)}, {wrong / len(rows):.1%}", flush=True)


def matches(files: list[str], time: str) -> None:
    for file in files:
        own = "own" if "def evaluate" in Path(file).read_text() else "none"
        for other in (f"algorithm=alphabeta,evaluate={own}", "algorithm=mcts,evaluate=none"):
            players = "engine:evaluate=trained", f"engine:{other}"
            command = [
                *COMMAND,
                "match",
                file,
                *players,
                "--games",
                "200",
                "--time",
                time,
                "--json",
            ]
            done = subprocess.run(command, check=True, capture_output=True)
            points = json.loads(done.stdout)["players"][0]["points"]
            print(f"{Path(file).stem} against {other}: {points / 200:.1%}", flush=True)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parts = parser.add_subparsers(required=True)
    part = parts.add_parser("errors")
    part.add_argument("game")
    part.add_argument("solver")
    part.add_argument("sets", nargs="+", type=Path)
    part.set_defaults(run=lambda given: errors(given.game, given.solver, given.sets))
    part = parts.add_parser("matches")
    part.add_argument("files", nargs="+")
    part.add_argument("--time", default="10ms")
    part.set_defaults(run=lambda given: matches(given.files, given.time))
    arguments = parser.parse_args()
    arguments.run(arguments)
