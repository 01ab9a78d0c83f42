"""The largest matches that the limits allow, and what else must hold while a server is busy."""

import asyncio
import contextlib
import sqlite3
import threading

import pytest
from helpers import cli, server_process, wire

from plyground.engine.matches.referee import Referee
from plyground.engine.server.app import running_server
from plyground.engine.server.settings import Settings
from plyground.engine.server.storage import database
from plyground.games import load_game

KNAPSACK = "900 " + "1/1 " * 4990


@pytest.mark.parametrize(
    ("game", "position"),
    [("backgammon", None), ("knapsack", KNAPSACK), ("nim", "10000")],
    ids=["backgammon", "knapsack", "nim"],
)
async def test_others_are_served_while_a_slow_turn_is_worked_out(game, position, monkeypatch):
    is_working, may_go_on, usual = threading.Event(), threading.Event(), Referee.step_for

    def slow(referee, text, **keywords):
        if text and referee.game.name == game:
            is_working.set()
            assert may_go_on.wait(20)
        return usual(referee, text, **keywords)

    monkeypatch.setattr(Referee, "step_for", slow)
    async with (
        running_server(Settings.private(0)) as server,
        wire(server.url) as mover,
        wire(server.url) as other,
    ):
        seats, clock = ["me"] * load_game(game).players, {"move_ms": 1500}
        state = await mover.ask("create", game=game, seats=seats, position=position, clock=clock)
        moving = asyncio.create_task(mover.move(state, state["legal"][0]))
        await asyncio.to_thread(is_working.wait)
        quick = await other.ask("create", game="tictactoe", seats=["me", "random"])
        assert (await other.play_out(quick))[-1]["result"]
        await asyncio.sleep(1.6 if game == "nim" else 0)  # the server's own time is not charged
        may_go_on.set()
        assert ((after := await moving)["ply"], after["result"]) == (1, None)


async def test_a_position_from_play_can_always_be_sent_back(url):
    async with wire(url) as client:
        state = await client.ask("create", game="knapsack", seats=["me"], position=KNAPSACK)
        state = await client.move(state, state["legal"][0])
        assert len(state["position"]) > 2 * len(KNAPSACK)
        again = await client.ask(
            "create", game="knapsack", seats=["me"], position=state["position"]
        )
        assert again["position"] == state["position"]
        for text, code in (
            (KNAPSACK + "1/1 " * 99, "bad_request"),
            ("9 " + "1e15/1 " * 2800, "limit"),
        ):
            refusal = await client.ask("create", game="knapsack", seats=["me"], position=text)
            assert refusal["code"] == code


@pytest.mark.parametrize("spec", ["nim", "nim:cap=3"])
def test_nims_quick_listing_is_the_plain_one(spec):
    position = (game := load_game(spec)).parse_position("0 1 2 7 8 300")
    plain = [(game.format_move(position, move), move) for move in game.legal_moves(position)]
    assert list(game._moves_by_text(position).items()) == plain


async def test_a_backup_of_a_busy_server_and_a_clean_stop(tmp_path):
    with server_process("--db", tmp_path / "db") as server:
        async with wire(server.url, name="ada") as ada, wire(server.url) as idle:
            state = await ada.ask("create", game="tiles", seats=["random"])
            await ada.until(lambda message: message["ply"] > 20)
            await ada.socket.close()
            await asyncio.to_thread(
                cli, "admin", "backup", tmp_path / "copy", "--db", tmp_path / "db"
            )
            refusal = cli("admin", "backup", tmp_path / "copy", "--db", tmp_path / "db", status=2)
            assert "exists already" in refusal.stderr
            server.terminate()
            await idle.socket.wait_closed()
            assert idle.socket.close_code == 1001
    with server_process("--db", tmp_path / "copy") as server:
        async with wire(server.url, token=ada.welcome["token"]) as ada:
            assert (await ada.ask("watch", match=state["match"]))["ply"] > 20


def test_the_log_is_synced_while_a_reader_holds_a_snapshot(tmp_path, monkeypatch):
    synced = []
    monkeypatch.setattr(database, "sync_file", lambda path: synced.append(path.read_bytes()))
    with (
        contextlib.closing(database.Database(tmp_path / "db")) as store,
        contextlib.closing(sqlite3.connect(tmp_path / "db", isolation_level=None)) as reader,
    ):
        reader.execute("BEGIN")
        reader.execute("SELECT * FROM history").fetchall()
        store.write({"history": [("a rare name", 1)]})
        store.sync()
    assert b"a rare name" in synced[0]
