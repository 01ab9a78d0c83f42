"""Machine code must behave the same when it is compiled and when it is loaded again."""

import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest
from helpers import cli_json

from plyground.engine.knowledge.stored import cached_bytes
from plyground.engine.learning import table_file
from plyground.games import game_names


@pytest.fixture(scope="module")
def cache(tmp_path_factory):
    return tmp_path_factory.mktemp("cache")


def signature(spec, cache):
    spec = spec.replace("tiles", "tiles:size=3")  # whose tables are quick to build
    (found,) = cli_json("analyze", spec, "--nodes", 20_000, env={"PLYGROUND_CACHE": str(cache)})
    return found | {"seconds": None}


def stamps(cache):
    return {path: path.stat().st_mtime_ns for path in cache.rglob("*.code")}


@pytest.mark.parametrize(
    "spec", [*game_names(), "othello:players=3", "chinese-checkers:players=3", "pig:players=3"]
)
@pytest.mark.long
def test_cold_then_warm(spec, cache):
    cold, written = signature(spec, cache), stamps(cache)
    assert written
    assert signature(spec, cache) == cold
    assert stamps(cache) == written


def test_processes_that_need_the_same_code_at_once_compile_it_once(tmp_path):
    program = (
        "from plyground.games.native import backend, bits, native\n"
        "import time\n"
        "usual = backend._compile\n"
        "backend._compile = lambda *key: print('compiling') or time.sleep(1) or usual(*key)\n"
        "assert native(bits.bit)(3) == 8"
    )

    def run(_):
        env = os.environ | {"PLYGROUND_CACHE": str(tmp_path)}
        return subprocess.check_output([sys.executable, "-c", program], env=env, text=True)

    with ThreadPoolExecutor() as threads:
        assert "".join(threads.map(run, range(2))) == "compiling\n"


@pytest.mark.long
def test_a_damaged_cache_is_made_again(tmp_path):
    def leaves():
        return cli_json("perft", "tictactoe", "--depth", 2, env={"PLYGROUND_CACHE": str(tmp_path)})[
            0
        ]["nodes"]

    assert leaves() == 72
    (path,) = stamps(tmp_path)
    path.write_bytes(path.read_bytes()[:100])
    assert leaves() == 72
    assert path.stat().st_size > 100


def test_the_cache_drops_what_has_gone_unused_longest(tmp_path, monkeypatch):
    monkeypatch.setenv("PLYGROUND_CACHE", str(tmp_path))
    monkeypatch.setenv("PLYGROUND_CACHE_LIMIT", "35KB")
    for age, name in enumerate(["users/recent", "code/old/a.code", "tables/used", "mine.txt"], 1):
        (path := tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        table_file.save(path, memoryview(bytes(10_000)))
        for aged in {path, tmp_path / "code" / "old"} if "old" in name else {path}:
            os.utime(aged, (1000 - age, 1000 - age))
    for name in ("used", "new"):
        cached_bytes(name, lambda: memoryview(bytes(10_000)))
    left = {path.name for path in tmp_path.rglob("*") if path.is_file()}
    assert left == {"recent", "used", "new", "mine.txt"}
