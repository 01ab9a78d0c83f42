"""Knowledge of backgammon: the race, points held, and blots in range."""

import math
from dataclasses import dataclass

from plyground.engine.search.knowledge import Knowledge
from plyground.engine.search.scores import CERTAIN, Depth, Score
from plyground.games import bits
from plyground.games.backgammon.rules import BAR, CHECKERS, OFF, BackgammonPosition, Side
from plyground.games.interface import Move
from plyground.games.native import Lookup, compiled

_POINT = CERTAIN // 3
_MEAN_ROLL = 49 / 6


def _ways_to_cover(pips: int) -> int:
    return sum(
        pips in ((a, 2 * a, 3 * a, 4 * a) if a == b else (a, b, a + b))
        for a in range(1, 7)
        for b in range(1, 7)
    )


_SHOTS = Lookup(_ways_to_cover(pips) for pips in range(BAR + 1))

# In pips, by point: the worth of holding it while enemy checkers are behind it.
_HELD = Lookup([0, 2, 4, 7, 10, 13, 13, 9, 7, 5, 4, 3, 2, 3, 1, 1, 2, 2, 5, 5, 8, 7, 5, 3, 2, 0])


@compiled
def _prospects(own: Side, other: Side, is_rolling: bool) -> float:
    """In pips: what the player's structure is worth, less what being hit may cost."""
    last_enemy = BAR - other.rearmost()
    enemy_board = 0
    for point in range(1, 7):
        enemy_board += other.at(point) > 1
    worth, run = -own.at(BAR) * (2.0 + 0.7 * enemy_board**2), 0
    for point in range(1, BAR):
        count = own.at(point)
        run = run + 1 if count > 1 and point > last_enemy and point < 12 else 0
        worth += 1.5 * max(0, min(run, 6) - 1) - 0.4 * max(0, count - 3) ** 2
        worth -= count * (max(0, 4 - point) * 2.5 + max(0, point - 20) * 1.0)  # buried, or trapped
        if count > 1 and point > last_enemy:
            worth += _HELD[point]
        elif count == 1 and point > last_enemy:
            shots = 0
            for start in range(max(last_enemy, point - 12), point):
                shots += _SHOTS[point - start] if other.at(BAR - start) else 0
            loss = BAR - point + 3.0 + 0.9 * enemy_board**2
            worth -= min(shots, 27) / 36 * loss * (0.3 if is_rolling else 0.9)
    return worth


@compiled
def _race_length(side: Side) -> float:
    """Pips, and those wasted in bearing off."""
    wasted = 2.0 * side.at(1) + 1.2 * side.at(2) + 0.5 * side.at(3)
    for point in range(7, BAR + 1):
        wasted += 0.4 * side.at(point) * ((point - 1) // 6)
    return side.pips() + wasted + 0.5 * (CHECKERS - side.at(OFF))


@compiled
def _gammon_risk(side: Side, enemy_length: float) -> float:
    """The chance of failing to bear a checker off, given that the game is lost."""
    if side.at(OFF):
        return 0.0
    pips_to_save = _MEAN_ROLL
    for point in range(7, BAR + 1):
        pips_to_save += side.at(point) * (point - 5.0)
    return 1 / (1 + math.exp((enemy_length - pips_to_save) / (4.0 + 0.25 * enemy_length)))


@compiled
@dataclass
class BackgammonKnowledge(Knowledge[BackgammonPosition]):
    def evaluate(self, position: BackgammonPosition) -> Score:
        mover, enemy = position.mover, position.enemy
        own_length, enemy_length = _race_length(mover), _race_length(enemy)
        lead = enemy_length - own_length + _MEAN_ROLL / 2
        doubt = 0.75 * math.sqrt(own_length + enemy_length)
        if mover.rearmost() + enemy.rearmost() > BAR:
            lead += _prospects(mover, enemy, True) - _prospects(enemy, mover, False)
            doubt += 22.0
        wins = 1 / (1 + math.exp(-lead / doubt))
        equity = wins * (1 + _gammon_risk(enemy, own_length))
        return int(_POINT * (equity - (1 - wins) * (1 + _gammon_risk(mover, enemy_length))))

    def shown(self, score: float) -> float:
        return score / _POINT

    def hint(self, position: BackgammonPosition, move: Move, depth: Depth) -> int:
        after = position.play(move)
        if depth > 1:
            return 0 if after.is_over() else -self.evaluate(after) >> 4
        # Hits and points made, which are quick to count.
        return 600 * after.mover.at(BAR) + 400 * _points_held(after.enemy)

    def tabled_from(self) -> Depth:
        return 1


@compiled
def _points_held(side: Side) -> int:
    nibbles = 0x1111111111111
    near = (side.near >> 1 | side.near >> 2 | side.near >> 3) & nibbles
    return bits.count(near) + bits.count((side.far >> 1 | side.far >> 2 | side.far >> 3) & nibbles)


def knowledge(game: object) -> BackgammonKnowledge:
    return BackgammonKnowledge()
