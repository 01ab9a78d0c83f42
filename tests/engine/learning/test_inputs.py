"""A network sees the same in a position, compiled or not, whatever it has seen before."""

import random
from typing import NamedTuple

import pytest
from helpers import ROOT, random_game
from own_games import Domineering, Race, Sticks

from plyground.engine import Engine
from plyground.engine.learning.encoding import Encoder, Field
from plyground.engine.learning.inputs import PlainReader, choose_inputs
from plyground.engine.players.evaluations import Evaluation
from plyground.engine.players.learner import Learner
from plyground.games import InputError, load_game
from plyground.games.native import buffer_of, zeros
from plyground.games.users.files import open_game


class Mixed(NamedTuple):
    left: int
    seat: int
    last: str | None
    taken: tuple
    half: float
    wide: int


class Varied(Sticks):
    def start(self):
        return Mixed(12, 0, None, (), 0, 1)

    def play(self, at, move):
        last = "many" if move > 1 else "one"
        return Mixed(at.left - move, 1 - at.seat, last, (*at.taken, move), move / 2, at.wide << 8)

    def features(self, at):
        return at.left % 4, at.left > 6


def test_each_kind_of_field():
    fields = [
        Field("a", "one_hot", (-1, 2), 0),
        Field("b", "thermometer", (1, 2, 5), 2),
        Field("c", "bits", (-1,), 64),
    ]
    encoder = Encoder.of(fields, {"a": 0, "b": 1, "c": 2}, inputs := zeros(2))
    for numbers, expected in [
        ((2, 4, -5), [0b01110, -5]),
        ((-1, 9, 6), [0b11101, 6]),
        ((7, 0, 0), [0, 0]),
    ]:
        encoder.read(buffer_of(numbers))
        assert inputs.tolist() == expected


@pytest.mark.parametrize(
    "position_of",
    [lambda n: "".join("xo"[n >> at & 1] for at in range(8)), lambda n: frozenset(range(n % 9))],
    ids=["text", "frozenset"],
)
def test_positions_that_do_not_compile_are_told_apart(position_of):
    positions = [position_of(number) for number in range(256)]
    inputs = choose_inputs(Sticks(), positions, None)
    reader, seen = PlainReader(Sticks(), inputs, buffer := zeros(inputs.words)), set()
    for position in positions:
        reader.read(position)
        seen.add(bytes(buffer))
    assert len(seen) == len(set(positions))


@pytest.mark.parametrize(
    ("features", "cause"),
    [(lambda at: [0.5], "whole numbers"), (lambda at: [0] * at[0], "equally many")],
)
def test_features_of_the_wrong_form(features, cause):
    game = type("Odd", (Sticks,), {"features": lambda self, at: features(at)})()
    with pytest.raises(InputError, match=cause):
        choose_inputs(game, [(3, 0), (2, 1)], None)


@pytest.mark.long
@pytest.mark.parametrize(
    "make",
    [
        Varied,
        Domineering,
        Race,
        lambda: Race(players=3),
        lambda: load_game("tictactoe"),
        lambda: open_game(str(ROOT / "examples/games/breakthrough.py")),
    ],
)
def test_compiled_and_plain_searches_agree(make):
    game = make()
    evaluation = Evaluation("trained", network=Learner(game, 1, 0).untrained(""))
    network = evaluation.network
    network.weights[:] = network.design.shape.rounded(network.weights)
    fast, slow = (Engine(game, evaluate=evaluation, compile=how) for how in (True, False))
    positions = [at for seed in range(4) for at in random_game(game, seed)[:-1]]
    scores = set()
    for position in random.sample(positions, 12):
        found, expected = (engine.analyze(position, depth=1) for engine in (fast, slow))
        assert (found.move, found.score) == (expected.move, expected.score)
        scores.add(found.score)
    assert fast._player.is_compiled
    assert len(scores) > 3
