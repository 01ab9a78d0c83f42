"""The network, and the games that lean on one: backgammon and Chinese Checkers."""

import random

import numpy as np
import pytest
from helpers import cli, cli_json, random_game

from plyground.engine import Engine
from plyground.engine.knowledge.backgammon import inputs
from plyground.engine.knowledge.chinese_checkers.foresight import left_alone
from plyground.engine.knowledge.chinese_checkers.race import Race
from plyground.engine.knowledge.profile import profile_of
from plyground.engine.learning.network import Network, Shape
from plyground.engine.players.budget import Budget
from plyground.games import load_game
from plyground.games.backgammon.rules import BAR, BackgammonPosition, Side
from plyground.games.native import bits, floats_of, native, zeros

BACKGAMMON = load_game("backgammon")
SHAPE = Shape(words=2, hidden=128, outputs=3, heads=2)


def run(network, first, second):
    network.inputs[0], network.inputs[1] = first, second
    network.run(1)


@pytest.mark.parametrize("run", [run, native(run)])
def test_a_network_gives_the_textbook_values_whatever_it_ran_before(run):
    weights, luck = SHAPE.rounded(SHAPE.untrained(1)), random.Random(0)
    rows, biases = np.split(np.array(weights, float), [SHAPE.rows * SHAPE.hidden])
    rows, network = rows.reshape(SHAPE.rows, -1), Network.of(SHAPE, weights)
    for _ in range(10):
        words = [bits.word(luck.getrandbits(64)) for _ in range(2)]
        active = [64 * at + bit for at, word in enumerate(words) for bit in bits.squares(word)]
        run(network, *words)
        run(fresh := Network.of(SHAPE, weights), *words)
        expected = rows[-3:] @ np.maximum(rows[active].sum(axis=0), 0) + biases[-3:]
        assert (
            list(network.values[:3]) == list(fresh.values[:3]) == pytest.approx(expected, abs=1e-5)
        )


def test_a_nudge_follows_the_gradient():
    def first_value(weights):
        run(network := Network.of(SHAPE, weights), 0b1011, 0b110)
        return network.values[0]

    before, after = SHAPE.untrained(2), SHAPE.untrained(2)
    run(network := Network.of(SHAPE, after), 0b1011, 0b110)
    network.nudge(floats_of([0.001, 0, 0]))
    step = np.subtract(after, before)
    assert first_value(after) - first_value(before) == pytest.approx(step @ step / 0.001, rel=0.02)


def test_the_inputs_count_pips_and_shots():
    for position in random_game(BACKGAMMON, 1)[:-1:2]:
        assert inputs._put(position.mover, zeros(3), 0)[2] == position.mover.pips()
    # The familiar table of shots from one checker at one blot.
    for distance, shots in ((1, 11), (4, 15), (6, 17), (8, 6), (12, 3), (24, 1)):
        assert inputs._shots(1 << BAR, 1 << BAR - distance, 0, 0) == shots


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
