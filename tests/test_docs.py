"""The README and the manual: their commands run, and what they name exists."""

import contextlib
import os
import re
import shlex
import shutil
import socket
import subprocess
import sys
from pathlib import Path

import pytest
import typer
from helpers import COMMAND, PATIENCE, ROOT, child_process, make_certificate, wait_until

from plyground.clients.cli.app import app
from plyground.engine import Engine
from plyground.games import load_game

PAGES = {path.name: path for path in [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]}
USUAL_SERVER, USUAL_SCHEDULER = "ws://127.0.0.1:8765", "tcp://127.0.0.1:8786"
# What would take minutes or listen beyond this machine, and what is run in its place.
SPARED = {"--time 3m": "--time 3s", "--games 20000": "--games 100", "0.0.0.0": "127.0.0.1"}
# What each command that stays running says once it works.
CUES = {
    "plyground serve": "listening on ",
    "--web": "http://127.0.0.1:",
    "--online": "is online",
    "--name eve --tournament": "is online",
    "cup.toml --server": "Entered in",
    "dask scheduler": "Scheduler at",
    "dask worker": "Registered to",
}


def text_of(page):
    return PAGES[page].read_text(encoding="utf-8")


def blocks_of(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", text_of(page), re.DOTALL | re.MULTILINE)


def prose_of(page):
    return re.sub(r"^```.*?^```", "", text_of(page), flags=re.DOTALL | re.MULTILINE)


class Reader(contextlib.ExitStack):
    """Types commands in a clone, with another terminal for each that stays running."""

    def __init__(self, folder):
        super().__init__()
        shutil.copytree(
            ROOT / "examples", folder / "examples", ignore=shutil.ignore_patterns("*.results")
        )
        self.folder, self.swaps = folder, dict(SPARED)
        self.env = os.environ | {
            "PATH": os.pathsep.join(
                [str(Path(sys.executable).parent), *os.get_exec_path(), "/usr/games"]
            ),
            "XDG_DATA_HOME": str(folder / "data"),
            "PLYGROUND_PORT": "0",
            "PLYGROUND_DB": "server.sqlite",
            "BROWSER": "true",
        }

    def type(self, line):
        self.provide_for(line)
        cue = next((cue for part, cue in CUES.items() if part in line), None)
        words, env = shlex.split(self.swapped(line), comments=True), dict(self.env)
        while "=" in words[0]:
            env.update([words.pop(0).split("=")])
        for program in re.findall(r"^(dask)|\b(?:cmd|gtp):([\w-]+)", line):
            if not shutil.which("".join(program), path=env["PATH"]):
                pytest.skip(f"{''.join(program)} is not installed")
        command = [*COMMAND, *words[1:]] if words[0] == "plyground" else words
        if not cue:
            return self.run(command, env)
        printed = self.start(command, env, cue)
        if found := re.search(r"listening on (\S+)", printed):
            self.swaps[USUAL_SERVER] = found[1]
        return printed

    def swapped(self, text):
        for written, used in self.swaps.items():
            text = text.replace(written, used)
        return text

    def provide_for(self, line):
        """What the text around a command takes for granted."""
        if (USUAL_SERVER in line or " admin " in line) and USUAL_SERVER not in self.swaps:
            self.type("plyground serve")
        if "admin reset-token" in line:
            self.type(f"plyground play --server {USUAL_SERVER} --name ada")
        if "--join MATCH" in line:
            host = f"plyground bot examples/first_bot.py --server {USUAL_SERVER} --vs open"
            printed = self.start([*COMMAND, *self.swapped(host).split()[1:]], self.env, "in match")
            self.swaps["MATCH"] = re.search(r"in match (\w+)", printed)[1]
        if "--cert" in line:
            make_certificate(self.folder / "fullchain.pem", self.folder / "privkey.pem")
        if "dask scheduler" in line:
            with socket.create_server(("127.0.0.1", 0)) as free:
                port = free.getsockname()[1]
            self.swaps["dask scheduler"] = f"dask scheduler --idle-timeout 300s --port {port}"
            self.swaps[USUAL_SCHEDULER] = f"tcp://127.0.0.1:{port}"

    def run(self, command, env):
        done = subprocess.run(
            command,
            cwd=self.folder,
            env=env,
            input="",
            capture_output=True,
            text=True,
            timeout=PATIENCE,
        )
        assert (done.returncode, "Traceback" in done.stderr) == (0, False), done.stderr
        return done.stdout

    def start(self, command, env, cue):
        log = self.folder / f"{len(list(self.folder.glob('*.log')))}.log"
        output = self.enter_context(log.open("wb"))
        process = self.enter_context(
            child_process(
                command,
                cwd=self.folder,
                env=env,
                stdin=subprocess.DEVNULL,
                stdout=output,
                stderr=output,
            )
        )
        self.callback(process.terminate)
        wait_until(lambda: re.search(f"{cue}.*\n", log.read_text()) or process.poll() is not None)
        assert process.poll() is None, log.read_text()
        return log.read_text()


@pytest.mark.long
@pytest.mark.parametrize(
    "block",
    [
        pytest.param(block, id=f"{page}-{number}")
        for page in PAGES
        for number, block in enumerate(blocks_of(page, "sh"))
        if "-m venv" not in block  # .ci/run runs those
    ],
)
def test_a_block_of_commands_runs(block, tmp_path):
    with Reader(tmp_path) as reader:
        for line in block.replace("\\\n", "").splitlines():
            reader.type(line)


@pytest.mark.long
def test_the_programs_for_bot_authors_run(tmp_path):
    with Reader(tmp_path) as reader:
        reader.type("plyground serve")
        code = reader.swapped("\n".join(blocks_of("bots.md", "python")))
        assert reader.run([sys.executable, "-c", code], reader.env).count("finished") == 2


@pytest.mark.parametrize(
    ("page", "language", "number", "file"),
    [
        ("adding-a-game.md", "python", 0, "games/sticks.py"),
        ("adding-a-game.md", "python", 1, "corners.py"),
        ("adding-a-game.md", "toml", 0, "kalah/pyproject.toml"),
        ("bots.md", "python", 0, "first_bot.py"),
        ("bots.md", "python", 3, "class/submissions/mobility.py"),
        ("classes.md", "toml", 0, "class/class.toml"),
        ("tournaments.md", "toml", 0, "league.toml"),
    ],
)
def test_a_listing_is_part_of_its_example(page, language, number, file):
    assert blocks_of(page, language)[number] in (ROOT / "examples" / file).read_text()


@pytest.mark.parametrize("page", PAGES)
def test_every_link_leads_somewhere(page):
    for path, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", prose_of(page)):
        target = (PAGES[page].parent / path) if path else PAGES[page]
        assert target.exists(), path
        if anchor:
            headings = re.findall(r"^#+ (.*)", prose_of(target.name), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", h.lower()).replace(" ", "-") for h in headings]


@pytest.mark.parametrize("page", PAGES)
def test_every_path_in_the_project_exists(page):
    tops = "benchmarks|clients|docs|engine|examples|games|protocol|tests|\\.ci"
    for path in re.findall(rf"(?<![\w/.-])(?:{tops})/[\w/.-]*[\w/]", text_of(page)):
        assert (ROOT / path).exists(), path


@pytest.mark.parametrize("page", PAGES)
def test_commands_in_the_text_have_those_flags(page):
    commands = typer.main.get_command(app).commands
    for name, rest in re.findall(r"`plyground ([a-z]+)([^`]*)`", prose_of(page)):
        offered = {flag for option in commands[name].params for flag in option.opts}
        assert set(re.findall(r"--[\w-]+", rest)) <= offered, name


@pytest.mark.long
def test_the_benchmarks_take_the_arguments_given():
    for script, rest in set(re.findall(r"`(\w+\.py)([^`]*)`", prose_of("performance.md"))):
        part = re.findall(r"^ ([a-z_]+)\b", rest)
        usage = subprocess.run(
            [sys.executable, ROOT / "benchmarks" / script, *part, "--help"],
            capture_output=True,
            text=True,
            timeout=PATIENCE,
        )
        if missing := re.search(
            r"No module named '(gnubg_nn|pyspiel|scipy|networkx)'", usage.stderr
        ):
            pytest.skip(f"{missing[1]} is not installed")
        assert usage.stdout.startswith("usage:"), usage.stderr
        assert all(flag in usage.stdout for flag in re.findall(r"--[\w-]+", rest)), script


def test_the_game_for_one_is_worth_what_the_manual_says(tmp_path):
    (file := tmp_path / "stick.py").write_text(blocks_of("adding-a-game.md", "python")[2])
    game = load_game(file)
    assert Engine(game, compile=False).solve(game.start()).score == pytest.approx(14 / 3)
