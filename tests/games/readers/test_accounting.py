"""Files that could be misread: what they are read as, and the cause that a refusal names."""

import pytest

from plyground.games import InputError, load_game, notes
from plyground.games.puzzle import Source
from plyground.games.readers.layouts import only_reading


@pytest.fixture
def read(tmp_path):
    def position(spec, text, *ends):
        notes.told.clear()
        (tmp_path / "file").write_text(text, encoding="utf-8")
        game, ends = load_game(spec), ends or ("a", "b") * (spec == "route")
        return " | ".join(
            map(game.format_position, game.read_source(Source(tmp_path / "file", None, *ends)))
        )

    return position


def test_only_the_layout_that_is_taken_gives_notes(caplog):
    def unfit():
        notes.note_once("from the unfit")
        raise InputError("a cell is left over")

    def fit():
        notes.note_once("from the fit")
        return 7

    assert only_reading("it", {"a": unfit, "b": lambda: None, "c": fit, "d": lambda: 7}, "") == 7
    assert caplog.messages == ["from the fit"]
    with pytest.raises(InputError, match="a cell is left over"):
        only_reading("it", {"b": lambda: None, "a": unfit}, "")
    with pytest.raises(InputError, match="it could be c, or d; choose"):
        only_reading("it", {"c": fit, "d": lambda: 8}, "choose")


LOAD, TRIANGLE = "9 1:8/4 2:1/3", "- 3 4 / 3 - 5 / 4 5 -"


@pytest.mark.parametrize(
    ("spec", "text", "position"),
    [
        ("knapsack", "item,weight,value\nmug,4,8\npan,3,1\nTotal,7,9\nMax weight,9", LOAD),
        ("knapsack", "#,weight_kg,value\n1,4,8\n2,3,1\ncapacity=9", LOAD),
        ("knapsack", "# weight value\n2 9\n4 8\n3 1", LOAD),
        ("knapsack", "9\n,weights,values\n0,4,8\n1,3,1", LOAD),
        ("knapsack", "Ding,weight,value,capacity\nmug,4,8,9\npan,3,1,", LOAD),
        ("knapsack", "capacity 5\nvalue weight qty\n7 2 unlimited", "5 1:7/2 1:7/2 1:7/2"),
        ("route", "u,v,key,osmid,highway,oneway,length\na,b,0,77,primary,True,3", "a to b; a>b=3"),
        ("route", "from,to,km,oneway\na,b,3,-1", "a to b; b>a=3"),
        ("route", "source,target,length_m,cost,reverse_cost\na,b,9,-1,4", "a to b; b>a=4"),
        ("route", "from,to,time,distance\na,b,9,3", "a to b; a>b=3; b>a=3"),
        ("route", "from,to,km,direction\na,b,3,forward", "a to b; a>b=3"),
        ("route", "a b 3\nb a 3\nEOF", "a to b; a>b=3; b>a=3"),
        ("tsp", "0 1 2\n1 0 3\n2 3 0", "- 1 2 / 1 - 3 / 2 3 -"),
        ("tsp", "999 3 4\n3 999 5\n4 5 999", TRIANGLE),
        ("tsp", "0 3 4\n0 0 5\n0 0 0", TRIANGLE),
        ("tsp", "X,Y,Z\n0,3,4\n3,0,5\n4,5,0", TRIANGLE),
        ("tsp", "Start,End,Mill\n0,3,4\n3,0,5\n4,5,0", TRIANGLE),
        ("knapsack", "# n capacity\n2 9\n# weight value\n4 8\n3 1\n1 0", LOAD),
        ("tsp", "x,y,z\n1,1,1\n1,4,1\n1,1,5", TRIANGLE),
        ("tsp", "My towns\n3\nNew Town 0 0\nOld Town 3 0\nPort 0 4", TRIANGLE),
        ("tsp", "P,Q,3\nP,R,4\nQ,R,5", TRIANGLE),
        (
            "tiles",
            "3 0 1 2\n4 5 6 7\n8 9 10 11\n12 13 15 14",
            "3 0 1 2 4 5 6 7 8 9 10 11 12 13 15 14",
        ),
        ("tiles", "# goal: 2 1 3 0\n2 1 0 3", "2 1 0 3"),
        ("tiles", "3\n1 2 0 3\n1 0 3 2\n0 1 3 2", "1 2 0 3 | 1 0 3 2 | 0 1 3 2"),
        ("grid", "%%%%\n%P\n% %%\n%E %", "1,1 1,3 @@@@/@.../@.@@/@..@"),
        ("grid", "  S.X\n  X.G", "0,0 2,1 ..@/@.."),
        ("grid", "First maze\n  #S # \n  # G# ", "1,0 2,1 @..@/@..@"),
        ("tsp", "```csv\nname,x,y\nP,0,0\nQ,3,0\nR,0,4\nTotal,3,4\n```", TRIANGLE),
        ("route", "from,to,km\na,b,3\nTotal,,3", "a to b; a>b=3; b>a=3"),
        ("grid", "S;12;-1\n2,5;3;G", "0,0 2,1 .,12,@,/2.5,3,.,"),
    ],
)
def test_what_one_layout_explains_is_read(read, spec, text, position):
    assert read(spec, text) == position


@pytest.mark.parametrize(
    ("spec", "text", "cause"),
    [
        ("knapsack", "value,weight\n2,9\n4,8\n3,1", "gives no capacity"),
        ("knapsack", "2\nvalue,weight\n4,8\n3,1", "the count or the capacity"),
        ("knapsack", "capacity,9\nvalue,weight\n4,8\ncapacity,7", "7 here, and 9 elsewhere"),
        ("knapsack", "capacity,9\nvalue,weight,volume\n4,8,2", "'volume' is not understood"),
        ("knapsack", "capacity,9\nmax items,1\nvalue,weight\n4,8", "line 2: 'max items 1'"),
        ("knapsack", "capacity,9\nitem,value,weight,needs\nmug,4,8,pan\npan,1,1,mug", "'needs'"),
        ("knapsack", "capacity,9\nitem,value,weight\nmug,,8", "it has no value"),
        ("knapsack", "capacity (kg),9\nvalue,weight (g)\n4,800", "different units"),
        ("knapsack", "capacity,9\nGewicht,Wert\n4,8", "headings are not known"),
        ("knapsack", "capacity,9\nvalue,weight,qty\n4,8,1.5", "whole number"),
        ("knapsack", "capacity,9\nvalue,weight,qty\n4,0,inf", "copies"),
        ("route", "from,to,km,status\na,b,3,open\nb,c,1,closed", "'status' is not understood"),
        ("route", "from,to,cost,distance\na,b,3,4", "both 'cost' and 'distance'"),
        ("route", "from,to,km,oneway\na,b,3,F", "a one-way mark is"),
        ("route", "from,to,oneway\na,b,1", "cannot tell the columns"),
        ("route", "a,b,3\nb,a,5", "could be two-way roads, or one-way roads"),
        ("route", "a,b\nb,c,5\nc,a,1", "line 1: 'a,b' names places"),
        ("route", "Directed graph\na,b,3", "speaks of one-way roads"),
        ("tsp", "0 5 7\n1 0 3\n2 9 0", "could be coordinates, or a matrix"),
        ("tsp", "5 1 7\n8 2 3\n4 9 6", "5 from a city to itself"),
        ("tsp", "id,x,y,demand\n1,0,0,0\n2,1,1,5\n3,2,0,5\n4,3,3,5", "'demand' is not understood"),
        ("tsp", "x,y,lat,lon\n0,0,1,1\n3,4,2,2", "keep only one pair"),
        ("tsp", "lat,lon\n0,0\n91,4", "line 3: longitude 4 and latitude 91"),
        ("tsp", "Ort,Breite,Länge\nP,50,8\nQ,48,11\nR,52,13", "headings are not known"),
        ("tsp", "4\n0 0\n3 0\n0 4", "declares 4 cities"),
        ("tiles", "4\n1 2 3\n4 5 6\n7 0 8", "4 is neither the side"),
        ("tiles", "1 2 3 4 5 6 7 0 8 9 10 11", "not 12"),
        ("grid", "S 0 2\n1 3 G", "0 could be a wall or a free step"),
        ("grid", "S# G \n ##  ", "spaces beside the map"),
        ("tsp", ",P,Q,Total\nP,0,2,2\nQ,2,0,2\nTotal,2,2,4", "no totals"),
        ("knapsack", "capacity,9\nvalue,weight", "no rows below"),
        ("grid", "S01\n10G", "whether 0 or 1 is a wall"),
        ("grid", "S.#\n..#", "needs both --from"),
        ("grid", "S #\n# G", "could be separated squares, or squares of one mark"),
    ],
)
def test_a_refusal_names_its_cause(read, spec, text, cause):
    with pytest.raises(InputError, match=cause):
        read(spec, text)


def test_a_tours_ends_go_by_the_files_names_or_numbers(read):
    towns = "name,x,y\nMill,0,0\nFord,3,0\nAbbey,0,4"
    assert read("tsp", towns, "abbey", "1") == f"{TRIANGLE} from 2 to 1"
    assert read("tsp", "1 0 0\n2 3 0\n3 0 4", None, "3") == f"{TRIANGLE} from any to 2"
    with pytest.raises(InputError, match="no city '0'; they go from '1' to '3'"):
        read("tsp", "1 0 0\n2 3 0\n3 0 4", "0", None)
