"""Quiescence search: past the horizon, play on until the position is calm enough to evaluate."""

from plyground.engine.search.scores import INFINITY, MAX_PLY, Score, final_score
from plyground.engine.search.state import Search
from plyground.games.interface import Position
from plyground.games.native import compiled, recursive


@compiled
def window_for(sign: int, alpha: Score, beta: Score) -> tuple[Score, Score]:
    """The window as a child sees it. `sign` is -1 if the other side moves there."""
    return (alpha, beta) if sign > 0 else (-beta, -alpha)


@compiled
def quiesce(search: Search, position: Position, ply: int, alpha: Score, beta: Score) -> Score:
    """Like `negamax`, at the horizon. Most positions are calm, and cost no call."""
    score, count = _stand(search, position, 0, ply, beta)
    return _play_on(search, position, count, score, 0, ply, alpha, beta) if count else score


@compiled
def _stand(
    search: Search, position: Position, beyond: int, ply: int, beta: Score
) -> tuple[Score, int]:
    """What the mover can have without moving, and the number of moves that may do better."""
    if not search.enter(ply):
        return 0, 0
    knowledge, moves = search.knowledge, search.moves_at(ply)
    if position.is_over():
        return final_score(knowledge.outcome(position), ply), 0
    may_go_on = search.use.quiescence and ply < MAX_PLY - 1
    if may_go_on and knowledge.forced_moves(position, moves, 0, search.limits):
        return -INFINITY, 1
    search.guessed = True
    score = knowledge.evaluate(position)
    return score, knowledge.noisy_moves(
        position, moves, beyond
    ) if may_go_on and score < beta else 0


@recursive
def _play_on(
    search: Search,
    position: Position,
    count: int,
    best: Score,
    beyond: int,
    ply: int,
    alpha: Score,
    beta: Score,
) -> Score:
    """Try to improve on `best` with the moves that `_stand` found, `beyond` the horizon."""
    moves, guessed = search.moves_at(ply), search.guessed
    for index in range(count):
        child = position.play(moves[index])
        sign = 1 if search.knowledge.same_side(position, child) else -1
        low, high = window_for(sign, max(alpha, best), beta)
        score, replies = _stand(search, child, beyond + 1, ply + 1, high)
        if replies:
            score = _play_on(search, child, replies, score, beyond + 1, ply + 1, low, high)
        if search.limits.reached:
            return 0
        guessed |= search.guessed
        if sign * score > best:
            best = sign * score
            if best >= beta:
                break
            if best > alpha:
                search.lines.extend(ply, moves[index])
    search.guessed = guessed
    return best
