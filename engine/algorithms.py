"""Which algorithms there are, and which games each one fits."""

from collections.abc import Callable
from dataclasses import dataclass

from plyground.engine.search.alphabeta import alphabeta
from plyground.engine.search.deepening import FixedDepthSearch
from plyground.engine.search.minimax import minimax
from plyground.games.errors import OptionError, quoted, suggestion
from plyground.games.interface import AnyGame


@dataclass(frozen=True)
class Algorithm:
    name: str
    run: FixedDepthSearch
    fits: Callable[[AnyGame], bool]


def _is_duel(game: AnyGame) -> bool:
    return game.players == 2


# The first that fits a game is its default.
_ALGORITHMS = (
    Algorithm("alphabeta", alphabeta, _is_duel),
    Algorithm("minimax", minimax, _is_duel),
)


def algorithm_for(game: AnyGame, name: str | None) -> Algorithm:
    fitting = {algorithm.name: algorithm for algorithm in _ALGORITHMS if algorithm.fits(game)}
    wanted = next(iter(fitting), "") if name is None else name.strip().lower()
    if wanted not in fitting:
        choices = suggestion(wanted, fitting)
        raise OptionError(f"{game.spec} has no algorithm {quoted(wanted)}; {choices}")
    return fitting[wanted]
