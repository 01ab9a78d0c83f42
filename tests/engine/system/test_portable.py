"""What can be tried here of other machines."""

import subprocess
import sys

import psutil
import pytest
from helpers import PATIENCE, wait_until

from plyground.engine.system import portable


def test_on_windows_a_backslash_is_part_of_a_path(monkeypatch):
    command = r'C:\bots\a.exe "C:\My Bots\b" #1'
    monkeypatch.setattr(sys, "platform", "win32")
    assert portable.split_command(command) == [r"C:\bots\a.exe", r"C:\My Bots\b", "#1"]
    assert portable.as_file_name("bot:a/b?") == "bot%3Aa%2Fb%3F"


def test_on_windows_a_process_is_paused_without_signals(monkeypatch):
    with subprocess.Popen([sys.executable, "-c", "input()"], stdin=subprocess.PIPE) as process:
        monkeypatch.setattr(sys, "platform", "win32")
        portable.signal_group(process.pid, "suspend")
        wait_until(lambda: psutil.Process(process.pid).status() == psutil.STATUS_STOPPED)
        process.stdin.write(b"\n")
        process.stdin.flush()
        portable.signal_group(process.pid, "resume")
        assert process.wait(PATIENCE) == 0


def test_another_processor_does_not_trust_the_caches_marker(monkeypatch):
    from plyground.engine.server.workers import messages, readiness

    command = messages.Prepare(messages.Setup("nim"), None)
    own = readiness._marker(command)
    monkeypatch.setattr(readiness, "processor", lambda: "another")
    assert readiness._marker(command) != own


@pytest.mark.long
def test_the_deepest_search_has_its_own_stack():
    code = """
import threading
from plyground.engine import solve
from plyground.games import load_game
coins = load_game("coins")
threading.stack_size(256 << 10)
work = lambda: print(solve(coins, coins.parse_position("9900 from 1"), algorithm="idastar").cost)
threading.Thread(target=work).start()
"""
    assert (
        subprocess.check_output([sys.executable, "-P", "-c", code], timeout=PATIENCE) == b"9900\n"
    )
