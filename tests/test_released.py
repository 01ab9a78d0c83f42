"""The two promises: what a release offered still works, and what it stored still opens."""

import contextlib
import hashlib
import inspect
import io
import json
import pkgutil
import shutil
import sqlite3
import subprocess
import tarfile
from pathlib import Path

import msgspec
import numpy as np
import pytest
import typer
from helpers import ROOT, cli, cli_json, long, server_process, shared, wire

from plyground.clients.bot import tokens
from plyground.clients.cli.app import app
from plyground.clients.environments import pettingzoo_env
from plyground.clients.terminal import saved
from plyground.engine.learning import table_file
from plyground.engine.learning.network_file import read_network
from plyground.engine.players.course import Course
from plyground.games import load_game

RELEASES = ["b84ff3b", "aba5670"]
since_aba5670 = pytest.mark.parametrize("release", RELEASES[1:], indirect=True)


@pytest.fixture(params=RELEASES)
def release(request, tmp_path):
    """A copy that may be written to."""
    copy = tmp_path / "release"
    shutil.copytree(shared(f"released/{request.param}"), copy, copy_function=shutil.copyfile)
    for folder in (copy, *filter(Path.is_dir, copy.rglob("*"))):
        folder.chmod(0o755)
    return copy


@pytest.fixture
def networks(release, tmp_path, monkeypatch):
    """The release's networks, in the place where it left them."""
    monkeypatch.setenv("XDG_DATA_HOME", str(tmp_path / "data"))
    return shutil.copytree(release / "networks", tmp_path / "data" / "plyground" / "networks")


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


@pytest.mark.long
@since_aba5670
def test_the_commands_json_has_its_released_keys(release):
    promised = read(release / "expected.json")["json_keys"]
    assert promised
    for command, keys in promised.items():
        assert set(keys) <= set(cli_json(*command.split())[0]), command


@pytest.mark.long
@since_aba5670
def test_the_network_is_found_and_gives_its_score(release, networks):
    done = cli("analyze", release / "connect4.py", "--depth", 1, "--json")
    assert "Using the network trained for connect4" in done.stderr
    promised = read(release / "expected.json")["network_score"]
    assert json.loads(done.stdout)["score"] == pytest.approx(promised)


@pytest.mark.long
@since_aba5670
def test_training_goes_on_from_the_unfinished_work(release, networks):
    before = read_network(*(networks / "work").iterdir())
    kept = [path.read_bytes() for path in networks.glob("*.network")]

    def stop_before_the_test(task, fraction):
        if task.startswith("Testing"):
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        Course(load_game(release / "connect4.py"), networks, 0, 1).run(0.5, stop_before_the_test)
    assert [path.read_bytes() for path in networks.glob("*.network")] == kept
    after = read_network(*(networks / "work").iterdir())
    assert after.curve[: len(before.curve)] == before.curve
    assert after.seconds > before.seconds
    assert np.corrcoef(before.weights, after.weights)[0, 1] > 0.9


@since_aba5670
@pytest.mark.parametrize("game", ["tictactoe", "othello", long("chinese-checkers:players=3")])
def test_an_environment_shows_what_it_showed(release, game):
    env, digest = pettingzoo_env(game), hashlib.sha256()
    env.reset(seed=0)
    for _ in range(5):
        shown = env.observe(env.agent_selection)
        digest.update(shown["observation"].tobytes() + shown["action_mask"].tobytes())
        env.step(shown["action_mask"].argmax())
    assert digest.hexdigest() == read(release / "expected.json")["observations"][game]


def trained_files(commit, folder):
    """From the repository's history."""
    command = ["git", "-C", ROOT, "archive", f"{commit}:engine/knowledge/trained"]
    if not shutil.which("git") or (done := subprocess.run(command, capture_output=True)).returncode:
        pytest.skip(f"{commit} is not in this copy's history")
    with tarfile.open(fileobj=io.BytesIO(done.stdout)) as archive:
        for member in archive:
            (folder / member.name).write_bytes(archive.extractfile(member).read())
    return {"PLYGROUND_KNOWLEDGE": str(folder)}


@pytest.mark.long
@pytest.mark.parametrize(
    ("commit", "spec", "score"),
    [
        ("b84ff3b", "othello", 1.74),
        ("b84ff3b", "othello:players=4", 0.24818),
        ("b84ff3b", "backgammon", 0.04254),
        ("aba5670", "othello", 1.02),
        ("aba5670", "othello:players=4", 0.21586),
        ("aba5670", "backgammon", 0.04037),
        ("aba5670", "qubic", 0.88908),
        ("aba5670", "chinese-checkers", 0.54),
        ("aba5670", "chinese-checkers:players=3", 0.8175),
    ],
)
def test_the_trained_files_give_their_releases_scores(commit, spec, score, tmp_path):
    where = ("--position", "4HPwATDgc/ABMA") if spec == "backgammon" else ()
    (found,) = cli_json("analyze", spec, *where, "--depth", 1, env=trained_files(commit, tmp_path))
    assert found["score"] == pytest.approx(score, abs=1e-3)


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
