"""A subclass of a built-in game runs as an ordinary class if it declares other rules."""

import pytest

from plyground.games.nim import Nim
from plyground.games.puzzle import has_built_in_rules


@pytest.mark.parametrize(
    ("members", "is_built_in"),
    [({}, True), ({"objective": "payoff"}, False), ({"draw_by_repetition": 3}, False)],
)
def test_an_objective_or_a_rule_of_repetition_counts_as_other_rules(members, is_built_in):
    assert has_built_in_rules(type("HouseRules", (Nim,), members)()) == is_built_in
