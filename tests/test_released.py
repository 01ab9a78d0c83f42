"""The two promises: what a release offered still works, and what it stored still opens."""

import contextlib
import inspect
import json
import pkgutil
import shutil
import sqlite3

import msgspec
import pytest
import typer
from helpers import cli, cli_json, server_process, shared, wire

from plyground.clients.bot import tokens
from plyground.clients.cli.app import app
from plyground.clients.terminal import saved
from plyground.engine.learning import table_file

RELEASES = ["b84ff3b"]


@pytest.fixture(params=RELEASES)
def release(request, tmp_path):
    """A copy that may be written to."""
    copy = tmp_path / "release"
    shutil.copytree(shared(f"released/{request.param}"), copy, copy_function=shutil.copyfile)
    for folder in (copy, copy / "results"):
        folder.chmod(0o755)
    return copy


def read(path):
    return json.loads(path.read_text())


def test_every_name_takes_its_released_parameters(release):
    surface = read(release / "surface.json")
    for name in (name for name in surface if " " not in name):
        found = pkgutil.resolve_name(name)
        if not (promised := surface[name]):
            continue
        signature = inspect.signature(found)
        in_order = [word.rstrip("=") for word in promised if "*" not in word]
        assert list(signature.parameters)[: len(in_order)] == in_order, name
        signature.bind(*in_order)
        signature.bind(**{word.rstrip("*="): None for word in promised})
        signature.bind(**{word.rstrip("*"): None for word in promised if "=" not in word})


def test_every_command_takes_its_released_flags(release):
    commands = typer.main.get_command(app).commands
    promised = {
        name: flags for name, flags in read(release / "surface.json").items() if " " in name
    }
    assert promised
    for name, flags in promised.items():
        offered = {flag for option in commands[name.split()[1]].params for flag in option.opts}
        assert set(flags) - {"--help"} <= offered, name


async def test_the_database_opens_with_its_matches_tokens_and_ratings(release):
    expected = read(release / "expected.json")
    with server_process("--db", release / "server.sqlite") as server:
        async with (
            wire(server.url, name="north", token=expected["tokens"]["north"]) as north,
            wire(server.url, token=expected["tokens"]["south"]) as south,
        ):
            assert (north.welcome["name"], south.welcome["name"]) == ("north", "south")
            for match, stored in (expected["live"] | expected["finished"]).items():
                state = await north.ask("watch", match=match)
                assert {key: state[key] for key in stored} == stored
                if not state["result"]:
                    mover = north if state["to_move"] in state["you"] else south
                    assert (await mover.move(state, state["legal"][0]))["ply"] == state["ply"] + 1
            boards = [await north.ask("leaderboard", game=game) for game in north.welcome["games"]]
            assert [row for board in boards for row in board["ratings"]] == expected["leaderboard"]
            history = {match["match"] for match in (await north.ask("history"))["matches"]}
            assert history >= set(expected["finished"])


def test_the_records_replay_to_their_results(release):
    finished = read(release / "expected.json")["finished"]
    games = cli_json("replay", release / "records.jsonl")
    assert {game["match"]: (game["position"], game["result"]) for game in games} == {
        match: (stored["position"], stored["result"]) for match, stored in finished.items()
    }


@pytest.mark.long
def test_the_interrupted_tournament_keeps_its_games_and_finishes(release):
    def stored():
        with contextlib.closing(sqlite3.connect(release / "results" / "games.sqlite")) as database:
            return dict(database.execute("SELECT id, record FROM games"))

    before = stored()
    assert len(before) == read(release / "expected.json")["tournament_games_stored"]
    done = cli("tournament", release / "league.toml", "--out", release / "results", "--json")
    assert json.loads(done.stdout)["games"] == len(stored()) == 180
    assert before.items() <= stored().items()


def test_a_remembered_token_of_version_1(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_DATA_HOME", str(tmp_path))
    (folder := tmp_path / "plyground" / "tokens").mkdir(parents=True)
    content = {"version": 1, "server": "ws://127.0.0.1:8765", "name": "north", "token": "kept"}
    (folder / "8b0836366d94f6147e0e8022b81e949a.json").write_text(json.dumps(content))
    assert tokens.recall("ws://localhost:8765", "North") == "kept"


def test_an_unfinished_game_of_version_1(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_DATA_HOME", str(tmp_path))
    (folder := tmp_path / "plyground" / "unfinished").mkdir(parents=True)
    plan = {"game": "nim", "opponents": ["engine:level=3"], "seat": 0, "position": "1 3 5 7"}
    plan |= {"moves": "", "clock": {"move_ms": 9000}, "rated": True, "join": None, "seek": False}
    plan |= {"challenge": [], "log": [{"kind": "move", "text": "1-1", "seat": 0}]}
    (folder / "one.json").write_text(json.dumps({"version": 1, "plan": plan}))
    assert plan.items() <= msgspec.to_builtins(saved.latest()["one"]).items()


def test_a_table_of_version_1(tmp_path):
    header = b"PLYTABLE" + bytes.fromhex("01000000 c2412435 0300000000000000") + bytes(40)
    (tmp_path / "old.table").write_bytes(header + b"abc")
    assert table_file.load(tmp_path / "old.table") == b"abc"
