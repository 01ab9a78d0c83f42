"""Games for one, payoffs and repetition on the full screen."""

import pytest
from contest_games import game_file
from helpers import eventually
from test_terminal import app_for, my_turn, sees, shown

from plyground.clients.terminal import saved
from plyground.clients.terminal.seating import Plan, Visit

pytestmark = [pytest.mark.long, pytest.mark.usefixtures("own_catalog")]


async def test_a_game_for_one_has_arrows_hints_undo_a_saved_game_and_a_review(tmp_path):
    plan = Plan.for_typed(str(game_file(tmp_path, "Bets")))
    async with app_for(Visit(), plan) as (app, pilot):
        await my_turn(app)
        await pilot.press("ctrl+t")
        await sees(app, "Hint: right")
        await pilot.press("left")
        await my_turn(app, 0)
        await pilot.press("right")
        await sees(app, "seat 0 (you) played right →")
        await pilot.press("ctrl+z")
        await sees(app, "(2,1,0)")
        await pilot.press("left")
        await sees(app, "(1,2,0)")
        await eventually(lambda: any(len(p.log) == 2 for p in kept(plan)))
    async with app_for(Visit(), kept(plan)[0]) as (app, pilot):
        await my_turn(app)
        await pilot.press("left")
        await sees(app, "Game over: a score of 2.5.")
        assert "Solved" not in shown(app)
        await pilot.press("ctrl+r")
        await sees(app, "left??, which loses 2.5. Better was right (+10.00,")
        await sees(app, "5 to 10")
        assert "0 ◆──" in shown(app)


def kept(plan):
    return [other for other in saved.latest().values() if other.file == plan.file]


async def test_undo_takes_a_repetition_back_and_keeps_the_earlier_ones(tmp_path):
    plan = Plan.for_typed(str(game_file(tmp_path, "Dither")))
    plan.opponents, plan.moves = ["human"], "wait wait wait"
    async with app_for(Visit(), plan) as (app, pilot):
        for _ in range(2):
            await sees(app, "Your move: seat 1")
            await pilot.press(*"wait", "enter")
            await sees(app, "Game over: a draw by repetition.")
            await pilot.press("ctrl+z")
