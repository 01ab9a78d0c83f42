"""Perft: counting the leaves of the move tree, which checks the rules and times them."""

from plyground.games.interface import Position, count_moves
from plyground.games.native import Ints, compiled, is_raised, recursive, tail


@recursive
def _leaves(position: Position, depth: int, moves: Ints, stop: Ints) -> int:
    if position.is_over() or is_raised(stop):
        return 1
    count = position.generate(moves)
    free = tail(moves, count)
    total = 0
    for index in range(count):
        child = position.play(moves[index])
        # The last ply is counted in bulk, without being played.
        total += _leaves(child, depth - 1, free, stop) if depth > 2 else _last_ply(child, free)
    return total


@compiled
def _last_ply(position: Position, scratch: Ints) -> int:
    return max(1, count_moves(position, scratch))


def perft(position: Position, depth: int, moves: Ints, stop: Ints) -> int:
    """The leaves `depth` plies down. A finished game is a leaf wherever it is."""
    if depth == 0:
        return 1
    return _last_ply(position, moves) if depth == 1 else _leaves(position, depth, moves, stop)
