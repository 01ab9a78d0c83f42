"""Several seats and dice, through a real server."""

import pytest
from helpers import ROOT, cli, cli_json, long, wire

FAST = "engine:nodes=2000"


@pytest.mark.parametrize(
    ("game", "seats"),
    [
        long("othello:players=6", ["me", FAST, "random", "me", FAST, FAST]),
        long("chinese-checkers:players=3", [FAST, "me", "random"]),
        long("backgammon", ["me", FAST]),
        ("pig:goal=30", ["engine", "me"]),
        long("pig:players=4,goal=30", [FAST, "me", "random", FAST]),
    ],
)
async def test_a_whole_game(url, game, seats):
    async with wire(url) as client:
        *during, end = await client.play_out(await client.ask("create", game=game, seats=seats))
    assert [state["ply"] for state in during] == list(range(end["ply"]))
    assert all(state["to_move"] in range(len(seats)) and state["legal"] for state in during)
    assert len(end["result"]["ranks"]) == len(seats)
    if game == "backgammon":
        assert all(state["rolls"] == state["position"].split()[1:] for state in during)
        assert len(set(during[0]["rolls"][0])) == 2


@pytest.mark.parametrize(
    "game", ["othello:players=3", "chinese-checkers:players=3,cap=9", "pig:players=3,goal=9"]
)
@pytest.mark.parametrize("how", ["resign", "timeout"])
async def test_a_seat_that_drops_out_ranks_last_and_the_others_play_on(url, game, how):
    async with wire(url) as client:
        clock = {"move_ms": 50} if how == "timeout" else None
        state = await client.ask("create", game=game, seats=["me", "random", "random"], clock=clock)
        state = await (
            client.ask("resign", match=state["match"]) if how == "resign" else client.receive()
        )
        assert (state["out"], state["to_move"], state["result"]) == ([0], 1, None)
        states = await client.play_out(state)
    assert 0 not in {state["to_move"] for state in states}
    assert (states[-1]["result"]["ranks"][0], states[-1]["result"]["reason"]) == (3, "finished")


async def test_the_last_seat_left_wins(url):
    async with wire(url) as client:
        state = await client.ask("create", game="pig:players=3", seats=["me"] * 3)
        await client.ask("resign", match=state["match"])
        result = (await client.ask("resign", match=state["match"]))["result"]
    assert (result["ranks"], result["scores"], result["reason"]) == (
        [3, 2, 1],
        [0, 0, 1],
        "resigned",
    )


def test_a_seed_fixes_the_dice_of_a_local_game(url):
    def rolls(seed):
        shown = cli("play", "pig", "--vs", "human", "--seed", seed, stdin="roll\n" * 12).stdout
        return [line for line in shown.splitlines() if line.startswith("Rolled")]

    assert len(rolls(1)) == 12
    assert rolls(1) == rolls(1) != rolls(2)
    assert "own dice" in cli("play", "pig", "--seed", 1, "--server", url, status=2).stderr


@pytest.mark.long
def test_the_commands_know_that_dice_are_to_be_rolled():
    (listing,) = cli_json("moves", "backgammon")
    assert (listing["chance"], listing["to_move"], len(listing["moves"])) == (True, 0, 15)
    assert cli_json("analyze", "backgammon", "--depth", 1)[0]["move"] is None
    assert cli_json("analyze", "backgammon", "--moves", "31", "--depth", 2)[0]["move"] == "8/5 6/5"
    assert cli_json("solve", "pig")[0]["value"] == pytest.approx(0.5305927)
    (end,) = cli_json(
        "bot",
        ROOT / "examples/first_bot.py",
        "--game",
        "pig:players=3,goal=9",
        "--vs",
        "random",
        "--vs",
        FAST,
        "--seed",
        0,
    )
    assert len(end["result"]["scores"]) == 3


async def test_a_log_cannot_fix_the_dice_to_come(url):
    async with wire(url) as client:
        log = [{"kind": "move", "text": "roll", "seat": 0}, {"kind": "roll", "text": "6"}]
        assert (await client.ask("create", game="pig", seats=["me", "me"], log=log))[
            "position"
        ] == "0 0 6 0"
        refusal = await client.ask("create", game="pig", seats=["me", "open"], log=log + log[1:])
        assert "not due" in refusal["message"]


async def test_the_creator_can_cancel_what_only_the_server_plays_on(url):
    async with wire(url) as client:
        state = await client.ask("create", game="othello", seats=["engine:time=50s"] * 2)
        assert (await client.ask("resign", match=state["match"]))["result"]["reason"] == "cancelled"
