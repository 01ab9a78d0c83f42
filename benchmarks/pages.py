"""How large the pages are, and how soon a move shows in Chromium, on loopback."""

import argparse
import random
import shutil

from common import percentile, server
from playwright.sync_api import sync_playwright

_SHOW_A_MOVE = """async share => {
  const moves = document.querySelectorAll("[data-move]");
  const listed = () => document.querySelector(".moves [aria-current] small")?.textContent;
  const [began, before] = [performance.now(), listed()];
  moves[Math.floor(share * moves.length)].dispatchEvent(new MouseEvent("click"));
  while (listed() === before) await new Promise(requestAnimationFrame);
  await new Promise(painted => setTimeout(painted));
  return performance.now() - began;
}"""


def main() -> None:
    argparse.ArgumentParser(description=__doc__).parse_args()
    luck = random.Random(0)
    with server() as running, sync_playwright() as driver:
        browser = driver.chromium.launch(executable_path=shutil.which("chromium"))
        (page := browser.new_page()).goto(running.url.replace("ws", "http", 1))
        page.wait_for_selector("[data-game]")
        sizes = page.evaluate("performance.getEntries().map(entry => entry.decodedBodySize ?? 0)")
        print(f"the page and all that it loads: {sum(sizes) / 1000:.0f} KB")
        for game in ("othello", "qubic", "chinese-checkers", "backgammon", "tiles", "route"):
            page.select_option("[name=opponent]", "me")
            page.click(f"[data-game={game}]")
            taken = list[float]()
            page.wait_for_selector("[data-move]")
            while len(taken) < 50 and page.locator("[data-move]").count():
                taken.append(page.evaluate(_SHOW_A_MOVE, luck.random()))
                page.wait_for_timeout(100)
            print(f"{game}: median {percentile(taken, 50):.0f} ms, slowest {max(taken):.0f} ms")
            page.click(".brand")


if __name__ == "__main__":
    main()
