"""The engine's players, compiled once for each benchmark."""

import functools

from plyground.engine.players.game_player import GamePlayer
from plyground.games import load_game


@functools.cache
def prepared_player(spec: str, algorithm: str | None = None) -> GamePlayer:
    player = GamePlayer(load_game(spec), algorithm)
    player.prepare()
    return player
