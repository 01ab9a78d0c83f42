"""The environments, by their libraries' own checks and by their rewards."""

import numpy as np
import pytest
from gymnasium.utils.env_checker import check_env
from helpers import ROOT, cli_json, long
from own_games import Hanoi, Race, Sticks
from pettingzoo.test import api_test, seed_test

from plyground.clients.environments import gymnasium_env, pettingzoo_env
from plyground.games import InputError, game_names

QUICK = ("tictactoe", "pig", "route")
GAMES = [
    *(name if name in QUICK else long(name) for name in game_names()),
    long("othello:players=3"),
    long(str(ROOT / "examples/games/dots_and_boxes.py")),
    Race(players=3),
    Hanoi(),
]


# They advise against what their own board games do too, such as a mask in the observation.
@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize("game", GAMES, ids=lambda game: str(getattr(game, "name", game))[-20:])
def test_the_libraries_accept_it(game):
    api_test(pettingzoo_env(game), num_cycles=50)
    seed_test(lambda: pettingzoo_env(game), num_cycles=20)
    check_env(gymnasium_env(game, "random"))


def test_a_won_game_its_masks_and_its_rewards():
    env = pettingzoo_env("tictactoe")
    env.reset()
    assert env.action_space("player_0").n == 9
    for action in (0, 3, 1, 4):
        env.step(action)
    own, other = env.observe("player_0"), env.observe("player_1")
    assert own["action_mask"].tolist() == [0, 0, 1, 0, 0, 1, 1, 1, 1]
    assert not other["action_mask"].any()
    marks = [1, 0, 1, 0, 0, 0, 0, 1, 0, 1] + [0] * 8
    assert own["observation"].tolist() == [*marks, 1, 0]
    env.step(2)
    assert env.rewards == {"player_0": 1, "player_1": -1}
    assert all(env.terminations.values())


def test_an_illegal_action_loses():
    env = pettingzoo_env("tictactoe")
    env.reset()
    env.step(4)
    env.step(4)
    assert (env.rewards["player_1"], env.terminations["player_0"]) == (-1, True)


def test_a_move_that_random_games_never_show_is_still_an_action():
    class Secret(Sticks):
        def legal_moves(self, position):
            return [1, 7] if position[0] == 99 else super().legal_moves(position)

    assert pettingzoo_env(Secret()).moves_of((99, 0)) == {0: 1, 1: 7}


@pytest.mark.filterwarnings("ignore::UserWarning")
def test_the_engine_never_loses_to_a_random_agent_in_either_seat():
    env, luck, results = gymnasium_env("tictactoe"), np.random.default_rng(0), set()
    check_env(env)
    for seed in range(20):
        (observation, _), is_over = env.reset(seed=seed), False
        while not is_over:
            action = luck.choice(np.flatnonzero(observation["action_mask"]))
            observation, reward, is_over, _, _ = env.step(action)
        results.add((env.seat, reward))
    assert {(0, -1), (1, -1)} <= results <= {(0, -1), (1, -1), (0, 0), (1, 0)}
    with pytest.raises(InputError, match="call reset"):
        env.step(0)
    with pytest.raises(InputError, match="is no opponent"):
        gymnasium_env("tictactoe", "bot:x.py")


@pytest.mark.long
def test_the_example_plays_as_a_bot():
    (state,) = cli_json("bot", ROOT / "examples/policy_bot.py", "--game", "tictactoe", "--seed", 0)
    assert state["result"]["reason"] == "finished"
