"""The last moves of a game, where a node must be cheap: no table and no evaluation.

Each search asks whether the result is above `alpha`. A score above it is a lower bound, and any
other an upper bound. `odd` is the quadrants with an odd number of empty squares, where whoever
moves first tends to move last as well.
"""

from plyground.engine.knowledge.othello.last_move import last_result
from plyground.engine.knowledge.othello.midgame import weight_of
from plyground.engine.knowledge.othello.squares import CORNERS, QUADRANT, SQUARE_PROMISE
from plyground.engine.knowledge.othello.stability import ceiling
from plyground.engine.search.limits import Limits
from plyground.games.native import Ints, bits, compiled, outlined, prefetch, recursive, tail
from plyground.games.native.bits import Bits
from plyground.games.othello.flanks import around, captured
from plyground.games.othello.two import OthelloPosition

WORST = -65
_REMEMBER_FROM = 6
MEMO_WORDS = 1 << 13
"""Few enough to stay in the processor's cache. A word is a key, and in its lowest bits a bound."""
_BOUND, _IS_LOWER = 0xFFFF, 0x100
_PARITY, _REPLY, _ROOM = 40, 200, 30


@compiled
def odd_quadrants(empty: Bits) -> Bits:
    odd = 0
    for corner in (0, 7, 56, 63):
        odd |= QUADRANT[corner] & -(bits.count(empty & QUADRANT[corner]) & 1)
    return odd


@compiled
def haste(child: OthelloPosition, replies: Bits, square: int, odd: Bits) -> int:
    """Fastest first: a move that leaves few replies is quick to search, and usually good."""
    room = bits.count(around(child.enemy) & child.empty())
    return (
        (SQUARE_PROMISE[square] >> 2)
        + _PARITY * (odd >> square & 1)
        - _REPLY * weight_of(replies)
        - _ROOM * room
    )


@compiled
def _either_of_two(position: OthelloPosition, first: int, second: int) -> int:
    """`WORST` or less if neither can be played. Trying both is quicker than a wrong guess."""
    flips = captured(position.mover, position.enemy, first)
    one = last_result(position.turned(flips, first), second) + 256 * (flips == 0)
    flips = captured(position.mover, position.enemy, second)
    return -min(one, last_result(position.turned(flips, second), first) + 256 * (flips == 0))


@outlined
def _after_passing(position: OthelloPosition, first: int, second: int) -> int:
    score = _either_of_two(position.passed(), first, second)
    return -score if score > WORST else position.payoff(position.seat)


@compiled
def _last_two(position: OthelloPosition, first: int, second: int) -> int:
    score = _either_of_two(position, first, second)
    return score if score > WORST else _after_passing(position, first, second)


@recursive
def _last_three(position: OthelloPosition, odd: Bits, alpha: int) -> int:
    empty, best = position.empty(), WORST
    alone = empty & odd
    square = bits.lowest(alone)
    second, third = bits.lowest(empty ^ bits.bit(square)), bits.highest(empty ^ bits.bit(square))
    flips = captured(position.mover, position.enemy, square)
    next_flips = captured(position.mover, position.enemy, second)
    last_flips = captured(position.mover, position.enemy, third)
    left = 3
    while left:
        if flips:
            best = max(best, -_last_two(position.turned(flips, square), second, third))
            if best > alpha:
                return best
        square, second, third, flips, next_flips, left = (
            second,
            third,
            square,
            next_flips,
            last_flips,
            left - 1,
        )
    if best > WORST:
        return best
    if position.passed().playable():
        return -_last_three(position.passed(), odd, -alpha - 1)
    return position.payoff(position.seat)


@compiled
def _last_four(position: OthelloPosition, playable: Bits, odd: Bits, alpha: int) -> int:
    best = WORST
    while playable and best <= alpha:
        choice = playable & odd or playable
        square = bits.lowest(choice & CORNERS or choice)
        playable ^= bits.bit(square)
        child = position.turned(captured(position.mover, position.enemy, square), square)
        best = max(best, -_last_three(child, odd ^ QUADRANT[square], -alpha - 1))
    return best


@compiled
def _rank(position: OthelloPosition, playable: Bits, odd: Bits, moves: Ints) -> int:
    """Write each move's rank, flips and replies. A rank ends in the square and the index."""
    highest = 0
    for index in range(bits.count(playable)):
        square, playable = bits.lowest(playable), bits.without_lowest(playable)
        flips = captured(position.mover, position.enemy, square)
        child = position.turned(flips, square)
        replies = child.playable()
        rank = (haste(child, replies, square, odd) + (1 << 16)) << 12 | square << 6 | index
        moves[3 * index], moves[3 * index + 1], moves[3 * index + 2] = rank, flips, replies
        highest = max(highest, rank)
    return highest


@recursive
def fastest_first(
    limits: Limits,
    position: OthelloPosition,
    playable: Bits,
    odd: Bits,
    alpha: int,
    stack: Ints,
    memo: Ints,
) -> int:
    """For five empty squares or more."""
    if not limits.count_node():
        return 0
    is_remembered = position.empties() >= _REMEMBER_FROM
    key = position.key() if is_remembered else 0
    prefetch(memo, key & MEMO_WORDS - 1)
    most = ceiling(position, alpha)
    if most <= alpha:
        return most
    if not playable:
        playable = position.passed().playable()
        if not playable:
            return position.payoff(position.seat)
        return -fastest_first(limits, position.passed(), playable, odd, -alpha - 1, stack, memo)
    best, count, rank = WORST, bits.count(playable), _rank(position, playable, odd, stack)
    known = memo[key & MEMO_WORDS - 1]
    if is_remembered and (known ^ key) & ~_BOUND == 0:
        if (known & _IS_LOWER != 0) == ((known & 255) - 64 > alpha):
            return (known & 255) - 64

    while rank:
        square, move = rank >> 6 & 63, tail(stack, 3 * (rank & 63))
        child, replies, rest = position.turned(move[1], square), move[2], odd ^ QUADRANT[square]
        if position.empties() > 5:
            free = tail(stack, 3 * count)
            best = max(best, -fastest_first(limits, child, replies, rest, -alpha - 1, free, memo))
        else:
            is_passed = replies == 0
            if is_passed:
                child = child.passed()
                replies = child.playable()
            score = _last_four(child, replies, rest, alpha if is_passed else -alpha - 1)
            score = score if replies else child.payoff(child.seat)
            best = max(best, score if is_passed else -score)
        if best > alpha:
            break
        move[0] = rank = 0
        for index in range(count):
            rank = max(rank, stack[3 * index])
    if is_remembered and not limits.reached:
        memo[key & MEMO_WORDS - 1] = key & ~_BOUND | (best > alpha) * _IS_LOWER | best + 64
    return best
