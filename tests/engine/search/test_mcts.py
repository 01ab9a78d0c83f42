"""Monte Carlo tree search."""

import dataclasses
import random

import pytest
from helpers import long, random_game
from own_games import Race, Sticks

from plyground.engine import Engine
from plyground.engine.search import simulating
from plyground.engine.search.mcts import ROOT, VISITS
from plyground.games import load_game


def mcts(game, **options):
    return Engine(game, algorithm="mcts", **{"evaluate": "none"} | options)


def tree_of(engine):
    return engine._player._threads[0].specialist._tree


@pytest.mark.parametrize("sticks", range(1, 14))
def test_what_it_proves_is_the_games_value(sticks):
    found = mcts(Sticks()).solve((sticks, 0))
    assert (found.exact, found.score) == (True, 1 if sticks % 4 else -1)
    assert found.move == sticks % 4 or not sticks % 4


def test_it_proves_the_draw_in_tictactoe_and_never_errs_on_the_way():
    game = load_game("tictactoe")
    engine, oracle = mcts(game), Engine(game)
    for position in [at for seed in range(6) for at in random_game(game, seed)[:-1]]:
        found, value = engine.solve(position), oracle.solve(position).score
        assert (found.exact, found.score) == (True, value)
        assert oracle.solve(game.play(position, found.move)).score == -value


@pytest.mark.parametrize(
    "game",
    [Sticks(sticks=60), long(Sticks(players=3, sticks=60)), long(Race()), long(Race(players=3))],
)
def test_nodes_are_simulations_and_the_same_compiled_and_in_python(game):
    position = game.play(game.start(), 1)
    fast, slow = (mcts(game, compile=how).analyze(position, nodes=300) for how in (True, False))
    assert fast.nodes == 300
    assert dataclasses.replace(fast, seconds=0) == dataclasses.replace(slow, seconds=0)


@pytest.mark.long
def test_with_dice_it_nears_the_exact_value():
    game = load_game("pig:goal=8")
    chance = Engine(game).solve(game.start()).score
    found = mcts(game).analyze(game.start(), nodes=300_000)
    assert (game.format_move(game.start(), found.move), found.exact) == ("roll", False)
    assert (1 + found.score) / 2 == pytest.approx(chance, abs=0.02)


@pytest.mark.long
@pytest.mark.parametrize("evaluate", ["none", "trained"])
@pytest.mark.parametrize("spec", ["othello", "othello:players=3", "backgammon"])
def test_it_beats_random_players(spec, evaluate):
    game = load_game(spec)
    engine, wins = mcts(game, evaluate=evaluate), 0
    for seed in range(6):
        position, luck = game.start(), random.Random(seed)
        while legal := game.legal_moves(position):
            is_ours = game.to_move(position) == 0
            position = game.play(
                position,
                engine.analyze(position, nodes=300).move if is_ours else luck.choice(legal),
            )
        wins += game.payoffs(position)[0] == max(game.payoffs(position))
    assert wins >= 5


def test_the_tree_is_kept_between_moves_and_its_memory_is_bounded(monkeypatch):
    monkeypatch.setattr(simulating, "TREE_BYTES", 1 << 20)
    engine, start = mcts(game := Sticks(sticks=200)), (200, 0)
    first = engine.analyze(start, time=0.05)
    while tree_of(engine).size < tree_of(engine).capacity - 3:
        first = engine.analyze(start, time=0.5)
    second = engine.analyze(game.play(game.play(start, first.pv[0]), first.pv[1]), time=0.001)
    assert tree_of(engine).node(ROOT)[VISITS] > second.nodes
    assert tree_of(engine).size <= tree_of(engine).capacity < 10_000


def test_without_an_evaluation_the_default_proves_what_it_can_and_else_simulates():
    engine = Engine(Sticks(), threads=2)
    assert engine.analyze((21, 0), nodes=10**6).exact
    assert engine.analyze((500, 0), depth=4).depth == 4
    assert not tree_of(engine).node(ROOT)[VISITS]
    assert 500 <= engine.analyze((500, 0), nodes=1000).nodes <= 1000
    assert tree_of(engine).node(ROOT)[VISITS] == 475


@pytest.mark.long
def test_guidance_beats_maxn_on_equal_nodes():
    game = load_game("othello:players=3")
    guided, plain, lead = Engine(game), Engine(game, algorithm="maxn"), 0
    for seed in range(60):
        position = random_game(game, seed)[3]
        while game.legal_moves(position):
            engine = guided if game.to_move(position) == seed % 3 else plain
            position = game.play(position, engine.analyze(position, nodes=2000).move)
        lead += game.payoffs(position)[seed % 3] - 64 / 3
    assert lead / 60 > 1


@pytest.mark.long
def test_a_guided_search_ends_once_it_has_seen_the_rest_of_the_game():
    game = load_game("othello:players=3")
    position = random_game(game, 0)[-4]
    found = Engine(game).analyze(position, nodes=10**9)
    assert found.nodes < 1000
    assert not found.exact
    assert Engine(game).solve(position).exact
