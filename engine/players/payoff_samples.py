"""What random games show about a game's payoffs."""

import contextlib
import math
from collections.abc import Sequence
from typing import NamedTuple

from plyground.engine.search.payoffs import is_other_sum
from plyground.games.errors import RulesError
from plyground.games.game_type import type_of
from plyground.games.interface import AnyGame
from plyground.games.native import floats_of
from plyground.games.notes import note_once
from plyground.games.ordinary.questions import as_number
from plyground.games.ordinary.samples import Step, sample_steps
from plyground.games.puzzle import has_built_in_rules


class PayoffSum(NamedTuple):
    total: float = math.nan
    """Of one finished game, or NaN if none has finished."""
    is_varied: bool = False


def _sampled_payoffs(game: AnyGame, steps: Sequence[Step]) -> list[list[float]]:
    ends = (step.position for step in steps if not step.legal)
    return [list(map(as_number, game.payoffs(end))) for end in ends]


def sampled_sum(game: AnyGame, steps: Sequence[Step]) -> PayoffSum:
    if not (results := _sampled_payoffs(game, steps)):
        return PayoffSum()
    total = sum(min(results, key=lambda payoffs: max(map(abs, payoffs))))  # the least rounded
    is_varied = any(is_other_sum(floats_of(each), game.players, total) for each in results)
    return PayoffSum(total, is_varied)


def note_unused_sizes(game: AnyGame, steps: Sequence[Step] | None = None) -> None:
    """Say once if games that the engine takes to be the same result are paid differently."""
    kind = type_of(game)
    if kind.plays_for_payoff or kind.is_puzzle or has_built_in_rules(game):
        return
    if steps is None:
        steps = []
        with contextlib.suppress(RulesError):
            steps = sample_steps(game, game.start())
    by_places: dict[tuple[int, ...], list[float]] = {}
    for payoffs in map(sorted, _sampled_payoffs(game, steps)):
        if by_places.setdefault(tuple(map(payoffs.index, payoffs)), payoffs) != payoffs:
            note_once(
                f"The payoffs of {type(game).__name__} come in several sizes, but the engine plays "
                'only to finish ahead. To make their size count, set objective = "payoff".'
            )
            return
