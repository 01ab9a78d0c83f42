"""Positions have the same key exactly when they are equal."""

import enum
import itertools
from dataclasses import dataclass, field
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

import numpy as np
import pytest

from plyground.games.ordinary import keys
from plyground.games.ordinary.keys import Keys


class Pair(NamedTuple):
    left: object
    right: object


@dataclass(frozen=True)
class Marked:
    cell: object
    remark: str = field(default="", compare=False)


@dataclass(frozen=True)
class Other:
    cell: object


class Ring:
    def __init__(self, place):
        self.place = place

    def __eq__(self, other):
        return isinstance(other, Ring) and (self.place - other.place) % 8 == 0

    def __hash__(self):
        return 7

    def __repr__(self):
        return "a ring"


Side = enum.IntEnum("Side", "LEFT RIGHT")
Colour = enum.Enum("Colour", "RED BLUE")
Word = enum.StrEnum("Word", {"AB": "ab"})

VALUES = [
    *(1, 1.0, True, Fraction(1), Side.LEFT, np.int64(1), np.float64(1), Decimal("0.5")),
    *(0, -0.0, -1, -2, 0.5, Fraction(1, 2), Fraction(1, 3), 1 / 3, float("inf"), 1 << 20_000),
    *(None, "1", "ab", "".join("ab"), Word.AB, b"ba", Colour.RED, Colour.BLUE),
    *((), (1, 2), Pair(1.0, 2), (2, 1), ((1,), 2), (1, (2,)), ("set", 1)),
    *(frozenset([0, 8]), frozenset([8, 0]), frozenset([8.0, False]), frozenset([0]), frozenset()),
    *(Marked(1), Marked(1.0, "seen"), Marked(2), Other(1), Ring(1), Ring(9), Ring(2)),
]


@pytest.mark.parametrize("wrap", [lambda v: v, lambda v: (3, v), lambda v: frozenset([Other(v)])])
def test_keys_follow_equality(wrap):
    key = Keys().key
    keyed = [(wrap(value), key(wrap(value))) for value in VALUES]
    for (one, first), (other, second) in itertools.combinations(keyed, 2):
        assert (first == second) == (len({one, other}) == 1)


def test_no_two_objects_share_a_key_when_some_are_forgotten_or_numbered_elsewhere(monkeypatch):
    monkeypatch.setattr(keys, "_MOST_OBJECTS", 2)
    found = [each.key(Ring(place)) for each in (Keys(), Keys()) for place in range(8)]
    assert len(set(found)) == 16
