"""The chances of winning, and of gammons and backgammons, for the side on roll."""

from plyground.engine.knowledge.backgammon.bearoff import winning_chance
from plyground.engine.knowledge.backgammon.inputs import encode
from plyground.engine.learning.network import Network, logistic
from plyground.games.backgammon.rules import CHECKERS, OFF, BackgammonPosition, Side
from plyground.games.native import Floats, Ints, compiled

NAMES = ("win", "win_gammon", "win_backgammon", "lose_gammon", "lose_backgammon")
"""A win includes gammons, and a gammon includes backgammons."""
OUTPUTS = len(NAMES)


@compiled
def _is_safe_from_gammon(side: Side, other: Side) -> bool:
    """At home, three rolls bear a checker off. The other needs four for more than twelve."""
    return side.at(OFF) > 0 or CHECKERS - other.at(OFF) > 12


@compiled
def assess(network: Network, bearoff: Ints, position: BackgammonPosition) -> bool:
    """Put the chances in `network.values`. False if they did not come from the network."""
    mover, enemy, chances = position.mover, position.enemy, network.values
    for index in range(OUTPUTS):
        chances[index] = 0.0
    if position.is_over():
        stake = -position.payoff(position.seat)
        chances[3], chances[4] = min(stake - 1, 1), max(stake - 2, 0)
        return False
    is_safe = _is_safe_from_gammon(mover, enemy) and _is_safe_from_gammon(enemy, mover)
    if mover.is_home() and enemy.is_home() and is_safe:
        chances[0] = winning_chance(bearoff, mover, enemy)
        return False
    network.run(encode(position, network.inputs))
    chances[0] = logistic(chances[0])
    for index in range(1, OUTPUTS):
        loser = enemy if index < 3 else mover
        chances[index] = 0.0 if loser.at(OFF) else logistic(chances[index])
    return True


@compiled
def turn_over(chances: Floats) -> None:
    """To the other side's view."""
    chances[0] = 1 - chances[0]
    chances[1], chances[2], chances[3], chances[4] = chances[3], chances[4], chances[1], chances[2]


@compiled
def equity(chances: Floats) -> float:
    return 2 * chances[0] - 1 + chances[1] + chances[2] - chances[3] - chances[4]
