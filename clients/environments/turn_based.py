"""PettingZoo's agent-environment cycle."""

import random
from typing import Any

from gymnasium.spaces import Space
from pettingzoo import AECEnv

from plyground.clients.environments.environment import RENDER_MODES, Environment
from plyground.clients.environments.spaces import Observation
from plyground.games.interface import AnyGame


class PettingZooEnv(Environment, AECEnv):  # type: ignore[misc]
    def __init__(self, game: AnyGame, render_mode: str | None) -> None:
        super().__init__(game, render_mode)
        self.metadata = {
            "name": game.spec,
            "render_modes": [*RENDER_MODES],
            "is_parallelizable": False,
        }
        agents = self.possible_agents = [f"player_{seat}" for seat in range(game.players)]
        self.observation_spaces = {agent: self._numbering.observation_space() for agent in agents}
        self.action_spaces = {agent: self._numbering.action_space() for agent in agents}

    def observation_space(self, agent: str) -> Space[Any]:
        return self.observation_spaces[agent]

    def action_space(self, agent: str) -> Space[Any]:
        return self.action_spaces[agent]

    def reset(self, seed: int | None = None, options: dict[str, Any] | None = None) -> None:
        luck = self._episode.luck if seed is None else random.Random(int(seed))
        self._episode = self._new_episode(luck)
        self.agents = list(self.possible_agents)
        self.infos: dict[str, dict[str, Any]] = {agent: {} for agent in self.agents}
        self._cumulative_rewards = dict.fromkeys(self.agents, 0.0)
        self._tell(self._episode.rewards())
        self._accumulate_rewards()

    def observe(self, agent: str) -> Observation:
        return self._episode.observe(self.possible_agents.index(agent))

    def step(self, action: Any) -> None:
        if self._episode.mover is None:
            self._was_dead_step(action)
            return
        self._cumulative_rewards[self.agent_selection] = 0.0
        self._tell(self._episode.act(action))
        self._accumulate_rewards()

    def _tell(self, rewards: list[float]) -> None:
        self.rewards = dict(zip(self.agents, rewards, strict=True))
        self.terminations = dict.fromkeys(self.agents, self._episode.is_terminated)
        self.truncations = dict.fromkeys(self.agents, self._episode.is_truncated)
        self.agent_selection: str = self.agents[self._episode.mover or 0]
        self._show()
