"""Limits, HTTP endpoints, TLS, and clients that misbehave."""

import asyncio
import json
import random
import urllib.request

import msgpack
import pytest
from helpers import make_certificate, server_process, wire
from websockets import ConnectionClosed, InvalidStatus
from websockets.asyncio.client import connect as websocket
from websockets.asyncio.server import serve

from plyground.clients import connect
from plyground.engine.matches.referee import Referee
from plyground.games import load_game
from plyground.protocol.codec import decode_request
from plyground.protocol.records import Clock


def get(url, path):
    direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    return direct.open(url.replace("ws", "http", 1) + path).read().decode()


def metric(url, name):
    lines = get(url, "/metrics").splitlines()
    return sum(float(line.split()[-1]) for line in lines if line.startswith(f"plyground_{name} "))


async def test_health_and_metrics(url):
    before = metric(url, "moves_total")
    async with wire(url) as client:
        await client.move(await client.ask("create", game="nim", seats=["me", "me"]), "1-1")
    assert (get(url, "/healthz"), metric(url, "moves_total")) == ("ok\n", before + 1)


async def test_origins_and_the_connection_limit():
    with server_process("--origin", "https://club.example", "--max-connections", 3) as server:
        with pytest.raises(InvalidStatus, match="403"):
            await websocket(server.url, origin="https://other.example", proxy=None)
        origins = (None, "https://club.example", f"http://127.0.0.1:{server.port}")
        sockets = [await websocket(server.url, origin=origin, proxy=None) for origin in origins]
        with pytest.raises(InvalidStatus, match="503"):
            await websocket(server.url, proxy=None)
        await asyncio.gather(*(socket.close() for socket in sockets))


@pytest.fixture
def certificate(tmp_path):
    make_certificate(tmp_path / "cert", tmp_path / "key")
    return tmp_path / "cert"


async def test_tls(certificate, monkeypatch):
    with server_process("--cert", certificate, "--key", certificate.with_name("key")) as server:
        with pytest.raises(ConnectionError, match="certificate"):
            async with connect(server.url):
                pass
        monkeypatch.setenv("SSL_CERT_FILE", str(certificate))
        async with connect(server.url) as client:
            assert server.url.startswith("wss://")
            assert "othello" in client.games


async def test_limits_on_matches():
    with server_process("--max-matches", 10, "--max-engine-matches", 9) as server:
        async with wire(server.url) as hog, wire(server.url) as other:

            async def codes(client, opponent, count):
                request = {"game": "nim", "seats": ["me", opponent]}
                return [(await client.ask("create", **request)).get("code") for _ in range(count)]

            assert await codes(hog, "engine", 9) == [None] * 8 + ["busy"]
            assert await codes(other, "engine", 2) == [None, "busy"]
            assert await codes(hog, "random", 3) == [None, None, "limit"]
            await hog.ask("resign", match=(await hog.ask("lobby"))["matches"][-1]["match"])
            assert await codes(other, "engine", 1) == [None]


async def test_limits_on_frames(url):
    async with wire(url) as client:
        assert (await client.ask("ping", extra=json.loads("[" * 99 + "]" * 99)))["type"] == "pong"
        assert (
            "nest" in (await client.ask("ping", extra=json.loads("[" * 100 + "]" * 100)))["message"]
        )
        with pytest.raises(ConnectionClosed, match="1009"):
            await client.ask("ping", extra="x" * 70_000)


async def test_a_flood_is_dropped(url):
    async with wire(url) as client, wire(url) as other:
        for _ in range(5000):
            await client.send(type="ping")
        refusal = await client.until(lambda message: message["type"] == "error")
        assert refusal["code"] == "rate_limited"
        assert (await other.ask("ping"))["type"] == "pong"


async def test_a_spectator_that_never_reads_is_dropped(url):
    too_slow = 'errors_total{code="too_slow"}'
    before = metric(url, too_slow)
    async with wire(url) as player, wire(url) as idler:
        state = await player.ask("create", game="nim", seats=["me", "me"], position="5000")
        await idler.ask("watch", match=state["match"])
        idler.socket.transport.pause_reading()
        while metric(url, too_slow) == before:
            assert state["ply"] < 1000
            for _ in range(20):
                state = await player.move(state, "1-1")
        idler.socket.transport.abort()


def test_lag_is_not_charged():
    game = load_game("nim")
    referee = Referee(game, game.start(), Clock(base_ms=1000))
    referee.start(0)
    referee.grace = 0.25
    assert not referee.check_time(1.2)
    referee.play("1-1", 0.75)
    assert referee.seconds_left(0.75) == [0.5, 1]
    assert referee.check_time(1.8)


async def test_the_client_backs_off_from_a_server_that_accepts_and_then_closes():
    visits = []

    async def rude(socket):
        await socket.recv()
        visits.append(socket)
        await socket.send(
            json.dumps({"type": "welcome", "protocol": 1, "name": "g", "token": "t", "games": []})
        )

    async with (
        serve(rude, "127.0.0.1", 0) as server,
        connect(f"127.0.0.1:{server.sockets[0].getsockname()[1]}"),
    ):
        await asyncio.sleep(1.5)
    assert 2 <= len(visits) <= 6


@pytest.mark.long
@pytest.mark.parametrize("seed", range(3))
async def test_arbitrary_messages_in_any_order_each_get_one_sane_answer(url, seed):
    luck, known = (
        random.Random(seed),
        {"match": ["?"], "offer": ["?"], "name": ["?"], "move": ["?"]},
    )
    junk = [None, True, -1, 2**63, 1.5, "", "\0", "é" * 300, [], {}, [[1]], {"move_ms": 0}]
    games = ["nim", "pig:players=3,goal=9", "tictactoe", "route", "coins", "nim:cap=x"]

    def request():
        fields = {key: luck.choice(values[-4:]) for key, values in known.items()}
        fields |= {"game": luck.choice(games), "ply": luck.randrange(4), "time_ms": 10**7}
        fields["seats"] = luck.choices(["me", "open", "random"], k=luck.choice([1, 2, 2, 3]))
        fields["clock"] = luck.choice([None, None, {"move_ms": 5}])
        if luck.random() < 0.2:
            fields[luck.choice([*fields, "position"])] = luck.choice(junk)
        return luck.choice([*decode_request.types, *["move", "create", "join"] * 3]), fields

    async with (
        wire(url) as one,
        wire(url, binary=True) as two,
        wire(url, name=f"fuzz{seed}") as three,
    ):
        known["name"] = [client.welcome["name"] for client in (one, two, three)]
        answered = set()
        for _ in range(700):
            client, (kind, fields) = luck.choice([one, two, three]), request()
            if luck.random() < 0.05:
                frame = bytearray(msgpack.packb({"type": kind, **fields}))
                frame[luck.randrange(len(frame))] = luck.randrange(256)
                await client.socket.send(bytes(frame))
            answer = await client.ask(kind, **fields)
            answered.add(answer["type"])
            for message in (answer, *client.unread):
                assert message.get("code") != "internal", (kind, fields)
                assert message is answer or "re" not in message
                for key in ("match", "offer"):
                    known[key] += filter(None, [message.get(key)])
                known["move"] += message.get("legal", [])[:1]
            client.unread.clear()
        assert answered >= {"state", "offer", "error", "record", "lobby"}
