"""`analyze --tree` and `solve --trace`, as they are printed and drawn."""

import re
import shlex
from xml.etree import ElementTree

import pytest
from helpers import ROOT, cli, cli_json

UTF8 = {"PYTHONIOENCODING": "utf-8"}
NIM = "analyze", "nim", "--position", "1 2", "--tree"


def words_in(path):
    return [text.text for text in ElementTree.parse(path).iterfind(".//{*}text")]


@pytest.mark.parametrize("page", ["search.md", "puzzles.md"])
def test_the_manuals_example(page):
    text = (ROOT / "docs" / page).read_text(encoding="utf-8")
    command, shown = re.search(r"\$ plyground (.*?)\n(.*?)```", text, re.DOTALL).groups()
    printed = cli(*shlex.split(command), env={"PYTHONIOENCODING": "ascii"}).stdout
    assert printed.isascii()
    assert "\\u" not in printed
    assert shown in cli(*shlex.split(command), env=UTF8).stdout


def test_a_tree_as_json_and_as_a_picture(tmp_path):
    (found,) = cli_json(*NIM, "--svg", tmp_path / "tree.svg")
    assert (found["move"], found["exact"], found["stopped"]) == ("2-2", True, None)
    cut = found["tree"]["children"][1]
    assert (cut["value"], cut["alpha"], cut["beta"]) == (-1, -1, None)
    assert (cut["bound"], cut["skipped"]) == ("upper", ["2-1"])
    assert cut["plies"] == {"value": 3, "alpha": 3}
    words = words_in(tmp_path / "tree.svg")
    assert (words.count("cut off"), words.count("≤ loss in 3"), words.count("2-2")) == (1, 1, 2)


def test_a_users_game_stops_at_the_stated_size():
    game = ROOT / "examples" / "games" / "dots_and_boxes.py"
    text = cli("analyze", game, "--tree", "--depth", 4, "--nodes", 9, env=UTF8).stdout
    assert len(re.findall(r"─ (?!not reached|cut off)", text)) == 8
    assert "Stopped at the limit of 9 nodes" in text
    assert "Best move" not in text


def test_a_grid_is_drawn_with_what_was_explored():
    flags = "--position", "0,1 3,1 ..../.@../....", "--algorithm", "greedy", "--trace"
    text = cli("solve", "grid", *flags).stdout
    assert "\n* * * +\nS # + G\n+ . . .\n" in text


def test_names_stay_text_and_north_is_up(tmp_path):
    roads, places, picture = (tmp_path / name for name in ("roads.csv", "places.csv", "map.svg"))
    roads.write_text("from,to,km\nWest,<b>&,500\n<b>&,East,500\nWest,South,600\nSouth,East,600\n")
    places.write_text("name,lat,lon\nWest,-30,140\n<b>&,-28,143\nEast,-30,146\nSouth,-33,143\n")
    trip = "--from", "West", "--to", "East", "--svg", picture
    (found,) = cli_json("solve", "route", roads, "--coordinates", places, *trip)
    assert [step["state"] for step in found["steps"]] == ["West", "<b>&", "East"]
    assert "<b>&" in words_in(picture)
    spots = {
        circle[0].text: (float(circle.get("cx")), float(circle.get("cy")))
        for circle in ElementTree.parse(picture).iterfind(".//{*}circle")
    }
    assert spots["West"][0] < spots["South"][0] < spots["East"][0]
    assert spots["<b>&"][1] < spots["West"][1] < spots["South"][1]


def test_control_characters_are_shown_and_not_obeyed(tmp_path):
    trip = "--position", "A to C; A<>B\x1b[2J=1; B\x1b[2J<>C=1", "--svg", tmp_path / "map.svg"
    assert "\x1b" not in cli("solve", "route", *trip).stdout
    assert "B\\x1b[2J" in words_in(tmp_path / "map.svg")


@pytest.mark.parametrize(
    ("command", "cause"),
    [
        ("analyze route --tree", "solve --trace"),
        ("analyze nim --tree --all", "--all"),
        ("analyze nim --tree --threads 2", "--threads"),
        ("analyze nim --tree --without table", "--with "),
        ("analyze nim --with table", "--tree"),
        ("analyze nim --svg notes.txt", "ends in .svg"),
        ("analyze nim --svg no/such/folder.svg", "cannot write"),
        ("analyze tictactoe --position xxx/oo./... --tree", "game is over"),
        ("solve nim --trace", "analyze --tree"),
        ("solve route --trace --compare", "--compare"),
        ("solve route --steps 5", "--trace"),
        ("solve coins --svg coins.svg", "route and grid"),
    ],
)
def test_no_flag_is_ignored(command, cause):
    assert cause in cli(*command.split(), status=2).stderr


@pytest.mark.parametrize("flags", ["--horizon 3", "--algorithm bfs --heuristic straight-line"])
def test_a_flag_that_the_search_has_no_use_for_is_noted(flags):
    assert "no effect" in cli("solve", "route", *flags.split()).stderr
