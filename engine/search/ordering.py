"""The order in which a node tries its moves. The sooner the best comes, the more is pruned."""

from typing import NamedTuple

from plyground.engine.search.scores import Depth
from plyground.engine.search.state import Search
from plyground.games.interface import Move, Position
from plyground.games.native import Ints, bits, compiled, tail

_INDEX_BITS = 16
_INDEX_MASK = (1 << _INDEX_BITS) - 1
_TRIED = -(1 << 62)


@compiled
class MoveOrder(NamedTuple):
    """The favourite goes first. Only if it brings no cut-off are the other moves ranked."""

    total: int
    favourite: int
    """An index among the generated moves, or -1."""
    depth: Depth
    ply: int
    is_ranked: bool

    def ranked(self) -> "MoveOrder":
        return MoveOrder(self.total, self.favourite, self.depth, self.ply, True)

    def pick(self, search: Search, position: Position, turn: int) -> int:
        """The index of the move to try in this turn. Turns must come in order, from 0."""
        moves = search.moves_at(self.ply)
        ranks = tail(moves, self.total)
        if self.total == 1 or (turn == 0 and self.favourite >= 0):
            return max(self.favourite, 0)
        if not self.is_ranked:
            return turn - int(turn <= self.favourite)
        if turn == int(self.favourite >= 0):
            for index in range(self.total):
                if self.depth > 1 and search.is_tabled(self.depth - 1):
                    search.table.expect(search.key_of(position.play(moves[index])))
                promise = self.promise(search, position, moves[index])
                ranks[index] = promise * (1 << _INDEX_BITS) + _INDEX_MASK - index
            if self.favourite >= 0:
                ranks[self.favourite] = _TRIED
        # No sort, since most nodes stop after a move or two; and no branch to mispredict.
        best = _TRIED
        for index in range(self.total):
            best = max(best, ranks[index])
        index = _INDEX_MASK - (best & _INDEX_MASK)
        ranks[index] = _TRIED
        return index

    def promise(self, search: Search, position: Position, move: Move) -> int:
        if self.ply == 0 and search.shuffle:
            return bits.mix(search.shuffle, move) & 0xFFFF
        promise = search.knowledge.hint(position, move, self.depth) if search.use.hint else 0
        if search.use.killers:
            promise += search.history.killer_bonus(move, self.ply)
        if search.use.history:
            promise += search.history.credit_bonus(move, self.ply)
        return promise

    def note_cutoff(self, search: Search, index: int, turn: int) -> None:
        """Credit the move that cut off, and debit those that were tried in vain before it."""
        moves = search.moves_at(self.ply)
        search.history.reward(moves[index], self.ply, self.depth)
        if turn > 0 and self.depth > 1:
            for other in range(self.total):
                if moves[self.total + other] == _TRIED and other != index:
                    search.history.adjust(moves[other], self.ply, -self.depth * self.depth)


@compiled
def order_moves(search: Search, count: int, table_move: int, depth: Depth, ply: int) -> MoveOrder:
    favourite = search.lines.retrace(ply, search.moves_at(ply), count)
    if favourite < 0 and search.use.table_move and table_move < count:
        favourite = table_move
    is_ranked = depth > 1 or ply == 0  # ranking a leaf costs as much as visiting it
    if favourite < 0 and not is_ranked and search.use.killers:
        favourite = search.history.killer_among(search.moves_at(ply), count, ply)
    return MoveOrder(count, favourite, depth, ply, is_ranked)


@compiled
def highest_ranked(ranks: Ints, count: int) -> int:
    """The index of the greatest of up to 64 ranks, the last of equals. It has no branch."""
    best = -(1 << 62)
    for index in range(count):
        best = max(best, ranks[index] * 64 + index)
    return best & 63
