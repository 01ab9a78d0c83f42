"""Moves and positions as books and other programs write them."""

import pytest

from plyground.engine.tournament.config import Config, Openings
from plyground.engine.tournament.openings import openings_for
from plyground.games import InputError, load_game


@pytest.mark.parametrize(
    ("spec", "written", "plain"),
    [
        ("othello", "1. c4 e3 2. f6", "c4 e3 f6"),
        ("othello", "1.c4 1...e3 2.f6e6", "c4 e3 f6 e6"),
        ("nim", "1) 2-1 2) 4-7", "2-1 4-7"),
        ("route", "1. Sibiu, Rimnicu Vilcea 2. Pitesti", "Sibiu, Rimnicu Vilcea, Pitesti"),
        (
            "backgammon",
            "1) 6-1: 13/7 8/7 4-2:8/4 6/4\n2) 5-6: 24-13",
            "61 13/7 8/7 42 8/4 6/4 65 24/13",
        ),
        ("backgammon", "43: 24/21 13/9 53: 24/16* 66: (no move)", "43 24/21 13/9 53 24/16 66 pass"),
        (
            "backgammon",
            "43: 24/21 13/9 53: 24/16* 66: Can't move",
            "43 24/21 13/9 53 24/16 66 pass",
        ),
    ],
)
def test_a_list_of_moves(spec, written, plain):
    game = load_game(spec)
    assert game.format_position(game.after(written)) == game.format_position(game.after(plain))


@pytest.mark.parametrize(
    ("text", "moves"),
    [
        ("XGID=-b---BD-B---eE---c-e----B-:0:0:-1:52:0:0:0:0:10", "31 8/5 6/5 52"),
        ("XGID=-b----E-C---eE---b-db---B-:1:1:1:00:2:0:0:7:10", "31 8/5 6/5"),
        ("Position ID: sGfwATDgc/ABMA  Match ID: MAEAAAAAAAAA", "31 8/5 6/5"),
        ("sGfwATDgc/ABMA:cIkKAAAAAAAA", "31 8/5 6/5 52"),
    ],
)
def test_backgammons_ids(text, moves):
    game = load_game("backgammon")
    assert game.format_position(game.parse_position(text)) == game.format_position(
        game.after(moves)
    )


def test_a_doubtful_number_in_a_position():
    with pytest.raises(InputError, match="2,500 is ambiguous"):
        load_game("route").parse_position("A to B; A>B=2,500")


def test_openings_may_have_names_but_no_slips(tmp_path):
    config = Config("othello", openings=Openings(str(file := tmp_path / "openings")))
    file.write_text('c4 e3\tPerpendicular\nParallel: c4c5\nc4c3d3; "No. 3"\n')
    assert sorted("".join(o.moves) for o in openings_for(config, 9)) == ["c4c3d3", "c4c5", "c4e3"]
    for slip in ("c4 e3 z9", "c4 a1 Tiger", "c4 e3 ff6"):
        file.write_text(slip)
        with pytest.raises(InputError, match="line 1"):
            openings_for(config, 9)
