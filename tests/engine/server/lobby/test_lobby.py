"""Names, offers, ratings and history, through a real server."""

import asyncio
import itertools
import json

import msgspec
import pytest
from helpers import ROOT, cli, cli_json, server_process, wire
from websockets import ConnectionClosed

from plyground.clients import ServerError, connect, play, stay_online
from plyground.engine.matches.records import replayed
from plyground.games import InputError
from plyground.protocol.records import Record

_NUMBERS = itertools.count()


def fresh(name):
    return f"{name}{next(_NUMBERS)}"


def is_state(message):
    return message["type"] == "state"


async def first_move(state):
    return state.legal[0]


async def test_a_name_is_protected_by_its_token(url):
    name = fresh("Ada")
    async with wire(url, name=name) as owner, wire(url) as guest:
        for hello, code in [
            ({"name": f" {name.upper()}"}, "name_taken"),
            ({"name": name, "token": "guess"}, "bad_token"),
            ({"name": name, "token": guest.welcome["token"]}, "bad_token"),
            ({"token": guest.welcome["name"] + ".00"}, "bad_token"),
            ({"name": guest.welcome["name"]}, "bad_name"),
            ({"name": "Engine:level=10"}, "bad_name"),
            ({"name": "x" * 33}, "bad_name"),
            ({"name": "a\x1b[2J"}, "bad_name"),
        ]:
            async with wire(url, **hello) as thief:
                assert thief.welcome["code"] == code
        assert (await owner.ask("ping"))["type"] == "pong"


async def test_of_many_who_claim_a_name_at_once_one_gets_it(url):
    async def claim(name):
        async with wire(url, name=name) as client:
            return client.welcome["type"]

    assert (await asyncio.gather(*map(claim, [fresh("rush")] * 10))).count("welcome") == 1


async def test_a_new_connection_replaces_a_half_open_one(url):
    async with wire(url, name=fresh("roamer")) as old:
        state = await old.ask("create", game="nim", seats=["me", "me"])
        old.socket.transport.pause_reading()
        async with wire(url, token=old.welcome["token"]) as new:
            assert (await new.receive())["match"] == state["match"]
            await old.send(type="move", match=state["match"], ply=0, move="1-1")
            assert (await new.move(state, "2-1"))["last"] == "2-1"
            old.socket.transport.resume_reading()
            assert (await old.receive())["code"] == "replaced"


async def test_of_two_who_join_the_last_seat_at_once_one_gets_it(url):
    async with wire(url) as host, wire(url) as one, wire(url) as other:
        for _ in range(10):
            match = (await host.ask("create", game="nim", seats=["me", "open"]))["match"]
            answers = await asyncio.gather(
                one.ask("join", match=match), other.ask("join", match=match)
            )
            assert {answer.get("code") for answer in answers} == {None, "match_full"}


async def test_a_move_and_a_time_out_that_arrive_together_have_one_outcome(url):
    async def race(delay):
        async with wire(url) as client:
            state = await client.ask(
                "create", game="nim", seats=["me", "me"], position="1", clock={"move_ms": 40}
            )
            await asyncio.sleep(delay)
            answer = await client.move(state, "1-1")
            record = (await client.ask("record", match=state["match"]))["record"]
            ends = [m for m in (answer, *client.unread) if is_state(m) and m["result"]]
            assert [end["result"] for end in ends] == [record["result"]]
            assert [entry["kind"] for entry in record["log"]] == [
                "move" if is_state(answer) else "forfeit"
            ]
            return record["result"]["reason"]

    assert "timeout" in await asyncio.gather(*(race(n / 1000) for n in (*range(0, 70, 2), 900)))


@pytest.mark.parametrize("game", ["backgammon", "pig:players=3,goal=20", "othello"])
async def test_a_record_replays_to_every_state_that_was_sent(url, game):
    async with wire(url) as client:
        seats = ["me", "random", "random"][: 3 if "3" in game else 2]
        clock = {"base_ms": 600_000, "increment_ms": 10}
        states = await client.play_out(
            await client.ask("create", game=game, seats=seats, clock=clock)
        )
    record = msgspec.json.decode(
        cli("export", states[0]["match"], "--server", url).stdout, type=Record
    )
    assert (record.format, record.version) == ("plyground-match", 1)
    assert [e.text for e in record.log if e.kind == "move"] == [
        state["last"] for state in states[1:]
    ]
    assert [e.text for e in record.log if e.kind == "roll"] == [
        roll for s in states for roll in s["rolls"]
    ]
    referee = replayed(record)
    assert referee.game.format_position(referee.position) == states[-1]["position"]
    assert (referee.result, referee.log) == (record.result, record.log)
    with pytest.raises(InputError):
        replayed(msgspec.structs.replace(record, log=record.log * 2))


async def test_seekers_are_paired_rated_and_can_have_a_rematch(url):
    spec = "nim:cap=77"
    async with connect(url, name=fresh("a")) as ada, connect(url, name=fresh("b")) as bob:
        seek = await ada.seek(spec)
        assert [found.by for found in (await bob.lobby(spec)).seeks] == [ada.name]
        match = await bob.paired(await bob.seek(spec))
        assert match == await ada.paired(seek)
        assert [found.match for found in (await bob.lobby(spec)).matches] == [match]
        first = await ada.resign(match)
        winner, loser = await ada.leaderboard(spec)
        assert (first.rated, winner.name, winner.games, loser.name) == (True, bob.name, 1, ada.name)
        assert winner.mu > 25 > loser.mu

        offer = await ada.rematch(match)
        again = await bob.draw(await bob.paired(await bob.accept(offer.offer)))
        assert (again.players, again.draw_offers, again.result) == (
            first.players[::-1],
            again.you,
            None,
        )
        end = await ada.draw(again.match)
        assert (end.result.scores, end.result.reason) == ([0.5, 0.5], "agreed")

        page = await ada.history(limit=1)
        older = await bob.history(ada.name, before=page.next, limit=1)
        assert [m.match for m in page.matches + older.matches] == [again.match, match]
        assert older.next is None
    assert [row["games"] for row in cli_json("leaderboard", spec, "--server", url)] == [2, 2]
    assert match in cli("history", ada.name, "--server", url).stdout


@pytest.mark.long
async def test_who_is_rated(url):
    spec = "pig:players=3,goal=7"
    async with connect(url, name=fresh("'; DROP TABLE accounts;--")) as ada, connect(url) as guest:
        state = await ada.create(spec, ["me", "engine:level=1", "engine:level=2"])
        await play(ada, state.match, first_move)
        assert {r.name for r in await ada.leaderboard(spec)} == {
            ada.name,
            "engine:level=1",
            "engine:level=2",
        }
        for client, seats, extra in [
            (guest, ["me", "engine:level=1"], {}),
            (ada, ["me", "me"], {}),
            (ada, ["me", "engine:level=9,depth=1"], {}),
            (ada, ["me", "engine:level=1"], {"rated": False}),
            (ada, ["me", "engine:level=1"], {"position": "1 1"}),
        ]:
            assert not (await client.create("nim", seats, **extra)).rated


async def test_challenges_are_declined_accepted_or_lapse(url):
    async with connect(url, name=fresh("a")) as ada, connect(url) as eve:
        async with connect(url, name=fresh("b")) as bob:
            offer = await ada.challenge(bob.name.upper(), "qubic")
            with pytest.raises(ServerError, match="not for you"):
                await eve.accept(offer.offer)
            await bob.decline(offer.offer)
            assert await ada.paired(offer) is None
            offer = await ada.challenge([bob.name, eve.name], "pig:players=3")
            assert (await bob.accept(offer.offer)).awaiting == [eve.name]
            assert (
                await eve.challenge([ada.name, bob.name], "pig:players=3")
            ).match == await ada.paired(offer)
            offer = await ada.challenge(bob.name, "nim")
        assert await ada.paired(offer) is None
        with pytest.raises(ServerError, match="not connected"):
            await ada.challenge(bob.name, "nim")


async def test_a_bot_stays_online_and_plays_many_matches_at_once(url):
    async def moody(state):
        return "nonsense" if state.game == "qubic" else state.legal[0]

    async with connect(url, name=fresh("bot")) as bot, connect(url) as ada:
        online = asyncio.create_task(
            stay_online(bot, moody, games=["nim", "qubic"], seek="nim:cap=78")
        )
        assert await ada.paired(await ada.challenge(bot.name, "othello")) is None
        offers = [await ada.challenge(bot.name, game) for game in ("qubic", "nim", "nim")]
        offers += [await ada.seek("nim:cap=78") for _ in range(2)]
        ends = await asyncio.gather(
            *[play(ada, await ada.paired(offer), first_move) for offer in offers]
        )
        assert [end.result.reason for end in ends] == ["resigned", *["finished"] * 4]
        online.cancel()


async def test_an_online_bot_takes_no_more_matches_than_it_is_told(url):
    async with connect(url, name=fresh("bot")) as bot, connect(url) as ada:
        offers = [await ada.challenge(bot.name, "qubic") for _ in range(5)]
        online = asyncio.create_task(stay_online(bot, first_move, most=2))
        assert [bool(await ada.paired(offer)) for offer in offers] == [True] * 2 + [False] * 3
        online.cancel()


def test_the_command_line_remembers_its_token(url):
    name, bot = fresh("mine"), ROOT / "examples" / "first_bot.py"
    for _ in range(2):
        cli("bot", bot, "--server", url, "--name", name, "--game", "nim", "--vs", "random")
    assert len(cli_json("history", name, "--server", url)[0]["matches"]) == 2
    assert "players" in cli_json("lobby", "--server", url)[0]


async def test_analysis_is_capped(url):
    async with wire(url) as client:
        found = await client.ask("analyze", game="nim", position="3 2", time_ms=1000)
        assert (found["move"], found["score"], found["exact"]) == ("1-1", 1, True)
        assert (await client.ask("analyze", game="nim", time_ms=60_000))["code"] == "limit"
        assert (await client.ask("analyze", game="nim", position="0"))["move"] is None


async def test_an_operator_invites_resets_and_bans(tmp_path):
    db = tmp_path / "db"
    with (
        (tmp_path / "log").open("w") as log,
        server_process("--db", db, env={"PLYGROUND_INVITATION": "sesame"}, stderr=log) as server,
    ):
        async with wire(server.url, name="ada", invitation="wrong") as stranger:
            assert stranger.welcome["code"] == "not_invited"
        async with wire(server.url, name="ada", invitation="sesame") as ada:
            token = cli("admin", "reset-token", "ADA", "--db", db).stdout.strip()
            assert (await ada.receive())["code"] == "bad_token"
        async with wire(server.url, token=token) as again:
            await again.play_out(await again.ask("create", game="nim", seats=["me", "random"]))
            cli("admin", "ban", "ada", "--db", db)
            assert (await again.receive())["code"] == "banned"
            with pytest.raises(ConnectionClosed):
                await again.receive()
        async with wire(server.url, token=token) as banned:
            assert banned.welcome["code"] == "banned"
        cli("admin", "unban", "ada", "--db", db)
        async with wire(server.url, token=token) as pardoned:
            assert pardoned.welcome["name"] == "ada"
    events = [json.loads(line) for line in (tmp_path / "log").read_text().splitlines()]
    assert any(event.get("players") == ["ada", "random"] for event in events)
    everything = b"".join(path.read_bytes() for path in tmp_path.iterdir())
    assert not any(
        secret.encode() in everything for secret in (token, ada.welcome["token"], "sesame")
    )
