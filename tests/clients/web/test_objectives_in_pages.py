"""Games for one and payoffs, in real Chromium."""

import pytest
from browsing import address_of, chromium, window
from contest_games import game_file
from helpers import cli, server_process

pytestmark = pytest.mark.long
expect = pytest.importorskip("playwright.sync_api").expect


def test_a_game_for_one_is_played_by_the_arrows_to_a_score_and_reviewed(tmp_path):
    with (
        server_process("--workers", 1, "--game", game_file(tmp_path, "Bets")) as server,
        chromium() as browser,
        window(browser, address_of(server.url)) as page,
    ):
        page.click('[data-game="bets"]')
        page.click("text=Hint")
        expect(page.locator(".status")).to_contain_text("Try right.")
        page.focus(".stage")
        for position in "(3,0,0)", "(2,1,0)", "(1,2,0)":
            expect(page.locator(".board")).to_have_text(position)
            page.locator('[data-move="left"]').wait_for()
            page.keyboard.press("ArrowUp")  # which is no move here
            page.keyboard.press("ArrowLeft")
        expect(page.locator(".status b")).to_have_text("A score of 2.5.")
        page.click("button:text('Review')")
        expect(page.locator(".review")).to_contain_text("right was better. It loses 2.5.")
        expect(page.locator(".review")).to_contain_text("you could expect, from 5 to 10.")
        page.click("text=New game")
        expect(page.locator(".lobby")).to_contain_text("A score of 2.5.")


def test_the_report_ranks_by_payoff_and_marks_generated_moves(tmp_path):
    game, out = game_file(tmp_path, "Counters", "objective = 'payoff'"), tmp_path / "out"
    cli("match", game, "random", "random", "--openings", 2, "--out", out, "--concurrency", 1)
    with chromium() as browser, window(browser, (out / "report.html").as_uri()) as page:
        expect(page.locator("#strength-title")).to_contain_text("Mean payoff")
        expect(page.locator("#standings")).to_contain_text("±")
        expect(page.locator("#tie-breaks")).to_contain_text("20 moves were generated")
        expect(page.locator(".moves span", has_text="(generated)")).to_have_count(2)
        expect(page.locator("#event")).to_contain_text("random #2 gets")
