"""Self-play, by a fixed amount of work, against values that are known."""

import random
from types import SimpleNamespace

import pytest
from own_games import Race, Sticks

from plyground.engine import Engine
from plyground.engine.learning.descent import play_game
from plyground.engine.learning.replay import fit
from plyground.engine.players import learner as learning
from plyground.engine.players.evaluations import Evaluation
from plyground.engine.players.learner import Learner
from plyground.engine.players.playthrough import Playthrough
from plyground.engine.search.limits import Limits
from plyground.games import CHANCE, Game
from plyground.games.native import native

pytestmark = pytest.mark.long


def taught(game, games):
    learner = Learner(game, 1, 0)
    untrained, limits = learner.untrained(""), Limits()
    backend, network, tree, replay = learner._new_thread(untrained, 0, 1)
    start = backend.root(game.start(), limits.stop)
    for played in range(games):
        before = replay.added
        backend.runnable(play_game)(backend.knowledge, tree, replay, start, limits)
        rate = 0.02 * 0.02 ** (played / games)
        native(fit)(network, replay, replay.added - before, rate, tree.luck)
    trained = untrained._replace(weights=network.weights)
    return Engine(game, evaluate=Evaluation("trained", network=trained))


def test_it_learns_to_leave_a_multiple_of_four():
    engine = taught(Sticks(), 5000)
    for sticks in (5, 6, 7, 9, 10, 11, 13, 14, 15):
        assert engine.analyze((sticks, 0), depth=1).move == sticks % 4


def test_with_dice_it_learns_the_chances():
    class ShortRace(Race):
        def legal_moves(self, track):
            return [] if max(track.places) >= 5 else [True] if track.die else [1, 2, 3]

        def payoffs(self, track):
            return [float(place >= 5) for place in track.places]

    game = ShortRace()
    engine = taught(game, 5000)
    for places in ((0, 0), (1, 2), (3, 1), (1, 3)):
        position = game.start()._replace(places=places)
        exact = Engine(game).solve(position).score
        assert engine.analyze(position, depth=1).score == pytest.approx(exact, abs=0.2)


def test_with_three_players_it_gets_more_than_its_share():
    engine, luck, wins = taught(game := Race(players=3), 3000), random.Random(0), 0
    for seat in [0, 1, 2] * 50:
        line = Playthrough(game, luck)
        while line.legal:
            is_own = game.to_move(line.position) == seat
            line.play(
                engine.analyze(line.position, depth=1).move if is_own else luck.choice(line.legal)
            )
        wins += line.payoffs[seat]
    assert wins > 70


def test_it_learns_each_seats_payoff_and_not_who_is_ahead():
    class Shares(Game):
        """In turn, take 10 and give the other 20, or take 4 and give nothing."""

        objective = "payoff"

        def start(self):
            return 0, 100, 0

        def to_move(self, position):
            return position[0] % 2

        def legal_moves(self, position):
            return [] if position[0] == 6 else [(4, 0), (10, 20)]

        def play(self, position, move):
            first, second = move[::-1] if position[0] % 2 else move
            return position[0] + 1, position[1] + first, position[2] + second

        def payoffs(self, position):
            return position[1:]

    engine = taught(Shares(), 20_000)
    for position, payoff in (((0, 100, 0), 190), ((1, 110, 20), 90), ((1, 104, 0), 70)):
        found = engine.analyze(position, depth=1)
        assert (found.move, found.score) == ((10, 20), pytest.approx(payoff, abs=4))


def test_alone_with_dice_it_learns_the_expected_payoff():
    class Wagers(Game):
        """Four times, take 0.25 or wager on one chance in four of 2."""

        players, has_chance = 1, True

        def start(self):
            return 0, 0, False

        def to_move(self, position):
            return CHANCE if position[2] else 0

        def odds(self, position, roll):
            return 1 if roll else 3

        def legal_moves(self, position):
            return [] if position[0] == 4 else [0, 8] if position[2] else [1, -1]

        def play(self, position, move):
            turns, quarters, _ = position
            return (turns, quarters, True) if move < 0 else (turns + 1, quarters + move, False)

        def payoffs(self, position):
            return [position[1] / 4]

    engine = taught(Wagers(), 20_000)
    for position, payoff in (((0, 0, False), 2), ((1, 8, False), 3.5)):
        found = engine.analyze(position, depth=1)
        assert (found.move, found.score) == (-1, pytest.approx(payoff, abs=0.15))


def test_a_payoff_gets_back_through_a_long_row_of_rolls():
    class Wages(Game):
        """Forty times, roll a die of twelve sides, and take what it shows or take 6."""

        players, has_chance = 1, True

        def start(self):
            return 0, 0, 0

        def to_move(self, position):
            return 0 if position[2] else CHANCE

        def legal_moves(self, position):
            return [] if position[0] == 40 else [0, 1] if position[2] else list(range(1, 13))

        def play(self, position, move):
            turns, total, die = position
            return (turns + 1, total + (die if move else 6), 0) if die else (turns, total, move)

        def payoffs(self, position):
            return [position[1]]

    # Random play earns 250, and the best 308 after this first roll.
    assert 270 < taught(Wages(), 400).analyze((0, 0, 3), depth=1).score < 320


@pytest.mark.parametrize("is_compiled", [True, False])
@pytest.mark.parametrize("rule", [2, None])
def test_play_in_circles_is_a_draw(rule, is_compiled, monkeypatch):
    class Stall(Game):
        """Go on round a ring of six, or stop and pay. To go on for ever costs nothing."""

        objective, draw_by_repetition = "payoff", rule

        def start(self):
            return 0, False

        def to_move(self, position):
            return position[0] % 2

        def legal_moves(self, position):
            return [] if position[1] else [False, True]

        def play(self, position, is_stop):
            return (position[0] + 1) % 6, is_stop

        def payoffs(self, position):
            return [-50 - position[0]] * 2

    if not is_compiled:
        monkeypatch.setattr(learning, "Copying", lambda *_: SimpleNamespace(copy=None))
    learner, limits = Learner(game := Stall(), 1, 0), Limits()
    backend, _, tree, replay = learner._new_thread(learner.untrained(""), 0, 1)
    tree.opening, start = 0, backend.root(game.start(), limits.stop)
    backend.runnable(play_game)(backend.knowledge, tree, replay, start, limits)
    assert tree.value(2)[:2].tolist() == [-51, -51]
    assert replay.added == (6 if rule else 12)
    assert tree.value(0)[:2].tolist() == [0, 0]


def test_symmetries_teach_positions_that_are_never_played():
    class Mirrored(Sticks):
        """The seats are alike, but the third number, which nothing changes, is never 1 in play."""

        def start(self):
            return 9, 0, 0

        def play(self, position, move):
            return position[0] - move, 1 - position[1], position[2]

        def symmetries(self, position):
            return [(position[0], position[1], 1)]

    learner, limits = Learner(game := Mirrored(), 1, 0), Limits()
    untrained = learner.untrained("")
    backend, _, tree, replay = learner._new_thread(untrained, 0, 1)
    start = backend.root(game.start(), limits.stop)
    for _ in range(100):
        native(play_game)(backend.knowledge, tree, replay, start, limits)
    at = untrained.design.inputs.fields[-1].at
    twins = sum(replay.inputs[n * (replay.words + 1)] >> at & 1 for n in range(replay.added))
    assert 0.4 < twins / replay.added < 0.6
