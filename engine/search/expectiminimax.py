"""Expectiminimax for two players, with Ballard's Star1 and Star2 pruning at chance nodes.

Scores are expected payoffs for the seat that holds the turn, from `-CERTAIN` to `CERTAIN`. They are
whole numbers, and means are rounded down, so pruning gives exactly the unpruned value.
"""

from plyground.engine.search.alphabeta import is_deep_enough
from plyground.engine.search.mean import open_mean
from plyground.engine.search.ordering import order_moves
from plyground.engine.search.quiescence import window_for
from plyground.engine.search.scores import CERTAIN, INFINITY, MAX_PLY, Depth, Score
from plyground.engine.search.state import Search
from plyground.engine.search.table import NO_INDEX, Entry, bound_of, no_entry
from plyground.games.interface import CHANCE, Position, turn_holder
from plyground.games.native import compiled, recursive


def expectiminimax(search: Search, position: Position, depth: Depth) -> Score:
    """The value of `position`, looking `depth` moves ahead. Rolls of the dice cost no depth."""
    return _expect(search, position, depth, 0, -INFINITY, INFINITY, False)


@recursive
def _expect(
    search: Search,
    position: Position,
    depth: Depth,
    ply: int,
    alpha: Score,
    beta: Score,
    is_probe: bool,
) -> Score:
    """Bounds the value as `negamax` does. A probe tries only one move, for a lower bound."""
    if not search.enter(ply):
        return 0
    if position.is_over():
        return position.payoff(turn_holder(position)) * (CERTAIN // search.max_payoff)
    if depth == 0 or ply == MAX_PLY - 1:
        search.guessed = True
        return search.knowledge.evaluate(position)
    key = search.key_of(position) if search.is_tabled(depth) else 0
    known = search.table.probe(key, ply) if key else no_entry()
    if ply > 0 and known.settles(alpha, beta) and is_deep_enough(search, known, depth):
        search.guessed = not known.proved
        return known.score

    moves = search.moves_at(ply)
    count = search.generate(position, depth, ply)
    best, best_index, guessed = -INFINITY, NO_INDEX, False
    if position.to_move() == CHANCE:
        mean = open_mean(search, position, count, ply)
        # Star2 first probes each roll, in case those bounds suffice. Then Star1 searches them.
        may_cut = search.use.star1 and (alpha >= -CERTAIN or beta <= CERTAIN)
        for step in range(0 if may_cut and search.use.star2 else count, 2 * count):
            index, probes = step % count, step < count
            child = position.play(moves[index])
            if probes and child.to_move() == CHANCE:
                continue
            sign = _sign(position, child)
            floor, ceiling = mean.window(search, position, index, alpha, beta)
            low, high = window_for(sign, floor, ceiling)
            score = sign * _expect(search, child, depth, ply + 1, low, high, probes)
            if search.limits.reached:
                return 0
            guessed |= search.guessed
            is_at_least = score > floor and (sign > 0 or not probes)
            is_at_most = score < ceiling and (sign < 0 or not probes)
            mean = mean.narrowed(search, position, index, score, is_at_least, is_at_most)
            if search.use.star1 and (mean.least() >= beta or mean.most() <= alpha):
                break
        best = mean.most() if mean.most() <= alpha else mean.least()
    else:
        order = order_moves(search, count, known.best, depth, ply)
        order = order.ranked() if is_probe else order
        for turn in range(1 if is_probe else count):
            index = order.pick(search, position, turn)
            child = position.play(moves[index])
            sign = _sign(position, child)
            low, high = window_for(sign, max(alpha, best), beta)
            score = sign * _expect(search, child, depth - 1, ply + 1, low, high, False)
            if search.limits.reached:
                return 0
            guessed |= search.guessed
            if score > best:
                best, best_index = score, index
                search.found_best(ply, moves[index], score)
            if score >= beta:
                order.note_cutoff(search, index, turn)
                break

    if key and not is_probe:
        search.table.store(
            key, ply, Entry(best, best_index, depth, bound_of(best, alpha, beta), not guessed)
        )
    search.guessed = guessed
    return best


@compiled
def _sign(position: Position, child: Position) -> int:
    return 1 if turn_holder(child) == turn_holder(position) else -1
