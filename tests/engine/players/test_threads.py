"""The engine used from several threads, in a process of its own."""

import os
import subprocess
import sys
import threading
import time
from pathlib import Path

import pytest
from helpers import PATIENCE, ROOT, long
from own_games import Sticks

from plyground.engine import Engine
from plyground.engine.players.analysis import Task
from plyground.engine.players.budget import Budget
from plyground.engine.players.search_lock import SearchLock


def run(program, **env):
    done = subprocess.run(
        [sys.executable, Path(__file__).with_name("threads_at_work.py"), program],
        env=os.environ | {"PYTHONPATH": str(ROOT / "tests")} | env,
        capture_output=True,
        text=True,
        timeout=2 * PATIENCE,
    )
    assert (done.returncode, done.stdout) == (0, "done\n"), done.stderr


@pytest.mark.parametrize("program", ["one_engine", long("ctrl_c"), long("many_engines")])
def test_threads_get_the_answers_that_each_would_get_alone(program):
    run(program)


@pytest.mark.long
@pytest.mark.parametrize("program", ["puzzles", "tables"])
def test_threads_may_compile_and_build_tables_at_once(program, tmp_path):
    run(program, PLYGROUND_CACHE=str(tmp_path))


def test_the_wait_for_another_search_counts_against_the_time():
    lock, has_begun = SearchLock(), threading.Event()

    def slow_search(task):
        has_begun.set()
        time.sleep(1)

    other = threading.Thread(target=lock.run, args=(slow_search, Task(0, Budget())))
    other.start()
    has_begun.wait()
    assert lock.run(lambda task: task.budget.seconds, Task(0, Budget(0.01))) == pytest.approx(0.001)
    other.join()


def test_an_evaluation_that_uses_its_own_engine_is_refused_and_does_not_hang():
    engine = Engine(Sticks(), evaluate=lambda game, at, seat: engine.solve(at).score, compile=False)
    with pytest.raises(RuntimeError, match="within its own search"):
        engine.analyze((9, 0), depth=1)
