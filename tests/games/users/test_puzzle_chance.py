"""A puzzle with dice is refused, since a path search would choose the rolls."""

import pytest

from plyground.engine import Engine, solve
from plyground.games import CHANCE, InputError, Puzzle


class Ladder(Puzzle):
    def start(self):
        return 0

    def moves(self, rung):
        return [1, 2]

    def play(self, rung, step):
        return rung + step

    def is_solved(self, rung):
        return rung >= 90

    def to_move(self, rung):
        return 0


class Declared(Ladder):
    has_chance = True


class Undeclared(Ladder):
    def to_move(self, rung):
        return CHANCE if rung % 5 == 4 else 0


class BeyondRandomWalks(Ladder):
    def to_move(self, rung):
        return CHANCE if rung > 80 else 0


@pytest.mark.parametrize("cls", [Declared, Undeclared, BeyondRandomWalks])
def test_it_is_refused_with_what_to_write(cls):
    with pytest.raises(InputError, match="players = 1"):
        solve(cls(), compile=False)
    with pytest.raises(InputError, match="players = 1"):
        Engine(cls(), compile=False).solve(0)


def test_a_puzzle_may_still_name_its_one_seat():
    assert solve(Ladder(), compile=False).cost == 45
