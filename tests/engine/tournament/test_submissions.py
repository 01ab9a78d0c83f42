"""A folder of uneven submissions, in any language."""

import csv
import json
import os
import re
import shutil
import signal
import subprocess
import sys

import pytest
from classroom import FIRST, LAST, games_in, put, rows, run, settings, stored_games
from helpers import COMMAND, ROOT, child_process, cli, cli_json, is_running, long, wait_until

from plyground.engine.tournament.logs import GameLog, Logs

WITH_HELPER = """
    import helper
    def choose(state):
        with open("data.txt") as data, open("calls.txt", "a") as calls:
            calls.write(state.match + "\\n")
            return state.legal[helper.SIGN * int(data.read())]
"""
IN_SHELL = """
    #!/bin/sh
    while read -r state; do
        echo thinking >&2
        echo "$state" | sed 's/.*"legal":\\["\\([^"]*\\)".*/\\1/'
    done
"""


def with_helper(name, sign, number):
    files = {"bot.py": WITH_HELPER, "helper.py": f"SIGN = {sign}", "data.txt": str(number)}
    return {f"bots/{name}/{file}": text for file, text in files.items()}


@pytest.mark.long
def test_the_check_says_how_to_mend_what_is_slow_silent_or_wrongly_packed(tmp_path):
    slow = "import time\ndef choose(state):\n    time.sleep(0.3)\n    return state.legal[0]"
    mute = "#!/bin/sh\ncat > /dev/null"
    put(tmp_path, {"bots/sam.py": slow, "bots/mute/run": mute, "bots/dev/hw3/bot.py": FIRST})
    shutil.make_archive(tmp_path / "bots" / "zoe", "zip", tmp_path / "bots" / "dev")
    (tmp_path / "t.toml").write_text(settings('time = "100ms"', 'startup = "5s"'))
    done = cli("tournament", tmp_path / "t.toml", "--check", status=1)
    assert "flush" in done.stdout
    for advice in ("only a first move may", "hw3 up", "zoe.zip is an archive"):
        assert advice in done.stderr


def test_each_has_its_own_folder_imports_and_log(tmp_path):
    put(tmp_path, with_helper("ada", 1, 0) | with_helper("bob", -1, 1))
    put(tmp_path, {"bots/cy/run": IN_SHELL, "bots/di.py": LAST, "bots/ed/notes.txt": ""})
    assert list(rows(run(tmp_path, settings()))) == ["ada", "bob", "cy", "di"]
    assert "ed has neither bot.py nor run" in run.notes
    games = games_in(tmp_path / "t.results")
    assert {game["result"]["reason"] for game in games} == {"finished"}
    first_moves = {game["players"][0]: game["log"][0]["text"] for game in games}
    assert first_moves["ada"] == first_moves["cy"] != first_moves["bob"] == first_moves["di"]
    log = (tmp_path / "t.results" / "logs" / "cy.log").read_text()
    assert "== game 1.2.1.1, ply 1 ==\n  thinking\n== game 1.2.1.1, ply 3 ==" in log


@pytest.mark.long
def test_only_the_games_of_a_changed_entrant_are_played_again(tmp_path):
    def played_again():
        before = {file: len(file.read_text().split()) for file in tmp_path.glob("*/*/calls.txt")}
        summary = run(tmp_path, settings())
        ids = {
            id
            for file in tmp_path.glob("*/*/calls.txt")
            for id in file.read_text().split()[before.get(file, 0) :]
        }
        games = games_in(tmp_path / "t.results")
        assert len({game["match"] for game in games}) == len(games) == summary["games"]
        assert all(sum(row["pairs"]) == row["games"] / 2 for row in summary["players"])
        return sorted("".join(game["players"]) for game in games if game["match"] in ids)

    put(tmp_path, with_helper("b", 1, 0) | with_helper("c", 1, 0) | with_helper("d", 1, 0))
    assert len(played_again()) == 6
    assert played_again() == []
    put(tmp_path, {"bots/c/helper.py": "SIGN = 2"})
    assert played_again() == ["bc", "cb", "cd", "dc"]
    assert "helper.py has changed" in run.notes
    assert len(cli_json("replay", tmp_path / "t.results" / "replaced.jsonl")) == 4
    put(tmp_path, {"bots/d/data.txt": "-1"})
    assert played_again() == ["bd", "cd", "db", "dc"]
    put(tmp_path, with_helper("a", 1, 0))
    assert played_again() == ["ab", "ac", "ad", "ba", "ca", "da"]
    shutil.rmtree(tmp_path / "bots" / "b")
    assert played_again() == []
    assert rows(run(tmp_path, settings(), "--replay", "a"))["a"]["games"] == 4
    assert "6 games of a are played again" in run.notes


@pytest.mark.long
def test_an_edited_import_of_a_single_file_is_noticed(tmp_path):
    put(tmp_path, {"one.py": "from parts.pick import choose", "two.py": FIRST})
    put(tmp_path, {"parts/pick.py": FIRST})
    text = settings(players=["bot:one.py", "bot:two.py"])
    run(tmp_path, text)
    put(tmp_path, {"parts/pick.py": LAST, "other.py": ""})
    run(tmp_path, text)
    assert "bot:one.py are played again: parts/pick.py" in run.notes
    assert "two.py are" not in run.notes


BROKEN = {
    "bots/blocks.py": "import time\ntime.sleep(999)",
    "bots/lacks.py": "import sys\nsys.path.append('../site')\nimport extra\n" + FIRST,
    "bots/raises.py": "def choose(state):\n    print('\\x1b[2J')\n    return {}['key']",
    "bots/sleeps.py": "import time\ndef choose(state):\n    time.sleep(999)",
    "bots/sound.py": FIRST,
    "bots/whole.py": LAST,
}


@pytest.mark.long
def test_the_broken_are_reported_once_and_cost_little(tmp_path):
    put(tmp_path, BROKEN)
    text = settings('startup = "2s"', 'time = "200ms"', "games = 20")
    table, folder = rows(run(tmp_path, text)), tmp_path / "t.results"
    assert [table[name]["points"] for name in ("blocks", "lacks")] == [0, 0]
    assert [table[name]["faults"] for name in ("blocks", "lacks", "sound")] == [100, 100, 0]
    assert table["sound"]["wins"] >= 80
    assert run.notes.count("No module named 'extra'") == 1
    logs = {file.stem: file.read_text() for file in folder.glob("logs/*.log")}
    assert logs["lacks"].count("Traceback") == 1
    assert 4 <= logs["raises"].count("KeyError: 'key' (line 3)") <= 5
    assert "\x1b" not in logs["raises"]
    assert 2 <= logs["sleeps"].count("no answer") <= 3
    assert len(cli_json("replay", folder / "games.jsonl")) == 300

    data = json.loads(re.search(r'json">(.*?)</script>', (folder / "report.html").read_text())[1])
    own = [row for row in data["forfeits"] if row[0] == "raises" and row[2] == "crashed"]
    assert all("return {}['key']" in data["causes"][row[-1]] for row in own)
    assert len(own) > 40
    assert ["raises", "logs/raises.log"] in data["logs"]

    put(tmp_path, {"site/extra.py": ""})
    assert rows(run(tmp_path, text))["lacks"]["faults"] == 0


@pytest.mark.long
def test_check_tries_each_on_one_move(tmp_path):
    put(tmp_path, BROKEN | {"t.toml": settings('startup = "2s"', 'time = "200ms"')})
    found = {
        row["name"]: row for row in cli_json("tournament", tmp_path / "t.toml", "--check", status=1)
    }
    assert found["sound"] == {"name": "sound", "ok": True, "problem": None}
    assert [name for name, row in found.items() if not row["ok"]] == [*found][:4]
    assert "does not load" in found["blocks"]["problem"]
    assert "KeyError" in found["raises"]["problem"]
    assert not (tmp_path / "t.results").exists()


@pytest.mark.parametrize("language", ["javascript", long("c")])
def test_the_examples_play_everywhere(tmp_path, language):
    if not shutil.which(tool := {"c": "cc", "javascript": "node"}[language]):
        pytest.skip(f"{tool} is not installed")
    spec = f"cmd:node {ROOT}/examples/line_bot.mjs"
    if language == "c":
        subprocess.run(["cc", "-o", tmp_path / "a b", ROOT / "examples" / "line_bot.c"], check=True)
        spec = f"cmd:'{tmp_path}/a b'"
    (summary,) = cli_json("match", "backgammon", spec, "random", "--games", 2)
    assert (summary["games"], summary["players"][0]["faults"]) == (2, 0)
    (end,) = cli_json("bot", spec, "--game", "nim", "--vs", spec)
    assert end["result"]["reason"] == "finished"


@pytest.mark.long
def test_only_a_first_move_gets_the_startup(tmp_path):
    slow_start = IN_SHELL.replace("while read", "sleep 1; while read")
    put(tmp_path, {"bots/late/run": slow_start})
    put(tmp_path, {"bots/slow/run": IN_SHELL.replace("echo thinking >&2", "sleep 1")})
    table = rows(run(tmp_path, settings('time = "300ms"')))
    assert (table["late"]["time_losses"], table["slow"]["time_losses"]) == (0, 2)
    assert [len(game["log"]) for game in games_in(tmp_path / "t.results")] == [4, 3]
    (end,) = cli_json(
        "bot", tmp_path / "bots" / "late", "--game", "nim", "--vs", "random", "--clock", "500ms"
    )
    assert end["result"]["reason"] == "finished"


@pytest.mark.long
def test_memory_counts_for_children_that_have_broken_away(tmp_path):
    greedy = """
        import os, time
        def choose(state):
            for _ in range(3):
                if not os.fork():
                    os.setsid()
                    if not os.fork():
                        print(os.getpid(), file=open("../pids", "a"), flush=True)
                        held = b"x" * (60 << 20)
                        time.sleep(99)
                    os._exit(0)
            time.sleep(99)
    """
    put(tmp_path, {"bots/greedy.py": greedy, "bots/modest.py": FIRST})
    run(tmp_path, settings('memory = "150MB"'))
    reasons = [game["result"]["reason"] for game in games_in(tmp_path / "t.results")]
    assert reasons == ["out_of_memory"] * 2
    wait_until(lambda: not any(map(is_running, (tmp_path / "pids").read_text().split())))


@pytest.mark.parametrize("ponder", ["false", "true"])
@pytest.mark.long
def test_no_cpu_off_its_turn_unless_it_may_ponder(tmp_path, ponder):
    ticker = """
        import subprocess
        loop = "while :; do echo >> ../ticks; sleep 0.01; done"
        subprocess.Popen(["sh", "-c", loop], start_new_session=True)
    """
    spy = """
        import os, time
        def choose(state):
            time.sleep(0.3)
            before = os.path.getsize("../ticks")
            time.sleep(0.3)
            print(os.path.getsize("../ticks") > before)
            return state.legal[0]
    """
    put(tmp_path, {"bots/a/bot.py": "import ticker\n" + FIRST, "bots/a/ticker.py": ticker})
    put(tmp_path, {"bots/b/bot.py": spy, "bots/ticks": ""})
    run(tmp_path, settings(f"ponder = {ponder}", "total = 1", "concurrency = 1"))
    seen = re.findall("True|False", (tmp_path / "t.results" / "logs" / "b.log").read_text())
    assert set(seen) == {ponder.title()}


def test_wrap_starts_each_entrant(tmp_path):
    telling = "import os\nprint(os.environ['HOME_OF_BOT'])\n" + FIRST
    put(tmp_path, {"bots/a/bot.py": telling, "bots/b.py": FIRST})
    run(tmp_path, settings('wrap = "env HOME_OF_BOT={folder}"'))
    assert str(tmp_path / "bots" / "a") in (tmp_path / "t.results" / "logs" / "a.log").read_text()


@pytest.mark.long
def test_ctrl_c_leaves_a_report_and_no_process(tmp_path):
    slow = "import os, time\nprint(os.getpid())\ndef choose(state):\n    time.sleep(0.02)\n"
    put(tmp_path, {f"bots/{name}.py": slow + "    return state.legal[0]" for name in "abc"})
    put(tmp_path, {"t.toml": settings("games = 500")})
    with child_process([*COMMAND, "tournament", tmp_path / "t.toml"]) as process:
        wait_until(lambda: stored_games(tmp_path / "t.results" / "games.sqlite") >= 4)
        process.send_signal(signal.SIGINT)
    summary = json.loads((tmp_path / "t.results" / "standings.json").read_text())
    assert (process.returncode, summary["finished"], summary["games"] >= 3) == (130, False, True)
    assert (tmp_path / "t.results" / "report.html").exists()
    pids = re.findall(r"  (\d+)", (tmp_path / "t.results" / "logs" / "a.log").read_text())
    assert pids
    assert not any(map(is_running, pids))


def test_a_bot_that_hangs_ends_when_its_runner_is_killed(tmp_path):
    hanging = """
        import os, pathlib, time
        def choose(state):
            pathlib.Path("pids").write_text(f"{os.getpid()} {os.getppid()}\\n")
            time.sleep(300)
    """
    put(tmp_path, {"bots/a/bot.py": hanging, "bots/b.py": FIRST})
    put(tmp_path, {"t.toml": settings('clock = "200s"', "concurrency = 1")})
    pids = tmp_path / "bots" / "a" / "pids"
    with child_process([*COMMAND, "tournament", tmp_path / "t.toml"]) as process:
        wait_until(lambda: pids.exists() and pids.read_text().endswith("\n"))
        bot, runner = map(int, pids.read_text().split())
        os.kill(runner, signal.SIGKILL)
        process.kill()
    wait_until(lambda: not is_running(bot))


def test_a_log_is_capped_and_keeps_its_failures(tmp_path):
    logs = Logs(tmp_path)
    for game in range(200):
        log = GameLog()
        for ply in range(30):
            log.add(ply, "== game 7, ply 0, forfeits ==\n" * 1000 + "last words")
        log.fail(29, f"cause {game}")
        logs.write("../a", str(game), log)
    (file,) = (tmp_path / "logs").iterdir()
    assert 1 << 20 < file.stat().st_size < 3 << 19
    assert all(logs.failures("../a")[str(n)].endswith(f"words\ncause {n}") for n in range(200))


def test_control_characters_reach_no_file(tmp_path):
    put(tmp_path, {"bots/a\x1b\n.py": "def choose(state):\n    return '\\x07'", "bots/b.py": FIRST})
    run(tmp_path, settings(game="othello"))
    for name in ("games.csv", "standings.csv", "games.ggf", "games.pgn"):
        assert (tmp_path / "t.results" / name).read_text().replace("\n", "").isprintable()
    with (tmp_path / "t.results" / "standings.csv").open() as file:
        assert next(csv.DictReader(file))["name"] == "a\\x1b\\n"


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ('name = "two\\nlines"', "name: "),
        ('memory = "lots"', "memory: expected a size"),
        ('tie_breaks = ["bucholz"]', "did you mean buchholz"),
        ('wrap = "no-such-sandbox --ro"', "wrap: cannot find the program"),
        (
            f'players = ["random", "cmd:{sys.executable} \'open"]',
            "players[1]: No closing quotation",
        ),
        ('players = ["random", "bot:none/*"]', "no bot matches"),
    ],
)
def test_a_mistake_names_its_key(tmp_path, line, cause):
    players = "" if line.startswith("players") else 'players = ["random", "random"]'
    assert cause in run(tmp_path, f'game = "nim"\n{players}\n{line}', status=2)


def test_two_bots_in_one_game_keep_their_helpers_apart(tmp_path):
    put(tmp_path, with_helper("a", 1, 0) | with_helper("b", -1, 1))
    seats = "--vs", f"bot:{tmp_path}/bots/a", "--vs", f"bot:{tmp_path}/bots/b/bot.py"
    shown = cli("watch", "nim", "--position", "2 9", *seats).stdout
    assert shown.index("1-1") < shown.index("2-9")
