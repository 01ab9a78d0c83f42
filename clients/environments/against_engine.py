"""Gymnasium's environment for one agent, with the engine in the other seats."""

import random
from typing import Any

from gymnasium import Env

from plyground.clients.environments.environment import RENDER_MODES, Environment
from plyground.clients.environments.opponent import Opponent
from plyground.clients.environments.spaces import Observation
from plyground.games import InputError
from plyground.games.interface import AnyGame

_MOST_DEALS = 10_000


class GymnasiumEnv(Environment, Env[Observation, Any]):
    def __init__(self, game: AnyGame, opponent: str, render_mode: str | None) -> None:
        super().__init__(game, render_mode)
        self.metadata = {"render_modes": [*RENDER_MODES], "render_fps": 1}
        self.observation_space: Any = self._numbering.observation_space()
        self.action_space = self._numbering.action_space()
        self.seat, self._opponent = 0, Opponent.named(opponent, game)

    def reset(
        self, *, seed: int | None = None, options: dict[str, Any] | None = None
    ) -> tuple[Observation, dict[str, Any]]:
        super().reset(seed=seed)
        skipped: list[float] = []
        for _ in range(_MOST_DEALS):
            luck = random.Random(int(self.np_random.integers(1 << 62)))
            self.seat = luck.randrange(self.game.players)
            self._episode = self._new_episode(luck)
            self._let_others_play()
            if self._episode.mover is not None:
                self._show()
                return self._episode.observe(self.seat), {"skipped": skipped} if skipped else {}
            skipped.append(self._episode.rewards()[self.seat])  # an episode needs an action
        raise InputError(f"{_MOST_DEALS} games in a row were over before the agent's first turn")

    def step(self, action: Any) -> tuple[Observation, float, bool, bool, dict[str, Any]]:
        episode = self._episode
        reward = episode.act(action)[self.seat] + self._let_others_play()
        self._show()
        return episode.observe(self.seat), reward, episode.is_terminated, episode.is_truncated, {}

    def _let_others_play(self) -> float:
        """Returns the agent's reward."""
        episode, reward = self._episode, 0.0
        while episode.mover not in (self.seat, None):
            reward += episode.play(self._opponent.choose(episode.line, episode.luck))[self.seat]
        return reward
