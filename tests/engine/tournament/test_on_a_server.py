"""A tournament has the same rules on a server, and its operator is in charge there."""

import asyncio
import contextlib
import json
import subprocess

import pytest
from classroom import FIRST, LAST, games_in, put, rows, run, settings, stored_games
from helpers import COMMAND, PATIENCE, child_process, cli, server_process, wait_until, wire

pytestmark = pytest.mark.long


def bot(*lines):
    return "import sys, time\ndef choose(state):\n    " + "\n    ".join(lines)


UNEVEN = {
    "bots/exits.py": bot("return state.legal[0] if state.ply < 2 else sys.exit(3)"),
    "bots/first.py": FIRST,
    "bots/illegal.py": bot("return state.legal[-1] if state.you == [0] else 'z9'"),
    "bots/last.py": "import numpy\n" + bot("return numpy.array(state.legal)[-1]"),
    "bots/stalls.py": bot("while state.ply == 3: pass", "return state.legal[0]"),
    "bots/tardy.py": bot("time.sleep(0.1)", "return state.legal[0]"),
}


@pytest.fixture(scope="module")
def server():
    with server_process("--operator-key", "boss") as process:
        process.flags = ["--server", process.url, "--operator-key", "boss"]
        yield process


@contextlib.contextmanager
def started(*arguments):
    command = [*COMMAND, *map(str, arguments)]
    with child_process(
        command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True
    ) as process:
        yield process


def hear(process, words):
    while words not in (line := process.stderr.readline()):
        assert line, words


def remote(name, *lines, names=()):
    players = ", ".join(f'{{spec = "remote", name = "{name}"}}' for name in names)
    return settings(f'name = "{name}"', *lines, players=[]).replace("[]", f"[{players}]")


def entering(server, tmp_path, tournament, name, *flags, file=None):
    where = "--server", server.url, "--tournament", tournament, "--name", name
    return started("bot", tmp_path / "bots" / f"{file or name}.py", *where, *flags)


def outcomes(folder):
    return [
        (game["players"], game["result"], [(e["kind"], e["text"]) for e in game["log"]])
        for game in games_in(folder)
    ]


@pytest.mark.parametrize("timing", ['time = "20ms"\nmargin = "700ms"', 'timeout = "700ms"'])
def test_the_same_tournament_gives_the_same_games(server, tmp_path, timing):
    put(tmp_path, UNEVEN | {"openings": "b2"})
    name = timing.split()[0]
    rules = timing, 'tie_breaks = ["sonneborn-berger"]', 'openings.file = "openings"'
    local = run(tmp_path, settings(f'name = "{name}"', *rules), "--out", tmp_path / "local")
    assert [rows(local)[bot]["faults"] > 0 for bot in ("exits", "illegal")] == [True, True]
    assert [rows(local)[bot]["time_losses"] > 0 for bot in ("stalls", "tardy")] == [True, False]

    text = settings(f'name = "{name}"', *rules)
    assert run(tmp_path, text, "--out", tmp_path / "hosted", *server.flags) == local
    assert outcomes(tmp_path / "hosted") == outcomes(tmp_path / "local")
    log = (tmp_path / "hosted" / "logs" / "exits.log").read_text()
    assert "forfeits ==\n  Traceback" in log

    # The director comes first, and waits for its listed players.
    put(tmp_path, {"t.toml": remote(f"{name} again", *rules, names=rows(local))})
    with contextlib.ExitStack() as stack:
        director = stack.enter_context(started("tournament", tmp_path / "t.toml", *server.flags))
        hear(director, "waiting for exits, first")
        bots = [
            stack.enter_context(entering(server, tmp_path, f"{name} again", b)) for b in rows(local)
        ]
        assert [process.wait(PATIENCE) for process in (director, *bots)] == [0] * 7
    summary = json.loads((tmp_path / "t.results" / "standings.json").read_text())
    assert summary["players"] == local["players"]
    assert outcomes(tmp_path / "t.results") == outcomes(tmp_path / "local")


def test_those_who_cannot_load_forfeit_alike_at_a_table_of_three(server, tmp_path):
    put(tmp_path, {"bots/p.py": FIRST, "bots/q.py": LAST, "bots/r.py": FIRST, "bots/s.py": "1/0"})
    text = settings(game="othello:players=3")
    local = run(tmp_path, text, "--out", tmp_path / "local")
    assert run(tmp_path, text, *server.flags) == local
    assert outcomes(tmp_path / "t.results") == outcomes(tmp_path / "local")
    assert rows(local)["s"]["faults"] == 9


def test_an_entrant_gets_as_many_games_at_once_as_it_asks_for(server, tmp_path):
    telling = """
        import os, time
        def choose(state):
            print(os.getpid(), file=open("{}.pids", "a"), flush=True)
            time.sleep(0.03)
            return state.legal[0]
    """
    names = ["one", "three"]
    put(tmp_path, {f"bots/{name}.py": telling.format(name) for name in names})
    text = remote("wide", "games = 6", 'format = "round-robin"', names=names)
    put(tmp_path, {"t.toml": text.replace("players = [", 'players = ["random", ')})
    with (
        entering(server, tmp_path, "wide", "one") as one,
        entering(server, tmp_path, "wide", "three", "--parallel", 3) as three,
    ):
        for bot in (one, three):
            hear(bot, "Waiting for wide to be announced")
        cli("tournament", tmp_path / "t.toml", *server.flags)
    counts = [len(set((tmp_path / "bots" / f"{n}.pids").read_text().split())) for n in names]
    assert counts[0] == 1
    assert counts[1] in (2, 3)


def test_the_operator_restarts_removes_and_starts_early(server, tmp_path):
    slow = "import time\ndef choose(state):\n    time.sleep(0.03)\n    return state.legal[0]"
    put(tmp_path, {"bots/x.py": slow})
    put(tmp_path, {"t.toml": remote("othello", "games = 6", 'sign_up.within = "9m"')})
    command = "tournament", tmp_path / "t.toml", *server.flags
    with contextlib.ExitStack() as stack:
        director, bots = stack.enter_context(started(*command)), {}
        for name in ("ann", "ben", "cat", "dan"):
            bots[name] = stack.enter_context(entering(server, tmp_path, "othello", name, file="x"))
            hear(director, name)
        director.kill()
        director = stack.enter_context(started(*command, "--json"))
        hear(director, "ann, ben, cat, dan")
        watcher = stack.enter_context(started("watch", "othello", "--server", server.url))
        assert "did you mean dan" in cli(*command, "--remove", "don", status=2).stderr
        cli(*command, "--remove", "dan", "--start")
        wait_until(lambda: stored_games(tmp_path / "t.results" / "games.sqlite") >= 2)
        cli(*command, "--remove", "Ann")
        table = rows(json.loads(director.stdout.read()))
        assert {name: row["games"] for name, row in table.items()} == {"ben": 6, "cat": 6}
        assert [bot.wait(PATIENCE) for bot in bots.values()] == [2, 0, 0, 2]
        assert "was removed" in bots["ann"].stderr.read()
        assert "points" in watcher.stdout.read()


def test_hosted_bots_play_under_names_that_the_server_would_refuse(server, tmp_path):
    names = ["random", "smithjonathan_123456_7890123_nim_bot-1", "lee"]
    put(tmp_path, {f"bots/{name}.py": FIRST for name in names})
    student = {"XDG_DATA_HOME": str(tmp_path / "student")}
    practice = "bot", tmp_path / "bots" / "lee.py", "--game", "nim", "--name", "lee"
    cli(*practice, "--server", server.url, env=student)
    text = settings('name = "named"')
    for _ in range(2):  # the second run resumes the first
        table = rows(run(tmp_path, text, *server.flags))
        assert {
            name: (row["games"], row["faults"]) for name, row in table.items()
        } == dict.fromkeys(names, (4, 0))


def test_one_who_never_comes_forfeits_after_the_others_have_played(server, tmp_path):
    text = remote("absent", 'sign_up.within = "1s"', names=["nobody"])
    summary = run(tmp_path, text.replace("= [", '= ["random", "random", '), *server.flags)
    assert (summary["games"], rows(summary)["nobody"]["faults"]) == (6, 4)


async def announced(operator, name, **keys):
    news = {"game": "nim", "status": "running", "run": "1", "entrants": ["amy", "bo"]}
    return await operator.ask("announce", tournament=name, **news | keys)


async def test_entrants_get_no_advice_and_no_outside_games(server):
    async with (
        wire(server.url, operator_key="boss") as operator,
        wire(server.url, name="amy", thinking=True) as amy,
        wire(server.url, name="outsider", thinking=True) as outsider,
    ):

        async def refusals(client):
            answers = [
                await client.ask("analyze", game="nim", depth=1),
                await client.ask("create", game="nim", seats=["me", "engine"]),
                await client.ask("seek", game="pig"),
            ]
            return [answer.get("code") == "in_tournament" for answer in answers]

        assert (await announced(operator, "a\nb"))["code"] == "bad_name"
        await announced(operator, "exam")
        assert await refusals(amy) == [True] * 3
        assert await refusals(outsider) == [False] * 3
        assert (await outsider.ask("challenge", name="amy", game="nim"))["code"] == "in_tournament"

        pair = {"tournament": "exam", "seats": ["amy", "engine:depth=2"], "position": "3 4 5"}
        state = await operator.ask("pair", game_id="1", **pair)
        assert (await operator.ask("pair", game_id="2", **pair))["code"] == "busy"
        await outsider.ask("watch", match=state["match"])
        await amy.move(state, "1-1")
        await outsider.until(lambda message: message["type"] == "thinking")
        heard = [await amy.receive() for _ in range(2)]
        assert [(message["type"], message["ply"]) for message in heard] == [
            ("state", 0),
            ("state", 2),
        ]

        await announced(operator, "exam", analysis=False)
        assert await refusals(outsider) == [True, True, False]
        await announced(operator, "exam", status="finished")
        assert await refusals(amy) == [False] * 3


async def test_a_games_rules_outlast_a_restart_of_the_server(tmp_path):
    arguments = "--operator-key", "boss", "--db", tmp_path / "db"
    pair = {"tournament": "cup", "game_id": "1", "seats": ["amy", "bo"], "position": "3 4"}
    with server_process(*arguments) as first:
        async with (
            wire(first.url, operator_key="boss") as operator,
            wire(first.url, name="amy") as amy,
        ):
            await announced(operator, "cup")
            before = await operator.ask("pair", **pair, allowances={"timeout_ms": 3000})
    with server_process(*arguments) as second:
        async with (
            wire(second.url, operator_key="boss") as operator,
            wire(second.url, token=amy.welcome["token"]) as amy,
        ):
            await announced(operator, "cup")
            assert (await operator.ask("pair", **pair))["match"] == before["match"]
            async with asyncio.timeout(25):
                end = await amy.until(lambda message: message.get("result"))
            assert end["result"]["reason"] == "timeout"
