"""Small games with payoffs, one seat or repeating positions, as the files that users write."""

_HEAD = "from fractions import Fraction\n\nfrom plyground.games import CHANCE, Game\n"

_CLASSES = {
    # Seat 0 invests or keeps, and seat 1 then shares or grabs. The sum is not constant.
    "Trust": """
    objective = "payoff"

    def start(self):
        return 0, 0

    def to_move(self, p):
        return int(p[0] > 0)

    def legal_moves(self, p):
        return [1, 2] if p in ((0, 0), (2, 0)) else []

    def format_move(self, p, move):
        return (("keep", "invest"), ("share", "grab"))[p[0] > 0][move - 1]

    def play(self, p, move):
        return (p[0], move) if p[0] else (move, 0)

    def payoffs(self, p):
        if p[0] == 1:
            return [Fraction(1, 4), -2.5]
        return [3000, 3001] if p[1] == 1 else [-7, 4000]
""",
    # Three bets on a die. A bold one is worth 3.5 on average, and a timid one 1.
    "Bets": """
    players = 1
    has_chance = True

    def start(self):
        return 3, 0, 0  # the bets left, the winnings, and whether the die is to be rolled

    def to_move(self, p):
        return CHANCE if p[2] else 0

    def legal_moves(self, p):
        return [1, 2, 3, 4, 5, 6] if p[2] else [0, 1] if p[0] else []

    def format_move(self, p, move):
        return str(move) if p[2] else ("left", "right")[move]

    def play(self, p, move):
        if p[2]:
            return p[0], p[1] + move, 0
        return (p[0] - 1, p[1], 1) if move else (p[0] - 1, p[1] + 1, 0)

    def payoffs(self, p):
        return [p[1] - 0.5]
""",
    # The seats pass a token to and fro, and whoever drops it loses.
    "Shuttle": """
    def start(self):
        return 0, 0

    def to_move(self, p):
        return p[0]

    def legal_moves(self, p):
        return [] if p[1] else [0, 1]

    def format_move(self, p, move):
        return ("toss", "drop")[move]

    def play(self, p, move):
        return 1 - p[0], move

    def payoffs(self, p):
        return [1, -1] if p[0] == 0 else [-1, 1]
""",
    # Either seat may wait, or end the game: seat 0 then gets 5, or 2 if seat 1 has ended it.
    "Dither": """
    objective = "payoff"
    draw_by_repetition = 3

    def start(self):
        return 0, 0

    def to_move(self, p):
        return p[0]

    def legal_moves(self, p):
        return [] if p[1] else [0, 1]

    def format_move(self, p, move):
        return ("wait", "cash")[move]

    def play(self, p, move):
        return 1 - p[0], move

    def payoffs(self, p):
        return [5, -5] if p[0] else [2, -2]
""",
    # Take one or two of 15 counters. Whoever takes the last wins, which the second seat can.
    "Counters": """
    def start(self):
        return 15, 0

    def to_move(self, p):
        return p[1]

    def legal_moves(self, p):
        return [take for take in (1, 2) if take <= p[0]]

    def play(self, p, take):
        return p[0] - take, 1 - p[1]

    def payoffs(self, p):
        return [1, -1] if p[1] else [-1, 1]
""",
    # It takes 6,000 moves, and no position stands twice.
    "March": """
    players = 1

    def start(self):
        return 0

    def to_move(self, p):
        return 0

    def legal_moves(self, p):
        return [1] if p < 6000 else []

    def play(self, p, step):
        return p + step

    def payoffs(self, p):
        return [-p]
""",
}


def game_file(folder, name, more=""):
    """`more` are further members of the class."""
    path = folder / f"{name.lower()}.py"
    path.write_text(f"{_HEAD}\n\nclass {name}(Game):{_CLASSES[name]}\n    {more}\n")
    return path
