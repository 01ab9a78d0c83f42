"""From the end of a game to its result: scores, ranks and payoffs."""

import numbers
import sys
from collections.abc import Sequence
from typing import Any

from plyground.games.game_type import type_of
from plyground.games.interface import AnyGame, Seat
from plyground.games.ordinary.questions import wrong_result
from plyground.protocol.records import Result

REPETITION, TOO_LONG = "repetition", "too_long"
_DRAWS = (REPETITION, TOO_LONG, "agreed", "adjudicated")
_LARGEST_PAYOFF = 1e300
"""Leaves room for a tournament to add payoffs up."""


def encodable(payoff: Any) -> float:
    """As a number that every encoding has, whatever the rules have returned."""
    if isinstance(payoff, numbers.Integral) and abs(int(payoff)) < 2**63:
        return int(payoff)
    if abs(payoff) > sys.float_info.max:
        return sys.float_info.max if payoff > 0 else -sys.float_info.max
    return float(payoff)


def check_payoffs(game: AnyGame, position: Any) -> None:
    """Payoffs whose size counts must have a mean."""
    payoffs = game.payoffs(position)
    if type_of(game).plays_for_payoff and any(abs(encodable(p)) > _LARGEST_PAYOFF for p in payoffs):
        rule = f"a game that is played for its payoffs needs them within ±{_LARGEST_PAYOFF:g}"
        raise wrong_result(game.payoffs, payoffs, rule, game, position)


def result_of(
    game: AnyGame, position: Any, dropouts: Sequence[Seat] = (), reason: str = ""
) -> Result:
    """Rank the seats by payoff. Dropouts come last, and the first to go is the very last."""
    kind, reason = type_of(game), reason or "finished"
    own = None if game.legal_moves(position) else list(game.payoffs(position))
    if own is None and (reason == REPETITION or (kind.plays_for_payoff and reason in _DRAWS)):
        own = [0] * game.players
    payoffs = own and [encodable(payoff) for payoff in own]
    if kind.is_puzzle:
        return Result([int(bool(payoffs and payoffs[0] > 0))], [1], payoffs, reason)
    objective = "payoff" if kind.plays_for_payoff else "win"
    if game.players == 1:
        return Result([int(payoffs is not None)], [1], payoffs, reason, objective)
    standings = [
        (0, dropouts.index(seat)) if seat in dropouts else (1, own[seat] if own else 0)
        for seat in range(game.players)
    ]
    ranks = [1 + sum(bool(other > mine) for other in standings) for mine in standings]
    share = 1 if ranks.count(1) == 1 else 1 / ranks.count(1)
    return Result([share if rank == 1 else 0 for rank in ranks], ranks, payoffs, reason, objective)
