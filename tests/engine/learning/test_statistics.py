"""Elo and the SPRT, against fastchess's values."""

import itertools
import math

import pytest

from plyground.engine.learning.statistics import elo_of, log_likelihood_ratio, sprt_bounds


@pytest.mark.parametrize(
    ("counts", "figures"),
    [
        ([96, 111, 136], (40.70, 30.43, 49.77, 36.77, 99.60)),
        ([34, 54, 63, 64, 75], (55.58, 27.65, 57.94, 28.28, 100.00)),
        ([332, 433, 498, 333, 334], (-8.64, 10.33, -9.17, 10.96, 5.05)),
    ],
)
def test_elo(counts, figures):
    *elo, los = elo_of(counts)
    assert (*elo, 100 * los) == pytest.approx(figures, abs=0.006)


@pytest.mark.parametrize(
    ("counts", "model", "bounds", "llr"),
    [
        ([36027, 68692, 36433], "normalised", (0, 2), 0.92),
        ([21184, 40708, 21404], "logistic", (0.5, 2.5), -1.57),
        ([365, 16618, 36229, 16974, 390], "normalised", (0, 2), 2.25),
        ([127, 4883, 10712, 5150, 104], "normalised", (-1.75, 0.25), 3.01),
        ([223, 9863, 21279, 10037, 246], "logistic", (0.5, 2.5), -3.07),
    ],
)
def test_llr(counts, model, bounds, llr):
    assert log_likelihood_ratio(counts, *bounds, model) == pytest.approx(llr, abs=0.006)
    assert sprt_bounds(0.05, 0.05) == pytest.approx((-2.944, 2.944), abs=0.001)


def test_nothing_is_nan_or_points_the_wrong_way_at_the_extremes():
    for counts in itertools.product([0, 1, 1000], repeat=5):
        assert all(map(math.isfinite, elo_of(counts)))
        for model in ("normalised", "logistic"):
            assert math.isfinite(log_likelihood_ratio(counts, 0, 10, model))
    for model in ("normalised", "logistic"):
        assert log_likelihood_ratio([0, 0, 0, 0, 99], 0, 10, model) > 0
        assert log_likelihood_ratio([99, 0, 0, 0, 0], 0, 10, model) < 0
    assert elo_of([0, 0, 50]).elo == pytest.approx(-elo_of([50, 0, 0]).elo)
    assert elo_of([0, 0, 50]).los > 0.99
