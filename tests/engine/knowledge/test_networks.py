"""The network, and the games that lean on one: backgammon and Chinese Checkers."""

import random

import numpy as np
import pytest
from helpers import cli, cli_json, random_game

from plyground.engine import Engine
from plyground.engine.knowledge.backgammon import features, inputs
from plyground.engine.knowledge.chinese_checkers.foresight import left_alone
from plyground.engine.knowledge.chinese_checkers.race import Race
from plyground.engine.knowledge.profile import profile_of
from plyground.engine.learning.network import Network
from plyground.engine.learning.shape import Shape
from plyground.engine.players.budget import Budget
from plyground.games import load_game
from plyground.games.backgammon.rules import BAR, BackgammonPosition, Side
from plyground.games.native import bits, float_zeros, floats_of, native, zeros

BACKGAMMON = load_game("backgammon")
SHALLOW = Shape(words=2, hidden=128, outputs=3, heads=2)
DEEP = SHALLOW._replace(is_deep=True)


def run(network, first, second):
    network.inputs[0], network.inputs[1] = first, second
    network.run(1)


@pytest.mark.parametrize("shape", [SHALLOW, DEEP])
@pytest.mark.parametrize("run", [run, native(run)])
def test_a_network_gives_the_textbook_values_whatever_it_ran_before(run, shape):
    weights, luck = shape.rounded(shape.untrained(1)), random.Random(0)
    layers, network = shape.layers(weights), Network.of(shape, weights)
    for _ in range(10):
        words = [bits.word(luck.getrandbits(64)) for _ in range(2)]
        active = [64 * at + bit for at, word in enumerate(words) for bit in bits.squares(word)]
        run(network, *words)
        run(fresh := Network.of(shape, weights), *words)
        hidden = np.maximum(layers.first[active].sum(axis=0), 0)
        expected = layers.first_to_outputs[-3:] @ hidden + layers.biases[-3:]
        if shape.is_deep:
            inner = np.maximum(hidden @ layers.second[:-2] + layers.second[-1], 0)
            expected += layers.second_to_outputs[-3:] @ inner
        assert (
            list(network.values[:3]) == list(fresh.values[:3]) == pytest.approx(expected, abs=1e-5)
        )


def first_value(shape, weights):
    run(network := Network.of(shape, weights), 0b1011, 0b110)
    return network.values[0]


@pytest.mark.parametrize("shape", [SHALLOW, DEEP])
def test_the_gradient_is_the_slope_of_the_value(shape):
    weights, gradient = shape.untrained(2), float_zeros(shape.size, "f")
    run(network := Network.of(shape, weights), 0b1011, 0b110)
    network.add_gradient(floats_of([1, 0, 0]), gradient)
    for part, slopes in enumerate(shape.layers(gradient)[: 3 + 2 * shape.is_deep]):
        moved = shape.untrained(2)
        shape.layers(moved)[part][:] += 0.002 * slopes
        gain = first_value(shape, moved) - first_value(shape, weights)
        assert gain / 0.002 == pytest.approx((slopes**2).sum(), rel=0.02)
        assert gain > 0


def test_a_grown_network_gives_the_values_of_the_small_one():
    small, large = Shape(words=1, hidden=64, outputs=3, heads=2), DEEP._replace(words=3)
    weights = small.untrained(3)
    grown = Network.of(large, large.grown_from(small, weights))
    run(grown, 0b1011, 0b110)
    (network := Network.of(small, weights)).inputs[0] = 0b1011
    network.run(1)
    assert list(grown.values) == pytest.approx(list(network.values))


def test_the_inputs_count_pips_and_shots():
    for position in random_game(BACKGAMMON, 1)[:-1:2]:
        assert inputs._put(position.mover, zeros(3), 0).pips == position.mover.pips()
    # The familiar table of shots from one checker at one blot.
    for distance, shots in ((1, 11), (4, 15), (6, 17), (8, 6), (12, 3), (24, 1)):
        hitter = inputs._put(Side(0, 0).plus(BAR, 1), zeros(3), 0)
        blot = inputs._put(Side(0, 0).plus(distance, 1), zeros(3), 0)
        assert features.shots_of(hitter, blot)[0] == shots
    # Behind five points in a row, only a six gets out; behind six, nothing does.
    assert [features._escapes(held, 1) for held in (0, 0b1111100, 0b11111100)] == [36, 11, 0]


def test_the_bear_off_database_agrees_with_a_search_to_the_end():
    knowledge, engine, luck = (
        profile_of(BACKGAMMON).knowledge(),
        Engine(BACKGAMMON),
        random.Random(0),
    )

    def side():
        return Side(12 + sum(1 << 4 * luck.randint(1, 6) for _ in range(3)), 0)

    for _ in range(12):
        position = BackgammonPosition(side(), side(), 0, 0)
        exact = engine.solve(position)
        assert exact.exact
        assert knowledge.shown(knowledge.evaluate(position)) == pytest.approx(exact.score, abs=0.01)


@pytest.mark.long
def test_analyze_lists_moves_with_equities_and_probabilities():
    start = "--position", "4HPwATDgc/ABMA 31", "--depth", 3
    (found,) = cli_json("analyze", "backgammon", *start)
    assert (found["move"], len(found["moves"])) == ("8/5 6/5", 16)
    assert [row["depth"] for row in found["moves"]][::15] == [3, 1]
    for row in found["moves"]:
        win, gammon, backgammon, *losses = row["probabilities"].values()
        equity = 2 * win - 1 + gammon + backgammon - sum(losses)
        assert equity == pytest.approx(row["score"], abs=1e-4)
    assert "gammon" in cli("analyze", "backgammon", *start).stdout


def test_the_best_opening_moves_are_the_well_known_ones():
    engine = Engine(BACKGAMMON)
    for dice, move in {"42": "8/4 6/4", "61": "13/7 8/7", "65": "24/13", "53": "8/3 6/3"}.items():
        position = BACKGAMMON.parse_position(f"4HPwATDgc/ABMA {dice}")
        assert engine.analyze(position, depth=3).move == BACKGAMMON.parse_move(position, move)


@pytest.mark.long
def test_a_lone_army_crosses_the_star_in_at_most_30_moves():
    game = load_game("chinese-checkers")
    position = left_alone(game.start(), 0)
    *_, way = Race().ways_home(position, Budget(nodes=1_500_000).limits(zeros(1)))
    assert 27 <= len(way) <= 30
    for move in way:
        assert move in game.legal_moves(position)
        position = position.play(move)
    assert position.winner == 0


@pytest.mark.long
@pytest.mark.parametrize("players", [2, 3])
def test_the_engine_gets_home_past_players_who_stay_at_home(players):
    game = load_game(f"chinese-checkers:players={players}")
    engine, position = Engine(game), game.start()
    while not position.is_over():
        if position.seat == 1:
            position = position.play(engine.analyze(position, nodes=20_000).move)
        else:
            moves = game.legal_moves(position)
            position = max(
                map(position.play, moves), key=lambda at: at.distance_left(position.seat)
            )
    assert position.winner == 1
    assert position.moves_left > (game.cap - 70) * players
