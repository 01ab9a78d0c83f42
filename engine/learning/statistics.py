"""Elo and the sequential probability ratio test.

Counts are by outcome, from the worst: three for single games, or five for pairs of games.
"""

import math
from collections.abc import Sequence
from statistics import NormalDist
from typing import NamedTuple

_Z = NormalDist().inv_cdf(0.975)
NORMALISED_ELO = 800 / math.log(10)
"""For a lead of one standard deviation of a game's score."""


class Elo(NamedTuple):
    """The errors are half the 95% interval."""

    elo: float
    elo_error: float
    normalised: float
    normalised_error: float
    los: float
    """The likelihood of superiority."""


def _scores(counts: Sequence[float]) -> list[float]:
    return [outcome / (len(counts) - 1) for outcome in range(len(counts))]


def _moments(weights: Sequence[float]) -> tuple[float, float]:
    pairs = list(zip(_scores(weights), weights, strict=True))
    mean = sum(score * weight for score, weight in pairs) / sum(weights)
    return mean, math.sqrt(
        sum((score - mean) ** 2 * weight for score, weight in pairs) / sum(weights)
    )


def _games_each(counts: Sequence[float]) -> int:
    return len(counts) // 2


def elo_of(counts: Sequence[float]) -> Elo:
    """Always finite: if all outcomes are alike, half an outcome of doubt is added."""
    if sum(map(bool, counts)) < 2:
        counts = [count + 0.5 / len(counts) for count in counts]
    total, (mean, deviation) = sum(counts), _moments(counts)
    mean = 0.5 if math.isclose(mean, 0.5) else mean  # or a level player could get -0
    error, edge = deviation / math.sqrt(total), min(mean, 1 - mean, 1 / total) / 4

    def elo(score: float) -> float:
        return 400 * math.log10(1 / (1 / max(edge, min(score, 1 - edge)) - 1))

    scale = NORMALISED_ELO / (deviation * math.sqrt(_games_each(counts)))
    spread = (elo(mean + _Z * error) - elo(mean - _Z * error)) / 2
    return Elo(
        elo(mean),
        spread,
        (mean - 0.5) * scale,
        _Z * error * scale,
        NormalDist().cdf((mean - 0.5) / error),
    )


def _tilted(observed: Sequence[float], terms: Sequence[float]) -> list[float]:
    """The likeliest distribution, given the observed one, under which `terms` have a mean of 0."""
    low, high, tilt = -1 / max(terms), -1 / min(terms), 0.0
    for _ in range(200):  # Newton's method, falling back on bisection
        ratios = [term / (1 + tilt * term) for term in terms]
        excess = sum(p * ratio for p, ratio in zip(observed, ratios, strict=True))
        step = excess / sum(p * ratio**2 for p, ratio in zip(observed, ratios, strict=True))
        if abs(excess) < 1e-12:
            break
        low, high = (tilt, high) if excess > 0 else (low, tilt)
        tilt = tilt + step if low < tilt + step < high else (low + high) / 2
    return [p / (1 + tilt * term) for p, term in zip(observed, terms, strict=True)]


def _likeliest(observed: Sequence[float], elo: float, model: str) -> list[float]:
    scores = _scores(observed)
    if model == "logistic":
        return _tilted(observed, [score - 1 / (1 + 10 ** (-elo / 400)) for score in scores])
    # A normalised Elo fixes (mean - 1/2) / deviation. That is not linear, so it takes some rounds.
    ratio = elo / NORMALISED_ELO * math.sqrt(_games_each(observed))
    fit = [1 / len(scores)] * len(scores)
    for _ in range(20):
        mean, deviation = _moments(fit)
        terms = [
            s - 0.5 - ratio * deviation * (1 + ((mean - s) / deviation) ** 2) / 2 for s in scores
        ]
        if not min(terms) < 0 < max(terms):  # all but one outcome have next to no weight
            break
        fit, previous = _tilted(observed, terms), fit
        if math.dist(fit, previous) < 1e-9:
            break
    return fit


def log_likelihood_ratio(counts: Sequence[float], elo0: float, elo1: float, model: str) -> float:
    """By maximum likelihood. `model` is `normalised` or `logistic`."""
    counts = [count or 1e-3 for count in counts]
    observed = [count / sum(counts) for count in counts]
    fits = zip(
        counts, _likeliest(observed, elo0, model), _likeliest(observed, elo1, model), strict=True
    )
    return sum(count * math.log(second / first) for count, first, second in fits)


def gain_log_likelihood_ratio(gains: Sequence[float], effect: float, least_size: float) -> float:
    """For scores of any size: a mean of `effect` times their root mean square, against one of 0.

    They are taken to be normal. The root mean square counts as at least `least_size`, since a few
    small gains say little where great losses are possible.
    """
    size = max(math.hypot(*gains) / math.sqrt(len(gains)), least_size)
    return effect * sum(gains) / size - len(gains) * effect**2 / 2


def sprt_bounds(alpha: float, beta: float) -> tuple[float, float]:
    return math.log(beta / (1 - alpha)), math.log((1 - beta) / alpha)
