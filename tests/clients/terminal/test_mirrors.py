"""Moves that the review must not tell apart."""

import pytest

from plyground.engine.matches.mirrors import are_mirrors
from plyground.games import Game, load_game


class Row(Game):
    """Two neighbouring marks of five win. The position ends with the mover."""

    name = "row"
    pairs = (0, 1, 2, 3)

    def start(self):
        return (0, 0, 0, 0, 0), 0

    def to_move(self, position):
        return position[1]

    def legal_moves(self, position):
        return [] if any(self.payoffs(position)) else [n for n in range(5) if not position[0][n]]

    def play(self, position, move):
        board, seat = position
        return (*board[:move], seat + 1, *board[move + 1 :]), 1 - seat

    def payoffs(self, position):
        board = position[0]
        winner = next((board[n] for n in self.pairs if board[n] == board[n + 1] != 0), 0)
        return [(0, 0), (1, -1), (-1, 1)][winner]


class Lopsided(Row):
    pairs = (0, 1)


@pytest.mark.parametrize(
    ("game", "first", "second", "is_alike"),
    [
        (load_game("othello"), "d3", "e6", True),
        (load_game("othello"), "f5 d6", "f5 f6", False),
        (load_game("qubic"), "1a1", "2b2", True),
        (load_game("chinese-checkers"), "d1-e5", "d4-e9", True),
        (load_game("chinese-checkers:players=3"), "d1-e5", "d4-e9", False),
        (Row(), "1", "3", True),
        (Row(), "1", "2", False),
        (Lopsided(), "1", "3", False),
    ],
)
def test_mirror_images(game, first, second, is_alike):
    assert are_mirrors(game, game.after(first), game.after(second)) is is_alike
