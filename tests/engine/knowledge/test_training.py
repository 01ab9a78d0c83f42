"""`plyground train`, and what happens when trained files cannot be used."""

import json
import re
import shutil
import struct
import subprocess

import numpy as np
import pytest
from helpers import COMMAND, ROOT, child_process, cli, cli_json, wait_until

from plyground.engine.knowledge import stored
from plyground.engine.knowledge.backgammon.inputs import FIRST_SHAPE, SHAPE
from plyground.engine.knowledge.othello import training
from plyground.engine.knowledge.othello.network import FIRST_SIZE, SIZE
from plyground.engine.knowledge.qubic import training as qubic
from plyground.engine.learning import table_file
from plyground.engine.learning.network import Network
from plyground.engine.learning.rounds import learn
from plyground.engine.learning.run import Run
from plyground.games import InputError, load_game

SHIPPED = ROOT / "engine" / "knowledge" / "trained"


def train(spec, folder, games, *flags):
    (done,) = cli_json("train", spec, "--folder", folder, "--games", games, *flags)
    return {path.name: path.read_bytes() for path in map(type(folder), done["files"])}


@pytest.mark.long
def test_a_killed_run_resumes_and_ends_the_same(tmp_path):
    spec, games = "othello:players=3", 4000
    straight = train(spec, tmp_path / "straight", games)
    arguments = ["train", spec, "--folder", tmp_path / "killed", "--games", str(games)]
    with child_process([*COMMAND, *arguments], stderr=subprocess.DEVNULL) as process:
        wait_until(lambda: any(tmp_path.glob("killed/work/*/othello-3-checkpoint")))
        process.kill()
    assert not (tmp_path / "killed" / "othello-3.table").exists()
    assert train(spec, tmp_path / "killed", games) == straight
    assert train(spec, tmp_path / "other", games, "--seed", 1) != straight
    assert "another run" in cli(*arguments, "--seed", 1, status=2).stderr

    own, usual = (
        cli_json("analyze", spec, "--depth", 2, env=env)[0]["score"]
        for env in ({"PLYGROUND_KNOWLEDGE": str(tmp_path / "killed")}, {})
    )
    assert own != usual


@pytest.mark.long
def test_othello_resumes_from_damaged_work_on_any_number_of_threads(tmp_path):
    def trained(threads):
        run = Run(tmp_path, "othello", 0, 1500, threads)
        training.train(run)
        return table_file.load(tmp_path / "othello.table").tobytes()

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(training, "_GENERATIONS", training._GENERATIONS[:2])
        patch.setattr(training, "_GAMES_A_BATCH", 20)
        first = trained(1)
        for name in ("generation-1", "games-1-20", "games-1-40"):
            (tmp_path / "work" / "othello" / name).write_bytes(b"cut short")
        assert trained(2) == first
    assert any(first)


@pytest.mark.parametrize("spec", ["backgammon", "chinese-checkers"])
@pytest.mark.long
def test_a_short_run_makes_files_like_the_shipped_ones(spec, tmp_path):
    files = train(spec, tmp_path, 100)
    assert {name: len(data) for name, data in files.items()} == {
        name: (SHIPPED / name).stat().st_size for name in files
    }
    assert files.get("bearoff.table") in (None, (SHIPPED / "bearoff.table").read_bytes())


@pytest.mark.long
def test_qubics_network_learns_that_the_first_player_is_ahead(tmp_path):
    start = load_game("qubic").start()
    weights = learn(Run(tmp_path, "qubic", 0, 0), qubic._RECIPE, qubic._QubicStudent, start, 2000)
    network = Network.of(qubic.SHAPE, weights)
    assert qubic.log_odds(network, start) > 0 > qubic.log_odds(network, start.play(0))


@pytest.mark.parametrize(
    ("spec", "name"),
    [
        ("othello", "othello"),
        ("othello:players=4", "othello-4"),
        ("qubic", "qubic-book"),
        ("backgammon", "bearoff"),
        ("chinese-checkers", "checkers-1"),
    ],
)
def test_a_damaged_file_is_an_error_that_names_it(spec, name, tmp_path):
    data = bytearray((SHIPPED / f"{name}.table").read_bytes())
    data[-9] ^= 1
    (tmp_path / f"{name}.table").write_bytes(data)
    complaint = cli("analyze", spec, env={"PLYGROUND_KNOWLEDGE": str(tmp_path)}, status=2).stderr
    assert f"{name}.table is damaged" in complaint


@pytest.mark.long
def test_games_and_matches_refuse_the_wrong_file_too(tmp_path):
    shutil.copy(SHIPPED / "qubic.table", tmp_path / "othello.table")
    env = {"PLYGROUND_KNOWLEDGE": str(tmp_path)}
    for command in (("play", "othello"), ("match", "othello", "engine", "random", "--games", 2)):
        assert "othello.table is damaged" in cli(*command, env=env, status=2).stderr


def test_a_missing_file_or_folder_is_an_error(tmp_path, monkeypatch):
    monkeypatch.setattr(stored, "_SHIPPED", tmp_path)
    with pytest.raises(InputError, match=r"qubic\.table is missing.*plyground train qubic"):
        stored.trained("qubic", "qubic")
    monkeypatch.setenv("PLYGROUND_KNOWLEDGE", str(tmp_path / "typo"))
    with pytest.raises(InputError, match="no folder"):
        stored.trained("qubic", "qubic")


def test_what_cannot_be_trained(tmp_path):
    assert "nothing to train" in cli("train", "nim", status=2).stderr
    (tmp_path / "file").touch()
    assert "cannot write" in cli("train", "qubic", "--folder", tmp_path / "file", status=2).stderr


def released_work(folder, game, games, pieces):
    settings = json.dumps({"version": 1, "game": game, "seed": 0, "games": games}).encode()
    for name, data in {"settings": settings, **pieces}.items():
        table_file.save(folder / "work" / re.sub(r"\W", "-", game) / name, memoryview(data))


@pytest.mark.long
@pytest.mark.parametrize("batches", [1, 2])
def test_a_run_that_the_first_release_began_goes_on_from_its_network(batches, tmp_path):
    weights = FIRST_SHAPE.rounded(FIRST_SHAPE.untrained(5))
    released_work(tmp_path, "backgammon", 400, {"backgammon": struct.pack("<q", batches) + weights})
    cli("train", "backgammon", "--folder", tmp_path)
    made = np.asarray(table_file.load(tmp_path / "backgammon.table").cast("f"))
    change = np.abs(made - SHAPE.grown_from(FIRST_SHAPE, weights)).mean()
    assert change == 0 if batches == 2 else 0 < change < 0.01


@pytest.mark.long
def test_an_othello_run_of_the_first_release_keeps_its_generations(tmp_path):
    first = np.random.default_rng(0).integers(-9, 9, FIRST_SIZE // 2, np.int16).tobytes()
    piece = first + table_file.load(SHIPPED / "othello-probcut.table")
    released_work(tmp_path, "othello", 40, {f"generation-{n}": piece for n in range(7)})
    cli("train", "othello", "--folder", tmp_path)
    assert table_file.load(tmp_path / "work" / "othello" / "generation-6") == piece
    assert table_file.load(tmp_path / "othello.table").nbytes == SIZE
