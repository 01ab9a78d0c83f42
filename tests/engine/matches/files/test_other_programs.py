"""Games and IDs as other programs write them."""

import pytest

from plyground.engine.matches.files.reading import list_games
from plyground.games import InputError, load_game, notes


@pytest.fixture
def games(tmp_path):
    def listed(text):
        notes.told.clear()
        (tmp_path / "games").write_text(text)
        return list_games(tmp_path / "games")

    return listed


def moves_of(record):
    return [entry.text for entry in record.log if entry.kind == "move"]


ROW = "  1) 61: 13/7 8/7                53: 8/3 6/3\n"
HEAD = '; [EventDate "2031.01.02"]\n\n 5 point match\n\n Game 1\n Ann : 0       Bo : 0\n'


@pytest.mark.parametrize(
    "text",
    [
        HEAD + ROW,
        " Ann                            Bo\n" + ROW,
        "(;FF[4]GM[6]PW[Ann]PB[Bo]RU[Crawford];W[61mghg]A[0][mghg E 0.5][xr E 0.4];B[53qvsv])",
    ],
)
def test_gnu_backgammons_files_give_no_notes(games, text, caplog):
    record = games(text)[0].record()
    assert (record.players, moves_of(record)) == (["Ann", "Bo"], ["13/7 8/7", "8/3 6/3"])
    assert not caplog.text


@pytest.mark.parametrize(
    ("row", "winner"),
    [
        ("  2) 42: 8/4 6/4                   2)  Losses 2 point              Wins 2 point", "Bo"),
        ("  2) 42: 8/4 6/4                   2)  Wins 2 point              Losses 2 point", "Ann"),
        ("  2)  Losses 2 point                Wins 2 point", "Bo"),
        ("  2) 42: 8/4 6/4                 Losses 2 point", "Ann"),
    ],
)
def test_a_resignation_in_the_last_row(games, row, winner):
    record = games(HEAD + ROW + row)[0].record()
    assert (record.result.reason, record.notes) == ("resigned", [f"{winner} wins 2 points"])
    assert len(moves_of(record)) == 2 + ("42" in row)


@pytest.mark.parametrize(
    ("text", "why"),
    [
        ("(;GM[6]RU[Crawford:Nackgammon];W[61wq])", "Nackgammon"),
        ("(;GM[6]RU[Hypergammon3];W[61wq])", "Hypergammon"),
        ("(;GM[1]SZ[19];B[pd])", "neither Othello nor backgammon"),
        ("(;GM[2]SZ[10];B[g6])", "side 8"),
    ],
)
def test_another_game_is_named(games, text, why):
    assert why in games(text)[0].unfit


@pytest.mark.parametrize(
    "nodes",
    [";B[c4];W[e3](;B[f6])(;B[f5])", "AB[ed][de]AW[dd][ee]PL[B];B[cd];W[ec];B[ff]"],
)
def test_othello_as_sgf(games, nodes):
    record = games(f"(;FF[4]GM[2]PB[Ann]PW[B\\]o]RE[W+R]{nodes})")[0].record()
    assert (record.players, moves_of(record)) == (["Ann", "B]o"], ["c4", "e3", "f6"])
    assert (record.result.reason, list(record.result.scores)) == ("resigned", [0, 1])


def test_othello_from_a_set_up_position(games):
    assert moves_of(games("(;GM[2]AB[dd][ee]AW[ed][de];B[f4])")[0].record()) == ["f4"]
    with pytest.raises(InputError, match="line 2: expected a square"):
        games("(;GM[2]\n;B[k9])")


@pytest.mark.parametrize(
    "text",
    [
        "Position-ID: {0}  Match-ID: {1}",
        "position_id={0}, match_id={1}",
        " GNU Backgammon  Position ID: {0}\n                 Match ID   : {1}",
        "Match ID: {1} Position ID: {0}",
        "GNUbg ID: {0}:{1}",
    ],
)
def test_labelled_ids(text):
    game = load_game("backgammon")
    position = game.parse_position(text.format("sGfwATDgc/ABMA", "cIkFAAAAAAAA"))
    assert game.format_position(position) == "sGfwATDgc/ABMA 31"
