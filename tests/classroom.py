"""Tournaments of bots that the tests write."""

import contextlib
import json
import sqlite3
import textwrap

from helpers import cli

FIRST = "def choose(state):\n    return state.legal[0]\n"
LAST = "def choose(state):\n    return state.legal[-1]\n"


def settings(*lines, players=("bot:bots/*",), game="tictactoe"):
    """Without openings, nothing is compiled."""
    head = [f'game = "{game}"', f"players = {json.dumps(list(players))}", "openings.plies = 0"]
    return "\n".join([*head, *lines])


def put(folder, files):
    for name, text in files.items():
        (path := folder / name).parent.mkdir(parents=True, exist_ok=True)
        path.write_text(textwrap.dedent(text).lstrip("\n"))
        if path.name == "run":
            path.chmod(0o755)


def run(tmp_path, text, *flags, status=0):
    (tmp_path / "t.toml").write_text(text, encoding="utf-8-sig", newline="\r\n")
    done = cli("tournament", tmp_path / "t.toml", "--json", *flags, status=status)
    run.notes = done.stderr
    return done.stderr if status else json.loads(done.stdout)


def rows(summary):
    return {row["name"]: row for row in summary["players"]}


def games_in(folder):
    lines = (folder / "games.jsonl").read_text().splitlines()
    return [json.loads(line) | {"created": None} for line in lines]


def stored_games(path):
    with (
        contextlib.suppress(sqlite3.Error),
        contextlib.closing(sqlite3.connect(f"file:{path}?mode=ro", uri=True)) as db,
    ):
        return db.execute("SELECT count(*) FROM games").fetchone()[0]
    return 0
