"""The network that a game gets. Nothing in it is chosen for a particular game."""

import statistics
from collections.abc import Sequence
from typing import Any

import numpy as np

from plyground.engine.learning.inputs import Inputs, PlainReader
from plyground.engine.learning.network_file import Design, PayoffScale
from plyground.games.game_type import type_of
from plyground.games.interface import AnyGame
from plyground.games.native import bits, zeros
from plyground.games.ordinary.questions import real_payoffs

_HIDDEN = 512
_STAGES = 4


def design_for(
    game: AnyGame, digest: str, inputs: Inputs, positions: list[Any], ends: Sequence[Any] = ()
) -> Design:
    """From the unfinished positions of random games, and the finished ones."""
    reader, counts = PlainReader(game, inputs, buffer := zeros(inputs.words)), []
    for position in positions[:: 1 + len(positions) // 500]:
        reader.read(position)
        counts.append(sum(map(bits.count, buffer)))
    # On many boards, the number of inputs that are on tells how far the game has got.
    stages = {int(np.quantile(counts, stage / _STAGES)) for stage in range(1, _STAGES)}
    scale = _payoff_scale(game, ends) if type_of(game).plays_for_payoff else None
    return Design(game.spec, digest, game.players, inputs, _HIDDEN, tuple(sorted(stages)), scale)


def _payoff_scale(game: AnyGame, ends: Sequence[Any]) -> PayoffScale:
    payoffs = [payoff for end in ends for payoff in real_payoffs(game, end)] or [0.0]
    mean = statistics.mean(payoffs)
    return PayoffScale(mean, statistics.pstdev(payoffs) or abs(mean) or 1.0)
