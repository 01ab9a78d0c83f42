"""Values for several players: a share of `CERTAIN` for each seat."""

from plyground.engine.search.scores import CERTAIN
from plyground.engine.search.state import Search
from plyground.games.interface import Position
from plyground.games.native import Ints, compiled


@compiled
def share_out_win(search: Search, position: Position, shares: Ints) -> None:
    best, winners = -(1 << 62), 0
    for seat in range(search.players):
        shares[seat] = position.payoff(seat)
        best = max(best, shares[seat])
    for seat in range(search.players):
        winners += shares[seat] == best
    for seat in range(search.players):
        shares[seat] = CERTAIN // winners if shares[seat] == best else 0


@compiled
def estimate_shares(search: Search, position: Position, shares: Ints) -> None:
    """Turn standings into chances of winning, which fall off with the gap to the leader."""
    best, total = -(1 << 62), 0
    search.knowledge.standings(position, search.players, shares)
    for seat in range(search.players):
        best = max(best, shares[seat])
    steepness = 1 / search.knowledge.spread(position)
    for seat in range(search.players):
        gap = (best - shares[seat]) * steepness
        # Near exp(-gap), but with a long tail, so that a seat far behind still has a goal.
        shares[seat] = int(CERTAIN / (1 + gap * (1 + gap / 2)))
        total += shares[seat]
    scale = (CERTAIN - 1) / total
    for seat in range(search.players):
        shares[seat] = int(shares[seat] * scale)
