"""Payoffs, games for one, repetition and endless play, as the referee rules on them."""

import json

import msgspec
import pytest
from contest_games import game_file

from plyground.clients.terminal import text
from plyground.clients.terminal.seating import Plan, Visit
from plyground.engine.matches.records import replayed, states_of
from plyground.engine.matches.referee import Referee
from plyground.games import CHANCE, Game, InputError, load_game
from plyground.games.errors import RulesError
from plyground.games.history import History
from plyground.protocol.codec import encode
from plyground.protocol.records import Record, Result

pytestmark = pytest.mark.usefixtures("own_catalog")


def played(game, moves, **keywords):
    referee = Referee(game, game.start(), **keywords)
    referee.start(0.0)
    for move in moves.split():
        referee.play(move, 0.0)
    return referee


def record_of(referee):
    game = referee.game
    start, names = game.format_position(game.start()), ["a", "b"][: game.players]
    return Record(match="", game=game.spec, players=names, position=start, log=referee.log)


def ending(referee):
    return text.outcome(states_of(record_of(referee))[-1])


def test_a_result_has_the_payoffs_whatever_their_class(tmp_path):
    referee = played(load_game(game_file(tmp_path, "Trust")), "keep")
    assert json.loads(encode(referee.result, binary=False)) == {
        "scores": [1, 0],
        "ranks": [1, 2],
        "payoffs": [0.25, -2.5],
        "reason": "finished",
        "objective": "payoff",
    }
    assert ending(referee) == "Game over: seat 0 (a) gets 0.25, seat 1 (b) gets -2.5."


def test_payoffs_beyond_a_word_are_ranked_exactly_and_can_be_sent(tmp_path):
    more = "payoffs = lambda self, p: [10**30, 10**30 + 1]"
    result = played(load_game(game_file(tmp_path, "Trust", more)), "keep").result
    assert result.ranks == [2, 1]
    assert msgspec.msgpack.decode(encode(result, binary=True), type=Result).payoffs == [1e30, 1e30]


def test_an_infinite_payoff_is_refused(tmp_path):
    more = "payoffs = lambda self, p: [float('inf'), 0]"
    with pytest.raises(RulesError, match="needs them within"):
        played(load_game(game_file(tmp_path, "Trust", more)), "keep")


def test_a_game_for_one_ends_with_a_score_or_without(tmp_path):
    game = load_game(game_file(tmp_path, "Bets"))
    assert ending(played(game, "left right left", dice=lambda *_: "6")) == (
        "Game over: a score of 7.5."
    )
    (referee := played(game, "left")).forfeit(0, "resigned", 0.0)
    assert (referee.result.payoffs, referee.result.scores) == (None, [0])
    assert ending(referee) == "Game over, with no score: given up."


def test_the_third_time_is_a_draw_also_in_a_replay(tmp_path):
    game = load_game(game_file(tmp_path, "Dither"))
    referee = played(game, "wait wait wait")
    referee.pause()
    referee.start(0.0)  # as when a seat is open: the position has not come again
    assert referee.result is None
    assert referee.history.positions == [(0, 0), (1, 0), (0, 0)]
    referee.play("wait", 0.0)
    assert referee.result == Result([0.5, 0.5], [1, 1], [0, 0], "repetition", "payoff")
    assert replayed(record_of(referee)).result == referee.result
    assert ending(referee) == "Game over: a draw by repetition."


def test_a_position_counts_while_its_dice_are_to_be_rolled():
    class Reroll(Game):
        name, has_chance, draw_by_repetition = "reroll", True, 4

        def start(self):
            return 0

        def to_move(self, position):
            return CHANCE

        def legal_moves(self, position):
            return [0]

        def play(self, position, move):
            return position

        def payoffs(self, position):
            return [0, 0]

    referee = played(Reroll(), "")
    assert (referee.result.reason, len(referee.rolls)) == ("repetition", 3)


def test_endless_play_is_ended_only_where_that_is_asked_for(tmp_path):
    game = load_game(game_file(tmp_path, "Shuttle"))
    (referee := played(game, "toss " * 201)).end_if_endless()
    assert referee.result is None
    referee.play("toss", 0.0)
    assert replayed(record_of(referee)).result is None
    referee.end_if_endless()
    assert ending(referee) == (
        "Game over: a draw, as the game went on too long. It was stopped after 202 moves."
    )


def test_positions_with_one_hash_are_not_taken_for_endless_play(tmp_path):
    history = History(load_game(game_file(tmp_path, "Shuttle")))
    for sign in -1, -2:  # which Python gives the same hash
        for count in range(300):
            history.add([(sign, count)])
            assert not history.is_endless
    history.add([(-2, 0)])
    assert history.is_endless


def test_moves_that_are_given_count_towards_a_repetition(tmp_path):
    plan = Plan.for_typed(str(game_file(tmp_path, "Dither")))
    plan.moves = "wait wait wait wait"
    assert plan.preview(Visit()).result.reason == "repetition"
    plan.moves += " cash"
    with pytest.raises(InputError, match="move 5: the game is over, as a draw by repetition"):
        plan.check(Visit())


def test_a_long_game_is_resumed_with_its_latest_moves_and_begun_again_from_its_start(tmp_path):
    plan = Plan.for_typed(str(game_file(tmp_path, "March")))
    resumed = plan.resuming(record_of(played(plan.rules(), "1 " * 1234)))
    assert (resumed.position, len(resumed.log)) == ("240", 994)
    assert (resumed.afresh().position, resumed.afresh().log) == ("0", [])
