"""An option's text is read by the type of its default, and a spec can be read back."""

# ruff: noqa: RUF009
import enum
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, NamedTuple

import pytest

from plyground.games import OptionError, option
from plyground.games.options import format_spec, read_options, split_spec


class Scoring(enum.Enum):
    AREA = 1
    OLD_STYLE = "old"


class Size(NamedTuple):
    rows: int
    columns: int


@dataclass(frozen=True)
class Settings:
    komi: float = option(0.5, "")
    wraps: bool = option(False, "")
    swaps: bool = option(True, "", bool)
    handicap: int = option(-1, "")
    share: Fraction = option(Fraction(1, 2), "")
    scoring: Scoring = option(Scoring.AREA, "")
    heaps: tuple[int, ...] = option((1, 3), "")
    bets: tuple = option(((1, 0.5),), "")
    size: Size = option(Size(3, 3), "")
    banned: tuple[str, ...] = option((), "")
    limit: "int | None" = option(None, "")
    label: str | None = option(None, "")
    other: Scoring | None = option(None, "")
    anything: Any = option(None, "")
    shape: tuple = option((2, 2), "", lambda text: tuple(map(int, text.split("x"))))
    winLength: int = option(3, "")  # noqa: N815


def made(spec):
    return Settings(**read_options(Settings, "it", split_spec(spec)[1]))


@pytest.mark.parametrize(
    ("key", "text", "value"),
    [
        ("komi", "7", 7.0),
        ("komi", "-1e-7", -1e-7),
        ("komi", "1/3", 1 / 3),
        ("komi", "inf", float("inf")),
        ("wraps", "Yes", True),
        ("swaps", "false", False),
        ("handicap", "-4", -4),
        ("share", "2/3", Fraction(2, 3)),
        ("scoring", "old-style", Scoring.OLD_STYLE),
        ("scoring", "old", Scoring.OLD_STYLE),
        ("heaps", "(4, -5, 6)", (4, -5, 6)),
        ("heaps", "[4,]", (4,)),
        ("heaps", "()", ()),
        ("bets", "((2,1),(3,.25))", ((2, 1.0), (3, 0.25))),
        ("size", "(4,5)", Size(4, 5)),
        ("banned", "('a1', 7)", ("a1", "7")),
        ("limit", "40", 40),
        ("limit", "None", None),
        ("label", "40", "40"),
        ("other", "area", Scoring.AREA),
        ("anything", "(1,2.5,true,x)", (1, 2.5, True, "x")),
        ("shape", "3x4", (3, 4)),
        ("winLength", "4", 4),
    ],
)
def test_a_value_has_its_type_and_survives_the_spec(key, text, value):
    settings = made(f"it:{key}={text}" + ",wraps=1" * (key != "wraps"))
    assert repr(getattr(settings, key)) == repr(value)
    assert made(format_spec("it", settings)) == settings


def test_equal_values_give_one_spec():
    specs = {format_spec("it", made(f"it:komi={text}")) for text in ("7", "7.0", "14/2")}
    assert specs == {"it:komi=7"}


@pytest.mark.parametrize(
    ("options", "complaint"),
    [
        ("komi=much", "komi: expected a number, not 'much'"),
        ("komi=nan", "expected a number"),
        ("komi=1e999", "expected a number"),
        ("komi=1/0", "expected a number"),
        ("wraps=maybe", "expected true or false"),
        ("scoring=arae", "did you mean area?"),
        ("heaps=4", r"in brackets, such as \(3,4\)"),
        ("heaps=(4,5", "in brackets"),
        ("heaps=(4,x)", "expected a whole number"),
        ("size=(4,5,6)", "expected 2 values"),
        ("limit=1.5", "expected a whole number"),
        (f"anything={'(' * 2000}{')' * 2000}", "in brackets"),
    ],
    ids=lambda text: text[:16],
)
def test_bad_text_is_refused_with_its_cause(options, complaint):
    with pytest.raises(OptionError, match=complaint):
        made(f"it:{options}")
