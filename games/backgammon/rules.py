"""The rules of backgammon.

Each player numbers the points from their own side, and moves from 24 towards 1. A move is up to
four steps of one byte each, the first in the lowest: the point left, times 8, plus the die.
"""

from typing import NamedTuple

from plyground.games.interface import CHANCE, Move, Seat
from plyground.games.native import Ints, bits, compiled, recursive, tail

OFF, BAR = 0, 25
CHECKERS = 15
PASS: Move = 0

UNROLLED, OPENING = 0, -1
"""In place of dice, which are written as in `31`, the higher first."""

MAX_MOVES = 3060
"""The ways to pick four of fifteen checkers, with repeats."""

_KEYS_AT = 1024  # the dice give under 500 moves unless they are doubles, which need no keys
_HOME_BITS = 4 * 7


@compiled
class Side(NamedTuple):
    """One player's checkers, in four bits a point."""

    near: int
    """Borne off, and points 1 to 12."""
    far: int
    """Points 13 to 24, and the bar."""

    def at(self, point: int) -> int:
        return (self.near >> 4 * point if point < 13 else self.far >> 4 * (point - 13)) & 15

    def plus(self, point: int, count: int) -> "Side":
        if point < 13:
            return Side(self.near + count * (1 << 4 * point), self.far)
        return Side(self.near, self.far + count * (1 << 4 * (point - 13)))

    def is_home(self) -> bool:
        return self.far == 0 and self.near >> _HOME_BITS == 0

    def rearmost(self) -> int:
        point = BAR
        while point > OFF and self.at(point) == 0:
            point -= 1
        return point

    def pips(self) -> int:
        total = 0
        for point in range(1, BAR + 1):
            total += point * self.at(point)
        return total


@compiled
class BackgammonPosition(NamedTuple):
    mover: Side
    enemy: Side
    dice: int
    seat: Seat

    def to_move(self) -> Seat:
        return self.seat if self.dice > 0 else CHANCE

    def turn_holder(self) -> Seat:
        return self.seat

    def odds(self, roll: Move) -> int:
        return 1 if roll % 11 == 0 else 2

    def can_step(self, point: int, die: int) -> bool:
        if self.mover.at(point) == 0 or (point != BAR and self.mover.at(BAR) > 0):
            return False
        if point > die:
            return self.enemy.at(BAR - (point - die)) < 2
        return self.mover.is_home() and (point == die or point == self.mover.rearmost())

    def step(self, point: int, die: int) -> "BackgammonPosition":
        landing, enemy = max(point - die, OFF), self.enemy
        if landing != OFF and enemy.at(BAR - landing) == 1:
            enemy = enemy.plus(BAR - landing, -1).plus(BAR, 1)
        mover = self.mover.plus(point, -1).plus(landing, 1)
        return BackgammonPosition(mover, enemy, self.dice, self.seat)

    def generate(self, moves: Ints) -> int:
        if self.dice <= 0:
            return _write_rolls(self.dice == OPENING, moves)
        high, low = divmod(self.dice, 10)
        found = _extend(self, PASS, 0, high, BAR, _Found(0, -1), moves)
        if high != low:
            found = _extend(self, PASS, 0, low, BAR, found, moves)
        return found.total

    def play(self, move: Move) -> "BackgammonPosition":
        if self.dice <= 0:
            return BackgammonPosition(self.mover, self.enemy, move, self.seat)
        after = self
        while move:
            after, move = after.step(move >> 3 & 31, move & 7), move >> 8
        return BackgammonPosition(after.enemy, after.mover, UNROLLED, self.seat ^ 1)

    def is_over(self) -> bool:
        return self.enemy.at(OFF) == CHECKERS

    def payoff(self, seat: Seat) -> int:
        """1 for a win, 2 for a gammon and 3 for a backgammon."""
        stake = 1 if self.mover.at(OFF) > 0 else 2 if self.mover.rearmost() < 19 else 3
        return -stake if seat == self.seat else stake

    def write_cells(self, cells: Ints) -> int:
        for point in range(BAR + 1):
            cells[self.seat * (BAR + 1) + point] = self.mover.at(point)
            cells[(1 - self.seat) * (BAR + 1) + point] = self.enemy.at(point)
        return 2 * (BAR + 1)

    def key(self) -> int:
        key = bits.mix(bits.mix(self.dice, self.mover.near), self.mover.far)
        return bits.mix(bits.mix(key, self.enemy.near), self.enemy.far)


@compiled
def _write_rolls(is_opening: bool, rolls: Ints) -> int:
    count = 0
    for high in range(1, 7):
        for low in range(1, high + 1 - is_opening):
            rolls[count] = 10 * high + low
            count += 1
    return count


@compiled
class _Found(NamedTuple):
    total: int
    usage: int
    """How fully the moves found so far use the dice. Only the fullest are legal."""


@recursive
def _extend(
    position: BackgammonPosition,
    move: Move,
    steps: int,
    die: int,
    start: int,
    found: _Found,
    moves: Ints,
) -> _Found:
    """Add every way to finish `move` whose next step is with `die`, from no higher than `start`."""
    high, low = divmod(position.dice, 10)
    is_stuck = True
    if steps < (4 if high == low else 2):
        for point in range(start, OFF, -1):
            if position.can_step(point, die):
                is_stuck = False
                longer = move | (point << 3 | die) << 8 * steps
                # Taking the steps of a double from the back gives each result exactly once.
                rear = point if high == low else BAR
                after = position.step(point, die)
                found = _extend(after, longer, steps + 1, high + low - die, rear, found, moves)
    if not is_stuck:
        return found

    usage = 8 * steps + (move & 7 if steps == 1 else 0)  # both dice, or else the higher
    if usage < found.usage:
        return found
    total = found.total if usage == found.usage else 0
    if high != low:
        keys, key = tail(moves, _KEYS_AT), position.key()
        for index in range(total):
            if keys[index] == key:
                return found
        keys[total] = key
    moves[total] = move
    return _Found(total + 1, usage)
