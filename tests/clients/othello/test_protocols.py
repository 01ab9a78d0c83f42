"""Our engine behind NBoard's protocol and GTP."""

import re
import sys

import pytest
from classroom import put, run, settings
from helpers import cli, long

from plyground.clients.othello.gtp import Gtp
from plyground.clients.othello.nboard import NBoard
from plyground.clients.othello.session import Session
from plyground.engine.players.analysis import unsearched
from plyground.engine.players.budget import Budget
from plyground.engine.players.game_player import GamePlayer
from plyground.engine.players.spec import EngineSpec


@pytest.mark.parametrize("passing", ["PA", long("pass"), long(None)])
def test_our_engine_takes_a_pass_in_any_form(passing):
    moves = [*["d3", "c3", "b3", "b2", "f5", "a3", "a1", "c1"], passing, "e3"]
    script = "".join(f"play {'bw'[n % 2]} {move}\n" for n, move in enumerate(moves) if move)
    answers = cli(
        "gtp", "engine:depth=2", stdin=f"{script}7 genmove b\nplay w a1\nfly\n"
    ).stdout.split("\n\n")
    assert set(answers[:-4]) == {"= "}
    assert re.fullmatch(
        r"=7 [A-H][1-8]\|\? illegal move.*taken\|\? unknown command\|", "|".join(answers[-4:])
    )
    script = "".join(f"move {move}/0/0\n" for move in moves if move)
    said = cli("nboard", "engine:depth=2", stdin=f"nboard 2\n{script}hint 2\ngo\nping 5\n").stdout
    assert re.fullmatch(
        r"set myname .*\n(search .*\n){2}status\nnodestats .*\n=== [A-H][1-8]/.*\npong 5\n", said
    )


STUCK = "B[d3]W[c3]B[b3]W[b2]B[f5]W[a3]B[a1]W[c1]"  # Black must pass


@pytest.mark.long
def test_nboard_scores_a_pass_and_analyses_the_game():
    script = f"set depth 3\nset game (;GM[Othello]{STUCK};)\ngo\nmove PA\ngo\nanalyze\n"
    said = cli("nboard", stdin=script + "set game (;B[a1];)\ngo\n").stdout
    passing, reply = (float(score) for score in re.findall(r"=== \w+/(.*)/", said))
    scores = {int(made): float(score) for made, score in re.findall(r"analysis (\d+) (.*)", said)}
    assert passing == scores[8] != 0
    assert (sorted(scores), scores[9]) == (list(range(10)), -reply)
    assert said.endswith("could not be read\n")


@pytest.mark.long
@pytest.mark.parametrize("command", ["go", "hint 3", "analyze"])
def test_ping_stops_a_search(command):
    said = cli("nboard", "engine:time=60m", stdin=f"move f5\n{command}\nping 7\n").stdout
    assert said.endswith("pong 7\n")


@pytest.fixture
def budgets(monkeypatch):
    """What the sessions would search with. They take no time, and play the first legal move."""

    def think(session, budget, stop=None):
        seen.append(budget)
        position = session.line[-1]
        move = session.game.legal_moves(position)[0]
        return session.game.format_move(position, move), unsearched(move)

    seen = []
    monkeypatch.setattr(Session, "think", think)
    monkeypatch.setattr(GamePlayer, "prepare", lambda *_: None)
    return seen


def test_nboard_keeps_to_the_clock_of_the_game(budgets):
    lines = ["set game (;TB[1:00/0:02]TW[9:00]B[f5//41.5]W[d6//3];)", "go"]
    lines += ["move c3//22", "go", "move d3", "go", "set game (;TI[0];)", "go"]
    NBoard(EngineSpec(), print).serve(lines)
    black, white, hurried, untimed = budgets
    assert 20.5 / 30 < black.usual - 1.8 < 20.5 / 15
    assert 537 / 30 < white.usual < 537 / 15
    assert (hurried.seconds < 1, untimed) == (True, Budget(1.0))


def test_gtp_uses_byo_yomi(budgets):
    said, lines = [], ["list_games", "time_settings 1 30 5", "genmove b", "time_left w 12 3"]
    lines += ["reg_genmove w", "gen\x07move\tw # why not", "time_settings 0 9 0", "genmove b", "5"]
    Gtp(EngineSpec(), said.append).serve(lines)
    assert [budget.seconds for budget in budgets] == pytest.approx([5.94, 3.9, 3.9, 1], abs=0.01)
    assert (said[0], said[-1]) == ("= Othello\nReversi\n\n", "?5 unknown command\n\n")


RECORDER = """
import sys
for line in sys.stdin:
    print(line, end="", file=sys.stderr)
    word = line.split()[0]
    gtp = "= resign\\n" if word == "genmove" else "=\\n"
    print({"ping": line.replace("ping", "pong"), "go": "=== Z9"}.get(word, gtp))
"""


@pytest.mark.parametrize(
    ("kind", "clock", "told"),
    [
        ("nboard", "60s+2s", ["TI[1:00/0:02]"]),
        ("nboard", "900ms", ["set depth 14", "TI[0:00]"]),
        ("gtp", "900ms", ["time_settings 0 1 1", "time_left black 1 1"]),
        ("gtp", "90s+1s", ["time_settings 90 0 0", "time_left black 90 0"]),
    ],
)
def test_an_outside_engine_is_told_its_time(tmp_path, kind, clock, told):
    put(tmp_path, {"engine.py": RECORDER})
    engine = f"{kind}:{sys.executable} {tmp_path}/engine.py"
    run(
        tmp_path,
        settings(f'clock = "{clock}"', "total = 1", game="othello", players=[engine, "random"]),
    )
    (log,) = (tmp_path / "t.results" / "logs").iterdir()
    assert [words for words in told if words in log.read_text()] == told
    assert '[Site "?"]\n[Date "20' in (tmp_path / "t.results" / "games.pgn").read_text()
