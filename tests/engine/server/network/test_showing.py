"""What a client without rules is told, and the pages' files."""

import http.client
import itertools

import pytest
from helpers import ROOT, random_game, server_process, wire
from websockets import InvalidStatus
from websockets.asyncio.client import connect

from plyground.games import game_names, load_game
from plyground.games.registry import is_built_in


def get(url, path, **headers):
    connection = http.client.HTTPConnection(url.removeprefix("ws://"), timeout=60)
    connection.request("GET", path, headers=headers)
    with connection.getresponse() as answer:
        return answer.status, answer.headers, answer.read()


def test_the_pages_and_nothing_beside_them(url):
    status, headers, page = get(url, "/")
    assert (status, page) == (200, (ROOT / "clients/web/static/index.html").read_bytes())
    assert "default-src 'none'" in headers["Content-Security-Policy"]
    assert [get(url, path)[2] for path in ("/match/x?y", "/tournament/a%2Fb")] == [page] * 2
    assert get(url, "/", **{"If-None-Match": headers["ETag"]})[::2] == (304, b"")
    assert get(url, "/static/main.js")[1].get_content_type() == "text/javascript"
    others = "/static/../report.py", "/static/%2e%2e/biome.json", "/static/", "/match/"
    assert {get(url, path)[0] for path in others} == {404}
    assert [get(url, "/", Host=host)[0] for host in ("localhost:1", "other.example")] == [200, 403]


async def test_a_foreign_name_that_leads_to_this_machine_cannot_connect(url):
    port = int(url.rpartition(":")[2])
    name = f"other.example:{port}"
    with pytest.raises(InvalidStatus, match="403"):
        await connect(
            f"ws://{name}", host="127.0.0.1", port=port, origin=f"http://{name}", proxy=None
        )


async def test_every_game_is_described(url):
    async with wire(url) as client:
        for name in filter(is_built_in, game_names()):
            game = load_game(name)
            text = game.format_position(random_game(game, 0, 2)[-1])
            position = game.parse_position(text)
            told = await client.ask("describe", game=name, position=text)
            assert (told["board"], told["players"]) == (name, game.players)
            assert (told["drawing"], bool(told["map"])) == (game.draw(position), name == "route")
        pig = await client.ask("describe", game="pig:players=3")
        assert [(o["name"], o["value"]) for o in pig["options"]] == [
            ("players", "3"),
            ("goal", "100"),
        ]
        places = (await client.ask("describe", game="route"))["map"]["places"]
        assert min(places, key=lambda place: place[2])[0] == "Oradea"  # the northernmost
        assert (await client.ask("describe", game="nim", position="x"))["code"] == "bad_position"


async def test_a_replay_has_what_each_state_had(url):
    async with wire(url) as client:
        first = await client.ask("create", game="pig:goal=20", seats=["me", "me"])
        states = await client.play_out(first)
        frames = (await client.ask("replay", match=first["match"], first=2))["frames"]
    assert [
        (f["ply"], f["position"], f["seat"], f["move"], f.get("rolls", [])) for f in frames
    ] == [
        (s["ply"], s["position"], before["to_move"], s["last"], s["rolls"])
        for before, s in itertools.pairwise(states[1:])
    ]


async def test_a_long_replay_comes_in_parts(url):
    log = [{"kind": "move", "seat": 0, "text": way} for way in "ew" * 20]
    async with wire(url) as client:
        position = "0,0 99,99 " + "/".join(["." * 100] * 100)
        state = await client.ask("create", game="grid", seats=["me"], position=position, log=log)
        parts = [[]]
        while (count := sum(map(len, parts))) <= len(log):
            parts.append((await client.ask("replay", match=state["match"], first=count))["frames"])
    assert len(parts) > 2
    assert [frame["cost"] for part in parts for frame in part] == list(range(41))


async def test_a_review_finds_the_move_that_lost(url):
    async with wire(url) as client:
        state = await client.ask("create", game="tictactoe", seats=["me", "me"])
        assert (await client.ask("review", match=state["match"]))["code"] == "not_finished"
        for move in ("b2", "b1", "a1", "c3", "a3", "a2", "c1"):
            state = await client.move(state, move)
        verdicts = (await client.ask("review", match=state["match"]))["moves"]
        assert [verdict["mistake"] for verdict in verdicts] == [False, True, *[False] * 5]
        assert [verdict["worth"] for verdict in verdicts] == [0, 0, 1, -1, 1, -1, 1]
        assert [message["ply"] for message in client.unread] == list(range(1, 8))


@pytest.mark.long
async def test_a_game_with_a_look_of_its_own_is_not_given_ours(tmp_path):
    (file := tmp_path / "stars.py").write_text(
        "from plyground.games.nim import Nim\n"
        "class Stars(Nim):\n"
        "    name = 'stars'\n"
        "    def draw(self, position): return '***'\n"
    )
    with server_process("--game", file) as server:
        async with wire(server.url) as client:
            told = await client.ask("describe", game="stars")
    assert (told["board"], told["drawing"]) == (None, "***")
