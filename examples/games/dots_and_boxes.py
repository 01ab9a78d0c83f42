"""Tuples of truth values, moves that hold text, and a player who may move again."""

from typing import NamedTuple

from plyground.games import Game

ROWS, COLS = 3, 3


class Boxes(NamedTuple):
    horizontal: tuple
    vertical: tuple
    scores: tuple
    player: int

    def is_complete(self, r, c):
        sides = [
            self.horizontal[r * COLS + c],
            self.horizontal[(r + 1) * COLS + c],
            self.vertical[r * (COLS + 1) + c],
            self.vertical[r * (COLS + 1) + c + 1],
        ]
        return all(sides)

    def completed(self):
        return sum(self.is_complete(r, c) for r in range(ROWS) for c in range(COLS))


def drawn(lines, index):
    return tuple(True if i == index else line for i, line in enumerate(lines))


class DotsAndBoxes(Game):
    """Draw the fourth side of more boxes.

    Draw a line between two dots. Whoever completes a box scores it, and moves again.
    """

    name = "dots-and-boxes"

    def start(self):
        return Boxes((False,) * (ROWS + 1) * COLS, (False,) * ROWS * (COLS + 1), (0, 0), 0)

    def to_move(self, state):
        return state.player

    def legal_moves(self, state):
        moves = [("h", i) for i, line in enumerate(state.horizontal) if not line]
        moves += [("v", i) for i, line in enumerate(state.vertical) if not line]
        return moves

    def play(self, state, move):
        kind, index = move
        if kind == "h":
            after = state._replace(horizontal=drawn(state.horizontal, index))
        else:
            after = state._replace(vertical=drawn(state.vertical, index))
        gained = after.completed() - sum(state.scores)
        if not gained:
            return after._replace(player=1 - state.player)
        scores = list(state.scores)
        scores[state.player] += gained
        return after._replace(scores=tuple(scores))

    def payoffs(self, state):
        lead = state.scores[0] - state.scores[1]
        return [lead, -lead]

    def evaluate(self, state, seat):
        return (state.scores[seat] - state.scores[1 - seat]) / (ROWS * COLS)

    def format_move(self, state, move):
        return f"{move[0]}{move[1]}"

    def draw(self, state):
        lines = []
        for r in range(ROWS + 1):
            across = range(r * COLS, (r + 1) * COLS)
            lines.append(
                "".join("+-----" if state.horizontal[i] else f"+ h{i:<3}" for i in across) + "+"
            )
            down = range(r * (COLS + 1), (r + 1) * (COLS + 1)) if r < ROWS else ()
            lines.append(
                "".join("|     " if state.vertical[i] else f"v{i:<5}" for i in down).rstrip()
            )
        return "\n".join([*lines[:-1], f"{state.scores[0]} : {state.scores[1]}"])
