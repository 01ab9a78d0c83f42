"""The endgame solver: principal variation search to the end of the game, in discs.

Threads that solve the same position share the work as in Weill's ABDADA: each puts off the moves
that another is searching, and comes back to them last.
"""

from plyground.engine.knowledge.othello.endings import WORST, fastest_first, haste, odd_quadrants
from plyground.engine.knowledge.othello.ledger import CAUTIONS, NOWHERE, SURE, Bounds, Ledger
from plyground.engine.knowledge.othello.network import DISC
from plyground.engine.knowledge.othello.stability import ceiling
from plyground.engine.search.alphabeta import negamax
from plyground.engine.search.ordering import highest_ranked
from plyground.engine.search.probcut import probe_for
from plyground.engine.search.state import Search
from plyground.games.interface import Move
from plyground.games.native import Ints, compiled, recursive, tail
from plyground.games.othello.two import PASS, OthelloPosition

# In empty squares.
_TABLE_FROM = 11
_EVALUATE_FROM = 11
_LOOK_UP_CHILDREN_FROM = 13
_CUT_FROM = 11
_SHARE_FROM = 13
_SEARCH_FROM = 19
_ALWAYS_EVALUATE_FROM = 14

# In discs above alpha.
_HOPELESS, _EASY = -8, 14
"""Beyond these, the order of the moves matters too little to evaluate each."""
_ENOUGH = 3
"""Up to here a move's value counts for more than its speed, and beyond it for less."""

_PUT_OFF, _TRIED = 1 << 30, -(1 << 40)


@compiled
def solve(ledger: Ledger, position: OthelloPosition, alpha: int, beta: int) -> int:
    """Bounds the result as `negamax` bounds a value, and leaves the best line in the search."""
    return _solve(ledger, position, 0, alpha, beta)


@recursive
def _solve(ledger: Ledger, position: OthelloPosition, ply: int, alpha: int, beta: int) -> int:
    search, empties, key = ledger.search, position.empties(), ledger.key_of(position)
    search.table.expect(key)
    if not search.enter(ply):
        return 0
    if position.is_over():
        return position.payoff(position.seat)
    may_stop = beta - alpha == 1 and ply > 0
    most = ceiling(position, alpha)
    if may_stop and most <= alpha:
        return most
    moves = search.moves_at(ply)
    known = ledger.recall(key)
    if may_stop and known.settle(alpha):
        return known.score(alpha)
    if may_stop and ledger.level != SURE and empties >= _CUT_FROM:
        likely = _probcut(ledger, position, ply, alpha)
        if likely != WORST:
            return likely
    count = position.generate(moves)
    if may_stop and empties >= _LOOK_UP_CHILDREN_FROM:
        refuted = _refutation(ledger, position, moves, count, alpha)
        if refuted.lower > alpha:
            ledger.note_score(key, empties, known, refuted, alpha, beta)
            return refuted.lower
    is_shared = ledger.is_shared and empties >= _SHARE_FROM
    if is_shared:
        ledger.step_to(ply, key, alpha, beta)

    ranks = tail(moves, count)
    best, best_move, turn, is_ranked = WORST, PASS, 0, False
    while turn < count and best < beta:
        index = _index_of(known.best, moves, count) if turn == 0 else -1
        if index < 0:
            if not is_ranked:
                _rank(search, position, count, best_move if turn else -1, ply, max(alpha, best))
                is_ranked = True
            index = highest_ranked(ranks, count)
        move, floor = moves[index], max(alpha, best)
        child = position.play(move)
        if is_shared:
            ledger.look_back(ply)
            claim = ledger.key_of(child) + floor
            if turn and ranks[index] > -_PUT_OFF // 2 and search.table.is_claimed(claim):
                ranks[index] -= _PUT_OFF
                continue
            search.table.claim(claim, True)

        top, score = floor + 1 if turn else beta, 0
        while ledger.overtaken_at == NOWHERE and not search.limits.reached:
            if top - floor == 1 and 5 < empties <= _TABLE_FROM and ply > 0:
                score = -fastest_first(
                    search.limits,
                    child,
                    child.playable(),
                    odd_quadrants(child.empty()),
                    -top,
                    tail(ranks, count),
                    ledger.memo,
                )
            else:
                score = -_solve(ledger, child, ply + 1, -top, -floor)
            if score < top or score >= beta:
                break
            top = beta
        if is_shared:
            search.table.claim(claim, False)
        if ledger.overtaken_at == ply:
            ledger.overtaken_at = NOWHERE
            return ledger.overtaken_score
        if ledger.overtaken_at < ply or search.limits.reached:
            return 0

        ranks[index], turn = _TRIED, turn + 1
        if score > best:
            best, best_move = score, move
            if score > alpha and not may_stop:
                if score >= beta:
                    search.lines.clear(ply + 1)
                search.found_best(ply, move, score)
    ledger.note_score(key, empties, known, Bounds(best, best, best_move), alpha, beta)
    return best


@compiled
def _probcut(ledger: Ledger, position: OthelloPosition, ply: int, alpha: int) -> int:
    """A bound that very likely holds, or `WORST`."""
    search, between = ledger.search, alpha | 1  # results are even
    probe = probe_for(search, position, position.empties(), between * DISC, CAUTIONS[ledger.level])
    is_cut = probe.is_needless
    if probe.depth:
        score = negamax(search, position, probe.depth, ply, probe.bound, probe.bound + 1)
        is_cut = probe.is_confirmed_by(score)
    likely = between + 1 if probe.is_high else between - 1
    return likely if is_cut and abs(likely) <= 64 else WORST


@compiled
def _refutation(
    ledger: Ledger, position: OthelloPosition, moves: Ints, count: int, alpha: int
) -> Bounds:
    """The enhanced transposition cut-off: a move that the table already knows to be good enough."""
    keys = tail(moves, count)
    for index in range(count):
        keys[index] = ledger.key_of(position.play(moves[index]))
        ledger.search.table.expect(keys[index])
    for index in range(count):
        score = -ledger.recall(keys[index]).upper
        if score > alpha:
            return Bounds(score, score, moves[index])
    return Bounds(WORST, WORST, PASS)


@compiled
def _rank(
    search: Search, position: OthelloPosition, count: int, tried: Move, ply: int, alpha: int
) -> None:
    """The further from the end, the more it pays to know which moves are good."""
    moves, empties, odd = search.moves_at(ply), position.empties(), odd_quadrants(position.empty())
    depth, is_close = (empties - _SEARCH_FROM) // 2 + 1, empties >= _EVALUATE_FROM
    if is_close and empties < _ALWAYS_EVALUATE_FROM:
        is_close = _HOPELESS < search.knowledge.evaluate(position) // DISC - alpha < _EASY
    for index in range(count):
        move, rank = moves[index], 0
        if move != tried and count > 1 + (tried >= 0):
            child, value = position.play(move), 0
            if depth > 0:
                low, high = (alpha - 12) * DISC, (alpha + 24) * DISC
                value = max(low, min(-negamax(search, child, depth, ply + 1, -high, -low), high))
            elif is_close:
                value = -search.knowledge.evaluate(child)
            lead = value - (alpha + _ENOUGH) * DISC
            rank = haste(child, child.playable(), move, odd) + lead // 2 + min(lead, 0)
        moves[count + index] = _TRIED if move == tried else rank


@compiled
def _index_of(move: Move, moves: Ints, count: int) -> int:
    found = -1
    for index in range(count if move <= PASS else 0):
        found = index if moves[index] == move else found
    return found
