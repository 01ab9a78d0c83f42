"""An evaluation for Othello. Try: plyground analyze othello --evaluate examples/corners.py"""

CORNERS = (0, 7, 56, 63)


def evaluate(game, position, seat):
    cells = game.cells(position)
    own = sum(cells[corner] == seat + 1 for corner in CORNERS)
    others = sum(cells[corner] not in (0, seat + 1) for corner in CORNERS)
    mobility = len(game.legal_moves(position)) * (1 if game.to_move(position) == seat else -1)
    return (own - others) / 6 + mobility / 100
