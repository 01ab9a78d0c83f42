"""The last moves of a game, where a node must be cheap: no table and no evaluation.

Each search asks whether the result is above `alpha`. A score above it is a lower bound, and any
other an upper bound. `odd` is the quadrants with an odd number of empty squares, where whoever
moves first tends to move last as well.
"""

from plyground.engine.knowledge.othello.midgame import replies_to
from plyground.engine.knowledge.othello.squares import CORNERS, QUADRANT, SQUARE_PROMISE
from plyground.engine.knowledge.othello.stability import ceiling
from plyground.engine.search.limits import Limits
from plyground.engine.search.ordering import highest_ranked
from plyground.games.native import Ints, bits, compiled, recursive, tail
from plyground.games.native.bits import Bits
from plyground.games.othello.flanks import captured
from plyground.games.othello.two import OthelloPosition

WORST = -65
_UNSORTED_UP_TO = 5


@compiled
def odd_quadrants(empty: Bits) -> Bits:
    odd = 0
    for corner in (0, 7, 56, 63):
        odd |= QUADRANT[corner] & -(bits.count(empty & QUADRANT[corner]) & 1)
    return odd


@compiled
def haste(child: OthelloPosition, square: int, odd: Bits) -> int:
    """Fastest first: a move that leaves few replies is quick to search, and usually good."""
    return (SQUARE_PROMISE[square] >> 2) + 40 * (odd >> square & 1) - 200 * replies_to(child)


@compiled
def _last_one(position: OthelloPosition, square: int, alpha: int) -> int:
    lead = 2 * bits.count(position.mover) - 63
    flips = captured(position.mover, position.enemy, square)
    if flips:
        return lead + 1 + 2 * bits.count(flips)
    unplayed = lead + 1 if lead > 0 else lead - 1
    if unplayed <= alpha:
        return unplayed
    flips = captured(position.enemy, position.mover, square)
    return lead - 1 - 2 * bits.count(flips) if flips else unplayed


@compiled
def _either_of_two(position: OthelloPosition, alpha: int) -> int:
    """`WORST` if the mover can play neither square."""
    empty, best = position.empty(), WORST
    first, second = bits.lowest(empty), bits.lowest(bits.without_lowest(empty))
    flips = captured(position.mover, position.enemy, first)
    if flips:
        best = -_last_one(position.turned(flips, first), second, -alpha - 1)
        if best > alpha:
            return best
    flips = captured(position.mover, position.enemy, second)
    if flips:
        best = max(best, -_last_one(position.turned(flips, second), first, -alpha - 1))
    return best


@compiled
def _last_two(position: OthelloPosition, alpha: int) -> int:
    score = _either_of_two(position, alpha)
    if score != WORST:
        return score
    score = _either_of_two(position.passed(), -alpha - 1)
    return position.payoff(position.seat) if score == WORST else -score


@recursive
def _by_parity(limits: Limits, position: OthelloPosition, odd: Bits, alpha: int) -> int:
    """For three empty squares or more."""
    if not limits.count_node():
        return 0
    playable, best = position.playable(), WORST
    if not playable:
        if not position.passed().playable():
            return position.payoff(position.seat)
        return -_by_parity(limits, position.passed(), odd, -alpha - 1)
    is_last = position.empties() == 3
    while playable and best <= alpha:
        choice = playable & odd or playable
        square = bits.lowest(choice & CORNERS or choice)
        playable ^= bits.bit(square)
        child = position.turned(captured(position.mover, position.enemy, square), square)
        if is_last:
            best = max(best, -_last_two(child, -alpha - 1))
        else:
            best = max(best, -_by_parity(limits, child, odd ^ QUADRANT[square], -alpha - 1))
    return best


@recursive
def fastest_first(
    limits: Limits, position: OthelloPosition, odd: Bits, alpha: int, stack: Ints
) -> int:
    """For four empty squares or more."""
    if not limits.count_node():
        return 0
    most = ceiling(position, alpha)
    if most <= alpha:
        return most
    playable, best = position.playable(), WORST
    if not playable:
        if not position.passed().playable():
            return position.payoff(position.seat)
        return -fastest_first(limits, position.passed(), odd, -alpha - 1, stack)

    count = bits.count(playable)
    ranks, flips, free = stack, tail(stack, count), tail(stack, 2 * count)
    for index in range(count):
        square, playable = bits.lowest(playable), bits.without_lowest(playable)
        flips[index] = captured(position.mover, position.enemy, square)
        promise = haste(position.turned(flips[index], square), square, odd) if count > 1 else 0
        ranks[index] = (promise + (1 << 16)) << 6 | square
    is_last = position.empties() <= _UNSORTED_UP_TO + 1
    for _ in range(count):
        index = highest_ranked(ranks, count)
        square, ranks[index] = ranks[index] & 63, 0
        child = position.turned(flips[index], square)
        if is_last:
            best = max(best, -_by_parity(limits, child, odd ^ QUADRANT[square], -alpha - 1))
        else:
            best = max(
                best, -fastest_first(limits, child, odd ^ QUADRANT[square], -alpha - 1, free)
            )
        if best > alpha:
            break
    return best
