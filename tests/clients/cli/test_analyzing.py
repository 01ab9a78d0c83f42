"""What `analyze` makes of payoffs, of the moves before a position, and of its greatest depth."""

import pytest
from helpers import cli, cli_json, shared

pytestmark = pytest.mark.long

TRACK = """
from plyground.games import Game

class Track(Game):
    draw_by_repetition = {limit}

    def start(self):
        return 0, 0

    def to_move(self, position):
        return position[1]

    def legal_moves(self, position):
        return [1] if position[0] != {end} else []

    def play(self, position, step):
        return (position[0] + step) % {length}, 1 - position[1]

    def payoffs(self, position):
        return [1, -1]
"""


def track(folder, **numbers):
    (path := folder / "track.py").write_text(TRACK.format(**numbers))
    return str(path)


def test_all_moves_are_scored_in_payoffs():
    [found] = cli_json("analyze", str(shared("faults/games/gamble.py")), "--all", "--no-compile")
    scores = [(row["move"], row["score"], row["exact"]) for row in found["moves"]]
    assert scores == [("2", 4.5, True), ("1", -8 / 3, True)]


@pytest.mark.parametrize(
    ("plies", "move", "is_exact"), [(6, "1", False), (7, "1", True), (8, None, True)]
)
def test_the_given_moves_count_towards_a_repetition(tmp_path, plies, move, is_exact):
    path = track(tmp_path, limit=3, end=-1, length=4)
    [found] = cli_json("analyze", path, "--moves", "1 " * plies, "--depth", "1", "--no-compile")
    assert (found["move"], found["score"], found["exact"]) == (move, 0, is_exact)


@pytest.mark.parametrize(("end", "is_noted"), [(124, False), (125, True)])
def test_the_greatest_depth_without_a_proof_is_noted(tmp_path, end, is_noted):
    path = track(tmp_path, limit=None, end=end, length=1000)
    done = cli("analyze", path, "--depth", "124", "--no-compile")
    assert ("greatest depth" in done.stderr, "exact" in done.stdout) == (is_noted, not is_noted)
