"""The player in the seats that the agent does not have."""

import random
import threading
from dataclasses import replace
from typing import Any

from plyground.engine.players.analysis import Task
from plyground.engine.players.factory import Player, player_for
from plyground.engine.players.playthrough import Playthrough
from plyground.engine.players.spec import EngineSpec
from plyground.games import InputError
from plyground.games.errors import quoted
from plyground.games.interface import AnyGame
from plyground.games.options import squeezed

_USUAL_NODES = 100_000
"""In place of a second, which would be slow to train against, and would not repeat."""


class Opponent:
    def __init__(self, game: AnyGame, spec: EngineSpec | None) -> None:
        """Without a spec, it plays at random."""
        self._game, self._spec, self._lock = game, spec, threading.Lock()
        self._engine: Player | None = None
        if spec and game.players > 1:
            self._engine = player_for(game, spec.algorithm, evaluate=spec.evaluate)
            self._engine.set_threads(spec.threads)

    @classmethod
    def named(cls, text: str, game: AnyGame) -> "Opponent":
        if squeezed(text) == "random":
            return cls(game, None)
        if squeezed(text).partition(":")[0] != "engine":
            raise InputError(f"{quoted(text)} is no opponent; give random, or an engine's spec")
        if game.players == 1 and squeezed(text) == "engine":
            return cls(game, None)
        spec = EngineSpec.local(text, game)
        has_limit = spec.time or spec.budget().is_fixed
        return cls(game, spec if has_limit else replace(spec, nodes=_USUAL_NODES))

    def choose(self, line: Playthrough, luck: random.Random) -> Any:
        move, spec = luck.choice(line.legal), self._spec
        if not (spec and self._engine and len(line.legal) > 1):
            return move
        spec = replace(spec, seed=luck.getrandbits(62) if spec.seed is None else spec.seed)
        task = Task(line.position, spec.budget(), history=line.history.positions)
        with self._lock:
            return spec.choose(self._engine, task).move

    def __deepcopy__(self, memo: dict[int, Any]) -> "Opponent":
        """An engine is slow to make, and a search by nodes or depth ignores the earlier ones."""
        return self

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self._game, self._spec)
