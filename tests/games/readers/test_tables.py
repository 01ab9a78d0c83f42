"""Every puzzle's files, in the layouts that people give them."""

import gzip

import pytest

from plyground.games import InputError, load_game, notes
from plyground.games.puzzle import Source


@pytest.fixture
def read(tmp_path, caplog):
    def positions(name, content):
        notes.told.clear()
        (tmp_path / "file").write_bytes(content if isinstance(content, bytes) else content.encode())
        ends = {"start": "a", "goal": "b"} if name == "route" else {}
        game = load_game(name)
        return " | ".join(
            map(game.format_position, game.read_source(Source(tmp_path / "file", **ends)))
        )

    return positions


TRIANGLE = "- 2 9 / 2 - 6 / 9 6 -"
HEAD = "DIMENSION: 3\nEDGE_WEIGHT_TYPE: EUC_2D\n"
POINTS = "NODE_COORD_SECTION\n1 0 0\n2 3 0\n3 0 4\n"


@pytest.mark.parametrize(
    "text",
    [
        "0 2 9\n2 0 6\n9 6 0",
        "3\n0\t2\t9\n2\t0\t6\n9 6\t0",
        "0\t\t\t2\t9\n2\t0\t\t\t6\n9\t6\t0",
        ",0,1,2\n0,0,2,9\n1,2,0,6\n2,9,6,0",
        "1,2,3\n0,2,9\n2,0,6\n9,6,0",
        "1 0 2 9\n2 2 0 6\n3 9 6 0",
        "zip;7010;7020;8000\n7010;0;2;9\n7020;2;0;6\n8000;9;6;0",
        "P;Q;R\n;2;9\n2;;6\n9;6;",
        ",X,Y,Z\nX,,2,9\nY,2,,6\nZ,9,6,",
        ",P,Q,R\nP,0,2,9\nR,9,6,0\nQ,2,0,6",
        "New Town 0 2 9\nOld Town 2 0 6\nPort 9 6 0",
        "0\n2 0\n9 6 0",
        ",P,Q,R\nP\nQ,2\nR,9,6",
        "P,-,2,9\nQ,,-,6\nR,,,-",
        ",,\n,0,2,9\n,2,0,6\n,9,6,0",
    ],
)
def test_a_matrix(read, text, caplog):
    assert (read("tsp", text), caplog.text) == (TRIANGLE, "")


@pytest.mark.parametrize(
    ("game", "text", "position"),
    [
        ("tsp", "0\t3,400\n2.5\t0", "- 3400 / 2.5 -"),
        ("tsp", "0\t3,400\n2,5\t0", "- 3.4 / 2.5 -"),
        ("tsp", "0;3.400\n1.000.000;0", "- 3400 / 1000000 -"),
        ("tsp", "0\t3 400\n2'500\t0", "- 3400 / 2500 -"),
        ("tsp", "0 3,5\n2,25 0", "- 3.5 / 2.25 -"),
        ("tsp", HEAD + "NODE_COORD_SECTION\n3 0 4\n1 0 0\n2 3 0\n", "- 3 4 / 3 - 5 / 4 5 -"),
        ("tsp", gzip.compress((HEAD + POINTS).encode(), mtime=0), "- 3 4 / 3 - 5 / 4 5 -"),
        ("knapsack", "2,9\nweight,value\n4,8\n3,1", "9 1:8/4 2:1/3"),
        ("knapsack", "capacity: 9\nitem;Weight (kg);Value\ntent;4;8\nmap;3;1", "9 1:8/4 2:1/3"),
        (
            "knapsack",
            "a\nn 1\nc 7\nz 5\n1,5,6,1\n-----\nb\nn 1\nc 8\n1,2,3,0\n-----",
            "7 1:5/6 | 8 1:2/3",
        ),
        ("route", "source_id,cost,target_id,lanes\na,7,b,2", "a to b; a>b=7; b>a=7"),
        ("route", "a b 1,5", "a to b; a>b=1.5; b>a=1.5"),
        ("tiles", "1 2 3\n4 5 6\n7 _ 8\n\n123\n405\n786", "1 2 3 4 5 6 7 0 8 | 1 2 3 4 0 5 7 8 6"),
        ("tiles", "1 2 3 0\n1 2 0 3\n1 0 3 2\n0 1 3 2", "1 2 3 0 | 1 2 0 3 | 1 0 3 2 | 0 1 3 2"),
    ],
)
def test_what_is_plain_is_read(read, game, text, position):
    assert read(game, text) == position


@pytest.mark.parametrize(
    ("game", "text", "cause"),
    [
        ("tsp", "0\t3,400\n25\t0", "line 1: 3,400 is ambiguous"),
        ("knapsack", "1 5000\n7 2,500", "line 2: 2,500 is ambiguous"),
        ("route", "a|b|2,500", "2,500 is ambiguous"),
        ("route", "a,c,7\nc,b,2,500", "line 2: the row has more than 3 cells"),
        ("tsp", ",1,2,3\n1,,5,7\n2,5,,4\n3,7,4,", "distances or the cities' numbers"),
        ("tsp", "0,2,\n2,0,6\n9,6,0", "entry 3 of this is missing"),
        ("tsp", ",2,9\n,,6\n,,", "missing"),
        ("tsp", "4\n0 2 9\n2 0 6\n9 6 0", "declares 4 cities"),
        ("tsp", "TYPE : CVRP\n" + HEAD + POINTS, "its TYPE is 'CVRP'"),
        ("tsp", HEAD + POINTS + "DEMAND_SECTION\n1 0", "DEMAND_SECTION would change"),
        ("tsp", HEAD + POINTS + "EOF\n" + HEAD + POINTS, "DIMENSION comes twice"),
        ("tsp", HEAD + POINTS.replace("3 0 4", "2 0 4"), "city 2 is given twice"),
        ("tsp", gzip.compress(b"0 1\n1 0", mtime=0)[:-6], "damaged gzip"),
        ("tsp", gzip.compress(bytes(40 << 20), 1, mtime=0), "expands to over 32 MiB"),
        ("route", "p sp 99999999 0", "declares"),
    ],
    ids=lambda value: value[:30] if isinstance(value, str) else "gzip",
)
def test_what_is_doubtful_is_refused(read, game, text, cause):
    with pytest.raises(InputError, match=cause):
        read(game, text)


@pytest.mark.parametrize(
    ("game", "text", "note"),
    [
        ("tsp", "Our three towns in km\n0 2\n2 0", "line 1: skipped 'Our three towns in km'"),
        ("tsp", HEAD + POINTS + "EOF\n4 9 9", "line 8: skipped '4 9 9' after EOF"),
        ("route", "#1,a,4\na,b,3", "line 1: skipped '#1 a 4' as a comment"),
        ("route", "from,to,km,lanes\na,b,3,2", "and not lanes"),
        ("knapsack", "3 9\n1 2\n3 4\n5 6\n0 1 1", "line 5: skipped '0 1 1' as the solution"),
        ("tiles", "My boards\n1 2 0 3", "line 1: skipped 'My boards'"),
    ],
)
def test_what_is_skipped_gets_a_note(read, game, text, note, caplog):
    read(game, text)
    assert note in caplog.text


def test_a_gzipped_graph_finds_its_coordinates(tmp_path):
    (tmp_path / "g.gr.gz").write_bytes(gzip.compress(b"p sp 2 1\na 1 2 5\n"))
    (tmp_path / "g.co.gz").write_bytes(gzip.compress(b"v 1 0 0\nv 2 30 40\n"))
    (position,) = load_game("route").read_source(Source(tmp_path / "g.gr.gz", start="1", goal="2"))
    assert any(position.rules.graph.points)
