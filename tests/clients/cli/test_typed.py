"""The names and flags that people type, and what they are told when something fails."""

import pytest
from helpers import ROOT, cli, cli_json

from plyground.clients.terminal.opponents import opponents_meant
from plyground.clients.terminal.waiting import Preparation
from plyground.engine.matches.clocks import read_clock
from plyground.engine.players.factory import algorithm_name
from plyground.games import InputError, load_game
from plyground.games.native import cache
from plyground.games.options import duration
from plyground.protocol.records import Clock


@pytest.mark.parametrize(
    ("typed", "spec"),
    [
        ("Reversi:players=3", "othello:players=3"),
        ("ttt", "tictactoe"),
        ("Tic-Tac-Toe", "tictactoe"),
        ("chinese_checkers", "chinese-checkers"),
        ("15-puzzle", "tiles:size=4"),
        ("eight puzzle:seed=2", "tiles:size=3,seed=2"),
    ],
)
def test_other_names_of_games(typed, spec):
    assert load_game(typed).spec == spec


@pytest.mark.parametrize(
    ("typed", "cause"),
    [
        ("revresi", "did you mean othello"),
        ("tic", r"did you mean tictactoe\?"),
        ("chess", "'chess'; choose from"),
        ("15-puzzle:size=3", "is 4"),
    ],
)
def test_a_name_that_is_wrong(typed, cause):
    with pytest.raises(InputError, match=cause):
        load_game(typed)


def test_other_names_of_algorithms():
    route, nim = load_game("route"), load_game("nim")
    typed = ("A*", "ucs", "IDA*", "breadth-first search")
    assert [algorithm_name(route, name) for name in typed] == [
        "astar",
        "dijkstra",
        "idastar",
        "bfs",
    ]
    assert [algorithm_name(nim, name) for name in ("Alpha-Beta", "maxⁿ")] == ["alphabeta", "maxn"]
    with pytest.raises(InputError, match="did you mean dijkstra"):
        algorithm_name(route, "unifrom-cost")


def test_times_without_units_and_in_words():
    assert [duration(text) for text in ("2", "0.5", "2 sec", "3min", "1h")] == [
        2,
        0.5,
        2,
        180,
        3600,
    ]
    assert read_clock("5+3") == Clock(base_ms=300_000, increment_ms=3000)
    assert read_clock("5") == Clock(move_ms=5000)


def test_a_level_goes_to_each_of_the_engines_seats():
    typed = ["Computer", "random", "engine:seed=1"]
    assert opponents_meant(typed, {"level": "3"}) == [
        "engine:level=3",
        "random",
        "engine:seed=1,level=3",
    ]


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("play ttt --players 3", "tictactoe is for 2 players, not 3"),
        ("moves pig:players=3 --players 4", "contradicts"),
        ("play nim --vs randon", "did you mean random"),
        ("play nim --vs mine.py", "write bot:mine.py"),
        ("play nim --vs random --level 3", "has no seat"),
        ("watch nim --vs engine:level=2 --level 3", "contradicts"),
        ("solve nim --algorithm max-n", "does not give the value"),
    ],
)
def test_flags_that_cannot_be_obeyed(arguments, cause):
    assert cause in cli(*arguments.split(), status=2).stderr


def test_players_for_a_built_in_game_and_for_a_file():
    assert cli_json("moves", "pig:goal=9", "--players", 4)[0]["position"] == "0 0 0 0 0 0"
    assert cli_json("moves", ROOT / "examples" / "games" / "hex.py", "--players", 2)[0]["moves"]


@pytest.mark.long
def test_a_game_by_flags_and_refusals_in_a_players_words():
    typed = f"resgin\n{'1' * 300}\n"
    shown = cli("play", "ttt", "--level", 3, "--time", 2, stdin=typed).stdout
    for words in ("O (engine:time=2s,level=3)", "did you mean resign?", "the move is too long"):
        assert words in shown


def test_compiling_is_spoken_of_only_once_it_begins(tmp_path, monkeypatch):
    monkeypatch.setattr(cache, "code_folder", lambda: tmp_path)
    cold = Preparation("nim")
    assert cold.words().startswith("Loading")
    cache.note_compiling()
    assert cold.words().startswith("Compiling")
    assert Preparation("nim").words().startswith("Loading")


@pytest.mark.parametrize(
    ("body", "cause", "frames"),
    [
        ("return random.choice([])", "IndexError", 1),
        ("return next(iter(()))", "StopIteration", 1),
        ("raise ConnectionError('mine')", "ConnectionError: mine", 1),
        ("return (lambda: choose(state))()", "RecursionError", 13),
        ("pass", "returns a move as text", 0),
        ("return '9-9'", "cannot play that", 0),
    ],
)
def test_a_bots_failure_shows_only_its_own_frames(tmp_path, url, body, cause, frames):
    (bot := tmp_path / "mine.py").write_text(f"import random\ndef choose(state):\n    {body}\n")
    told = cli("bot", bot, "--game", "nim", "--vs", "random", "--server", url, status=2).stderr
    assert cause in told
    assert "move 1, in the position 1 3 5 7" in told
    assert told.count('File "') == told.count(f'File "{bot}"') == frames
