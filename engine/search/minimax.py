"""Plain minimax, in its negamax form: the reference that the other searches must agree with."""

from plyground.engine.search.scores import INFINITY, Depth, Score, final_score
from plyground.engine.search.state import Search
from plyground.games.interface import Position
from plyground.games.native import recursive


def minimax(search: Search, position: Position, depth: Depth) -> Score:
    """The value of `position` for its mover, looking `depth` moves ahead."""
    return _minimax(search, position, depth, 0)


@recursive
def _minimax(search: Search, position: Position, depth: Depth, ply: int) -> Score:
    if not search.enter(ply):
        return 0
    if position.is_over():
        return final_score(search.knowledge.outcome(position), ply)
    if depth == 0:
        search.guessed = True
        return search.knowledge.evaluate(position)

    moves = search.moves_at(ply)
    best, guessed = -INFINITY, False
    for index in range(position.generate(moves)):
        child = position.play(moves[index])
        sign = 1 if search.knowledge.same_side(position, child) else -1
        score = sign * _minimax(search, child, depth - 1, ply + 1)
        if search.limits.reached:
            return 0
        guessed |= search.guessed
        if score > best:
            best = score
            search.found_best(ply, moves[index], score)
    search.guessed = guessed
    return best
