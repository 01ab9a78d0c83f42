"""The network that a game gets. Nothing in it is chosen for a particular game."""

from typing import Any

import numpy as np

from plyground.engine.learning.inputs import Inputs, PlainReader
from plyground.engine.learning.network_file import Design
from plyground.games.interface import AnyGame
from plyground.games.native import bits, zeros

_HIDDEN = 512
_STAGES = 4


def design_for(game: AnyGame, digest: str, inputs: Inputs, positions: list[Any]) -> Design:
    """On many boards, the number of inputs that are on tells how far the game has got."""
    reader, counts = PlainReader(game, inputs, buffer := zeros(inputs.words)), []
    for position in positions[:: 1 + len(positions) // 500]:
        reader.read(position)
        counts.append(sum(map(bits.count, buffer)))
    stages = {int(np.quantile(counts, stage / _STAGES)) for stage in range(1, _STAGES)}
    return Design(game.spec, digest, game.players, inputs, _HIDDEN, tuple(sorted(stages)))
