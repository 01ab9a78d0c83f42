"""Tie-breaks and the table, from results that are given."""

import pytest

from plyground.engine.tournament.config import Config, Player
from plyground.engine.tournament.output import table_of
from plyground.engine.tournament.schedule import Fixture
from plyground.engine.tournament.standings import Standings
from plyground.protocol.records import Record, Result

WIN, DRAW = Result([1, 0], [1, 2], None, "finished"), Result([0.5, 0.5], [1, 1], None, "finished")


def summary_of(games, tie_breaks):
    players = [Player("random", name) for name in "abcde"]
    standings = Standings(Config("nim", players, tie_breaks=tie_breaks), {}, {})
    for number, (one, outcome, other) in enumerate(games.split()):
        result = WIN if outcome == ">" else DRAW
        record = Record(match="", game="nim", players=[], position="", log=[], result=result)
        standings.add(Fixture("", tuple(map("abcde".index, one + other)), number), record)
    return standings.summary()


@pytest.mark.parametrize(
    ("tie_breaks", "ranks", "values"),
    [
        ([], [1, 1, 3, 3, 5], None),
        (["head-to-head"], [2, 1, 3, 3, 5], [0, 1, 0, 0, 0]),
        (["sonneborn-berger"], [1, 1, 3, 4, 5], [2, 2, 2, 0, 0]),
        (["buchholz"], [1, 2, 3, 4, 5], [4, 3, 4, 2, 3]),
    ],
)
def test_tie_breaks(tie_breaks, ranks, values):
    players = summary_of("b>a a>c a>d b>e c>b d>e", tie_breaks)["players"]
    assert [player["points"] for player in players] == [2, 2, 1, 1, 0]
    assert [player["rank"] for player in players] == ranks
    assert values is None or [player["tie_breaks"][tie_breaks[0]] for player in players] == values


def test_a_later_tie_break_orders_only_those_still_level():
    summary = summary_of("b>a a>c a>d b>e c>b d>e", ["head-to-head", "buchholz"])
    assert [row[1] for row in table_of(summary)[1:]] == list("bacde")


def test_no_elo_reads_minus_zero():
    table = table_of(summary_of("a>b " + "a=b " * 2000, []))
    assert [row[7].split()[0] for row in table if row[1] in "ab"] == ["+0", "+0"]
