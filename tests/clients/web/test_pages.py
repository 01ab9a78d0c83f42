"""The pages, in real Chromium."""

import random
import re
import signal
import socket
import subprocess

import pytest
from browsing import address_of, chromium, window
from helpers import COMMAND, ROOT, child_process, cli, random_game, server_process

from plyground.games import CHANCE, load_game

pytestmark = pytest.mark.long
expect = pytest.importorskip("playwright.sync_api").expect

PHONE = {"viewport": {"width": 375, "height": 700}, "has_touch": True}
OWN_GAME = ROOT / "examples" / "games" / "dots_and_boxes.py"
MARKUP = '<img src=x id="x">&amp;'


@pytest.fixture(scope="module")
def site():
    with server_process("--game", OWN_GAME, "--operator-key", "key") as process:
        yield process.url


@pytest.fixture
def browser():
    """For each test, since Playwright holds the thread's event loop while it runs."""
    with chromium("--host-resolver-rules=MAP foreign.test 127.0.0.1") as running:
        yield running


def start(page, game, opponent="engine", position="", **options):
    page.select_option("[name=opponent]", opponent)
    if opponent == "engine":
        page.select_option("[name=level]", "1")
    if not (position or options):
        page.click(f'[data-game="{game}"]')
        return
    page.click(f'[data-game="{game}"] + .more')
    for name, value in options.items():
        page.fill(f'dialog [name="{name}"]', str(value))
    page.fill("dialog textarea", position)
    page.click("dialog .primary")


def move_unless_over(page, luck):
    page.locator("[data-move], a:text('New game')").first.wait_for()
    if count := (moves := page.locator("[data-move]")).count():
        moves.nth(luck.randrange(count)).click()
    return bool(count)


def moves_listed(page):
    return page.locator(".moves span").all_inner_texts()


def take_name(page, name):
    page.click("#account")
    page.get_by_label("Name", exact=True).fill(name)
    page.click("dialog .primary")


@pytest.mark.parametrize(
    ("game", "choices"),
    [
        ("tictactoe", {}),
        ("tictactoe3d", {}),
        ("qubic", {}),
        ("nim", {}),
        ("othello", {}),
        ("othello", {"players": 4}),
        ("chinese-checkers", {"players": 3, "cap": 12}),
        ("backgammon", {}),
        ("pig", {"goal": 30}),
        ("tiles", {"size": 2}),
        ("route", {"position": f"A to C; A<>B=2; B>C=3; A<>{'x' * 30}=9"}),
        ("grid", {"position": "0,0 2,0 .@./..."}),
        ("coins", {}),
        ("knapsack", {}),
        ("tsp", {}),
        ("tsp", {"position": "xy 0,0 3,0 3,4 0,4 from any to 1"}),
        ("grid", {"directions": 4, "position": "0,0 1,0 .,12,/@,2.5,"}),
        (None, {}),
    ],
)
def test_a_whole_game_by_clicks_on_a_phone(browser, site, game, choices):
    with window(browser, address_of(site), **PHONE) as page:
        game = game or page.locator("[data-game]").last.get_attribute("data-game")
        start(page, game, **choices)
        luck, clicks = random.Random(0), 0
        while move_unless_over(page, luck):
            clicks += 1
        expect(page.locator(".status b")).to_have_text(re.compile("win|draw|olved"))
        played, board = moves_listed(page), page.locator(".board").inner_html()
        assert len(played) >= clicks > 0
        assert page.evaluate("document.documentElement.scrollWidth") == 375

        page.get_by_label("The start").tap()
        page.wait_for_function(
            "was => document.querySelector('.board').innerHTML != was", arg=board
        )
        page.reload()
        expect(page.locator(".moves span")).to_have_text(played)


def test_two_clicks_to_the_first_move_then_a_hint_a_review_and_a_rematch(browser, site):
    with window(browser, address_of(site), reduced_motion="no-preference") as page:
        page.click("[data-game=tictactoe]")
        page.click("[data-move=b1]")
        page.click("button:text('Hint'):enabled")
        expect(page.locator(".hinted")).to_have_count(1)
        sizes = "performance.getEntries().map(entry => entry.decodedBodySize ?? 0)"
        assert 50_000 < sum(page.evaluate(sizes)) < 200_000
        page.click("text=Resign")
        page.click("dialog .primary")
        expect(page.locator(".status b")).to_have_text("Engine (level 10) wins by resignation.")
        page.click("button:text('Review')")
        expect(page.locator(".chart")).to_be_visible()
        first = page.url
        page.click("text=Rematch")
        expect(page.locator(".moves span")).to_have_count(1)  # the engine now begins
        assert page.url != first


def test_a_phone_keeps_the_steps_in_view_in_a_review(browser, site):
    with window(browser, address_of(site), **PHONE) as page:
        start(page, "tictactoe")
        while move_unless_over(page, random.Random(0)):
            pass
        page.click("button:text('Review')")
        expect(page.locator(".chart")).to_be_in_viewport()
        page.evaluate("scrollTo(0, 0)")
        expect(page.get_by_label("Previous move")).to_be_in_viewport()


def test_one_friend_beside_the_engine(browser, site):
    with window(browser, address_of(site)) as host:
        start(host, "pig", "both", players=3)
        host.wait_for_url("**/match/*")
        expect(host.locator(".head")).to_contain_text("Engine (level 10)")
        expect(host.locator(".status")).to_contain_text("one more player")


def test_the_keyboard_alone(browser, site):
    with window(browser, address_of(site)) as page:
        start(page, "tictactoe", "me")
        for keys, made in (("Up Up", 1), ("Down", 2), ("Left", 3)):
            expect(page.locator("[data-move]")).to_have_count(10 - made)
            for key in keys.split():
                page.keyboard.press(f"Arrow{key}")
            wanted = page.evaluate("document.activeElement.dataset.move")
            page.keyboard.press("Enter")
            expect(page.locator("[aria-current] span")).to_have_text(wanted)
        assert moves_listed(page)[0] == "b1"
        page.click(".brand")
        start(page, "tiles", position="1 2 0 3")
        page.wait_for_selector("[data-move]")
        page.keyboard.press("ArrowLeft")
        expect(page.locator(".status b")).to_have_text("Solved.")


def test_pieces_are_picked_up_and_put_down(browser, site):
    with window(browser, address_of(site)) as page:
        start(page, "chinese-checkers", "me")
        page.get_by_label("Pick up c1").click()
        page.click(".board [data-move=c1-e5]")
        expect(page.locator(".moves span")).to_have_text(["c1-e5"])
        page.click(".brand")
        start(page, "backgammon", "me", position="4HPwATDgc/ABMA 31")
        for label in ("From 8", "To 7", "Undo", "From 8", "To 5", "From 6", "6/5"):
            page.locator(".board").get_by_label(re.compile(f"{label}$")).click()
        expect(page.locator(".moves span")).to_have_text(["31: 8/5 6/5"])


def test_checker_by_checker_reaches_exactly_the_legal_moves(browser, site):
    game = load_game("backgammon")
    line = [position for seed in range(3) for position in random_game(game, seed)[:-1]]
    cases = [
        [game.format_position(p), [game.format_move(p, move) for move in game.legal_moves(p)]]
        for p in line
        if game.to_move(p) != CHANCE and len(game.legal_moves(p)) < 40
    ]
    reached = """async cases => {
      const {playSoFar} = await import("/static/boards/checker_play.js");
      const ends = (position, legal, picks) => {
        const {steps, move} = playSoFar(position, legal, picks);
        const later = steps.flatMap(s => ends(position, legal, [...picks, s.start, s.die]));
        return steps.length ? later : [move ?? "a dead end"];
      };
      return cases.map(([position, legal]) => [...new Set(ends(position, legal, []))].sort());
    }"""
    with window(browser, address_of(site)) as page:
        assert page.evaluate(reached, cases) == [sorted(legal) for _, legal in cases]
    assert any("off" in legal[0] for _, legal in cases)


def test_two_browsers_by_a_link_through_a_restart(browser, tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    flags = "--db", tmp_path / "db", "--port", port, "--invitation", "sesame"
    with window(browser, "about:blank") as host, window(browser, "about:blank") as guest:

        def enter(page, address):
            page.goto(address)
            page.fill("[type=password]", "sesame")
            page.keyboard.press("Enter")

        with server_process(*flags) as server:
            enter(host, address_of(server.url))
            host.select_option("[name=clock]", "5 min + 3 s")
            start(host, "tictactoe", "open")
            enter(guest, host.get_by_label("The link to share").input_value())
            guest.click("text=Take a seat")
            host.click("[data-move=a1]")
            guest.wait_for_selector("[data-move]")
            server.kill()
        expect(guest.locator("#connection")).to_contain_text("lost")
        guest.click("[data-move=a2]")
        with server_process(*flags):
            for page, move in ((host, "b1"), (guest, "b2"), (host, "c1")):
                page.click(f"[data-move={move}]")
                page.wait_for_selector(f".moves span:text('{move}')")
                guest.reload()
            expect(host.locator(".status b")).to_have_text("You win.")
            expect(guest.locator(".moves span")).to_have_text(["a1", "a2", "b1", "b2", "c1"])
            expect(guest.locator(".clock").first).to_have_text(re.compile(r"[2-5]:\d\d"))


def test_names_challenges_seeks_ratings_and_history(browser, site):
    with window(browser, address_of(site)) as ada, window(browser, address_of(site)) as bob:
        take_name(ada, MARKUP)
        expect(ada.locator("#account")).to_have_text(MARKUP)
        take_name(bob, MARKUP)
        expect(bob.locator("dialog .problem")).to_contain_text("is taken")
        bob.get_by_label("Name", exact=True).fill("bob")
        bob.click("dialog .primary")
        bob.select_option("[name=rated]", "yes")
        bob.locator("li", has_text=MARKUP).get_by_text("Challenge").click()
        bob.click("[data-game=nim]")
        ada.click("#offers >> text=Accept")
        for page in (ada, bob):
            page.click("text=Offer a draw" if page is ada else "text=Accept the draw")
            assert page.locator("text=Hint").count() == 0
        for page in (ada, bob):
            page.click("text=New game")
            expect(page.locator("text=A draw by agreement")).to_be_visible()
        ada.get_by_label("The leaderboard's game").select_option("nim")
        expect(ada.locator(".ranking td", has_text=MARKUP)).to_be_visible()
        start(ada, "pig", "seek")
        bob.click("[data-offer]")
        expect(ada.locator(".seat .name")).to_have_count(2)
        assert ada.locator("#x").count() == bob.locator("#x").count() == 0

        (second := ada.context.new_page()).goto(ada.url)
        expect(second.locator(".seat .name")).to_have_count(2)
        ada.click("text=Go on here")
        expect(second.locator("#connection")).to_contain_text("another tab")


def test_a_tournament_is_followed_from_before_it_is_announced(browser, site, tmp_path):
    name = "Cup / <b>1</b>"
    (file := tmp_path / "cup.toml").write_text(
        f'name = "{name}"\ngame = "tictactoe"\n[[players]]\nspec = "random"\n'
        '[[players]]\nspec = "engine:depth=2"\nname = "deep"\n'
    )
    with window(browser, address_of(site, "/tournament/cup%20%2F%20%3Cb%3E1%3C%2Fb%3E")) as page:
        expect(page.locator("text=has been announced")).to_be_visible()
        cli("tournament", file, "--server", site, "--operator-key", "key")
        expect(page.locator(".whole p")).to_contain_text("Finished")
        expect(page.locator("td:nth-child(2)")).to_have_text(["deep", "random"])
        page.click(".brand")
        page.get_by_role("link", name=name).click()
        expect(page.locator("h1")).to_have_text(name)


def test_live_boards_have_the_names_of_the_standings(browser, site, tmp_path):
    (tmp_path / "waits.py").write_text("import time\ndef choose(state): time.sleep(999)")
    (file := tmp_path / "slow.toml").write_text(
        'game = "nim"\ntimeout = "5m"\n[[players]]\nspec = "bot:waits.py"\n'
        '[[players]]\nspec = "random"\nname = "lucky"\n'
    )
    command = [*COMMAND, "tournament", file, "--server", site, "--operator-key", "key"]
    with child_process(command) as director:
        with window(browser, address_of(site, "/tournament/slow")) as page:
            names = page.locator(".live-board").first.locator(".name")
            expect(names).to_have_count(2)
            assert sorted(names.all_inner_texts()) == ["bot:waits.py", "lucky"]
            expect(page.locator(".whole p")).to_contain_text("2 entrants")
        director.send_signal(signal.SIGINT)


def test_a_hint_says_so_if_there_is_no_solution(browser, site):
    with window(browser, address_of(site)) as page:
        start(page, "coins", position="7 from 4 2")
        page.click("button:text('Hint')")
        expect(page.locator(".status")).to_contain_text("No solution was found")


def test_a_page_under_a_foreign_name_cannot_connect(browser, site):
    foreign = site.replace("127.0.0.1", "foreign.test")
    connects = """url => new Promise(resolve => Object.assign(new WebSocket(url),
        {onopen: () => resolve(true), onerror: () => resolve(false)}))"""
    with window(browser, address_of(foreign, "/healthz")) as page:
        assert [page.evaluate(connects, url) for url in (foreign, site)] == [False, False]
        page.goto(address_of(site, "/healthz"))
        assert page.evaluate(connects, site)
        page.goto(address_of(site, "/match/none"))
        expect(page.locator("main")).to_contain_text("There is no match")


def test_play_in_the_browser_against_a_bot(browser, monkeypatch, tmp_path):
    monkeypatch.setenv("BROWSER", "true")
    (tmp_path / "first.py").write_text("def choose(state): return state.legal[0]")
    bot = f"bot:{tmp_path / 'first.py'}"
    command = [*COMMAND, "play", "tictactoe", "--web", "--vs", bot, "--moves", "b2 a1"]
    with child_process(command, stdout=subprocess.PIPE, text=True) as process:
        with window(browser, process.stdout.readline().strip()) as page:
            page.click("[data-move=c3]")
            expect(page.locator(".moves span")).to_have_text(["c3", "b1"])
            assert "token" not in page.url
            page.reload()
            expect(page.locator("[data-move]")).to_have_count(5)
        process.terminate()
