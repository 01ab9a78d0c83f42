"""The bot library and the example bots."""

import asyncio
import json
import shutil
import subprocess
import sys
import threading

import numpy as np
import pytest
from helpers import PATIENCE, ROOT, cli, cli_json

from plyground.clients import Clock, ServerError, connect, play, run, stay_online


async def last_move(state):
    return state.legal[-1]


@pytest.mark.parametrize("bot", [lambda state: state.legal[0], last_move], ids=["sync", "async"])
def test_a_bot_is_one_function(url, bot):
    assert run(bot, "tictactoe", url=url).result.scores == [0, 1]


async def test_a_slow_bot_does_not_stall_the_connection(url):
    is_thinking, may_answer = threading.Event(), threading.Event()

    def slow(state):
        is_thinking.set()
        may_answer.wait(PATIENCE)
        return state.legal[0]

    async with connect(url) as client:
        state = await client.create("nim", ["me", "random"], clock=Clock(move_ms=100))
        playing = asyncio.create_task(play(client, state.match, slow))
        await asyncio.to_thread(is_thinking.wait)
        while not (await client.watch(state.match)).result:  # noqa: ASYNC110
            await asyncio.sleep(0.02)
        may_answer.set()
        assert (await playing).result.reason == "timeout"


def test_an_illegal_move_raises_with_the_cause(url):
    with pytest.raises(ServerError, match="flanks no disc") as refusal:
        run(lambda state: "a1", "othello", ["me", "random"], url=url)
    assert refusal.value.code == "illegal_move"


def test_the_library_imports_neither_llvm_nor_the_rules():
    code = "import sys; from plyground.clients import *; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-P", "-c", code], text=True).split()
    assert "plyground.clients.bot" in loaded
    assert not {"llvmlite", "numpy", "plyground.games", "plyground.engine"} & set(loaded)


def test_the_example_bot_plays_on_a_server_and_as_an_opponent(url):
    bot = ROOT / "examples" / "first_bot.py"
    (end,) = cli_json("bot", bot, "--server", url, "--vs", f"bot:{bot}")
    assert end["result"]["reason"] == "finished"


@pytest.mark.parametrize(
    ("source", "cause"),
    [
        ("x = 1", "must define choose"),
        ("\n\nimport nothing_here", "line 3"),
        ("def (", "SyntaxError"),
    ],
)
def test_a_broken_bot_file_is_explained(tmp_path, source, cause):
    (tmp_path / "engine.py").write_text(source)
    assert cause in cli("bot", tmp_path / "engine.py", status=2).stderr


@pytest.mark.skipif(not shutil.which("node"), reason="Node.js is not installed")
def test_the_javascript_bot(url):
    command = ["node", "--experimental-websocket", ROOT / "examples" / "bot.mjs", url]
    assert json.loads(subprocess.check_output(command, timeout=PATIENCE))["reason"] == "finished"


async def test_numpys_values_are_sent_as_plain_ones(url):
    async with connect(url) as client:
        state = await client.create(np.str_("nim"), np.array(["me", "random"]))
        assert (await client.history(limit=np.int64(1))).matches == []
        await client.move(state, np.array(state.legal)[0])
        end = await play(client, state.match, lambda state: np.array(state.legal)[-1])
        assert end.result.reason == "finished"


async def test_a_request_that_is_too_large_is_refused_and_the_link_lives_on(url):
    async with connect(url) as client:
        with pytest.raises(ServerError, match="a server takes 65536"):
            await client.analyze("nim", "1 " * 40_000)
        assert (await client.lobby()).players


async def test_sys_exit_loses_one_match_and_not_the_client(url):
    def quitter(state):
        return sys.exit(1) if state.game == "nim" else state.legal[0]

    async with connect(url, name="quitter") as bot, connect(url) as guest:
        staying = asyncio.create_task(stay_online(bot, quitter))
        for game, reason in (("nim", "resigned"), ("tictactoe", "finished")):
            match = await guest.paired(await guest.challenge("quitter", game))
            assert (await play(guest, match, last_move)).result.reason == reason
        staying.cancel()


def test_a_socks_proxy_gives_no_traceback():
    proxy = {"socks_proxy": "socks5://127.0.0.1:1", "no_proxy": "", "NO_PROXY": ""}
    done = cli("lobby", "--server", "ws://127.0.0.2:1", env=proxy, status=2)
    assert "cannot connect" in done.stderr
