"""Generated programs of our own dialect give CPython's results, or are refused."""

from collections import Counter

import pytest
from dialect_trials import AGREES, REFUSED, findings
from helpers import long


@pytest.mark.parametrize("seeds", [range(100), long(range(100, 1500))], ids=["few", "more"])
def test_none_differs(seeds):
    tally = Counter()
    assert (report := next(findings(seeds, tally), None)) is None, report
    assert tally[AGREES] > len(seeds) / 2
    assert tally[REFUSED]
