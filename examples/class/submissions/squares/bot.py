"""Takes the best square by the table in its own folder."""

from pathlib import Path

WORTH = [row.split() for row in Path(__file__).with_name("worth.txt").read_text().splitlines()]


def worth_of(move):
    return 0 if move == "pass" else int(WORTH[int(move[1]) - 1]["abcdefgh".index(move[0])])


def choose(state):
    return max(state.legal, key=worth_of)
