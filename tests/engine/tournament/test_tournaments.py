"""Tournaments through the command line, in real processes."""

import collections
import contextlib
import csv
import json
import os
import shlex
import shutil
import signal
import subprocess
import sys

import pytest
from browsing import chromium, window
from classroom import FIRST, LAST, games_in, put, run, settings, stored_games
from helpers import (
    COMMAND,
    PATIENCE,
    ROOT,
    child_process,
    children_of,
    cli,
    cli_json,
    is_running,
    server_process,
    wait_until,
)

EXAMPLE_BOT = ROOT / "examples" / "first_bot.py"


def test_a_match():
    (summary,) = cli_json("match", "tictactoe", "random", "engine", "--games", 21, "--time", "5s")
    loser, winner = summary["players"]
    assert (summary["games"], winner["name"], winner["losses"], winner["time_losses"]) == (
        21,
        "engine",
        0,
        0,
    )
    assert winner["points"] == winner["wins"] + winner["draws"] / 2 == 21 - loser["points"]
    assert winner["elo"] == pytest.approx(-loser["elo"])


@pytest.mark.parametrize(
    ("game", "players"), [("othello", 2), ("othello:players=3", 3), ("backgammon", 2)]
)
@pytest.mark.long
def test_each_opening_and_dice_seed_is_played_from_every_seat(tmp_path, game, players):
    cli("match", game, *["random"] * players, "--games", 4 * players, "--out", tmp_path)
    cycles = collections.defaultdict(list)
    for record in games_in(tmp_path):
        rolls = [entry["text"] for entry in record["log"] if entry["kind"] == "roll"]
        cycles[tuple(rolls[:9] or [entry["text"] for entry in record["log"][:6]])].append(
            record["players"]
        )
    assert len(cycles) == 4
    for orders in cycles.values():
        assert all(len(set(seat)) == players for seat in zip(*orders, strict=True))
    assert (
        len({tuple(order) for orders in cycles.values() for order in orders})
        == {2: 2, 3: 6}[players]
    )


@pytest.mark.long
def test_puzzle_agents_are_ranked_by_cost_on_the_same_problems():
    walker = "engine:algorithm=rtastar,depth=1"
    (summary,) = cli_json("match", "tiles:size=3", walker, "engine", "--games", 4)
    worse, best = summary["players"]
    assert (best["rank"], best["solved"], best["losses"], worse["solved"]) == (1, 4, 0, 4)
    assert best["cost"] < worse["cost"]


@pytest.mark.parametrize(
    ("format", "games"), [("round-robin", 20), ("gauntlet", 8), ("swiss", 12), ("knockout", 8)]
)
@pytest.mark.long
def test_formats(tmp_path, format, games):
    players = ["random", "random", "engine:depth=4", "random", "random"]
    summary = run(tmp_path, f'game = "qubic"\nformat = "{format}"\nplayers = {json.dumps(players)}')
    assert summary["games"] == games
    meetings = collections.Counter(
        frozenset(game["players"]) for game in games_in(tmp_path / "t.results")
    )
    assert set(meetings.values()) == {2}
    assert summary["players"][2]["losses"] == 0
    assert format == "gauntlet" or summary["players"][2]["rank"] == 1


@pytest.mark.long
@pytest.mark.parametrize("format", ["swiss", "knockout"])
def test_formats_with_three_at_a_table(tmp_path, format):
    summary = run(
        tmp_path,
        f'game = "pig:players=3,goal=9"\nformat = "{format}"\nplayers = {["random"] * 8}',
    )
    assert min(player["games"] for player in summary["players"]) >= 3
    assert format == "swiss" or [player["rank"] for player in summary["players"]].count(1) == 1


@pytest.mark.long
def test_the_sprt_stops_a_match_and_a_judge_stops_games(tmp_path):
    text = 'game = "othello"\ngames = 200\nplayers = ["engine:depth=3", "random"]'
    text += "\n[sprt]\nelo0 = 0\nelo1 = 100"
    summary = run(tmp_path, f"{text}\n[adjudication]\nnodes = 500\nscore = 20")
    assert summary["sprt"]["accepted"] == "H1"
    assert summary["games"] < 60
    assert {game["result"]["reason"] for game in games_in(tmp_path / "t.results")} <= {
        "adjudicated",
        "finished",
    }
    assert "adjudicated" in (tmp_path / "t.results" / "games.csv").read_text()


REPEATABLE = f"""
game = "othello"
games = 20
seed = 7
players = ["engine:nodes=30000", "engine:level=3", "bot:{EXAMPLE_BOT}"]
"""


@pytest.fixture(scope="module")
def straight_through(tmp_path_factory):
    run(folder := tmp_path_factory.mktemp("straight"), REPEATABLE)
    return games_in(folder / "t.results")


@pytest.mark.long
def test_killed_and_resumed_it_gives_the_same_games(tmp_path, straight_through):
    (tmp_path / "t.toml").write_text(REPEATABLE)
    db = tmp_path / "t.results" / "games.sqlite"
    for ending, games in ((signal.SIGKILL, 5), (signal.SIGINT, 20)):
        with child_process([*COMMAND, "tournament", tmp_path / "t.toml"]) as process:
            wait_until(lambda games=games: stored_games(db) >= games)
            family = [
                pid for child in children_of(process.pid) for pid in (child, *children_of(child))
            ]
            process.send_signal(ending)
        wait_until(lambda family=family: not any(map(is_running, family)))
    assert stored_games(db) < 60
    assert "seed changed" in run(tmp_path, REPEATABLE.replace("= 7", "= 8"), status=2)
    run(tmp_path, REPEATABLE, "--concurrency", 3)
    assert games_in(tmp_path / "t.results") == straight_through


@pytest.mark.long
def test_on_dask_it_gives_the_same_games_though_a_worker_is_lost(tmp_path, straight_through):
    pytest.importorskip("distributed")
    dask, address = [sys.executable, "-m", "dask"], tmp_path / "scheduler.json"
    local = [
        "--host",
        "127.0.0.1",
        "--no-dashboard",
        "--dashboard-address",
        "127.0.0.1:0",
        "--scheduler-file",
        address,
    ]
    (tmp_path / "t.toml").write_text(REPEATABLE)
    with contextlib.ExitStack() as stack:

        def start(*command, **options):
            process = stack.enter_context(
                child_process(command, stderr=subprocess.DEVNULL, **options)
            )
            stack.callback(process.kill)
            return process

        start(*dask, "scheduler", "--port", "0", "--idle-timeout", "300s", *local)
        wait_until(lambda: address.exists() and address.read_text().endswith("}"))
        workers = [
            start(*dask, "worker", "--nthreads", "1", "--no-nanny", *local, cwd=tmp_path)
            for _ in range(2)
        ]
        scheduler = json.loads(address.read_text())["address"]
        tournament = start(*COMMAND, "tournament", tmp_path / "t.toml", "--scheduler", scheduler)
        wait_until(lambda: stored_games(tmp_path / "t.results" / "games.sqlite") >= 10)
        workers[0].kill()
        assert tournament.wait(PATIENCE) == 0
        assert games_in(tmp_path / "t.results") == straight_through

        # A worker that lives on must not play a bot as it was before an edit.
        first_moves = set()
        for source in (FIRST, LAST):
            put(tmp_path, {"bot.py": "from helper import choose", "helper.py": source})
            text = settings(players=["bot:bot.py", "random"])
            run(tmp_path, text, "--scheduler", scheduler, "--out", tmp_path / "edited")
            first_moves.add(games_in(tmp_path / "edited")[0]["log"][0]["text"])
        assert len(first_moves) == 2


@pytest.mark.parametrize(
    ("body", "reason", "detail"),
    [
        ("raise KeyError('oops')", "crashed", "KeyError: 'oops' (line 4)"),
        ("os._exit(3)", "crashed", "ended"),
        ("time.sleep(999)", "timeout", "no answer"),
        ("while True: print('x' * 999)", "flooded", "MiB"),
        ("return 'z9'", "illegal_move", "z9"),
    ],
)
@pytest.mark.long
def test_a_failing_entrant_loses_that_game_and_is_restarted(tmp_path, body, reason, detail):
    source = f"import os, time\ndef choose(state):\n    if state.you == [0]:\n        {body}"
    source += "\n    return state.legal[0]\n"
    (tmp_path / "bad.py").write_text(source)
    run(
        tmp_path,
        'game = "qubic"\ngames = 4\ntimeout = "2s"\nstartup = "3s"\n'
        'players = ["bot:bad.py", "random"]',
        "--concurrency",
        1,
    )
    games = games_in(tmp_path / "t.results")
    assert [game["result"]["reason"] for game in games] == [reason, "finished"] * 2
    assert games[0]["result"]["scores"] == [0, 1]
    assert detail in games[0]["notes"][0]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("gaems = 3", "did you mean games"),
        ('games = "many"', "games: Expected int"),
        ('time = "fast"', "time: expected a duration"),
        ('format = "league"', "format:"),
        ("[sprt]\nelo0 = 0", "sprt: it needs the key elo1"),
        ('[openings]\nfile = "none.txt"', "none.txt"),
        ("version = 2", "newer"),
        ("games = ", "line 3"),
    ],
)
def test_a_mistake_names_its_key(tmp_path, text, cause):
    assert cause in run(
        tmp_path, f'game = "nim"\nplayers = ["random", "random"]\n{text}\n', status=2
    )
    assert "players[1]: engine option depth" in run(
        tmp_path, 'game = "nim"\nplayers = ["random", "engine:depth=x"]', status=2
    )


@pytest.mark.parametrize("other", ["ourselves", "rhino"])
@pytest.mark.long
def test_outside_engines_play_through_passes(tmp_path, other):
    rhino = shutil.which("gtp-rhino", path=f"{os.environ['PATH']}:/usr/games")
    if other == "rhino" and not rhino:
        pytest.skip("gtp-rhino, from Debian's grhino, is not installed")
    (tmp_path / "openings").write_text(
        "d3c3b3b2f5a3a1c1\nf5d6\n"
    )  # Black must pass after the first
    gtp = f"{rhino} -l 1" if other == "rhino" else shlex.join([*COMMAND, "gtp", "engine:depth=1"])
    players = f"nboard:depth=4,{shlex.join([*COMMAND, 'nboard'])}", f"gtp:{gtp}"
    cli(
        "match",
        "othello",
        *players,
        "--games",
        4,
        "--openings",
        tmp_path / "openings",
        "--out",
        tmp_path,
    )
    games = games_in(tmp_path)
    assert [game["result"]["reason"] for game in games] == ["finished"] * 4
    assert sum(game["log"][8]["text"] == "pass" for game in games) == 2


@pytest.mark.long
def test_bots_sign_up_on_a_server(tmp_path):
    text = (
        'name = "cup"\ngame = "qubic"\nplayers = ["random"]\nsign_up = {within = "3m", places = 2}'
    )
    with server_process("--operator-key", "boss") as server:
        assert "operator" in run(tmp_path, text, "--server", server.url, status=2)
        command = [
            *COMMAND,
            "tournament",
            tmp_path / "t.toml",
            "--server",
            server.url,
            "--operator-key",
            "boss",
        ]
        with child_process(command, stderr=subprocess.PIPE, text=True) as director:
            assert "nobody yet" in director.stderr.readline()
            entry = [
                *COMMAND,
                "bot",
                EXAMPLE_BOT,
                "--server",
                server.url,
                "--tournament",
                "Cup",
                "--name",
            ]
            with child_process([*entry, "ada"]) as ada, child_process([*entry, "bob"]) as bob:
                assert [process.wait(PATIENCE) for process in (director, ada, bob)] == [0] * 3
        assert "no more entries" in cli(*entry[len(COMMAND) :], "late", status=2).stderr
    summary = json.loads((tmp_path / "t.results" / "standings.json").read_text())
    assert {row["name"]: row["games"] for row in summary["players"]} == {
        "random": 4,
        "ada": 4,
        "bob": 4,
    }


@pytest.mark.long
def test_names_stay_text_and_the_report_works_in_a_browser(tmp_path):
    names = ['=</script><b id="x">hi</b>', '[a]B[c]\\ "q" {0}']
    players = "".join(
        f'[[players]]\nspec = "random"\nname = {json.dumps(name)}\n' for name in names
    )
    run(tmp_path, f'game = "othello"\nsprt = {{elo0 = 0, elo1 = 5}}\n{players}')
    folder = tmp_path / "t.results"
    with (folder / "standings.csv").open() as file:
        assert [row["name"] for row in csv.DictReader(file)] == [f"'{names[0]}", names[1]]
    ours, *others = (
        cli_json("replay", folder / f"games.{kind}") for kind in ("jsonl", "ggf", "pgn")
    )
    assert ours[0]["players"] == names
    assert others[0][0]["players"] == [names[0], '(a)B(c)\\ "q" {0}']  # GGF has no escapes
    assert others[1][0]["players"] == names
    alike = {"match": "", "players": []}
    assert [[game | alike for game in file] for file in others] == [
        [game | alike for game in ours]
    ] * 2

    with chromium() as browser, window(browser, (folder / "report.html").as_uri()) as page:
        page.get_by_label("The start").click()
        page.keyboard.press("ArrowRight")
        assert page.locator("#x").count() == 0
        assert page.locator("#games option").first.inner_text().startswith(f"Game 1: {names[0]}")
        assert page.locator("#board :is(.black, .white):visible").count() == 5
        first = page.locator("[aria-current] span").inner_text()
        assert first == ours[0]["moves"][0] + " (generated)"
        assert page.locator("#sprt polyline").count() == 1
