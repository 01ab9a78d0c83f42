"""Puzzle files through `plyground solve`."""

import random

import pytest
from helpers import cli, cli_json, shared_data

from plyground.engine import solve
from plyground.games import InputError, load_game
from plyground.games.puzzle import Source


def read(name, tmp_path, text, encoding="utf-8", **source):
    (tmp_path / "file").write_bytes(text.encode(encoding))
    return load_game(name).read_source(Source(tmp_path / "file", **source))


@pytest.mark.parametrize(
    ("game", "file", "value"),
    [
        ("knapsack", "f1_l-d_kp_10_269", 295),
        ("knapsack", "knapPI_1_100_1000_1", 9147),
        ("knapsack", "knapPI_2_100_1000_1", 1514),
    ],
)
@pytest.mark.long
def test_published_optima(game, file, value):
    (found,) = cli_json("solve", game, shared_data(f"{game}/{file}"))
    assert (found["value"], found["optimal"], found["gap"]) == (value, True, 0)


@pytest.mark.long
@pytest.mark.parametrize("name", ["arena", "den312d"])
def test_moving_ai_scenarios(name):
    path = shared_data(f"grid/{name}.map.scen")
    expected = [float(line.split()[-1]) for line in path.read_text().strip().splitlines()[1:]]
    assert [found["value"] for found in cli_json("solve", "grid", path)] == pytest.approx(
        expected, abs=1e-3
    )


def test_the_path_is_drawn(tmp_path):
    (tmp_path / "m.map").write_text("type octile\nheight 2\nwidth 3\nmap\n.T.\n...\n")
    assert cli("solve", "grid", tmp_path / "m.map", "--from", "0,0", "--to", "2,0").stdout.endswith(
        "S#G\n***\n"
    )


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("from,to,cost\nÅs,Bø,1.5\nBø,Ål,2\nÅs,Ål,4\n", "utf-8"),
        ("Ås,Bø,1.5\nBø,Ål,2\nÅs,Ål,4", "utf-8-sig"),
        (
            "My roads;;\r\n\r\nFROM;To;Distance (km)\r\nÅs;Bø;1,5\r\n;;\r\nBø;Ål;2\r\nÅs;Ål;4\r\n",
            "cp1252",
        ),
        ("Weight\tTarget\tSource\n1,5\tBø\tÅs\n2\tål\tBø\n4\tÅl\tÅs\n", "utf-16"),
        ("Roads, March, 2020\nfrom,to,km\nÅs,Bø,1.5\nBø,Ål,2\n", "utf-8"),
        ('sep=,\n"Ås","Bø","1,5"\nBø, Ål, 2\n', "utf-8"),
    ],
)
def test_roads_as_people_save_them(tmp_path, text, encoding):
    (position,) = read("route", tmp_path, text, encoding, start="ÅL", goal="ås")
    assert solve(load_game("route"), position).cost == 3.5


@pytest.mark.parametrize("style", ["dimacs", "globe", "plane"])
def test_the_heuristic_stays_admissible_when_roads_are_shorter_than_the_straight_line(
    tmp_path, style
):
    luck, route = random.Random(3), load_game("route")
    places = {n: (luck.uniform(10, 11), luck.uniform(50, 51)) for n in range(1, 61)}
    roads = [(a, b, luck.randint(1, 99)) for a in places for b in (a % 60 + 1, luck.randint(1, 60))]
    if style == "dimacs":
        text = "c roads\np sp 60 120\n" + "".join(f"a {a} {b} {w}\n" for a, b, w in roads)
        points = "p aux sp co 60\n" + "".join(
            f"v {n} {x * 1e6:.0f} {y * 1e6:.0f}\n" for n, (x, y) in places.items()
        )
    else:
        text = "".join(f"{a},{b},{w}\n" for a, b, w in roads)
        points = ("name,Lon,Lat\n" if style == "globe" else "") + "".join(
            f"{n},{x},{y}\n" for n, (x, y) in places.items()
        )
    (tmp_path / "points").write_text(points)
    for goal in range(2, 61, 7):
        (position,) = read(
            "route", tmp_path, text, companion=tmp_path / "points", start="1", goal=str(goal)
        )
        assert any(position.rules.graph.points)
        assert solve(route, position).cost == solve(route, position, algorithm="dijkstra").cost


@pytest.mark.long
@pytest.mark.parametrize(
    ("game", "text", "value"),
    [
        ("tiles", "Boards;;\r\n1;2;3;4;5;6;7;_;8\r\n", 1),
        ("tiles", "17 1 2 3 4 5 6 0 7 8 2\n", 2),
        ("knapsack", "2;2,5\nvalue;weight\n3;1,5\n4;1\n", 7),
        ("tsp", "Distances\n;A;B;C\nA;-;1,5;9\nB;9;-;1\nC;1;9;-\n", 3.5),
        (
            "tsp",
            "dimension: 3\nedge_weight_type: euc_2d\nnode_coord_section\n1 0 0\n2 3 0\n3 0 4\n",
            12,
        ),
        ("coins", "# change\n6 from 1, 3, 4\n", 2),
    ],
)
def test_other_files_as_people_save_them(tmp_path, game, text, value):
    (tmp_path / "file").write_text(text, encoding="utf-16")
    assert cli_json("solve", game, tmp_path / "file")[0]["value"] == value


@pytest.mark.parametrize(
    ("game", "text", "cause"),
    [
        ("route", "from,to,cost\nA,B,1\nB,C,-2\n", "line 3: a road's length cannot be negative"),
        ("route", "p sp 2 1\nc fine\na 1 2 -5\n", "line 3: a road's length cannot be negative"),
        ("route", "p sp 2 1\na 1 3 5\n", "line 2: a place"),
        ("route", "p sp 2 2\na 1 2 5\n", "declares"),
        ("route", "A,B,far\nB,C,1\n", "not a number"),
        ("route", 'A,B,"1,234"\n', "line 1: 1,234 is ambiguous"),
        ("route", "from,to,cost\nA,B\n", "line 2: expected 3 values"),
        ("route", "id,city1,city2,km\n1,2,3,10\n", "cannot tell the columns"),
        ("route", "from;to;km\nA;B;4.000\n", "4.000 is ambiguous"),
        ("tiles", "1 2 3 4 5 6 7 0 8 1\n", "first number, or from the second"),
        ("tiles", "1 2 3 0\n1 2 2 0\n", "line 2: tile 2 is repeated"),
        ("knapsack", "2 10\n1 1\n1 x\n", "line 3"),
        ("tsp", "0 1 2\n1 0\n2 1 0\n", "line 2"),
        ("grid", "type octile\nheight 2\nwidth 2\nmap\n..\n.\n", "line 6"),
    ],
)
def test_an_error_names_its_line(tmp_path, game, text, cause):
    with pytest.raises(InputError, match=cause):
        read(game, tmp_path, text, start="0,0", goal="1,0")


@pytest.mark.long
def test_unknown_and_unreachable_places(tmp_path):
    assert (
        "did you mean Bucharest"
        in cli("solve", "route", "--from", "Arad", "--to", "Bukarest", status=2).stderr
    )
    (tmp_path / "roads.csv").write_text("A,B,1\n")
    refusal = cli(
        "solve", "route", tmp_path / "roads.csv", "--directed", "--from", "B", "--to", "A", status=2
    )
    assert "A is unreachable from B" in refusal.stderr


@pytest.mark.long
def test_compare():
    rows = cli_json("solve", "route", "--compare")
    values = {row["algorithm"]: (row["value"], row["optimal"]) for row in rows}
    assert values["astar"] == values["idastar"] == values["dijkstra"] == (418, True)
    assert values["bfs"] == values["ids"] == values["greedy"] == (450, False)
