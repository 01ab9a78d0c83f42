"""A game that is one file, on the command line and on a server."""

import json
import re
import signal
import subprocess

import pytest
from helpers import (
    COMMAND,
    PATIENCE,
    ROOT,
    child_process,
    children_of,
    cli,
    cli_json,
    eventually,
    long,
    server_process,
    wire,
)

SOURCE = '''
from dataclasses import dataclass
from plyground.games import Game, option


@dataclass
class Countdown(Game):
    """Take one or two."""

    start_at: int = option(7, "the first number")

    def start(self):
        return self.start_at, 0

    def to_move(self, position):
        return position[1]

    def legal_moves(self, position):
        return [n for n in (1, 2) if n <= position[0]]

    def play(self, position, move):
        left = position[0] - move
        return left, 1 - position[1]

    def payoffs(self, position):
        return [1, -1] if position[1] else [-1, 1]
'''
LEFT = "left = position[0] - move"


@pytest.fixture
def write(tmp_path):
    def write(old="", new="", name="countdown.py", **saving):
        assert old in SOURCE
        (tmp_path / name).write_text(SOURCE.replace(old, new, 1), **saving)
        return tmp_path / name

    return write


def test_five_methods_are_a_game_for_the_local_commands(write):
    file = write(encoding="utf-8-sig", newline="\r\n")
    (listing,) = cli_json("moves", f"{file}:start_at=4", "--moves", "1")
    assert (listing["position"], listing["to_move"]) == ("(3,1)", 1)
    (solved,) = cli_json("solve", file, "--position", "(6, 1)")
    assert (solved["value"], solved["optimal"], solved["compiled"]) == (-1, True, True)
    (counted,) = cli_json("perft", file, "--depth", 9, "--no-compile")
    assert (counted["nodes"], counted["compiled"]) == (21, False)
    shown = cli("play", file, "--seed", 0, stdin="1\n" * 7).stdout
    assert shown.startswith("countdown, match")
    assert "Game over: seat 1 (engine) wins" in shown


@pytest.mark.long
def test_it_is_played_by_bots_watched_and_replayed(write, tmp_path):
    file, bot = write(), tmp_path / "bot.py"
    bot.write_text(
        "from plyground.games import load_game\n"
        "def choose(state):\n"
        "    return str(load_game(state.game).parse_position(state.position)[0] % 3 or 1)\n"
    )
    assert cli_json("bot", bot, "--game", file, "--seed", 0)[0]["result"]["scores"] == [1, 0]
    assert "seat 0 (engine) wins" in cli("watch", file).stdout
    (tmp_path / "t.toml").write_text(
        'game = "countdown.py:start_at=40"\nplayers = ["bot:bot.py", "engine"]'
    )
    (summary,) = cli_json("tournament", tmp_path / "t.toml")
    assert (summary["game"], [row["faults"] for row in summary["players"]]) == (
        "countdown:start_at=40",
        [0, 0],
    )
    records = tmp_path / "t.results" / "games.jsonl"
    assert "is not loaded" in cli("replay", records, status=2).stderr
    assert len(cli_json("replay", records, "--rules", file)) == 2
    write("(1, 2)", "(1, 3)")
    assert "rules of countdown changed?" in cli("replay", records, "--rules", file, status=2).stderr
    assert "game changed" in cli("tournament", tmp_path / "t.toml", status=2).stderr


@pytest.mark.long
def test_machine_code_is_cached_and_an_edit_to_an_import_is_noticed(write, tmp_path):
    file = write("if n <= position[0]]", "if n <= position[0] and fits(n)]")
    file.write_text("from limits import fits\n" + file.read_text())
    env = {"PLYGROUND_CACHE": str(tmp_path / "cache"), "PYTHONDONTWRITEBYTECODE": "1"}

    def leaves(most):
        (tmp_path / "limits.py").write_text(f"def fits(n):\n    return n <= {most}\n")
        (counted,) = cli_json("perft", file, "--depth", 9, env=env)
        assert counted["compiled"]
        return counted["nodes"], {
            path: path.stat().st_mtime_ns for path in tmp_path.glob("cache/users/*")
        }

    first = leaves(2)
    assert (first[0], len(first[1]), leaves(2), leaves(1)[0]) == (21, 1, first, 1)
    min(first[1]).write_bytes(b"damaged")
    assert leaves(2)[0] == 21


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("class Countdown(Game)", "class Countdown", "holds no game"),
        (
            "@dataclass\n",
            "class Other(Game):\n    start = to_move = legal_moves = play = payoffs = 0\n",
            "more than one game, Other and Countdown",
        ),
        ("def payoffs", "def payoff", "also needs payoffs"),
        ("(1, 2) if", "(1, 2 if", "SyntaxError"),
        ("return left, 1 - position[1]", "return [left, 1 - position[1]]", "must be hashable"),
        ("return left, 1 - position[1]", "pass", "play returns None"),
        ("[n for n in (1, 2) if n <= position[0]]", "(n for n in (1, 2))", "returns a generator"),
        ("[1, -1] if position[1] else [-1, 1]", "1", "a number for each of the 2 seats"),
        ("return position[1]", "return position[1] + 1", "seats count from 0 to 1"),
    ],
)
def test_a_faulty_file_gets_a_message_that_names_the_cause(write, old, new, cause):
    assert cause in cli("moves", write(old, new), status=2).stderr


@pytest.mark.parametrize(
    "command",
    [
        ["analyze"],
        ["play", "--vs", "human"],
        *map(
            long,
            (["analyze", "--no-compile"], ["play", "--seat", 1], ["match", "engine", "random"]),
        ),
    ],
)
def test_an_exception_shows_the_users_frames_and_the_position(write, command):
    file = write(LEFT, f"{LEFT}\n        left //= position != (5, 0) or move != 2")
    shown = cli(command[0], file, *command[1:], stdin="1\n1\n2\n", status=2).stderr
    assert f'File "{file}", line 23, in play' in shown
    assert shown.count("File ") == 1
    assert re.search(r"ZeroDivisionError: .*by zero\nIn the position: \(5,0\)\n\Z", shown)


def test_check_says_what_fails_and_whether_it_compiles(write):
    (report,) = cli_json("check", write())
    assert (report["ok"], report["compiled"], report["reason"]) == (True, True, None)
    file = write(LEFT, f"{LEFT} + len(str(move)) - 1")
    file.write_text(
        file.read_text() + "\n    def format_move(self, position, move):\n        return 'x'\n"
    )
    shown = cli("check", file, status=2).stdout
    assert "FAILED  moves can be written and read\n        two moves are both written x" in shown
    assert "line 22: str() is called" in shown


def test_check_gives_the_arguments_that_a_method_must_take(write):
    file = write()
    file.write_text(file.read_text() + "\n    def format_move(self, move):\n        return 'x'\n")
    assert "format_move(self, position, move)" in cli("check", file, status=2).stdout


@pytest.mark.long
def test_someone_without_the_file_gets_its_seats_and_its_drawing_from_the_server(write):
    file = write("[1, -1] if position[1] else [-1, 1]", "[1, 0, 0]")
    more = "\n    players = 3\n\n    def draw(self, position):\n        return '|' * position[0]\n"
    file.write_text(file.read_text() + more)
    with server_process("--game", file, "--workers", 1) as server:
        command = "play", "countdown:start_at=9", "--server", server.url, "--level", 1
        shown = cli(*command, stdin="quit\n").stdout
    assert "seat 2 (engine:level=1)" in shown
    assert "\n|||||||||\n" in shown


def test_a_file_may_use_a_built_in_games_name(write):
    assert "my-nim compiles" in cli("check", write(name="nim.py")).stdout


async def test_a_server_serves_it_by_name_and_keeps_its_matches_when_it_is_gone(write, tmp_path):
    file, db = write(), tmp_path / "db"
    with server_process("--db", db, "--game", file, "--workers", 1) as server:
        write("(1, 2)", "(1,)")
        async with wire(server.url) as client:
            assert "countdown" in client.welcome["games"]
            state = await client.ask("create", game="countdown:start_at=8", seats=["engine", "me"])
            assert (await client.receive())["last"] == "2"
            for fields in ({"game": str(file)}, {"seats": ["me", f"engine:evaluate={file}"]}):
                refusal = await client.ask(
                    "create", **{"game": "nim", "seats": ["me", "me"]} | fields
                )
                assert refusal["code"] in ("unknown_game", "bad_option")
    with server_process("--db", db) as server:
        async with wire(server.url, token=client.welcome["token"]) as client:
            assert (
                "is kept, but its game"
                in (await client.ask("watch", match=state["match"]))["message"]
            )
            assert (await client.ask("record", match=state["match"]))["record"]["log"]
    with server_process("--db", db, "--game", write()) as server:
        async with wire(server.url, token=client.welcome["token"]) as client:
            assert (await client.receive())["position"] == "(6,1)"


@pytest.mark.long
async def test_on_a_server_failing_rules_end_only_their_match_and_a_stuck_worker_is_replaced(
    write, tmp_path
):
    trouble = """
        while position[0] == 990:
            str(left)
        left //= position[0] != 500"""
    with (
        (tmp_path / "log").open("w") as log,
        server_process("--game", write(LEFT, LEFT + trouble), "--workers", 1, stderr=log) as server,
    ):
        async with wire(server.url) as client:
            state = await client.ask(
                "create", game="countdown", seats=["me", "me"], position="(500,0)"
            )
            assert (await client.move(state, "1"))["result"]["reason"] == "rules_failed"
            seats = ["engine:time=50ms", "me"]
            await client.ask("create", game="countdown", seats=seats)
            await client.receive()
            before = children_of(server.pid)
            await client.ask("create", game="countdown", seats=seats, position="(992,0)")
            assert (await client.receive())["ply"] == 1
            await eventually(lambda: children_of(server.pid) not in ([], before))
    causes = [
        json.loads(line).get("cause", "")
        for line in (tmp_path / "log").read_text().splitlines()[1:]
    ]
    assert any("ZeroDivisionError" in cause for cause in causes)
    assert any("does not stop" in cause for cause in causes)


@pytest.mark.parametrize("command", [["play", "--vs", "human"], long(["analyze", "--no-compile"])])
def test_ctrl_c_stops_rules_that_loop_for_ever(write, command):
    loop = """
        if left == 900:
            print("looping", flush=True)
            while True:
                pass"""
    arguments = [command[0], write(LEFT, LEFT + loop), *command[1:], "--position", "(901,0)"]
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    with child_process([*COMMAND, *arguments], text=True, **pipes) as process:
        process.stdin.write("1\n")
        process.stdin.flush()
        assert any("looping" in line for line in process.stdout)
        process.send_signal(signal.SIGINT)
        assert process.wait(PATIENCE) == 130


@pytest.mark.long
@pytest.mark.parametrize("name", ["breakthrough", "dots_and_boxes", "gomoku", "hex", "pancakes"])
def test_the_examples_pass_their_checks_and_compile(name):
    (report,) = cli_json("check", ROOT / "examples" / "games" / f"{name}.py")
    assert report["compiled"]
