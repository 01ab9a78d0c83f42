"""Reference values and error messages of the games with several players or dice."""

import random

import pytest
from helpers import random_game

from plyground.engine import Engine
from plyground.engine.matches.results import result_of
from plyground.engine.players.leaf_count import LeafCounter
from plyground.games import (
    CHANCE,
    IllegalMoveError,
    OptionError,
    PositionError,
    UnreadableMoveError,
    load_game,
)
from plyground.games.backgammon.position_id import format_id
from plyground.games.backgammon.rules import Side
from plyground.games.checkers.star import NAMES

PERFT = {
    "othello:players=3": [3, 20, 136, 630, 3956, 27778, 161368],
    "othello:players=4": [3, 20, 136, 1366, 7427, 44154, 343639],
    "othello:players=5": [3, 20, 136, 1366, 28807, 169589, 1068630],
    "othello:players=6": [3, 20, 136, 1366, 28807, 661284, 4145590],
    "chinese-checkers": [14, 196, 4760, 115600, 3188520],
    "chinese-checkers:players=3": [14, 196, 2744, 66640, 1618400],
    "chinese-checkers:players=4": [14, 199, 2786, 39601, 958384],
    "chinese-checkers:players=6": [14, 199, 2828, 40189, 571130],
}
BACKGAMMON, CHECKERS = load_game("backgammon"), load_game("chinese-checkers")


@pytest.mark.parametrize("spec", PERFT)
def test_perft(spec):
    game = load_game(spec)
    count = LeafCounter(game)
    assert [count(game.start(), depth + 1) for depth in range(len(PERFT[spec]))] == PERFT[spec]


def star(first, second, mover=0):
    owners = dict.fromkeys(first.split(), "0") | dict.fromkeys(second.split(), "1")
    return "".join(owners.get(name, "-") for name in NAMES) + f" {mover}"


def test_parking_at_home_does_not_block_a_win():
    text = star("m5 n2 n3 n4 o1 o2 o3 p1 p2 a1", "q1 i1 i2 i3 i4 i5 i6 i7 i8 i9")
    end = CHECKERS.after("m5-n1", CHECKERS.parse_position(text))
    assert not CHECKERS.legal_moves(end)
    assert CHECKERS.payoffs(end) == [1, -1]


def test_the_cap_ends_a_game_and_distance_ranks_every_seat():
    game = load_game("chinese-checkers:players=3,cap=1")
    result = result_of(game, game.after("c1-e7 j10-j9 j1-j2"))
    assert (result.ranks, result.payoffs) == ([1, 2, 2], [-118, -119, -119])


def test_a_chain_of_hops_can_be_typed_whole_or_by_its_ends():
    position = CHECKERS.after("d3-e7 n1-m5")
    assert CHECKERS.parse_move(position, "b1-d3-f6") == CHECKERS.parse_move(position, "B1 - F6")
    with pytest.raises(IllegalMoveError, match="b1-e5 is illegal in a chain"):
        CHECKERS.parse_move(position, "b1-e5-f6")


def board(mover, enemy, dice):
    def side(points):
        checkers = Side(0, 0).plus(0, 15 - sum(points.values()))
        for point, count in points.items():
            checkers = checkers.plus(point, count)
        return checkers

    return BACKGAMMON.parse_position(f"{format_id(side(mover), side(enemy))} {dice}")


def test_the_opening():
    assert BACKGAMMON.format_position(BACKGAMMON.start()) == "4HPwATDgc/ABMA"
    assert len(BACKGAMMON.legal_moves(BACKGAMMON.start())) == 15
    assert len(BACKGAMMON.legal_moves(BACKGAMMON.after("31"))) == 16
    assert BACKGAMMON.after("31: 8/5 6/5 42: 8/4 6/4") == BACKGAMMON.after(
        "13, 6/5 8/5, 24, 8/4 6/4"
    )


@pytest.mark.parametrize(
    ("position", "canonical", "spellings"),
    [
        (BACKGAMMON.after("65"), "24/13", ["24/18/13", "18/13 24/18", "24-13"]),
        (board({25: 1, 6: 2}, {3: 1, 5: 2}, 33), "bar/22* 6/3(2)", None),
        (board({25: 1, 6: 2}, {3: 1, 6: 2}, 31), "bar/22* 6/5", ["6/5, 25/22", "BAR / 22 6/5"]),
        (board({6: 2, 2: 1}, {6: 2}, 66), "6/off(2) 2/off", ["6/0 2/0 6/off", "6/0 (2) 2/o"]),
        (board({13: 1}, {15: 1}, 31), "13/10*/9", ["13/10 10/9"]),
        (board({13: 1}, {15: 1}, 31), "13/9", ["13/12/9"]),
        (board({13: 1}, {15: 1, 13: 2}, 31), "13/10*/9", ["13/9"]),
    ],
)
def test_moves_as_players_write_them(position, canonical, spellings):
    if spellings is None:
        with pytest.raises(IllegalMoveError, match="4 times"):
            BACKGAMMON.parse_move(position, canonical)
    for text in spellings or []:
        assert BACKGAMMON.format_move(position, BACKGAMMON.parse_move(position, text)) == canonical


@pytest.mark.parametrize(
    ("position", "text", "cause"),
    [
        (BACKGAMMON.after("31"), "8/5", "both dice"),
        (BACKGAMMON.after("31"), "pass", "both dice"),
        (BACKGAMMON.after("31"), "7/4 6/5", "no checker on 7"),
        (BACKGAMMON.after("31"), "13/12 8/5", "12 point is blocked"),
        (BACKGAMMON.after("65"), "24/19/13", "19 point is blocked"),
        (BACKGAMMON.after("31"), "8/3", "does not fit the dice"),
        (BACKGAMMON.start(), "33", "never a double"),
        (board({25: 1, 8: 2}, {6: 2}, 31), "8/5 8/7", "bar must enter"),
        (board({13: 1, 3: 2}, {6: 2}, 31), "3/off 3/2", "must be home"),
        (board({24: 1}, {12: 2}, 65), "24/19", "the higher"),
        (board({13: 1}, {15: 1, 13: 1}, 31), "13/9", "ambiguous"),
    ],
)
def test_an_illegal_backgammon_move_names_the_rule(position, text, cause):
    with pytest.raises(IllegalMoveError, match=cause):
        BACKGAMMON.parse_move(position, text)
    with pytest.raises(UnreadableMoveError):
        BACKGAMMON.parse_move(position, "8/five")


@pytest.mark.parametrize(
    ("loser", "stake"), [({6: 14}, 1), ({18: 15}, 2), ({6: 14, 19: 1}, 3), ({6: 14, 25: 1}, 3)]
)
def test_gammons_and_backgammons(loser, stake):
    assert BACKGAMMON.payoffs(BACKGAMMON.after("1/off", board({1: 1}, loser, 21))) == [
        stake,
        -stake,
    ]


@pytest.mark.long
def test_backgammon_moves_are_gnubgs():
    gnubg = pytest.importorskip("gnubg_nn")
    positions, seed = [], 0
    while len(positions) < 10_000:
        positions += [at for at in random_game(BACKGAMMON, seed) if at.to_move() != CHANCE]
        seed += 1
    bear_offs = blocked_entries = 0
    for position in positions:
        id, dice = BACKGAMMON.format_position(position).split()
        keys = gnubg.moves(gnubg.board_from_position_id(id), *map(int, dice))
        theirs = [
            gnubg.position_id([*map(list, gnubg.board_from_position_key(key))]) for key in keys
        ]
        moves = [move for move in BACKGAMMON.legal_moves(position) if move]
        ours = [format_id(after.enemy, after.mover) for after in map(position.play, moves)]
        assert sorted(ours) == sorted(theirs), (id, dice)
        bear_offs += position.mover.is_home()
        blocked_entries += bool(position.mover.at(25)) and not moves
    assert bear_offs > 500
    assert blocked_entries > 200


@pytest.mark.long
def test_pig_is_solved_and_agrees_with_openspiel():
    game = load_game("pig")
    assert Engine(game).solve(game.start()).score == pytest.approx(0.5305927, abs=5e-8)

    oracle, luck = pytest.importorskip("pyspiel").load_game("pig"), random.Random(0)
    for _ in range(10):
        position, state = game.start(), oracle.new_initial_state()
        while not state.is_terminal():
            assert game.to_move(position) == state.current_player()
            pairs = zip(game.legal_moves(position), state.legal_actions(), strict=True)
            move, action = luck.choice(list(pairs))
            position = game.play(position, move)
            state.apply_action(action)
        assert game.payoffs(position) == state.returns()


@pytest.mark.parametrize(
    ("spec", "text", "cause"),
    [
        (
            "chinese-checkers",
            "0" * 11 + "-" * 100 + "1" * 10 + " 0",
            "10 pieces, but seat 0 has 11",
        ),
        ("chinese-checkers", "0" * 10 + "-" * 101 + "1" * 10 + " 2", "seat from 0 to 1"),
        ("chinese-checkers", "1" * 10 + "-" * 101 + "0" * 10 + " 0", "two players have won"),
        ("othello:players=3", "5" * 64 + " 0", "not '5'"),
        ("backgammon", "4HPwATDgc/ABM", "14 letters"),
        ("backgammon", "//8AAAAAAAAAAA", "15 checkers"),
        ("backgammon", "4HPwATDgc/ABMA 71", "dice"),
        ("pig", "0 0 0", "2 scores"),
        ("pig", "100 100 0 0", "play went on"),
    ],
)
def test_bad_positions_name_their_cause(spec, text, cause):
    with pytest.raises(PositionError, match=cause):
        load_game(spec).parse_position(text)


@pytest.mark.parametrize("name", ["othello", "chinese-checkers", "pig"])
def test_a_wrong_player_count(name):
    with pytest.raises(OptionError, match="from 2 to 6"):
        load_game(f"{name}:players=7")
