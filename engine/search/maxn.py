"""Maxⁿ: each player maximises its own share. With chance nodes, this is expectimaxⁿ.

A value is a share for each seat. Shares are never negative and add up to at most `CERTAIN`, which
allows Korf's immediate and shallow pruning. Deep pruning is unsound with more than two players.
"""

from plyground.engine.search.ordering import order_moves
from plyground.engine.search.scores import CERTAIN, MAX_PLY, Depth, Score
from plyground.engine.search.shares import estimate_shares, share_out_win
from plyground.engine.search.state import Search
from plyground.engine.search.table import EXACT, NO_INDEX, Entry
from plyground.games.interface import CHANCE, NOBODY, Position, Seat, odds, turn_holder
from plyground.games.native import Ints, bits, compiled, recursive


def maxn(search: Search, position: Position, depth: Depth) -> Score:
    """The mover's share, looking `depth` moves ahead. Rolls of the dice cost no depth."""
    _maxn(search, position, depth, 0, NOBODY, 0)
    return search.shares_at(0)[turn_holder(position)]


@recursive
def _maxn(
    search: Search, position: Position, depth: Depth, ply: int, rival: Seat, floor: Score
) -> None:
    """Put the value in `search.shares_at(ply)`. The parent's mover, `rival`, is sure of `floor`.

    If `rival` would get less than that here, the value put is just one that gives it less.
    Of equal moves the first generated is chosen, so ordering and pruning never change the choice.
    """
    if not search.enter(ply):
        return
    shares, below = search.shares_at(ply), search.shares_at(ply + 1)
    if position.is_over():
        share_out_win(search, position, shares)
        return
    if depth == 0 or ply == MAX_PLY - 1:
        search.guessed = True
        estimate_shares(search, position, shares)
        return
    key = search.key_of(position) if search.is_tabled(depth) else 0
    table_move, is_known = _recall(search, key, depth, shares)
    if is_known and ply > 0:
        return

    mover, moves = position.to_move(), search.moves_at(ply)
    count = search.generate(position, depth, ply)
    best_index, guessed = NO_INDEX, False
    for seat in range(search.players):
        shares[seat] = 0
    if mover == CHANCE:
        ways = 0
        for index in range(count):
            _maxn(search, position.play(moves[index]), depth, ply + 1, NOBODY, 0)
            guessed, ways = guessed | search.guessed, ways + odds(position, moves[index])
            for seat in range(search.players):
                shares[seat] += odds(position, moves[index]) * below[seat]
        for seat in range(search.players):
            shares[seat] //= ways
        count = 0

    order = order_moves(search, count, table_move, depth, ply)
    for turn in range(count):
        index = order.pick(search, position, turn)
        _maxn(search, position.play(moves[index]), depth - 1, ply + 1, mover, shares[mover])
        if search.limits.reached:
            return
        guessed |= search.guessed
        gain = below[mover] - shares[mover]
        if turn == 0 or gain > 0 or (gain == 0 and _wins_tie(search, ply, index, best_index)):
            best_index = index
            search.found_best(ply, moves[index], below[mover])
            for seat in range(search.players):
                shares[seat] = below[seat]
        if search.use.immediate_pruning and shares[mover] == CERTAIN and ply > 0:
            break  # any other move that is as good has the very same shares
        if search.use.shallow_pruning and rival != mover and CERTAIN - shares[mover] < floor:
            order.note_cutoff(search, index, turn)
            search.guessed = guessed
            return

    search.guessed = guessed
    if key and not search.limits.reached:
        for seat in range(search.players):  # an entry holds one score, so each seat gets its own
            entry = Entry(shares[seat], best_index, depth, EXACT, not guessed)
            search.table.store(bits.mix(key, seat), 0, entry)


@compiled
def _wins_tie(search: Search, ply: int, index: int, holder: int) -> bool:
    if ply == 0 and search.shuffle:
        return bits.mix(search.shuffle, index) < bits.mix(search.shuffle, holder)
    return index < holder


@compiled
def _recall(search: Search, key: int, depth: Depth, shares: Ints) -> tuple[int, bool]:
    """The table's move, and whether it also had the shares for this very depth."""
    if not key:
        return NO_INDEX, False
    for seat in range(search.players):
        entry = search.table.probe(bits.mix(key, seat), 0)
        if entry.bound != EXACT or entry.depth != depth:
            return entry.best, False
        shares[seat], search.guessed = entry.score, not entry.proved
    return entry.best, True
