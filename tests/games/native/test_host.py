"""Where machine code cannot run, one message says why, and plain Python still works."""

import ctypes
import json
import os
import platform
import subprocess
import sys

import pytest
from helpers import COMMAND, PATIENCE, ROOT, long, server_process, wire

from plyground.games.native.host import binding

PR_SET_MDWE, PR_GET_MDWE, REFUSE_EXEC_GAIN = 65, 66, 1


def forbidding_executable_memory():
    if sys.platform != "linux" or (prctl := ctypes.CDLL(None).prctl)(PR_GET_MDWE, 0, 0, 0, 0) < 0:
        pytest.skip("this system cannot forbid executable memory to one process")
    return {"preexec_fn": lambda: prctl(PR_SET_MDWE, REFUSE_EXEC_GAIN, 0, 0, 0)}


def naming(processor):
    return {"env": os.environ | {"PLYGROUND_CPU": processor}}


def naming_a_processor_with_more():
    if platform.machine() != "x86_64" or binding().get_host_cpu_features()["xop"]:
        pytest.skip("no processor is known to have instructions that this one lacks")
    return naming("bdver2")


FORBIDDEN = forbidding_executable_memory, "this system forbids executable memory"
UNKNOWN = lambda: naming("z80"), "PLYGROUND_CPU: LLVM knows no 64-bit processor 'z80'"
LACKING = naming_a_processor_with_more, "bdver2 has instructions that this processor lacks"


def ran(command, setting):
    return subprocess.run(command, capture_output=True, text=True, timeout=PATIENCE, **setting())


@pytest.mark.parametrize(("setting", "cause"), [FORBIDDEN, long(*UNKNOWN), LACKING])
@pytest.mark.parametrize("game", ["nim", long(str(ROOT / "examples/games/sticks.py"))])
def test_a_command_says_so_in_one_line(game, setting, cause):
    done = ran([*COMMAND, "analyze", game, "--depth", "2"], setting)
    # A slow start shows a line of progress first.
    (line,) = (each for each in done.stderr.splitlines() if "the engine for" not in each)
    assert (done.returncode, cause in line) == (2, True)


@pytest.mark.long
@pytest.mark.parametrize("setting", [FORBIDDEN[0], UNKNOWN[0]])
@pytest.mark.parametrize("game", ["nim", "pig:goal=20", "tiles:size=3"])
def test_plain_python_still_works(game, setting, tmp_path, monkeypatch):
    monkeypatch.setenv("PLYGROUND_CACHE", str(tmp_path))
    done = ran([*COMMAND, "analyze", game, "--nodes", "50", "--no-compile", "--json"], setting)
    assert done.returncode == 0, done.stderr
    assert json.loads(done.stdout)["move"]


@pytest.mark.long
@pytest.mark.parametrize(("setting", "cause"), [FORBIDDEN, UNKNOWN])
def test_python_gets_an_error_that_it_can_catch(setting, cause):
    program = """if True:
        from plyground.engine import Engine
        from plyground.games import InputError, load_game
        game = load_game("nim")
        try:
            Engine(game).analyze(game.start(), depth=2)
        except InputError as error:
            print(error, Engine(game, compile=False).analyze(game.start(), depth=2).depth)
    """
    done = ran([sys.executable, "-c", program], setting)
    assert (cause in done.stdout, done.stdout[-2:], done.stderr) == (True, "2\n", "")


@pytest.mark.long
@pytest.mark.parametrize(("setting", "cause"), [FORBIDDEN, UNKNOWN])
async def test_a_server_tells_the_client_and_serves_on(setting, cause):
    with server_process("--workers", 1, **setting()) as server:
        async with wire(server.url) as client:
            refusal = await client.ask("create", game="nim", seats=["me", "engine"])
            assert cause in refusal["message"]
            assert (await client.ask("create", game="nim", seats=["me", "random"]))["legal"]
