"""Payoffs, games for one and repetitions: an exact result is the one that brute force finds."""

import itertools
import random

import pytest
from graph_games import Graph, brute_force
from helpers import long

from plyground.engine.players.analysis import Task
from plyground.engine.players.budget import Budget
from plyground.engine.players.game_player import GamePlayer
from plyground.engine.search.table import Table
from plyground.games import CHANCE

PAYOFF_CASES = [
    ({}, "alphabeta"),
    ({}, "minimax"),
    ({"total": 10.0}, None),
    ({"total": None}, None),
    ({"has_chance": True}, None),
    ({"has_chance": True, "total": None}, None),
    ({"has_chance": True, "total": None}, "mcts"),
    ({"players": 1}, None),
    ({"players": 1, "has_chance": True, "objective": "win"}, "expectimax"),
    ({"players": 1, "has_chance": True}, "mcts"),
    ({"players": 3}, None),
    ({"players": 3}, "paranoid"),
    ({"players": 3}, "mcts"),
    ({"players": 3, "has_chance": True}, None),
]
REPETITION_CASES = [
    ({"objective": "win"}, None),
    ({"objective": "win"}, "minimax"),
    ({"objective": "win"}, "mcts"),
    ({"objective": "win", "players": 3}, "paranoid"),
    ({"objective": "win", "has_chance": True}, None),
    ({}, None),
    ({}, "mcts"),
    ({"total": 10.0}, None),
    ({"players": 1}, None),
    ({"players": 1, "has_chance": True}, None),
    ({"players": 3}, "maxn"),
    ({"players": 3}, "paranoid"),
]
HOW = [(False, 3), long(True, 40)]


def new_player(game, algorithm, may_compile, **options):
    table = Table.of_size(1 << 18)
    player = GamePlayer(game, algorithm, table=table, may_compile=may_compile, **options)
    player.prepare()
    assert player.is_compiled == may_compile
    return player


def close_to(game, value):
    """Means are rounded: those of wins to whole scores, and those of payoffs to floats."""
    error = 1e-4 if game.objective == "win" and game.players > 1 else 1e-6
    return pytest.approx(float(value), rel=0, abs=error * game.has_chance)


def play_through(player, algorithm, seed):
    """Solve each position of a random game in turn, so that the table holds other histories."""
    game, luck, position, history = player.game, random.Random(seed), (seed, 0), ()
    while True:
        found = player.think(Task(position, Budget(), shuffle=seed % 2, history=history))
        seat = game.turn_holder(position)
        against = seat if algorithm == "paranoid" else None
        value = brute_force(game, position, history, against)[seat]
        is_over = history.count(position) + 1 == game.draw_by_repetition
        is_over = is_over or not game.legal_moves(position)
        if is_over and game.objective == "win" and game.players > 2:
            return
        is_conspiracy = against is not None and game.objective == "win" and value < 0
        assert found.exact != is_conspiracy, (position, history)
        assert found.score == close_to(game, value), (position, history)
        if is_over:
            return
        history += (position,)
        if game.to_move(position) != CHANCE:
            child = game.play(position, found.move)
            assert close_to(game, value) == float(brute_force(game, child, history, against)[seat])
        position = game.play(position, luck.choice(game.legal_moves(position)))


@pytest.mark.parametrize(("may_compile", "games"), HOW)
@pytest.mark.parametrize(("options", "algorithm"), PAYOFF_CASES, ids=str)
def test_payoffs(options, algorithm, may_compile, games):
    player = new_player(Graph(**options), algorithm, may_compile)
    for seed in range(games):
        play_through(player, algorithm, seed)


@pytest.mark.parametrize(("may_compile", "games"), HOW)
@pytest.mark.parametrize("limit", [2, 3])
@pytest.mark.parametrize(("options", "algorithm"), REPETITION_CASES, ids=str)
def test_repetitions(options, algorithm, limit, may_compile, games):
    nodes = 8 if limit == 2 else 4
    game = Graph(**options, has_cycles=True, nodes=nodes, draw_by_repetition=limit)
    player = new_player(game, algorithm, may_compile)
    for seed in range(games):
        play_through(player, algorithm, seed)


@pytest.mark.parametrize(("may_compile", "games"), [(False, 1), long(True, 15)])
@pytest.mark.parametrize(
    ("options", "algorithm"),
    [
        ({"objective": "win"}, None),
        ({"objective": "win"}, "paranoid"),
        ({}, None),
        ({"players": 1}, None),
    ],
    ids=str,
)
def test_a_draw_on_one_path_is_not_taken_for_one_on_another(options, algorithm, may_compile, games):
    """Each position is solved as a start, with the table that the others have left.

    For two sides without chance, the value at a start is the same whatever the rule's number is.
    """
    options = options | {"has_cycles": True, "nodes": 12}
    player = new_player(Graph(**options, draw_by_repetition=3), algorithm, may_compile)
    oracle = Graph(**options, draw_by_repetition=2)
    # Few games have such a draw. For wins, the first that does is number 216.
    for position in itertools.product([*range(games), 216], range(oracle.nodes)):
        found = player.think(Task(position, Budget()))
        value = brute_force(oracle, position)[oracle.to_move(position)]
        assert (found.score, found.exact) == (value, True), position


@pytest.mark.parametrize("algorithm", ["alphabeta", "mcts"])
@pytest.mark.parametrize("objective", ["win", "payoff"])
def test_endless_play_is_never_proved_wrongly(objective, algorithm):
    """For two sides without chance, a rule of repetition leaves the value at the start as it is."""
    options = {"objective": objective, "has_cycles": True, "nodes": 6}
    player, proofs = new_player(Graph(**options), algorithm, False, evaluate=lambda *_: 0.25), 0
    for seed in range(16):
        found = player.think(Task((seed, 0), Budget(nodes=100)))
        values = brute_force(Graph(**options, draw_by_repetition=2), (seed, 0))
        proofs += found.exact
        assert not found.exact or found.score == values[player.game.to_move((seed, 0))]
    assert 0 < proofs < 16


@pytest.mark.parametrize(("options", "algorithm"), PAYOFF_CASES, ids=str)
def test_every_move_gets_the_movers_payoff(options, algorithm):
    player = new_player(game := Graph(**options, nodes=7), algorithm, False)
    for position in [(seed, 0) for seed in range(5)]:
        if (seat := game.to_move(position)) == CHANCE:
            continue
        against = seat if algorithm == "paranoid" else None
        for found in player.score_moves(Task(position, Budget())):
            value = brute_force(game, game.play(position, found.move), (), against)[seat]
            assert found.exact
            assert found.score == close_to(game, value)
