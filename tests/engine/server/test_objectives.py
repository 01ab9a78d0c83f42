"""Payoffs, repetition and endless play on a server: its engine, hints, reviews and restarts."""

import pytest
from contest_games import game_file
from helpers import server_process, wire

pytestmark = pytest.mark.long


@pytest.fixture(scope="module")
def url(tmp_path_factory):
    folder = tmp_path_factory.mktemp("games")
    files = [game_file(folder, name) for name in ("Trust", "Bets", "Shuttle", "Dither")]
    with server_process("--workers", 1, *(f"--game={file}" for file in files)) as server:
        yield server.url


async def after(client, game, moves, seats=("me", "me")):
    state = await client.ask("create", game=game, seats=seats)
    for move in moves.split():
        state = await client.move(state, move)
    return state


async def review_of(client, state):
    moves = (await client.ask("review", match=state["match"]))["moves"]
    return [(move["best"], move["worth"], move["loss"], move["mistake"]) for move in moves]


async def test_a_review_is_in_each_movers_own_payoffs(url):
    async with wire(url) as client:
        assert await review_of(client, await after(client, "trust", "invest share")) == [
            ("keep", 0.25, 7.25, True),
            ("grab", 4000, 999, True),
        ]


async def test_a_review_of_a_game_for_one_leaves_luck_out(url):
    async with wire(url) as client:
        review = await review_of(client, await after(client, "bets", "left right right", ["me"]))
    assert review[0] == ("right", pytest.approx(10), pytest.approx(2.5), True)
    assert [loss for _, _, loss, _ in review[1:]] == [0, 0]


async def test_hints_and_reviews_know_the_earlier_positions(url):
    async with wire(url) as client:
        state = await after(client, "dither", "wait wait wait")
        question = {"game": "dither", "position": state["position"], "depth": 6}
        assert (await client.ask("analyze", **question))["score"] == -2
        assert (await client.ask("analyze", **question, match=state["match"]))["score"] == 0
        history = ["(0, 0)", "(1, 0)", "(0, 0)"]
        assert (await client.ask("analyze", **question, history=history))["score"] == 0
        assert (await client.ask("analyze", **question, history=["?"]))["code"] == "bad_position"
        review = await review_of(client, await client.move(state, "wait"))
    assert [(worth, loss) for _, worth, loss, _ in review] == [(5, 3), (-2, 3), (5, 5), (0, 0)]


@pytest.mark.parametrize(("waits", "payoffs"), [(1, [2, -2]), (3, [0, 0])])
async def test_the_engine_takes_a_draw_that_the_earlier_positions_offer(url, waits, payoffs):
    log = [{"kind": "move", "text": "wait", "seat": ply % 2} for ply in range(waits)]
    async with wire(url) as client:
        state = await client.ask("create", game="dither", seats=["engine:depth=6"] * 2, log=log)
        assert (await client.play_out(state))[-1]["result"]["payoffs"] == payoffs


async def test_two_engines_do_not_play_for_ever_but_a_client_may_play_on(url):
    async with wire(url) as client:
        state = await client.ask("create", game="shuttle", seats=["engine:depth=2"] * 2)
        end = (await client.play_out(state))[-1]
        assert (end["ply"], end["result"]["reason"]) == (202, "too_long")
        assert (await after(client, "shuttle", "toss " * 210))["result"] is None


async def test_a_game_for_payoffs_is_not_rated(url):
    async with wire(url, name="ada") as client:
        for game, is_rated in ("shuttle", True), ("trust", False):
            state = await client.ask("create", game=game, seats=["me", "engine:level=1"])
            assert state["rated"] == is_rated


async def test_repetitions_count_across_a_restart(tmp_path):
    flags = "--db", tmp_path / "server.sqlite", "--game", game_file(tmp_path, "Dither")
    with server_process(*flags) as server:
        async with wire(server.url, name="ada") as client:
            state, token = await after(client, "dither", "wait wait wait"), client.welcome["token"]
    with server_process(*flags) as server:
        async with wire(server.url, token=token) as client:
            assert (await client.move(state, "wait"))["result"]["reason"] == "repetition"
