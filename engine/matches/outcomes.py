"""The payoffs that a game can still end with: all of them if it is small, or else a sample."""

import functools
import math
import random
import statistics
from collections import deque
from typing import Any, NamedTuple

from plyground.engine.matches.results import encodable
from plyground.games.game_type import type_of
from plyground.games.interface import AnyGame
from plyground.games.ordinary.samples import random_game
from plyground.games.ordinary.watchdog import watched

_MOST_POSITIONS = 2000
_MOST_CHARACTERS = 10**7
"""Of all those positions as text, which stands for the memory that they take."""
_SAMPLED_PLIES, _FEWEST_GAMES, _MOST_GAMES = 3000, 3, 200


class Outcomes(NamedTuple):
    payoffs: frozenset[tuple[float, ...]]

    def bounds(self, seat: int) -> tuple[float, float]:
        own = [payoffs[seat] for payoffs in self.payoffs] or [0]
        return min(own), max(own)

    @property
    def constant_sum(self) -> float | None:
        """What the payoffs of each outcome add up to, if that is always the same."""
        sums = [math.fsum(payoffs) for payoffs in self.payoffs]
        size = max((abs(payoff) for payoffs in self.payoffs for payoff in payoffs), default=0)
        return sums[0] if sums and max(sums) - min(sums) <= 1e-12 * size else None


def outcomes_from(game: AnyGame, position: Any) -> Outcomes:
    ends, is_complete = _nearby_ends(game, position)
    if not is_complete:
        ends += [end for end, _ in _random_games(game, position) if end is not None]
    payoffs = {tuple(map(encodable, game.payoffs(end))) for end in ends}
    if type_of(game).draw_by_repetition:
        payoffs.add((0,) * game.players)
    return Outcomes(frozenset(payoffs))


def usual_length(game: AnyGame) -> float:
    """The median number of plies in a game of random moves."""
    return statistics.median(plies for _, plies in _random_games(game, game.start()))


def _nearby_ends(game: AnyGame, start: Any) -> tuple[list[Any], bool]:
    """By breadth-first search; and whether it has reached every position."""
    queue, seen, ends, plays = [start], {start}, [], 0
    most = min(_MOST_POSITIONS, _MOST_CHARACTERS // max(1, len(game.format_position(start))))
    for position in queue:
        with watched():
            if not (legal := game.legal_moves(position)):
                ends.append(position)
            if (plays := plays + len(legal)) > 4 * most or len(seen) > most:
                continue
            for child in map(functools.partial(game.play, position), legal):
                if child not in seen:
                    seen.add(child)
                    queue.append(child)
    return ends, plays <= 4 * most and len(seen) <= most


def _random_games(game: AnyGame, start: Any) -> list[tuple[Any, int]]:
    """Each one's last position, or None if it did not end, and its plies."""
    luck, games, plies = random.Random(0), list[tuple[Any, int]](), 0
    while len(games) < _FEWEST_GAMES or (plies < _SAMPLED_PLIES and len(games) < _MOST_GAMES):
        ((length, last),) = deque(enumerate(random_game(game, start, luck, _SAMPLED_PLIES)), 1)
        games.append((None if last.legal else last.position, length))
        plies += length + 1
    return games
