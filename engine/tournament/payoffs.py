"""Each entrant's mean payoff, in a game that is played for its payoffs."""

import functools
import math
from collections import defaultdict
from collections.abc import Hashable, Sequence
from statistics import NormalDist
from typing import Any, NamedTuple

from msgspec import structs

from plyground.engine.matches.outcomes import Outcomes, outcomes_from
from plyground.engine.matches.records import replayed
from plyground.engine.matches.referee import no_dice
from plyground.engine.tournament.forfeits import forfeits_in
from plyground.games.registry import game_named
from plyground.protocol.records import Record


class MeanPayoff(NamedTuple):
    payoff: float | None
    """None before its first game."""
    payoff_error: float | None
    """Half the 95% interval. None until there are two independent samples."""
    total_payoff: float


class _Seating(NamedTuple):
    """One entrant's part in one game."""

    sample: Hashable
    seat: int
    payoff: float
    """Minus infinity stands for the seat's worst payoff, and infinity for its best."""


class PayoffTally:
    """A forfeit counts as the worst payoff that is known for its seat.

    Those who are left without a game to finish get the best, so that a forfeit cannot be used to
    deny them a payoff either. Known are 0, the payoffs of the games that have been added, and the
    outcomes that can be found from the start and from the position of each forfeit.
    """

    def __init__(self, seats: int) -> None:
        self._worst, self._best = [0.0] * seats, [0.0] * seats
        self._seatings: dict[int, list[_Seating]] = defaultdict(list)

    def add(self, entrants: Sequence[int], opening: int, record: Record) -> None:
        """The games of one table from one opening share their luck, and so are one sample."""
        assert record.result
        forfeits, payoffs = forfeits_in(record), record.result.payoffs
        outcomes = _outcomes_given_up(record) if forfeits or not payoffs else []
        for seat, entrant in enumerate(entrants):
            known = [bound for outcome in outcomes for bound in outcome.bounds(seat)]
            known += payoffs[seat : seat + 1] if payoffs else []
            self._worst[seat] = min(self._worst[seat], *known)
            self._best[seat] = max(self._best[seat], *known)
            unfinished = math.inf if forfeits else 0
            payoff = -math.inf if seat in forfeits else payoffs[seat] if payoffs else unfinished
            self._seatings[entrant].append(_Seating((opening, frozenset(entrants)), seat, payoff))

    def mean(self, entrant: int) -> MeanPayoff:
        samples: dict[Hashable, list[float]] = defaultdict(list)
        for sample, seat, payoff in self._seatings[entrant]:
            samples[sample].append(min(max(payoff, self._worst[seat]), self._best[seat]))
        if not (games := len(self._seatings[entrant])):
            return MeanPayoff(None, None, 0)
        total = math.fsum(payoff for payoffs in samples.values() for payoff in payoffs)
        mean, freedom = total / games, len(samples) - 1
        # The standard error of a mean of clustered observations.
        spread = math.hypot(*(math.fsum(own) - mean * len(own) for own in samples.values()))
        if not freedom:
            return MeanPayoff(mean, None, total)
        error = _student_quantile(freedom) * spread / games * math.sqrt(len(samples) / freedom)
        return MeanPayoff(mean, error, total)

    def merit(self, entrant: int) -> float:
        """The mean to rank by, without the last digits, in which equal sums of fractions differ."""
        mean = self.mean(entrant).payoff
        return -math.inf if mean is None else float(f"{mean:.15g}")


def _outcomes_given_up(record: Record) -> list[Outcomes]:
    game = game_named(record.game)
    forfeits = (at for at, entry in enumerate(record.log) if entry.kind == "forfeit")
    before = (structs.replace(record, log=record.log[:at]) for at in forfeits)
    positions = [game.parse_position(record.position)]
    positions += (replayed(part, no_dice).position for part in before)
    return [_outcomes_from(type(game), game.spec, position) for position in positions]


@functools.lru_cache(maxsize=4096)
def _outcomes_from(rules: type, spec: str, position: Any) -> Outcomes:
    """The class is part of the key, since a file that is read again keeps its spec."""
    return outcomes_from(game_named(spec), position)


def _student_quantile(freedom: int) -> float:
    """The 97.5% point of Student's t. From 3 degrees of freedom, by Fisher's expansion."""
    if freedom <= 2:
        return math.tan(0.475 * math.pi) if freedom == 1 else 0.95 * math.sqrt(2 / (1 - 0.95**2))
    z = NormalDist().inv_cdf(0.975)
    terms = (
        z,
        (z**3 + z) / 4,
        (5 * z**5 + 16 * z**3 + 3 * z) / 96,
        (3 * z**7 + 19 * z**5 + 17 * z**3 - 15 * z) / 384,
        (79 * z**9 + 776 * z**7 + 1482 * z**5 - 1920 * z**3 - 945 * z) / 92160,
    )
    return math.fsum(term / freedom**power for power, term in enumerate(terms))
