"""A class needs no name, and is never taken for another game."""

import subprocess
import sys
from dataclasses import dataclass

import pytest
from helpers import ROOT

from plyground.engine import Engine
from plyground.games import Game, Puzzle, UnknownGameError, load_game
from plyground.games.users.files import source_of

STICKS = ROOT / "examples" / "games" / "sticks.py"


def taking_up_to(most, class_name="Take"):
    class Take(Game):
        def start(self):
            return 7, 0

        def to_move(self, position):
            return position[1]

        def legal_moves(self, position):
            return list(range(1, min(most, position[0]) + 1))

        def play(self, position, move):
            return position[0] - move, 1 - position[1]

        def payoffs(self, position):
            return (-1, 1) if position[1] == 0 else (1, -1)

    Take.__name__ = class_name
    return Take()


def test_two_classes_of_one_name_are_two_games():
    games = [taking_up_to(2), taking_up_to(3)]
    assert games[0].spec != games[1].spec
    assert games[0].name == type(games[0])().name
    assert [Engine(game, compile=False).solve(game.start()).move for game in games] == [1, 3]


@pytest.mark.parametrize("class_name", ["Nim", "TicTacToe", "Reversi", "EightPuzzle"])
def test_a_class_that_is_called_like_a_built_in_game_is_not_that_game(class_name):
    with pytest.raises(UnknownGameError):
        load_game(taking_up_to(2, class_name).spec)


def test_puzzles_and_subclasses_of_built_in_games_get_names_of_their_own():
    class HouseRules(type(load_game("nim"))):
        pass

    class CountUp(Puzzle):
        start = moves = play = is_solved = None

    assert (HouseRules(misere=False).spec, CountUp().name) == (
        "house-rules:misere=false",
        "count-up",
    )


def test_a_file_that_is_loaded_later_keeps_its_name(tmp_path):
    game = taking_up_to(2, "Latecomer")
    assert game.name == "latecomer"
    (file := tmp_path / "latecomer.py").write_text(STICKS.read_text())
    assert load_game(file).name == "latecomer" != game.name
    assert source_of(game) is None


def test_a_name_may_be_a_field_without_a_default():
    @dataclass
    class Named(type(taking_up_to(2))):
        name: str
        size: int

    assert Named("mine", 3).spec == "mine"


def test_a_name_may_come_from_any_parent():
    class Labelled:
        name = "labelled"

    class Last(type(taking_up_to(2)), Labelled):
        pass

    assert Last().name == Last.name == "labelled"


@pytest.mark.long
def test_the_manuals_class_is_solved_where_it_has_no_file():
    program = STICKS.read_text() + (
        "from plyground.engine import Engine\n"
        "print(Sticks().name, Engine(Sticks()).solve(Sticks().start()).exact)"
    )
    assert subprocess.check_output([sys.executable, "-c", program], text=True) == "sticks True\n"
