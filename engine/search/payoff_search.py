"""The full-width searches of a game that is played for its payoffs, which are floats.

With sides, one seat maximises its payoff and all others minimise it. That is minimax, expectimax,
expectiminimax or paranoid search, by the game, and alpha-beta if it prunes. Without sides, each
mover maximises its own payoff, which is maxⁿ. Nothing bounds a payoff, so neither a chance node
nor maxⁿ is pruned.
"""

import math

from plyground.engine.search.knowledge import write_payoffs
from plyground.engine.search.ordering import order_moves
from plyground.engine.search.payoff_table import PayoffEntry
from plyground.engine.search.payoffs import PayoffKnowledge, compensated_sum
from plyground.engine.search.repetition import depends_on_path
from plyground.engine.search.scores import MAX_PLY, Depth
from plyground.engine.search.state import Search
from plyground.engine.search.table import EXACT, LOWER, NO_INDEX, UPPER
from plyground.games.interface import CHANCE, Position, odds
from plyground.games.native import Floats, bits, compiled, recursive, tail

_PLAYOUTS_A_PLY, _MOST_PLAYOUTS = 4, 32


def payoff_search(search: Search, position: Position, depth: Depth) -> float:
    """The payoff of the knowledge's seat, looking `depth` moves ahead. Rolls cost no depth."""
    payoffs: PayoffKnowledge = search.knowledge  # type: ignore[assignment]
    payoffs.branch = payoffs.search_number
    for seat in range(search.players):
        payoffs.baseline[seat] = 0.0
    if position.to_move() == CHANCE:
        _set_baseline(search, payoffs, position, depth, 0)
    _back_up(search, position, depth, 0, -math.inf, math.inf)
    return payoffs.values_at(0)[payoffs.seat]


@recursive
def _back_up(
    search: Search, position: Position, depth: Depth, ply: int, alpha: float, beta: float
) -> None:
    """Put the value in `values_at(ply)`. With sides, it is a bound as the score of `negamax` is.

    The window is always that of the knowledge's seat, whoever is to move.
    """
    if not search.enter(ply):
        return
    payoffs: PayoffKnowledge = search.knowledge  # type: ignore[assignment]
    values = payoffs.values_at(ply)
    if position.is_over():
        write_payoffs(position, search.players, values)
        payoffs.watch_sum(values, search.limits)
        return
    if depth == 0 or ply == MAX_PLY - 1:
        search.guessed = True
        payoffs.write_estimates(position, values)
        return
    # What one way of searching has stored says nothing about the leaves that another would see.
    key = bits.mix(search.key_of(position), payoffs.prunes) if search.is_tabled(depth) else 0
    known, is_settled = _recall(search, payoffs, key, depth, alpha, beta, values)
    if is_settled and ply > 0:
        return

    best_index, bound = NO_INDEX, EXACT
    if position.to_move() == CHANCE:
        _take_mean(search, payoffs, position, depth, ply)
    else:
        best_index = _choose(search, payoffs, position, depth, ply, alpha, beta, known)
        value = values[payoffs.seat]
        bound = LOWER if value >= beta else UPPER if value <= alpha else EXACT
    if key and ply > 0 and not search.limits.reached:
        if search.guessed or depends_on_path(position):
            key = bits.mix(key, payoffs.branch)
            bound *= search.guessed  # a proof for this path alone leaves only its move
        first, last = payoffs.seats()
        for seat in range(first, last):
            entry = PayoffEntry(values[seat], best_index, depth, bound)
            payoffs.table.store(search.table, bits.mix(key, seat), entry)


@compiled
def _take_mean(
    search: Search, payoffs: PayoffKnowledge, position: Position, depth: Depth, ply: int
) -> None:
    values, below, moves = payoffs.values_at(ply), payoffs.values_at(ply + 1), search.moves_at(ply)
    (first, last), ways, guessed = payoffs.seats(), 0.0, False
    lost = tail(values, search.players)
    for seat in range(first, last):
        values[seat] = lost[seat] = 0.0
    for index in range(position.generate(moves)):
        _back_up(search, position.play(moves[index]), depth, ply + 1, -math.inf, math.inf)
        if search.limits.reached:
            return
        weight = float(odds(position, moves[index]))
        guessed, ways = guessed | search.guessed, ways + weight
        for seat in range(first, last):
            term = weight * below[seat]
            values[seat], lost[seat] = compensated_sum(values[seat], lost[seat], term)
    for seat in range(first, last):
        values[seat] = (values[seat] + lost[seat]) / ways
    search.guessed = guessed


@compiled
def _choose(
    search: Search,
    payoffs: PayoffKnowledge,
    position: Position,
    depth: Depth,
    ply: int,
    alpha: float,
    beta: float,
    table_move: int,
) -> int:
    """Take the value of the mover's best move, and return its index."""
    values, below, moves = payoffs.values_at(ply), payoffs.values_at(ply + 1), search.moves_at(ply)
    (first, last), mover, count = payoffs.seats(), position.to_move(), position.generate(moves)
    wanted = payoffs.seat if payoffs.has_sides else mover
    is_max, best_index, guessed = wanted == mover, NO_INDEX, False
    # In maxⁿ, equal moves may differ for the others, so the order of trying them must not decide.
    # At the root it should: the move that was found at the least depth makes progress.
    takes_first = not payoffs.has_sides and (ply > 0 or mover != payoffs.seat)
    order = order_moves(search, count, table_move, depth, ply)
    for turn in range(count):
        index = order.pick(search, position, turn)
        child = position.play(moves[index])
        if ply == 0:
            _set_baseline(search, payoffs, child, depth, 1)
        _back_up(search, child, depth - 1, ply + 1, alpha, beta)
        if search.limits.reached:
            return NO_INDEX
        guessed |= search.guessed
        value, best = below[wanted], values[wanted]
        is_better = value > best if is_max else value < best
        if turn == 0 or is_better or (takes_first and value == best and index < best_index):
            best_index = index
            search.found_best(ply, moves[index], below[payoffs.seat])
            for seat in range(first, last):
                values[seat] = below[seat]
        if payoffs.prunes:
            alpha, beta = (max(alpha, value), beta) if is_max else (alpha, min(beta, value))
            if alpha >= beta:
                order.note_cutoff(search, index, turn)
                return best_index  # this move is proof enough, so `guessed` is its own
    search.guessed = guessed
    return best_index


@compiled
def _set_baseline(
    search: Search, payoffs: PayoffKnowledge, position: Position, depth: Depth, ply: int
) -> None:
    if payoffs.may_play_out and not payoffs.has_evaluation and not position.is_over():
        games = min(_PLAYOUTS_A_PLY * depth, _MOST_PLAYOUTS)
        values, scratch = payoffs.values_at(ply), search.moves_at(ply)
        payoffs.play_baseline(position, games, values, scratch, search.limits)


@compiled
def _recall(
    search: Search,
    payoffs: PayoffKnowledge,
    key: int,
    depth: Depth,
    alpha: float,
    beta: float,
    values: Floats,
) -> tuple[int, bool]:
    """The table's move, and whether it had the value too. Proofs have keys of their own."""
    (first, last), best = payoffs.seats(), NO_INDEX
    for kind in range(2 if key else 0):
        search.guessed, is_settled = kind == 1, True
        for seat in range(first, last):
            own = bits.mix(bits.mix(key, payoffs.branch) if search.guessed else key, seat)
            entry = payoffs.table.probe(search.table, own)
            best = best if entry.best == NO_INDEX else entry.best
            values[seat] = entry.payoff
            is_deep_enough = entry.depth >= depth or not search.guessed
            if not search.use.deeper_entries:
                is_deep_enough &= entry.depth <= depth
            if not (is_deep_enough and entry.settles(alpha, beta)):
                is_settled = False
                break
        if is_settled:
            return best, True
    return best, False
