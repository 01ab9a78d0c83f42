"""A tuple of cells, moves as pairs, an option, an evaluation, and a notation for moves."""

from dataclasses import dataclass
from typing import NamedTuple

from plyground.games import Game, option, whole_number

EMPTY, WHITE, BLACK = 0, 1, 2


class State(NamedTuple):
    board: tuple[int, ...]
    player: int


@dataclass
class Breakthrough(Game):
    """Get a pawn to the far side.

    A pawn steps forward, straight or diagonally, and captures only diagonally.
    """

    name = "breakthrough"
    size: int = option(6, "the side of the board", whole_number(5, 8))

    def start(self):
        n = self.size
        return State(tuple([WHITE] * 2 * n + [EMPTY] * (n - 4) * n + [BLACK] * 2 * n), WHITE)

    def to_move(self, state):
        return state.player - 1

    def winner(self, state):
        if WHITE in state.board[-self.size :] or BLACK not in state.board:
            return WHITE
        if BLACK in state.board[: self.size] or WHITE not in state.board:
            return BLACK
        return None

    def legal_moves(self, state):
        if self.winner(state) is not None:
            return []
        moves = []
        direction = 1 if state.player == WHITE else -1
        for square, piece in enumerate(state.board):
            if piece != state.player:
                continue
            row, col = divmod(square, self.size)
            for dc in (-1, 0, 1):
                r, c = row + direction, col + dc
                if 0 <= r < self.size and 0 <= c < self.size:
                    target = state.board[r * self.size + c]
                    if target == EMPTY or (dc != 0 and target != state.player):
                        moves.append((square, r * self.size + c))
        return moves

    def play(self, state, move):
        source, target = move
        board = list(state.board)
        board[target] = board[source]
        board[source] = EMPTY
        return State(tuple(board), 3 - state.player)

    def payoffs(self, state):
        return [1, -1] if self.winner(state) == WHITE else [-1, 1]

    def evaluate(self, state, seat):
        lead = state.board.count(WHITE) - state.board.count(BLACK)
        return (lead if seat == 0 else -lead) / (2 * self.size)

    def format_move(self, state, move):
        return "".join(f"{'abcdefgh'[s % self.size]}{s // self.size + 1}" for s in move)

    def draw(self, state):
        n = self.size
        rows = [" ".join(".WB"[piece] for piece in state.board[r * n :][:n]) for r in range(n)]
        numbered = [f"{r + 1} {row}" for r, row in enumerate(rows)]
        return "\n".join([*reversed(numbered), "  " + " ".join("abcdefgh"[:n])])
