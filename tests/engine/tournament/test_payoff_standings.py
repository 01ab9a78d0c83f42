"""Standings by payoff, from games whose moves are given."""

import pytest
from contest_games import game_file
from msgspec import structs

from plyground.engine.tournament.config import Adjudication, Config, Openings, Player, Sprt, checked
from plyground.engine.tournament.openings import Opening, openings_for
from plyground.engine.tournament.orders import Order
from plyground.engine.tournament.output import table_of
from plyground.engine.tournament.payoffs import _student_quantile
from plyground.engine.tournament.schedule import Fixture, Schedule
from plyground.engine.tournament.standings import Standings
from plyground.games import InputError

pytestmark = pytest.mark.usefixtures("own_catalog")


def config_for(path, names="ab", **settings):
    return Config(str(path), [Player("random", name) for name in names], **settings)


def record_of(config, moves):
    game = config.rules
    order = Order("", config, [], Opening(game.format_position(game.start()), []))
    referee = order.referee()
    for move in moves.split():
        if move == "resign":
            referee.forfeit(referee.to_move, "resigned", 0.0)
        else:
            referee.play(move, 0.0)
    return structs.replace(order.record(referee, {}, ""), players=["x"] * game.players)


def summary_of(config, *games):
    standings = Standings(config, {}, {})
    for opening, seats, moves in games:
        fixture = Fixture("", tuple(map(config.names.index, seats)), opening)
        standings.add(fixture, record_of(config, moves))
    return standings.summary()


def test_the_greater_payoff_ranks_first_though_it_won_no_game(tmp_path):
    config = config_for(game_file(tmp_path, "Trust"), "abcd")
    summary = summary_of(config, (0, "ab", "invest share"), (0, "cd", "keep"))
    assert [(p["rank"], p["wins"], p["payoff"]) for p in summary["players"]] == [
        (2, 0, 3000),
        (1, 1, 3001),
        (3, 1, 0.25),
        (4, 0, -2.5),
    ]
    assert "elo" not in summary["players"][0]
    assert summary["players"][0]["payoff_error"] is None


def test_the_error_is_that_of_the_pairs(tmp_path):
    pairs = [(n, seats, moves) for n, moves in enumerate(["keep", "invest share", "keep"])
             for seats in ("ab", "ba")]  # fmt: skip
    summary = summary_of(config_for(game_file(tmp_path, "Trust")), *pairs)
    # The pairs' means are -1.125 twice and 3000.5, so their standard error is a third of the gap.
    assert summary["players"][0]["payoff_error"] == pytest.approx(4.302653 * 3001.625 / 3)
    assert table_of(summary)[1][2] == "999 ± 4305"


@pytest.mark.parametrize(
    ("freedom", "quantile"), [(1, 12.706), (2, 4.303), (3, 3.182), (9, 2.262), (120, 1.980)]
)
def test_students_quantiles(freedom, quantile):
    assert _student_quantile(freedom) == pytest.approx(quantile, rel=2e-3)


def test_resigning_pays_the_worst_and_denies_the_other_nothing(tmp_path):
    summary = summary_of(config_for(game_file(tmp_path, "Trust")), (0, "ab", "resign"))
    assert [player["payoff"] for player in summary["players"]] == [-7, 4000]


def test_a_seat_that_has_left_gets_the_worst_though_the_others_play_on(tmp_path):
    more = "players = 3; payoffs = lambda self, p: [9 if p[0] == 1 else 2, -4, 6]"
    config = config_for(game_file(tmp_path, "Trust", more), "abc")
    summary = summary_of(config, (0, "abc", "resign"))  # its first move is then made for it
    assert [player["payoff"] for player in summary["players"]] == [0, -4, 6]


def test_giving_up_a_game_of_losses_pays_no_better_than_its_end(tmp_path):
    config = config_for(game_file(tmp_path, "March", "start = lambda self: 5990"))
    summary = summary_of(config, (0, "a", "1 resign"), (0, "b", "1 " * 10))
    assert [player["payoff"] for player in summary["players"]] == [-6000, -6000]
    assert [player["wins"] for player in summary["players"]] == [0, 1]


def test_a_knockout_goes_by_payoff(tmp_path):
    config = config_for(game_file(tmp_path, "Trust"), format="knockout")
    schedule, played = Schedule(config), {}
    for there, back in schedule.rounds(played):  # each wins once, and b by far more
        played[there.id], played[back.id] = (
            record_of(config, moves) for moves in ("invest grab", "invest share")
        )
    assert schedule.reached == {0: 1, 1: 2}


@pytest.mark.parametrize(
    ("name", "settings", "words"),
    [
        ("Trust", {"sprt": Sprt(0, 5)}, "played for payoffs"),
        ("Trust", {"adjudication": Adjudication(score=1)}, "a lead does not settle"),
        ("Bets", {"format": "swiss"}, "a game for one"),
    ],
)
def test_settings_that_need_wins_are_refused(tmp_path, name, settings, words):
    with pytest.raises(InputError, match=words):
        checked(config_for(game_file(tmp_path, name), **settings), tmp_path)


def test_a_short_game_gets_no_openings_by_default(tmp_path):
    assert openings_for(config_for(game_file(tmp_path, "Counters")), 5) == [Opening("(15,0)", [])]


def test_an_opening_may_not_end_in_a_repetition(tmp_path):
    (lines := tmp_path / "lines.txt").write_text("wait wait wait wait cash\n")
    with pytest.raises(InputError, match="already over"):
        openings_for(config_for(game_file(tmp_path, "Dither"), openings=Openings(str(lines))), 5)
