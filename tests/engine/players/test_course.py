"""`train` on a user's game, and what becomes of the network."""

import pytest
from helpers import cli

from plyground.engine.learning import table_file
from plyground.engine.learning.designing import design_for
from plyground.engine.learning.inputs import choose_inputs
from plyground.engine.learning.network_file import TrainedNetwork, read_network
from plyground.engine.players.course import Course
from plyground.engine.players.game_player import GamePlayer
from plyground.engine.players.networks import digests_of, file_name, networks_folder
from plyground.games import InputError, load_game
from plyground.games.users.files import add_file
from plyground.games.users.sources import SourceFile

SOURCE = '''
from plyground.games import Game

MOST = 3
WIDTH = 40
RARE = {}
RARE[1000] = 1


def other(seat):
    return 1 - seat


class Heap(Game):
    """Take up to three."""

    def start(self):
        return 30, 0

    def to_move(self, position):
        return position[1]

    def legal_moves(self, position):
        return [n for n in range(1, MOST + 1) if n <= position[0]]

    def play(self, position, move):
        return position[0] - move - RARE.get(position[0], 0), other(position[1])

    def payoffs(self, position):
        return [1, -1] if position[1] else [-1, 1]

    def evaluate(self, position, seat):
        return 0

    def draw(self, position):
        return ("|" * position[0]).center(WIDTH)
'''


@pytest.fixture(autouse=True)
def _own_data_folder(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_DATA_HOME", str(tmp_path / "data"))


@pytest.fixture
def file(tmp_path):
    (path := tmp_path / "heap.py").write_text(SOURCE)
    return path


def edited(file, old="", new=""):
    assert old in SOURCE
    file.write_text(SOURCE.replace(old, new, 1))
    return load_game(add_file(SourceFile.read(file)))


def store_network(game, version=2):
    positions, digest = (
        [(sticks, sticks % 2) for sticks in range(31)],
        digests_of(game)[2 - version],
    )
    design = design_for(game, digest, choose_inputs(game, positions, None), positions)
    path = networks_folder() / file_name(game, digest)
    TrainedNetwork(design, design.shape.untrained(0)).save(path)
    return path


def word_for(game, wanted=None):
    return GamePlayer(game, evaluate=wanted).evaluation.word


@pytest.mark.parametrize(
    ("old", "new", "is_same"),
    [
        ("Take up to three.", "Take a few.", True),
        ("    return 1 - seat", "    # The other one.\n    return (1 -\n        seat)", True),
        ("def other(seat):", "def other(seat: int) -> int:", True),
        ('"|"', '"/"', True),
        ("WIDTH = 40", "WIDTH = 50", True),
        ("return 0", "return 0.5", True),
        ("[n for n in range(1, MOST + 1) if n <", "[k for k in range(1, MOST + 1) if k <", True),
        ("(seat):\n    return 1 - seat", "(WIDTH):\n    return 1 - WIDTH", True),
        ("    def start", "    draw_by_repetition = 3\n\n    def start", False),
        ("MOST = 3", "MOST = 4", False),
        ("RARE[1000] = 1", "RARE[1000] = 2", False),
        ("return 1 - seat", "return 1 - seat if seat < 5 else 0", False),
        ("[1, -1] if position[1] else [-1, 1]", "[-1, 1] if position[1] else [1, -1]", False),
    ],
)
def test_only_a_change_of_the_rules_retires_a_network(file, caplog, old, new, is_same):
    path = store_network(edited(file))
    game = edited(file, old, new)
    assert word_for(game) == ("trained" if is_same else "own")
    assert ("Using the network" if is_same else "have changed since") in caplog.text
    if not is_same:
        with pytest.raises(InputError, match="trained for other rules of it"):
            word_for(game, str(path))
    assert [word_for(edited(file), word) for word in (None, "own")] == ["trained", "own"]


def test_the_digest_is_the_one_that_files_hold(file):
    assert [each[:16] for each in digests_of(edited(file))] == [
        "8d4d9d50988a4ef8",
        "4be1781e56782b78",
    ]


STRIP = """
from dataclasses import dataclass
from plyground.games import Game, option
@dataclass
class Strip(Game):
    size: tuple = option((2, 2), "sides", lambda text: tuple(map(int, text.lower().split("x"))))
    last_wins: bool = option(True, "or loses")
    def start(self): return self.size[0] * self.size[1], 0
    def to_move(self, p): return p[1]
    def legal_moves(self, p): return [1, 2][: p[0]]
    def play(self, p, move): return p[0] - move, 1 - p[1]
    def payoffs(self, p): return [p[1] == self.last_wins, p[1] != self.last_wins]
"""


@pytest.mark.parametrize("typed", ["size=3x4,last_wins=no", "last_wins=false,size=03X4"])
def test_a_file_is_named_as_the_release_named_it_however_options_are_typed(tmp_path, typed):
    (path := tmp_path / "strip.py").write_text(STRIP)
    game = load_game(f"{path}:{typed}")
    released = "strip-size=-3-4-last_wins=false-3422c59a.network"
    assert file_name(game, digests_of(game)[1]) == released


def test_a_network_with_the_older_digest_is_found_and_then_outlasts_a_renaming(file):
    path = store_network(edited(file), version=1)
    assert word_for(edited(file)) == "trained"
    renamed = edited(file, "(seat):\n    return 1 - seat", "(side):\n    return 1 - side")
    assert word_for(renamed) == word_for(renamed, str(path)) == "trained"
    assert word_for(edited(file, "MOST = 3", "MOST = 4")) == "own"
    assert word_for(edited(file, 'three."""', 'three."""; objective = \'payoff\'')) == "own"


@pytest.mark.parametrize("fault", ["flipped", "cut", "empty", "table", "outside", "newer"])
def test_a_bad_file_is_an_error_that_names_it(file, fault):
    path = store_network(game := edited(file))
    data, inside = path.read_bytes(), bytes(table_file.load(path))
    raw = {"flipped": data[:-1] + bytes([data[-1] ^ 1]), "cut": data[:999], "empty": b""}
    whole = {
        "table": bytes(range(256)),
        "outside": inside.replace(b'"at":0', b'"at":-9'),
        "newer": inside.replace(b'"version":1', b'"version":3'),
    }
    path.unlink()
    path.write_bytes(raw[fault]) if fault in raw else table_file.save(
        path, memoryview(whole[fault])
    )
    with pytest.raises(InputError, match="newer" if fault == "newer" else "damaged") as raised:
        word_for(game)
    assert str(path) in str(raised.value)


def test_another_games_network_is_refused(file):
    path = store_network(edited(file))
    with pytest.raises(InputError, match="is not for nim: it was trained for 'heap'"):
        word_for(load_game("nim"), str(path))


@pytest.mark.long
def test_a_game_that_does_not_compile_trains_slowly_and_says_so(file):
    edited(
        file, "    return 1 - seat", "    try:\n        return 1 - seat\n    finally:\n        pass"
    )
    assert "Training will be slow" in cli("train", file, "--time", "2s").stderr
    assert read_network(next((networks_folder() / "work").iterdir())).seconds >= 2


def test_what_cannot_be_trained(file):
    assert "is a puzzle" in cli("train", "tiles", "--time", "1s", status=2).stderr
    vast = edited(file, "return 30, 0", "return 30, 0, (0,) * 50_000")
    with pytest.raises(InputError, match="has 50002 cells"):
        Course(vast, networks_folder(), 0, 1)
    edited(file)
    assert "--games is for" in cli("train", file, "--games", 5, status=2).stderr
