"""The command line, in real processes."""

import os
import signal
import subprocess
import sys

import pytest
from helpers import (
    COMMAND,
    PATIENCE,
    ROOT,
    child_process,
    children_of,
    cli,
    cli_json,
    is_running,
    long,
    wait_until,
)

from plyground.games import game_names


def test_games():
    assert [line["name"] for line in cli_json("games")] == game_names()
    assert "misere=true" in cli("games").stdout


def test_moves():
    (listing,) = cli_json("moves", "nim", "--position", "3 2", "--moves", "1-3")
    assert (listing["position"], listing["to_move"], listing["result"]) == ("0 2", 1, None)
    assert listing["moves"] == [
        {"move": "2-1", "position": "0 1"},
        {"move": "2-2", "position": "0 0"},
    ]
    (listing,) = cli_json("moves", "TicTacToe", "--position", "xxx/oo./...")
    assert (listing["to_move"], listing["moves"], listing["result"]["scores"]) == (None, [], [1, 0])


def test_perft():
    assert cli_json("perft", "tictactoe", "--depth", 9)[0]["nodes"] == 255_168


def test_analyze():
    (found,) = cli_json("analyze", "othello", "--moves", "f5 d6", "--depth", 5)
    assert (found["depth"], found["exact"], found["move"]) == (5, False, found["pv"][0])
    assert "Best move: b2" in cli("analyze", "tictactoe", "--depth", 2).stdout
    (over,) = cli_json("analyze", "tictactoe", "--position", "XXXOO----")
    assert (over["move"], over["score"], over["exact"]) == (None, -1, True)


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-16", *map(long, ["utf-8-sig", "utf-16-be", "cp1252"])]
)
def test_solve_reads_a_file_however_it_was_saved(tmp_path, encoding):
    (tmp_path / "piles").write_bytes("# misère\r\n3 2\r\n\r\n 2 2 \r\n".encode(encoding))
    win, loss = cli_json("solve", "nim", tmp_path / "piles")
    assert (win["value"], win["moves"][0], win["optimal"], loss["value"]) == (1, "1-1", True, -1)


def test_bench_shows_that_the_table_saves_nodes():
    nodes = {line["without"]: line["nodes"] for line in cli_json("bench", "tictactoe")}
    assert nodes[None] < nodes["symmetry"] < nodes["table"]


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["moves", "chess"], "unknown game"),
        (["moves", "kalah"], "its FILE.py"),
        (["moves", "othello", "--moves", "f5 f5"], "move 2: f5 is illegal"),
        (["analyze", "nim", "--time", "soon"], "duration"),
        (["analyze", "nim", "--depth", "0"], "above 0"),
        (["analyze", "nim", "--algorithm", "astar"], "no algorithm"),
        (["perft", "nim"], "--depth"),
        (["solve", "nim", "no-such-file"], "cannot read"),
        (["solve", "nim", "-"], "line 2"),
        (["play", "nim", "--vs", "wizard"], "wizard"),
        (["play", "nim", "--vs", "random", "--vs", "random"], "room for 1"),
        (["play", "nim", "--server", "ws://127.0.0.1:1"], "cannot connect"),
    ],
)
def test_bad_input_exits_2_with_its_cause(arguments, cause):
    done = cli(*arguments, stdin="1 2\nthree\n", status=2)
    assert cause in done.stderr


def test_play_through_a_pipe():
    shown = cli(
        "play",
        "nim",
        "--position",
        "3 2",
        "--seed",
        0,
        stdin="9-9\nhelp\n1-1\n1-1\n2-1\n1-2\n2-2\n",
    ).stdout
    assert "there is no pile 9" in shown
    assert "seat 0 (you) played 1-1" in shown
    shown = cli("play", "tictactoe", "--vs", "human", stdin="a1\nb1\na2\nb2\na3\n").stdout
    assert shown.endswith("Game over: X (you) wins.\n")


def test_play_on_a_server_until_resigning_or_the_end_of_input(url):
    assert (
        "by resignation"
        in cli("play", "--server", url, "--seat", 1, "--vs", "random", stdin="resign").stdout
    )
    assert "unfinished" in cli("play", "--server", url, "--vs", "random").stdout


@pytest.mark.parametrize(
    ("arguments", "cue", "ending"),
    [
        (["analyze", "othello", "--depth", "60"], "   11 ", signal.SIGINT),
        (["play", "--seat", "1", "--vs", "engine:time=50m"], "Type a move", signal.SIGINT),
        (["play", "--seat", "1", "--vs", "engine:time=50m"], "Type a move", signal.SIGKILL),
        (["play", "--vs", "random"], "Moves:", signal.SIGINT),
        (["serve", "--port", "0"], "listening", signal.SIGINT),
    ],
)
def test_an_interrupt_ends_a_search_and_leaves_no_process(arguments, cue, ending):
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    with child_process([*COMMAND, *arguments], text=True, **pipes) as process:
        assert any(line.startswith(cue) for line in process.stdout)
        workers = children_of(process.pid)
        process.send_signal(ending)
        assert process.wait(30) in (130, -signal.SIGKILL)
        assert "Traceback" not in process.stderr.read()
    wait_until(lambda: not any(map(is_running, workers)))


@pytest.mark.long
def test_another_package_adds_a_game_through_an_entry_point(tmp_path):
    info = tmp_path / "kalah-1.0.dist-info"
    info.mkdir()
    (info / "METADATA").write_text("Name: kalah\nVersion: 1.0\n")
    (info / "entry_points.txt").write_text("[plyground.games]\nkalah = kalah:Kalah\n")
    env = {"PYTHONPATH": os.pathsep.join(map(str, [tmp_path, ROOT / "examples" / "kalah"]))}
    bot = ROOT / "examples" / "first_bot.py"
    (end,) = cli_json(
        "bot", bot, "--game", "kalah:seeds=3", "--vs", "engine:depth=3", "--seed", 0, env=env
    )
    assert (end["game"], end["result"]["reason"]) == ("kalah:seeds=3", "finished")
    subprocess.run([sys.executable, ROOT / "examples/kalah/kalah.py"], check=True, timeout=PATIENCE)
