"""Leaves the opponent as few moves as it can."""

from plyground.games import load_game


def choose(state):
    game = load_game(state.game)
    position = game.parse_position(state.position)

    def replies(move):
        return len(game.legal_moves(game.play(position, game.parse_move(position, move))))

    return min(state.legal, key=replies)
