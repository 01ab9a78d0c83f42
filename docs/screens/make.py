"""Makes the screenshots by playing real games: `python docs/screens/make.py [FOLDER]`."""

import asyncio
import os
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from playwright.sync_api import sync_playwright

from plyground.clients.terminal.app import Plyground
from plyground.clients.terminal.playing import PlayScreen
from plyground.clients.terminal.review import ReviewScreen
from plyground.clients.terminal.seating import Plan, Visit

# Each game, how many moves to make in it, and the keys to press then.
SCENES = {
    "othello": ("othello", 11, []),
    "checkers": ("chinese-checkers:players=6", 5, ["enter"]),
    "backgammon": ("backgammon", 4, []),
    "route": ("route", 2, []),
    "review": ("othello", 99, ["ctrl+r"]),
}


async def shoot(game: str, moves: int, keys: list[str], size: tuple[int, int] = (80, 24)) -> str:
    visit = Visit(seed=3)
    async with visit.client(wants_thoughts=True) as client:
        others = Plan(game)._arrangement(Visit())[0][1:]
        app = Plyground(client, visit, Plan(game, ["engine:level=6,seed=1"] * len(others)))
        async with app.run_test(size=size) as pilot:
            screen = app.screen
            assert isinstance(screen, PlayScreen)
            for left in range(moves, -1, -1):
                while not screen.states or not (
                    screen.states[-1].my_turn or screen.states[-1].result
                ):
                    await pilot.pause(0.02)
                if not left or (state := screen.states[-1]).result:
                    break
                hint = await client.analyze(game, state.position, depth=1)
                await client.move(state, str(hint.move))
                while screen.states[-1].ply == state.ply:
                    await pilot.pause(0.02)
            await pilot.press(*keys)
            await pilot.pause(0.3)
            if isinstance(review := app.screen, ReviewScreen):
                await app.workers.wait_for_complete()
                await pilot.press("tab")
                assert review.judgements
            picture = app.export_screenshot(title=f"plyground play {game}")
    # A little larger, so that block characters leave no seams between the rows.
    picture = picture.replace("font-size: 20px", "font-size: 21.4px")
    # Without its fonts, it loads nothing from outside.
    return re.sub(r"@font-face \{.*?\}", "", picture, flags=re.DOTALL)


def shoot_page(game: str, moves: int, file: Path) -> None:
    command = [sys.executable, "-P", "-m", "plyground.clients.cli", "play", game, "--web"]
    command += ["--vs", "engine:level=6,seed=1", "--seed", "3"]
    env = os.environ | {"BROWSER": "true"}
    with (
        subprocess.Popen(command, stdout=subprocess.PIPE, text=True, env=env) as server,
        sync_playwright() as driver,
    ):
        try:
            browser = driver.chromium.launch(executable_path=shutil.which("chromium"))
            page = browser.new_page(viewport={"width": 1000, "height": 625})
            page.goto(server.stdout.readline())
            for _ in range(moves):
                page.locator("[data-move]").first.dispatch_event("click")
                page.wait_for_timeout(1000)
            page.screenshot(path=file)
        finally:
            server.terminate()


def main() -> None:
    folder = Path(sys.argv[1]) if sys.argv[1:] else Path(__file__).parent
    with tempfile.TemporaryDirectory() as os.environ["XDG_DATA_HOME"]:
        for name, scene in SCENES.items():
            (folder / f"{name}.svg").write_text(asyncio.run(shoot(*scene)), encoding="utf-8")
        shoot_page("backgammon", 4, folder / "browser.png")


if __name__ == "__main__":
    main()
