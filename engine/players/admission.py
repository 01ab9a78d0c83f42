"""The sequential test that a network must pass before the engine uses it.

Quick games flatter a network. It plays fairly from the first ply on, whereas Monte Carlo search
with a few playouts plays at random. So the test gives a move as long as it can afford, and would
sooner end undecided than judge by searches that are too small.
"""

import contextlib
import math
from collections.abc import Callable, Sequence
from time import monotonic
from typing import Literal, NamedTuple

from plyground.engine.learning.network_file import Design
from plyground.engine.learning.statistics import (
    NORMALISED_ELO,
    gain_log_likelihood_ratio,
    log_likelihood_ratio,
    sprt_bounds,
)
from plyground.engine.players.baseline_match import BaselineMatch, Round, mean_score
from plyground.engine.players.budget import DEFAULT_SECONDS

_SHORTEST_MOVE, _FEWEST_NODES = 0.02, 5000
_AMPLE_MOVE = DEFAULT_SECONDS / 4
"""This is near enough to what users get, however few nodes it visits."""
_PLANNED_GAMES, _FEWEST_GAMES = 32, 8
_LOWER, _UPPER = sprt_bounds(alpha=0.05, beta=0.05)
_OVERTIME = 2
"""The test is given up after this many times its planned length."""
_LEAST_EFFECT, _GREATEST_EFFECT = 0.05, 0.5
"""The margin that it looks for, in standard deviations of a game's score."""


class Admission(NamedTuple):
    verdict: Literal["passed", "failed", "undecided"]
    games: int
    score: float | None
    """The mean of the games' scores, if there were any."""
    seconds_a_move: float
    seconds_needed: float | None = None
    """If there was no time for the test: how long it should be planned for."""


def evidence(rounds: Sequence[Round], design: Design, effect: float) -> float:
    """The log-likelihood ratio of a lead of `effect` standard deviations, against no lead."""
    scores, fair = [score for each in rounds for score in each.scores], 1 / design.players
    if scale := design.payoff_scale:
        # A round's gains are all over the same game of the baseline, so they count as one.
        gains = [mean_score([each]) for each in rounds]
        return gain_log_likelihood_ratio(
            gains, min(effect * math.sqrt(design.players), 1), scale.deviation / 4
        )
    if design.players == 2:
        counts = [scores.count(share) for share in (0, 0.5, 1)]
        return log_likelihood_ratio(counts, 0, effect * NORMALISED_ELO, "normalised")
    gains = [score - fair for score in scores]
    return gain_log_likelihood_ratio(gains, effect, math.sqrt(fair * (1 - fair)) / 2)


def _shortest_move(quick: Sequence[Round]) -> float:
    """In which the slower side visits enough nodes for a search like the ones that users get."""
    seconds = [_SHORTEST_MOVE]
    for is_networks in (True, False):
        efforts = [e for each in quick for e in each.searches if e.is_networks == is_networks]
        if costs := sorted(effort.seconds / max(effort.nodes, 1) for effort in efforts):
            # The quicker ones tell most, since the others may have waited for a core.
            seconds.append(_FEWEST_NODES * costs[len(costs) // 4])
    return min(max(seconds), _AMPLE_MOVE)


def _searches_a_game(quick: Sequence[Round]) -> float:
    return max(sum(len(r.searches) for r in quick), 1) / sum(len(r.scores) for r in quick)


def plan(quick: Sequence[Round], seconds: float) -> tuple[float, float]:
    """The time for a move, and the margin to look for, if the searches have `seconds` in all.

    The quick games tell how long a game is. Time that a move does not need buys a finer margin.
    """
    for_one_game = seconds / _searches_a_game(quick)
    seconds_a_move = min(max(for_one_game / _PLANNED_GAMES, _shortest_move(quick)), DEFAULT_SECONDS)
    # Under either hypothesis, a game moves the ratio by half the square of the margin.
    effect = math.sqrt(2 * _UPPER / max(for_one_game / seconds_a_move, 1))
    return seconds_a_move, min(max(effect, _LEAST_EFFECT), _GREATEST_EFFECT)


def sequential_test(
    match: BaselineMatch,
    design: Design,
    quick: Sequence[Round],
    seconds: float,
    report: Callable[[float], None],
) -> Admission:
    """It is planned to take `seconds`, by what some quick games have shown."""
    if not quick:  # even those took too long
        return Admission("undecided", 0, None, _AMPLE_MOVE)
    seconds_a_move, effect = plan(quick, seconds * match.threads)
    seconds_a_game = seconds_a_move * _searches_a_game(quick) / match.threads
    if _FEWEST_GAMES * seconds_a_game > _OVERTIME * seconds:
        needed = _PLANNED_GAMES * seconds_a_game / _OVERTIME
        return Admission("undecided", 0, None, seconds_a_move, needed)
    played, ratio, began = list[Round](), 0.0, monotonic()
    with contextlib.closing(match.rounds(seconds_a_move, _OVERTIME * seconds)) as rounds:
        for latest in rounds:
            played.append(latest)
            if not _LOWER < (ratio := evidence(played, design, effect)) < _UPPER:
                break
            report((monotonic() - began) / (_OVERTIME * seconds))
    return Admission(
        "passed" if ratio >= _UPPER else "failed" if ratio <= _LOWER else "undecided",
        len(played) * design.players,
        mean_score(played) if played else None,
        seconds_a_move,
    )
