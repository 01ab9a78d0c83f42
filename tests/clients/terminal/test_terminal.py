"""The full-screen client, driven by keys and clicks against a real server."""

import asyncio
import contextlib
import os
import random
import re
import select
import termios

import pytest
from helpers import COMMAND, PATIENCE, eventually, long, server_process
from textual.events import Key

from plyground.clients import connect
from plyground.clients.terminal import playing, saved
from plyground.clients.terminal.app import Plyground, Tournament
from plyground.clients.terminal.lobby import LobbyScreen
from plyground.clients.terminal.playing import PlayScreen
from plyground.clients.terminal.review import ReviewScreen
from plyground.clients.terminal.seating import Plan, Visit
from plyground.clients.terminal.widgets import BoardView
from plyground.engine.matches.files.othello import record_of
from plyground.engine.server.workers.supervisor import Supervisor
from plyground.protocol.othello import Transcript
from plyground.protocol.records import Entry
from plyground.protocol.requests import Announce


@pytest.fixture(autouse=True)
def _dice_are_not_dwelt_on(monkeypatch):
    monkeypatch.setattr(playing, "_SECONDS_TO_READ_DICE", 0)


@contextlib.asynccontextmanager
async def app_for(visit, start, size=(80, 24)):
    async with visit.client(wants_thoughts=True) as client:
        app = Plyground(client, visit, start)
        async with app.run_test(size=size) as pilot:
            yield app, pilot


def shown(app):
    return "\n".join(strip.text for strip in app.screen._compositor.render_strips())


async def sees(app, words):
    try:
        await eventually(lambda: words in shown(app))
    except TimeoutError:
        pytest.fail(f"{words!r} is not on the screen:\n{shown(app)}")


async def my_turn(app, after=-1):
    """The next state that is ours to answer, or the last one."""

    def is_there():
        states = app.screen.states if isinstance(app.screen, PlayScreen) else []
        return states and (states[-1].result or (states[-1].my_turn and states[-1].ply > after))

    await eventually(is_there)
    return app.screen.states[-1]


async def click(pilot, target):
    view = pilot.app.screen.query_one(BoardView)
    view.render()
    x, y = next(place for place, found in view.board.canvas.targets.items() if found == target)
    await pilot.click(view, offset=(x + view.corner[0], y + view.corner[1]))


async def by_enter(pilot, state):
    await pilot.press("enter")


async def by_click(pilot, state):
    await click(pilot, random.Random(state.ply).choice(state.legal))


async def by_two_clicks(pilot, state):
    for hole in state.legal[-1].split("-"):
        await click(pilot, hole)


async def by_checkers(pilot, state):
    board = pilot.app.screen.board
    if state.legal != ["pass"]:
        await pilot.press("enter", "backspace", "tab")
    while board.cursor != "done":
        await pilot.press("enter")
    await pilot.press("enter")


async def by_typing(pilot, state):
    await pilot.press(*state.legal[0].upper(), "enter")


def by_keys(*keys):
    return lambda pilot, state: pilot.press(keys[state.ply])


@pytest.mark.parametrize(
    ("plan", "make_move"),
    [
        (Plan("tictactoe", ["human"]), by_typing),
        (Plan("tictactoe3d", ["random"]), by_click),
        long(Plan("qubic", ["engine:depth=2"]), by_enter),
        (Plan("nim", ["random"]), by_click),
        long(Plan("othello", ["random"], moves="d3c3b3b2f5a3a1c1"), by_enter),
        long(Plan("othello:players=6", ["random"] * 5), by_click),
        (Plan("chinese-checkers:players=6,cap=3", ["random"] * 5), by_two_clicks),
        (Plan("backgammon", ["random"], position="OAwAAA4DAAAAAA"), by_checkers),
        (Plan("pig:goal=9", ["random"]), by_enter),
        (Plan("tiles", position="1 2 3 0 4 6 7 5 8"), by_keys("right", "down", "right")),
        (Plan("grid", position="0,0 2,1 .../..."), by_keys("pagedown", "right")),
        (Plan("tsp"), by_click),
        (Plan("route", position="A to C; A>B=1; B>C=2; A>C=4; D>E=1"), by_click),
    ],
    ids=lambda value: getattr(value, "game", ""),
)
async def test_a_whole_game(url, plan, make_move):
    async with app_for(Visit(url), plan) as (app, pilot):
        state = await my_turn(app)
        while not state.result:
            assert "too small" not in shown(app)
            await make_move(pilot, state)
            state = await my_turn(app, state.ply)
        assert state.result.reason == "finished"
        await sees(app, "Solved" if state.cost else "Game over")


@pytest.mark.long
async def test_the_menu_help_hint_undo_and_resuming(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_DATA_HOME", str(tmp_path))
    async with app_for(Visit(seed=0), None) as (app, pilot):
        await pilot.press("enter")
        await my_turn(app)
        await pilot.press("?")
        await sees(app, "Place a disc")
        await pilot.press("escape", "a", "1", "enter")
        await sees(app, "flanks no disc. You can play d3 c4 f5 e6")
        await pilot.press("left", "down", "enter")
        kept = await my_turn(app, 0)
        await sees(app, "O (engine, level 10) played")
        assert "depth" not in shown(app)
        await pilot.press("ctrl+e")
        await sees(app, "depth ")
        await pilot.press("ctrl+t")
        await sees(app, "Hint: ")
        await pilot.press("enter")
        await my_turn(app, kept.ply)
        await pilot.press("ctrl+z")
        await eventually(
            lambda: app.screen.states and app.screen.states[-1].position == kept.position
        )
        await eventually(lambda: [len(plan.log) for plan in saved.latest().values()] == [2])
    async with app_for(Visit(seed=0), None) as (app, pilot):
        await sees(app, "Resume othello (2)")
        await pilot.press("enter")
        assert (await my_turn(app)).position == kept.position
        await pilot.resize_terminal(40, 10)
        await sees(app, "too small")


async def test_the_review_marks_a_blunder_and_shows_the_better_move(url):
    record = record_of(
        Transcript([*["d3", "c3", "b3", "d2", "e1", "d6", "d7", "e3", "f4"]]), "wipe-out"
    )
    async with app_for(Visit(url), [record]) as (app, pilot):
        await eventually(lambda: len(app.screen.judgements) == 9)
        await pilot.press("end", "left", "left")
        await sees(app, "played e3??. Better was")


@pytest.mark.long
async def test_the_lobby_from_a_challenge_to_the_history_with_a_lost_connection(tmp_path):
    rival = "[b]eve[/b] [@click=quit]"
    with contextlib.ExitStack() as servers:
        server = servers.enter_context(server_process("--db", tmp_path / "db"))
        async with (
            app_for(Visit(server.url, "ada"), None) as (app, pilot),
            connect(server.url, name=rival) as eve,
        ):
            offer = await eve.challenge("ada", "nim")
            await sees(app, f"Accept: {rival} challenges you to nim")
            await pilot.press("down", "down", "enter")
            match = await eve.paired(offer)
            await sees(app, "nim, rated")
            assert "Hint" not in shown(app)
            server.kill()
            await sees(app, "Reconnecting")
            servers.enter_context(server_process("--db", tmp_path / "db", "--port", server.port))
            await eve.watch(match)
            await eve.resign(match)
            await sees(app, "(you) wins by resignation")
            await pilot.press("escape", "4")
            await sees(app, "nim: ")
            await pilot.press("enter")
            await eventually(lambda: isinstance(app.screen, ReviewScreen))
            await pilot.press("escape", "2")
            await sees(app, f"Challenge {rival}")
            assert isinstance(app.screen, LobbyScreen)
            await pilot.press("1", "home", "enter")
            await eve.resign(await eve.paired(await eve.seek("othello")))
            await sees(app, "Game over")
            await pilot.press("escape", "3")
            await sees(app, "1 games  ada")


@pytest.mark.long
async def test_watching_a_tournament_and_a_puzzle():
    with server_process("--operator-key", "key") as server:
        async with connect(server.url, operator_key="key") as operator:
            table = [["#", "name"], ["1", "\x1b[31mada"]]
            await operator._link.ask(
                Announce("cup", "nim", "running", standings=table), may_repeat=True
            )
            async with app_for(Visit(server.url), Tournament("cup")) as (app, _):
                await sees(app, r"1  \x1b[31mada")
        async with app_for(Visit(server.url), Plan("route", seat=None)) as (app, _):
            await sees(app, "Solved at a cost of 418")


@pytest.mark.parametrize("ending", [b"\x03", b"\x11"])
async def test_a_real_terminal_is_restored_and_gets_no_colour_if_so_asked(ending):
    ours, theirs = os.openpty()
    env = os.environ | {"NO_COLOR": "1", "TERM": "xterm-256color", "COLORTERM": "truecolor"}
    process = await asyncio.create_subprocess_exec(
        *COMMAND,
        "play",
        "--vs",
        "random",
        "--seed",
        "0",
        stdin=theirs,
        stdout=theirs,
        stderr=theirs,
        env=env,
    )
    written = bytearray()

    def has_written(part):
        while select.select([ours], [], [], 0)[0]:
            written.extend(os.read(ours, 1 << 16))
        return part in written

    await eventually(lambda: has_written(b"Your move"))
    os.write(ours, ending)
    await eventually(lambda: has_written(b"\x1b[?1049l"))
    assert await asyncio.wait_for(process.wait(), PATIENCE) == 0
    assert all(len(set(rgb)) == 1 for rgb in re.findall(rb"[34]8;2;(\d+);(\d+);(\d+)", written))
    assert termios.tcgetattr(theirs)[3] & termios.ECHO


async def test_keys_pressed_ahead_in_a_puzzle_all_count(url):
    async with app_for(Visit(url), Plan("tiles", position="0 1 2 4 5 3 7 8 6")) as (app, _):
        await my_turn(app)
        for key in ("right", "right", "down", "down"):
            app.screen.on_key(Key(key, None))
        await sees(app, "Solved at a cost of 4")


async def test_the_board_is_shown_while_the_engine_gets_ready(monkeypatch):
    monkeypatch.setattr(Supervisor, "prepare", lambda *_: asyncio.Event().wait())
    async with app_for(Visit(), Plan("nim", engine={"level": "2"})) as (app, pilot):
        await sees(app, "pile 4: 7")
        await sees(app, "level 2")
        await pilot.press("?")
        await sees(app, "Esc closes this")


async def test_every_unfinished_game_is_offered_and_can_be_forgotten(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_DATA_HOME", str(tmp_path))
    for number in range(7):
        saved.keep(f"game{number}", Plan("nim", log=[Entry("move", "1-1", 0)]))
    async with app_for(Visit(), None) as (app, pilot):
        await sees(app, "nim against engine")
        assert shown(app).count("Resume nim (1)") == 7
        assert "10 (full strength)" in shown(app)
        await pilot.press("delete")
        assert len(saved.latest()) == shown(app).count("Resume nim (1)") == 6
        await pilot.press("n")
        await sees(app, "Flank runs of discs")


@pytest.mark.long
@pytest.mark.parametrize(
    ("plan", "moves", "ending"),
    [
        (
            Plan("knapsack", position="5 6/3 4/2"),
            "skip take",
            "worth of 4. The optimum is 10, which is 6 more",
        ),
        (Plan("route"), "Sibiu Fagaras Bucharest", "450. The optimum is 418, which is 32 less"),
        (Plan("route", position="Pitesti to Bucharest"), "Bucharest", "101. That is optimal"),
        (Plan("route"), "resign", "Not solved: given up. The optimum is 418: Sibiu"),
    ],
)
async def test_a_puzzle_ends_with_the_optimum(url, plan, moves, ending):
    async with app_for(Visit(url), plan) as (app, pilot):
        for ply, move in enumerate(moves.split()):
            await my_turn(app, ply - 1)
            await pilot.press(*move, "enter")
        await sees(app, ending)


@pytest.mark.long
async def test_a_backgammon_hint_goes_on_from_the_checkers_moved(url):
    async with app_for(Visit(url), Plan("bg", ["human"], moves="31:")) as (app, pilot):
        await my_turn(app)
        await click(pilot, 24)
        await pilot.press("ctrl+t")
        await sees(app, "Or take back with Backspace, and play 8/5 6/5")
        await pilot.press("backspace", "tab")
        await click(pilot, 6)
        await pilot.press("ctrl+t")
        await sees(app, "Hint: go on with 8/5.")
        await pilot.press("enter", "enter")
        await sees(app, "X (you) played 8/5 6/5.")
        assert shown(app).count("(X)") == shown(app).count(" * ") == 2


@pytest.mark.long
@pytest.mark.parametrize("opening", ["d3", "c4", "f5", "e6"])
async def test_the_review_knows_mirror_images_and_lists_a_resignation(url, opening):
    record = record_of(Transcript([opening]), "short")
    record.log.append(Entry("forfeit", "resigned", 1))
    async with app_for(Visit(url), [record]) as (app, pilot):
        await eventually(lambda: len(app.screen.judgements) == 2)
        await sees(app, f"played {opening} (")
        assert shown(app).count(f". {opening}") == 1
        assert "resigned" in shown(app)
        assert "0 ◆───" in shown(app)
        await pilot.press("tab")
        assert [note.message for note in app._notifications] == ["No mistake has been found."]
