"""Submissions as Moodle and Canvas hand them over."""

import json
import os
import subprocess
import sys

import pytest
from helpers import cli_json

from plyground.engine.tournament.submissions import bots_matching, entry_point

BOT = "def choose(state):\n    return state.legal[0]\n"


def write(folder, files):
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text)


def test_a_folders_one_bot_may_have_any_name(tmp_path, caplog):
    files = {"ann/agent.py": BOT, "ann/tools.py": "", "bo/mine.py": BOT.replace("choose", "move")}
    write(tmp_path, files | {"cy/old.py": BOT, "cy/new.py": BOT})
    bots = bots_matching("*", tmp_path)
    assert {name: entry_point(path).name for name, path in bots.items()} == {
        "ann": "agent.py",
        "bo": "mine.py",
    }
    assert "has several bots, new.py, old.py" in caplog.text


def test_each_student_of_a_flat_download_is_one_entrant(tmp_path):
    write(
        tmp_path, {"ann_41_900_bot.py": "old", "ann_41_950_bot-1.py": BOT, "bo_42_901_my.py": BOT}
    )
    write(
        tmp_path,
        {"Cy Lee_7_assignsubmission_file_a.py": BOT, "Cy Lee_7_assignsubmission_file_b.txt": ""},
    )
    write(tmp_path, {"v_1_1_fast.py": BOT, "v_1_2_slow.py": BOT})
    for _ in range(2):
        bots = bots_matching("*", tmp_path)
        assert [*bots] == ["ann_41", "bo_42_901_my", "Cy Lee_7", "v_1_1_fast", "v_1_2_slow"]
        assert entry_point(bots["ann_41"]).read_text() == BOT
    write(tmp_path, {"ann_41_950_bot-1.py": BOT + "# mended"})
    assert entry_point(bots_matching("*.py", tmp_path)["ann_41"]).read_text().endswith("mended")


@pytest.mark.long
def test_a_bot_finds_its_helpers_under_their_own_names(tmp_path):
    bot = "from tools import first\ndef choose(state):\n    return first(state.legal)\n"
    tools = "def first(moves):\n    return moves[int(open('place.txt').read())]\n"
    files = {"ann_41_1_player.py": bot, "ann_41_2_tools.py": tools, "ann_41_3_place.txt": "0"}
    write(tmp_path / "s", files | {"bo_LATE_42_4_bot.py": BOT})
    write(tmp_path, {"class.toml": 'game = "tictactoe"\nplayers = ["bot:s/*"]'})
    assert len(cli_json("tournament", tmp_path / "class.toml", "--check")) == 2


def test_json_is_valid_in_any_locale():
    code = (
        "from plyground.clients.cli.output import print_json; print_json(name='\\xe9\\U0001f3b2')"
    )
    for encoding in ("ascii:backslashreplace", "cp1252", "utf-8"):
        environment = os.environ | {"PYTHONIOENCODING": encoding}
        shown = subprocess.check_output([sys.executable, "-c", code], env=environment)
        assert json.loads(shown) == {"name": "é🎲"}
