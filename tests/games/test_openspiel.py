"""Our rules against OpenSpiel's, over random games."""

import random
import re

import pytest

from plyground.games import load_game

pyspiel = pytest.importorskip("pyspiel")


def cell(state, action):
    return f"{'abc'[action % 3]}{action // 3 + 1}"


def square(state, action):
    return state.action_to_string(action)


def sticks(state, action):
    return "-".join(re.findall(r"\d+", state.action_to_string(action)))


@pytest.mark.parametrize(
    ("ours", "theirs", "notation"),
    [
        ("tictactoe", "tic_tac_toe", cell),
        ("othello", "othello", square),
        ("nim", "nim(is_misere=True)", sticks),
        ("nim:misere=false", "nim(is_misere=False)", sticks),
    ],
)
def test_same_moves_and_results(ours, theirs, notation):
    game, oracle, luck = load_game(ours), pyspiel.load_game(theirs), random.Random(1)
    for _ in range(150):
        position, state = game.start(), oracle.new_initial_state()
        while not state.is_terminal():
            actions = {notation(state, action): action for action in state.legal_actions()}
            moves = {game.format_move(position, move): move for move in game.legal_moves(position)}
            assert moves.keys() == actions.keys()
            assert game.to_move(position) == state.current_player()
            choice = luck.choice(sorted(moves))
            position = game.play(position, moves[choice])
            state.apply_action(actions[choice])
        assert not game.legal_moves(position)
        assert [(p > 0) - (p < 0) for p in game.payoffs(position)] == state.returns()
