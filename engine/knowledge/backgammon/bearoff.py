"""The one-sided bear-off database: for each home board, the chance of needing so many rolls."""

import itertools
import math

from plyground.games.backgammon.rules import (
    CHECKERS,
    MAX_MOVES,
    OFF,
    UNROLLED,
    BackgammonPosition,
    Side,
)
from plyground.games.native import Floats, Ints, Lookup, compiled, float_zeros, native, tail, zeros

BOARDS = math.comb(CHECKERS + 6, 6)
ROLLS = 20
"""Needing more than 19 has a chance of under one in 65,535, which is the table's unit."""
_SURE = 0xFFFF

_CHOOSE = Lookup([math.comb(n, k) for k in range(7)] for n in range(CHECKERS + 7))


@compiled
def _number(side: Side) -> int:
    """The board's rank among all the ways to put up to 15 checkers on six points."""
    number = checkers = 0
    for point in range(1, 7):
        checkers += side.at(point)
        number += _CHOOSE[checkers + point - 1][point]
    return number


@compiled
def winning_chance(table: Ints, mover: Side, enemy: Side) -> float:
    """For the side on roll, when both have all their checkers at home."""
    own, other = tail(table, ROLLS * _number(mover)), tail(table, ROLLS * _number(enemy))
    wins = at_least = 0
    for rolls in range(ROLLS - 1, -1, -1):
        at_least += other[rolls]
        wins += own[rolls] * at_least
    return min(1.0, wins / (_SURE * _SURE))


def _work_out(homes: Ints, chances: Floats, means: Floats, moves: Ints) -> None:
    """`homes` come fewest pips first. Each roll is played so as to need fewest rolls on average."""
    chances[0] = 1.0
    for index in range(1, BOARDS):
        unrolled = BackgammonPosition(Side(homes[index], 0), Side(0, 0), UNROLLED, 0)
        board, plays = _number(unrolled.mover), tail(moves, 21)
        for roll in range(unrolled.generate(moves)):
            position, best = unrolled.play(moves[roll]), -1
            for play in range(position.generate(plays)):
                after = _number(position.play(plays[play]).enemy)
                best = after if best < 0 or means[after] < means[best] else best
            weight = unrolled.odds(moves[roll]) / 36
            means[board] += weight * (1 + means[best])
            for rolls in range(ROLLS):
                later = ROLLS * board + min(rolls + 1, ROLLS - 1)
                chances[later] += weight * chances[ROLLS * best + rolls]


def build() -> Ints:
    boards = sorted(itertools.combinations_with_replacement(range(OFF, 7), CHECKERS), key=sum)
    homes, chances, table = zeros(BOARDS), float_zeros(BOARDS * ROLLS), zeros(BOARDS * ROLLS, "H")
    for index, points in enumerate(boards):
        homes[index] = sum(1 << 4 * point for point in points)
    native(_work_out)(homes, chances, float_zeros(BOARDS), zeros(2 * MAX_MOVES))
    for index, chance in enumerate(chances):
        table[index] = round(chance * _SURE)
    return table
