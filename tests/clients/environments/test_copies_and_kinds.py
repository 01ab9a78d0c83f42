"""Copies, masks and rendering, and the environments of each kind of game."""

import copy
import pickle
import subprocess
import sys

import pytest
from helpers import PATIENCE, long
from own_games import Sticks

from plyground.clients.environments import gymnasium_env, pettingzoo_env
from plyground.games import CHANCE, Game, InputError, game_names

SOURCE = """
import enum
from typing import NamedTuple
from plyground.games import CHANCE, Game

class Pace(enum.Enum):
    WALK = 1
    RUN = 2

class Track(NamedTuple):
    left: int
    seat: int
    pace: int

class Trail(Game):
    has_chance = True
    def start(self): return Track(30, 0, 0)
    def to_move(self, p): return CHANCE if p.pace else p.seat
    def turn_holder(self, p): return p.seat
    def legal_moves(self, p): return [] if p.left <= 0 else [1, 2, 3] if p.pace else list(Pace)
    def payoffs(self, p): return [p.seat, 1 - p.seat]
    def play(self, p, move):
        if p.pace: return Track(p.left - move * p.pace, 1 - p.seat, 0)
        return p._replace(pace=move.value)
"""
PLAY_OUT = """
def play_out(env):
    seen = []
    while (mask := env.action_masks()).any() and len(seen) < 12:
        env.step(mask.argmax())
        shown = env.observation_of(env.position)["observation"]
        seen.append((env.render(), shown.tolist()))
    return seen
"""
exec(PLAY_OUT, played := {})
play_out = played["play_out"]


def pickled(env):
    return pickle.loads(pickle.dumps(env))


@pytest.mark.parametrize(
    "game", [name if name in ("pig", "route") else long(name) for name in game_names()]
)
def test_a_copy_goes_on_by_itself_with_the_same_dice(game):
    for env in (pettingzoo_env(game), gymnasium_env(game, "random")):
        env.reset(seed=3)
        env.step(env.action_masks().argmax())
        position, twins = env.position, [how(env) for how in (copy.copy, copy.deepcopy, pickled)]
        lines = [play_out(twin) for twin in twins]
        assert env.position == position
        assert lines == [play_out(env)] * 3
        for each in (env, *twins):
            each.reset()
        assert [twin.render() for twin in twins] == [env.render()] * 3


@pytest.mark.parametrize("opponent", ["random", long("engine:depth=2")])
def test_a_game_from_a_file_goes_to_another_process_without_the_file(tmp_path, opponent):
    (file := tmp_path / "trail.py").write_text(SOURCE)
    env = gymnasium_env(str(file), opponent)
    env.reset(seed=1)
    file.unlink()
    program = f"import pickle, sys{PLAY_OUT}print(play_out(pickle.load(sys.stdin.buffer)))"
    done = subprocess.run(
        [sys.executable, "-P", "-c", program],
        input=pickle.dumps(env),
        capture_output=True,
        timeout=PATIENCE,
    )
    twin = copy.deepcopy(env)
    assert len(line := play_out(env)) > 3
    assert done.stdout.decode().strip() == str(line), done.stderr
    assert play_out(twin) == line


def test_the_masks_are_the_movers_and_the_modes_render(capsys):
    env = pettingzoo_env(Sticks(sticks=5), render_mode="human")
    env.reset()
    env.step(2)
    assert env.action_masks().tolist() == [True, True, False]
    assert capsys.readouterr().out.count("\n\n") == 2
    env.step(2)
    assert not env.action_masks().any()
    assert gymnasium_env(Sticks(), "random", render_mode=None).render() is None
    assert "21" in gymnasium_env(Sticks(), "random", render_mode="ansi").render()
    with pytest.raises(InputError, match="render_mode is"):
        gymnasium_env(Sticks(), render_mode="rgb_array")


def test_rewards_are_payoffs_and_an_illegal_action_is_no_way_out():
    class Stakes(Sticks):
        objective = "payoff"

        def payoffs(self, position):
            return [7.5, -20] if position[1] else [-3, 0.25]

    env = pettingzoo_env(Stakes(sticks=4))
    for actions, rewards in (((2, 0), [-3, 0.25]), ((0, 0, 1), [7.5, -20]), ((2, 2), [0, -21])):
        env.reset()
        for action in actions:
            env.step(action)
        assert list(env.rewards.values()) == rewards


def test_a_game_for_one_pays_its_payoff_and_is_seen_to_its_end():
    class Savings(Game):
        name, players, has_chance = "savings", 1, True

        def start(self):
            return 0, 0

        def to_move(self, position):
            return CHANCE if position[0] % 2 else 0

        def legal_moves(self, position):
            return [] if position[0] == 41 else ["stop"] if position[0] == 40 else [0, 1]

        def play(self, position, move):
            return position[0] + 1, position[1] + (move == 1)

        def payoffs(self, position):
            return [position[1] / 2]

    env = gymnasium_env(Savings())
    assert env.action_space.n == 3
    env.reset(seed=0)
    steps = [env.step(env.action_masks().argmax()) for _ in range(21)]
    assert [step[1:3] for step in steps] == [(0, False)] * 20 + [(env.position[1] / 2, True)]
    assert env.position[1] > 0


class Shuttle(Game):
    """Each seat may wait, or give up."""

    name, draw_by_repetition = "shuttle", 3

    def start(self):
        return 0, False

    def to_move(self, position):
        return position[0]

    def legal_moves(self, position):
        return [] if position[1] else [0, 1]

    def play(self, position, move):
        return 1 - position[0], bool(move)

    def payoffs(self, position):
        return [1 - position[0], position[0]]


def test_a_repetition_ends_the_episode_and_a_copy_counts_for_itself():
    env = pettingzoo_env(Shuttle())
    env.reset()
    for _ in range(3):
        env.step(0)
    for each in (copy.deepcopy(env), pickled(env), env):
        assert not any(each.terminations.values())
        each.step(0)
        assert all(each.terminations.values())
        assert each.rewards == {"player_0": 0, "player_1": 0}
        assert not each.observe("player_0")["action_mask"].any()


@pytest.mark.long
def test_the_engine_knows_that_a_return_would_be_a_draw():
    class Detour(Game):
        """A move names the next position. Seat 1 can go back to the start, or lose at once."""

        draw_by_repetition = 2

        def start(self):
            return 0

        def to_move(self, position):
            return position % 2

        def legal_moves(self, position):
            return {0: [1, 4], 1: [0, 2]}.get(position, [])

        def play(self, position, move):
            return move

        def payoffs(self, position):
            return [1, -1] if position == 4 else [0.5, -0.5]

    # Without the earlier position, both moves of seat 1 would seem to lose.
    env, rewards = gymnasium_env(Detour(), "engine:depth=4"), []
    for seed in range(24):
        env.reset(seed=seed)
        rewards.append(env.step(1)[1:3])
    assert set(rewards) == {(0, True)}


class Natural(Game):
    """A first roll of 2 pays 10 at once. After a 1, the only move pays 3."""

    players, has_chance = 1, True

    def start(self):
        return 0

    def to_move(self, position):
        return CHANCE if position == 0 else 0

    def legal_moves(self, position):
        return {0: [1, 2], 1: [3]}.get(position, [])

    def play(self, position, move):
        return move

    def payoffs(self, position):
        return [10 if position == 2 else 3]


def test_a_game_that_the_first_roll_ends_is_paid():
    turns, alone = pettingzoo_env(Natural()), gymnasium_env(Natural())
    at_reset, skipped = set(), []
    for seed in range(20):
        turns.reset(seed=seed)
        at_reset.add(turns.last()[1:3])
        skipped += alone.reset(seed=seed)[1].get("skipped", [])
        assert alone.step(0)[1:3] == (3, True)
    assert (at_reset, set(skipped)) == ({(0, False), (10, True)}, {10})
