"""Gymnasium's environment for one agent, with the engine in the other seats."""

import random
from dataclasses import replace
from typing import Any

from gymnasium import Env

from plyground.clients.environments.episode import Environment, Episode
from plyground.clients.environments.spaces import Observation
from plyground.engine.players.analysis import Task
from plyground.engine.players.factory import Player, player_for
from plyground.engine.players.spec import EngineSpec
from plyground.games import InputError
from plyground.games.errors import quoted
from plyground.games.interface import AnyGame
from plyground.games.options import squeezed

_USUAL_NODES = 100_000
"""In place of a second, which would be slow to train against, and would not repeat."""


class GymnasiumEnv(Environment, Env[Observation, Any]):
    def __init__(self, game: AnyGame, opponent: str) -> None:
        super().__init__(game)
        self.metadata, self.render_mode = {"render_modes": ["ansi"], "render_fps": 1}, "ansi"
        self.observation_space: Any = self._numbering.observation_space()
        self.action_space = self._numbering.action_space()
        self.seat, self._spec = 0, EngineSpec()
        self._engine: Player | None = None
        if squeezed(opponent) != "random":
            self._seat_engine(opponent)

    def _seat_engine(self, opponent: str) -> None:
        if squeezed(opponent).partition(":")[0] != "engine":
            raise InputError(f"{quoted(opponent)} is no opponent; give random, or an engine's spec")
        self._spec = spec = EngineSpec.local(opponent, self.game)
        if not (spec.time or spec.budget().is_fixed):
            self._spec = replace(spec, nodes=_USUAL_NODES)
        if self.game.players > 1:
            self._engine = player_for(self.game, spec.algorithm, evaluate=spec.evaluate)
            self._engine.set_threads(spec.threads)

    def reset(
        self, *, seed: int | None = None, options: dict[str, Any] | None = None
    ) -> tuple[Observation, dict[str, Any]]:
        super().reset(seed=seed)
        luck = random.Random(int(self.np_random.integers(1 << 62)))
        self.seat = luck.randrange(self.game.players)
        self._episode = Episode(self.game, self._numbering, luck)
        self._let_others_play()
        if self._episode.mover is None:  # it was over before the agent's first turn
            return self.reset()
        return self._numbering.observe(self.position, self.seat), {}

    def step(self, action: Any) -> tuple[Observation, float, bool, bool, dict[str, Any]]:
        episode = self._episode
        reward = episode.act(action)[self.seat] + self._let_others_play()
        observation = self._numbering.observe(self.position, self.seat)
        return observation, reward, episode.is_terminated, episode.is_truncated, {}

    def _let_others_play(self) -> float:
        """Returns the agent's reward."""
        episode, reward = self._episode, 0.0
        while episode.mover not in (self.seat, None):
            move = episode.luck.choice(legal := self.game.legal_moves(self.position))
            if self._engine and len(legal) > 1:
                seed = episode.luck.getrandbits(62) if self._spec.seed is None else self._spec.seed
                spec = replace(self._spec, seed=seed)
                move = spec.choose(self._engine, Task(self.position, spec.budget())).move
            reward += episode.play(move)[self.seat]
        return reward
