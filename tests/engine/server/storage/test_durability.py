"""Crashes, restarts and bad databases."""

import asyncio
import contextlib
import resource
import sqlite3

import pytest
from helpers import cli, eventually, server_process, wire
from websockets import ConnectionClosed

from plyground.clients import Clock, connect, play
from plyground.engine.matches.sqlite import open_database


@pytest.mark.long
async def test_a_match_resumes_with_its_clocks_dice_and_engine(tmp_path):
    clock = {"base_ms": 60_000, "increment_ms": 100_000}
    with server_process("--db", tmp_path / "db") as server:
        async with wire(server.url) as client:
            state = await client.ask(
                "create", game="backgammon", seats=["me", "engine:depth=1"], clock=clock
            )
            await client.move(state, state["legal"][0])
            before = await client.receive()
            waiting = await client.ask(
                "create", game="nim", seats=["open", "me"], clock={"move_ms": 9000}
            )
            hurried = await client.ask(
                "create", game="nim", seats=["me", "me"], clock={"move_ms": 1500}
            )
            server.kill()
    with server_process("--db", tmp_path / "db") as server:
        await asyncio.sleep(1.6)
        async with wire(server.url, token=client.welcome["token"]) as client:
            after, still_waiting, not_late = [await client.receive() for _ in range(3)]
            # The mover's clock was already running when the state was sent.
            assert after.pop("clock_ms") == pytest.approx(before.pop("clock_ms"), abs=500)
            assert after == before
            assert (still_waiting["match"], still_waiting["to_move"]) == (waiting["match"], None)
            assert (not_late["match"], not_late["result"]) == (hurried["match"], None)
            assert not_late["clock_ms"] == pytest.approx([1500, 1500], abs=500)
            await client.move(after, after["legal"][0])
            assert (await client.until(lambda state: state["match"] == after["match"]))["ply"] == 4


async def test_after_a_restart_the_clock_also_waits_for_the_second_player(tmp_path):
    with server_process("--db", tmp_path / "db") as server:
        async with wire(server.url) as ada, wire(server.url) as bob:
            state = await ada.ask(
                "create", game="nim", seats=["me", "open"], clock={"move_ms": 1500}
            )
            await bob.ask("join", match=state["match"])
            server.kill()
    with server_process("--db", tmp_path / "db") as server:
        async with wire(server.url, token=ada.welcome["token"]) as ada:
            await ada.move(state, "1-1")
        await asyncio.sleep(1.6)
        async with wire(server.url, token=bob.welcome["token"]) as bob:
            assert (await bob.move(await bob.receive(), "2-1"))["ply"] == 2


@pytest.mark.long
async def test_bots_play_through_crashes_and_nothing_is_lost_or_counted_twice(tmp_path):
    acknowledged = {}

    async def bot(state):
        acknowledged.setdefault(state.match, {})[state.ply] = state.last
        await asyncio.sleep(0.004)
        return state.legal[-1]

    def progress():
        return sum(map(len, acknowledged.values()))

    with contextlib.ExitStack() as servers:
        server = servers.enter_context(server_process("--db", tmp_path / "db"))
        async with connect(server.url, name="ada") as ada, connect(server.url, name="bob") as bob:
            matches = [
                (await ada.create("othello", ["me", "open"], clock=Clock(move_ms=20_000))).match
                for _ in range(5)
            ]
            for match in matches:
                await bob.join(match)
            games = asyncio.gather(
                *(play(client, match, bot) for match in matches for client in (ada, bob))
            )
            for moves, stop in ((40, "kill"), (120, "terminate"), (200, "kill")):
                await eventually(lambda moves=moves: progress() > moves)
                getattr(server, stop)()
                assert server.wait() == (0 if stop == "terminate" else -9)
                server = servers.enter_context(
                    server_process("--db", tmp_path / "db", "--port", server.port)
                )
            assert {end.result.reason for end in await games} == {"finished"}
            for match in matches:
                stored = [None, *(entry.text for entry in (await ada.record(match)).log)]
                assert acknowledged[match] == dict(enumerate(stored[:-1]))
            assert [rating.games for rating in await ada.leaderboard("othello")] == [5, 5]


async def test_the_last_move_can_be_retried_after_a_restart(tmp_path):
    with server_process("--db", tmp_path / "db") as server:
        async with wire(server.url, name="ada") as client:
            state = await client.ask("create", game="nim", seats=["me", "random"], position="1")
            end = await client.move(state, "1-1")
    with server_process("--db", tmp_path / "db") as server:
        async with wire(server.url, token=client.welcome["token"]) as client:
            assert await client.move(state, "1-1") | {"re": 0} == end | {"re": 0}


async def test_a_full_disk_stops_the_server_and_loses_no_acknowledged_move(tmp_path):
    def small_disk():
        resource.setrlimit(resource.RLIMIT_FSIZE, (200_000, 200_000))

    db, log = tmp_path / "db", tmp_path / "log"
    with (
        log.open("w") as errors,
        server_process("--db", db, preexec_fn=small_disk, stderr=errors) as server,
    ):
        async with wire(server.url) as client:
            state = await client.ask("create", game="pig", seats=["me", "me"])
            while state["ply"] < 1000:
                await client.send(type="move", match=state["match"], ply=state["ply"], move="hold")
                if (answer := await client.receive())["type"] == "error":
                    break
                state = answer
            assert answer["code"] == "storage"
        assert server.wait() == 2
    assert "cannot write to" in log.read_text()
    with server_process("--db", db) as server:
        async with wire(server.url, token=client.welcome["token"]) as client:
            assert (await client.receive())["ply"] == state["ply"] > 0


@pytest.mark.parametrize("fault", ["newer", "foreign", "text", "damaged"])
@pytest.mark.long
def test_a_database_that_cannot_be_used_is_left_as_it_is(tmp_path, fault):
    db = tmp_path / "db"
    with server_process("--db", db):
        assert "another server" in cli("serve", "--port", 0, "--db", db, status=2).stderr
    with contextlib.closing(sqlite3.connect(db)) as connection:
        connection.execute(
            {"newer": "PRAGMA user_version = 99", "foreign": "PRAGMA application_id = 1"}.get(
                fault, "SELECT 1"
            )
        )
    if fault in ("text", "damaged"):
        db.write_bytes(
            b"my notes\n" * 100
            if fault == "text"
            else db.read_bytes()[:8192].ljust(db.stat().st_size, b"\xff")
        )
    before = db.read_bytes()
    cause = {
        "newer": "newer",
        "foreign": "not of this kind",
        "text": "not a database",
        "damaged": "damaged",
    }[fault]
    assert cause in cli("serve", "--port", 0, "--db", db, status=2).stderr
    assert db.read_bytes() == before


def test_migrations_run_once_and_keep_the_data(tmp_path):
    first = "CREATE TABLE t (a); INSERT INTO t VALUES (1)"
    open_database(tmp_path / "db", 7, [first]).close()
    for _ in range(2):
        with contextlib.closing(
            open_database(tmp_path / "db", 7, [first, "ALTER TABLE t ADD b DEFAULT 2"])
        ) as db:
            assert db.execute("SELECT * FROM t").fetchall() == [(1, 2)]


async def test_matches_that_nobody_attends_end():
    with server_process("--abandon-after", "200ms") as server:
        async with wire(server.url) as fan:
            async with wire(server.url) as leaver:
                for seats in (["me", "random"], ["me", "open"]):
                    await fan.ask(
                        "watch",
                        match=(await leaver.ask("create", game="nim", seats=seats))["match"],
                    )
            assert {(await fan.receive())["result"]["reason"] for _ in range(2)} == {
                "abandoned",
                "cancelled",
            }
            server.terminate()
            assert (await fan.receive())["code"] == "stopping"
            with pytest.raises(ConnectionClosed):
                await fan.receive()
