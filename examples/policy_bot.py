"""An environment's policy as a bot. Run it with `plyground bot policy_bot.py --game tictactoe`."""

import functools

import numpy as np

from plyground.clients import State
from plyground.clients.environments import pettingzoo_env

environment_for = functools.cache(pettingzoo_env)


def policy(observation: dict[str, np.ndarray]) -> int:
    """Put your trained network here. This one takes the middle legal action."""
    actions = np.flatnonzero(observation["action_mask"])
    return int(actions[len(actions) // 2])


def choose(state: State) -> str:
    environment = environment_for(state.game)
    position = environment.game.parse_position(state.position)
    action = policy(environment.observation_of(position))
    return environment.game.format_move(position, environment.moves_of(position)[action])
