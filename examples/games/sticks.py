from plyground.games import Game


class Sticks(Game):
    """Take one to three sticks. Whoever takes the last wins."""

    def start(self):
        return 21, 0  # the sticks, and the seat to move

    def to_move(self, position):
        return position[1]

    def legal_moves(self, position):
        return [take for take in (1, 2, 3) if take <= position[0]]

    def play(self, position, take):
        return position[0] - take, 1 - position[1]

    def payoffs(self, position):
        return [1, -1] if position[1] == 1 else [-1, 1]
