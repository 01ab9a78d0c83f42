"""The wire protocol, through a real server."""

import asyncio
import json
import os
import signal

import pytest
from helpers import children_of, long, server_process, wire


@pytest.mark.parametrize("binary", [False, True])
@pytest.mark.parametrize("game", ["tictactoe", "tictactoe3d", long("qubic"), "nim", "othello"])
async def test_a_whole_game_against_the_engine(url, game, binary):
    async with wire(url, binary) as client:
        assert client.welcome["protocol"] == 1
        assert game in client.welcome["games"]
        first = await client.ask(
            "create", game=game, seats=["me", "engine:time=10ms"], extra="ignored"
        )
        assert (first["you"], first["to_move"], first["last"], first["clock_ms"]) == (
            [0],
            0,
            None,
            None,
        )
        states = await client.play_out(first, choose=min)
    assert [state["ply"] for state in states] == list(range(len(states)))
    end = states[-1]
    assert (end["to_move"], end["legal"], end["result"]["reason"]) == (None, [], "finished")
    assert end["result"]["scores"] == [0, 1]


async def test_two_clients_and_a_spectator(url):
    async with wire(url) as ada, wire(url, binary=True) as bob, wire(url) as fan:
        state = await ada.ask("create", game="nim", seats=["me", "open"], position="1 1")
        match = state["match"]
        assert state["to_move"] is None
        assert (await ada.move(state, "1-1"))["code"] == "not_started"
        assert (await bob.ask("join", match=match))["you"] == [1]
        assert (await fan.ask("join", match=match))["code"] == "match_full"
        assert (await fan.ask("watch", match=match))["you"] == []
        assert (await fan.move(state, "1-1"))["code"] == "not_seated"
        assert (await bob.move(state, "1-1"))["code"] == "not_your_turn"
        await bob.move(await ada.move(state, "1-1"), "2-1")
        assert [(await fan.receive())["last"] for _ in range(2)] == ["1-1", "2-1"]
        assert (await fan.ask("watch", match=match))["result"]["scores"] == [1, 0]


async def test_the_creator_follows_a_match_without_a_seat(url):
    async with wire(url) as client:
        state = await client.ask("create", game="tictactoe", seats=["engine", "engine"])
        assert (await client.play_out(state))[-1]["result"]["scores"] == [0.5, 0.5]


async def test_ply_guards_a_move(url):
    async with wire(url) as client:
        start = await client.ask("create", game="othello", seats=["me", "me"])
        after = await client.move(start, "f5")
        again = await client.move(start, " F5")
        assert again == after | {"re": again["re"]}
        assert (await client.move(start, "d3"))["code"] == "stale_move"
        assert (await client.move(start | {"ply": 7}, "d6"))["code"] == "bad_ply"
        for bad, cause in (("a1", "flanks no disc"), ("\x1b[2J", "cannot read")):
            refusal = await client.move(after, bad)
            assert refusal["code"] == "illegal_move"
            assert cause in refusal["message"]
            assert refusal["message"].isprintable()
        assert (await client.move(after, "d6"))["ply"] == 2


@pytest.mark.parametrize(
    ("fields", "code", "cause"),
    [
        ({"game": "chess"}, "unknown_game", "chess"),
        ({"game": "nim:piles=/etc/passwd"}, "bad_option", "piles"),
        ({"position": "XXXXXXXXX"}, "bad_position", "take turns"),
        ({"seats": ["me"]}, "bad_seats", "2 seats"),
        ({"seats": ["me", "bot:evil.py"]}, "bad_seats", "bot:evil.py"),
        ({"seats": ["me", "gtp:true"]}, "bad_seats", "gtp:true"),
        ({"seats": ["me", "engine:level=11"]}, "bad_option", "1 to 10"),
        ({"seats": ["me", "engine:algorithm=astar"]}, "bad_option", "astar"),
        ({"seats": ["me", "engine:time=99m"]}, "limit", "at most"),
        ({"seats": "me"}, "bad_request", "seats"),
        ({"clock": {"move_ms": -1}}, "bad_request", "move_ms"),
        ({"clock": {}}, "bad_request", "either"),
    ],
)
async def test_a_bad_create_names_its_cause(url, fields, code, cause):
    async with wire(url) as client:
        refusal = await client.ask(
            "create", **{"game": "tictactoe", "seats": ["me", "me"]} | fields
        )
        assert refusal["code"] == code
        assert cause in refusal["message"]


async def test_malformed_frames_leave_the_match_unharmed(url):
    frames = {
        "{oops": "bad_frame",
        b"\xc1": "bad_frame",
        "[1]": "bad_frame",
        "[" * 20_000: "bad_frame",
        '{"type": "dance"}': "unknown_type",
        '{"type": ["move"]}': "unknown_type",
        "{}": "unknown_type",
        '{"type": "move"}': "bad_request",
        json.dumps({"type": "ping", "id": 2**70}): "bad_request",
    }
    async with wire(url) as client:
        state = await client.ask("create", game="tictactoe", seats=["me", "me"])
        for frame, code in frames.items():
            await client.socket.send(frame)
            assert (await client.receive())["code"] == code
        assert (await client.move(state, "b2"))["ply"] == 1


async def test_hello_comes_first(url):
    async with wire(url, greet=False) as client:
        assert (await client.ask("watch", match="x"))["code"] == "no_hello"
        assert (await client.ask("hello"))["type"] == "welcome"


async def test_a_token_brings_back_the_live_matches(url):
    async with wire(url) as client:
        state = await client.move(
            await client.ask("create", game="qubic", seats=["me", "me"]), "1a1"
        )
    async with wire(url, token=client.welcome["token"]) as client:
        assert await client.receive() == {key: state[key] for key in state if key != "re"}


async def test_a_player_who_does_not_move_loses_on_time(url):
    async with wire(url) as client:
        state = await client.ask(
            "create", game="nim", seats=["me", "random"], clock={"move_ms": 50}
        )
        end = await client.receive()
        assert (end["result"]["reason"], end["result"]["scores"]) == ("timeout", [0, 1])
        assert end["clock_ms"] == [0, 50]
        assert (await client.move(state, "1-1"))["code"] == "match_over"


async def test_the_increment_is_added_to_the_mover_only(url):
    async with wire(url) as client:
        clock = {"base_ms": 60_000, "increment_ms": 30_000}
        state = await client.ask("create", game="nim", seats=["me", "me"], clock=clock)
        first, second = (await client.move(state, "1-1"))["clock_ms"]
        assert second <= 60_000 < first <= 90_000


async def test_the_engine_never_loses_on_time_even_with_more_games_than_cores(url):
    async def one_game():
        async with wire(url) as client:
            seats = ["engine", "engine:time=30s"]
            state = await client.ask("create", game="othello", seats=seats, clock={"move_ms": 20})
            return (await client.play_out(state))[-1]["result"]["reason"]

    assert await asyncio.gather(*(one_game() for _ in range(8))) == ["finished"] * 8


async def test_a_long_search_gives_way_and_a_dead_worker_is_replaced():
    with server_process("--workers", 1) as server:
        async with wire(server.url) as hog, wire(server.url) as client:
            slow = await hog.ask("create", game="othello", seats=["engine:depth=60", "me"])
            state = await client.ask("create", game="othello", seats=["engine:time=10ms", "me"])
            state = await client.receive()
            assert (await hog.ask("watch", match=slow["match"]))["ply"] == 0
            await hog.ask("resign", match=slow["match"])

            (worker,) = children_of(server.pid)
            os.kill(worker, signal.SIGSTOP)  # so that it dies with the next search unfinished
            state = await client.move(state, state["legal"][0])
            os.kill(worker, signal.SIGKILL)
            assert (await client.play_out(state))[-1]["result"]["reason"] == "finished"
            assert children_of(server.pid) not in ([], [worker])
