"""A built-in game's rules as one C function, for a user's compiled evaluation to call."""

from typing import Any

from plyground.games.interface import odds, turn_holder, write_cells
from plyground.games.native import Ints, compiled, pack, unpack
from plyground.games.puzzle import Rules

CELLS, MOVES, PLAY, MOVER, TURN_HOLDER, PAYOFF, ODDS, IS_SOLVED = range(8)
REFUSED = -(1 << 63)


@compiled
def _is_among(move: int, moves: Ints, count: int) -> bool:
    found = False
    for index in range(count):
        found |= moves[index] == move
    return found


def answer_for_game(like: Any, _: int, question: int, words: Ints, argument: int, out: Ints) -> int:
    """`out` has room for all the moves, and for a position."""
    position = unpack(like, words)
    if question == CELLS:
        return write_cells(position, out)
    if question == MOVER:
        return int(position.to_move())
    if question == TURN_HOLDER:
        return turn_holder(position)
    if question == PAYOFF:
        return int(position.payoff(argument))
    if question == ODDS:
        return odds(position, argument)
    count: int = 0 if position.is_over() else position.generate(out)
    if question == MOVES:
        return count
    return pack(position.play(argument), out, 0) if _is_among(argument, out, count) else REFUSED


def answer_for_puzzle(
    like: Any, rules: Rules, question: int, words: Ints, argument: int, out: Ints
) -> int:
    state = unpack(like, words)
    if question == CELLS:
        return rules.write_cells(state, out)
    if question == IS_SOLVED:
        return int(rules.is_goal(state))
    count = 0 if rules.is_goal(state) else rules.generate(state, out)
    if question == MOVES:
        return count
    return pack(rules.play(state, argument), out, 0) if _is_among(argument, out, count) else REFUSED
