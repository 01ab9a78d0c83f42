"""Answers each line `[game, position, seconds, seed]` with a move. Any version can run it."""

import functools
import json
import sys

from plyground.engine.analysis import Task
from plyground.engine.player import EnginePlayer
from plyground.engine.thinker import Thinker
from plyground.games import load_game


@functools.cache
def thinker(spec: str, algorithm: str | None = None) -> Thinker:
    ready = Thinker(load_game(spec), algorithm)
    ready.prepare()
    return ready


def choose(spec: str, text: str, seconds: float, seed: int, algorithm: str | None = None) -> str:
    game, player = thinker(spec, algorithm).game, EnginePlayer(time=seconds, seed=seed)
    position = game.parse_position(text)
    found = player.choose(thinker(spec, algorithm), Task(position, player.budget()))
    return game.format_move(position, found.move)


if __name__ == "__main__":
    for line in sys.stdin:
        print(choose(*json.loads(line)), flush=True)
