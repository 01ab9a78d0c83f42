"""Answers each line `[game, position, seconds]` with a move. Any version can run it."""

import functools
import json
import sys

from plyground.engine import Engine
from plyground.games import load_game


@functools.cache
def _engine(spec: str, algorithm: str | None) -> Engine:
    return Engine(load_game(spec), algorithm=algorithm)


def choose(spec: str, text: str, seconds: float, algorithm: str | None = None) -> str:
    game = load_game(spec)
    position = game.parse_position(text)
    return game.format_move(position, _engine(spec, algorithm).analyze(position, time=seconds).move)


if __name__ == "__main__":
    for line in sys.stdin:
        print(choose(*json.loads(line)), flush=True)
