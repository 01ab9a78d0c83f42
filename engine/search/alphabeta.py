"""Alpha-beta in its negamax form, with principal variation search and a transposition table."""

from plyground.engine.search.ordering import order_moves
from plyground.engine.search.probcut import CAUTION, probe_for
from plyground.engine.search.quiescence import quiesce, window_for
from plyground.engine.search.repetition import depends_on_path
from plyground.engine.search.scores import (
    INFINITY,
    MAX_DEPTH,
    Depth,
    Score,
    final_score,
    is_decisive,
)
from plyground.engine.search.state import Search
from plyground.engine.search.table import Entry, bound_of, no_entry
from plyground.games.interface import Position
from plyground.games.native import compiled, recursive


def alphabeta(search: Search, position: Position, depth: Depth) -> Score:
    """The value of `position` for its mover, looking at least one and `depth` moves ahead."""
    return negamax(search, position, depth, 0, -INFINITY, INFINITY)


@recursive
def negamax(
    search: Search, position: Position, depth: Depth, ply: int, alpha: Score, beta: Score
) -> Score:
    """A score `s` for the mover that bounds the minimax value `v` at this depth:

    if s <= alpha, then v <= s;  if alpha < s < beta, then v == s;  if beta <= s, then s <= v.
    """
    if not search.enter(ply):
        return 0
    knowledge = search.knowledge
    if position.is_over():
        return final_score(knowledge.outcome(position), ply)
    fastest_win = final_score(search.max_payoff, ply + 1)
    if fastest_win <= alpha:
        return fastest_win

    is_tabled = search.is_tabled(depth)
    key = search.key_of(position) if is_tabled else 0
    known = search.table.probe(key, ply) if is_tabled else no_entry()
    # Stopping in an open window would cut the principal variation short.
    may_stop = ply > 0 and (beta - alpha == 1 or not search.use.pvs)
    if may_stop and known.settles(alpha, beta) and is_deep_enough(search, known, depth):
        search.guessed = not known.proved
        return known.score

    may_cut = may_stop and beta - alpha == 1 and search.use.probcut and ply > search.uncut_plies
    if may_cut and depth >= knowledge.cuts_from():
        probe = probe_for(search, position, depth, alpha, CAUTION)
        is_cut = probe.is_needless
        if probe.depth:
            score = negamax(search, position, probe.depth, ply, probe.bound, probe.bound + 1)
            is_cut = probe.is_confirmed_by(score)
        if is_cut:
            search.guessed = True
            return beta if probe.is_high else alpha

    moves, count = search.moves_at(ply), 0
    if search.use.quiescence:
        count = knowledge.forced_moves(position, moves, depth, search.limits)
    remaining = depth if count else depth - 1  # a forced move costs no depth
    if count == 0:
        count = search.generate(position, depth, ply)
    order = order_moves(search, count, known.best, depth, ply)

    best, best_index, guessed = -INFINITY, known.best, False
    for turn in range(count):
        index = order.pick(search, position, turn)
        child = position.play(moves[index])
        sign = 1 if knowledge.same_side(position, child) else -1
        floor = max(alpha, best)
        # Later moves are probably worse, and a null window proves that cheaply.
        ceiling = floor + 1 if turn > 0 and remaining > 0 and search.use.pvs else beta
        # The first move at the root is expected to keep its score. If not, the window widens.
        width = search.aspiration() if ply == 0 and turn == 0 else INFINITY
        if width < INFINITY:
            floor, ceiling = int(search.root_score) - width, int(search.root_score) + width
        while True:
            low, high = window_for(sign, floor, ceiling)
            if remaining > 0 and ply < MAX_DEPTH:
                score = sign * negamax(search, child, remaining, ply + 1, low, high)
            else:
                score = sign * quiesce(search, child, ply + 1, low, high)
            if search.limits.reached:
                return 0
            if width < INFINITY and not floor < score < ceiling:
                width *= 2
                floor, ceiling = max(alpha, score - width), min(beta, score + width)
            elif ceiling <= score < beta:
                ceiling = beta
            else:
                break

        guessed |= search.guessed
        best = max(best, score)
        if score > floor:
            best_index = index
            if score < beta or ply == 0:
                search.found_best(ply, moves[index], score)
        if score >= min(beta, fastest_win):
            guessed = search.guessed  # this move is proof enough
            order.note_cutoff(search, index, turn)
            break

    if is_tabled:
        # A proof for this path alone leaves only its move. A win or a loss rests on no repetition.
        is_local = depends_on_path(position) and not guessed and not is_decisive(best)
        bound = 0 if is_local else bound_of(best, alpha, beta)
        search.table.store(key, ply, Entry(best, best_index, depth, bound, not guessed))
    search.guessed = guessed
    return best


@compiled
def is_deep_enough(search: Search, known: Entry, depth: Depth) -> bool:
    if search.use.deeper_entries:
        return known.proved or known.depth >= depth
    return known.depth == depth or (known.proved and known.depth < depth)
