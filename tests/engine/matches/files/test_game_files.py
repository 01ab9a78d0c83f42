"""`plyground replay` on games as players keep them."""

import gzip
import itertools
import json
import os
import re
import shutil
import struct
import subprocess

import pytest
from helpers import PATIENCE, cli, cli_json, random_game, shared_data

from plyground.games import load_game

OTHELLO = load_game("othello")


def a_game_with_passes():
    for seed in range(99):
        line = random_game(OTHELLO, seed)
        if any(not at.playable() for at in line[:-1]):
            break
    steps = itertools.pairwise(line)
    return [
        next(OTHELLO.format_move(a, m) for m in OTHELLO.legal_moves(a) if a.play(m) == b)
        for a, b in steps
    ]


MOVES = a_game_with_passes()
PLACED = [move for move in MOVES if move != "pass"]
NUMBERED = "\r\n".join(
    f"{n // 2 + 1}. {' '.join(PLACED[n : n + 2]).upper()}" for n in range(0, len(PLACED), 2)
)
WTHOR_MOVES = bytes(10 * int(row) + ord(column) - 96 for column, row in PLACED)


@pytest.mark.parametrize(
    "content",
    [
        "".join(PLACED).encode(),
        " ".join(MOVES).upper().encode("utf-16"),
        f"My best game\r\n{NUMBERED}\r\n".encode("utf-8-sig"),
        f'[Black "Zoë"]\n[Result "*"]\n\n{{a note}} {NUMBERED} (1. a1) *\n'.encode("cp1252"),
        f"(;GM[Othello]{''.join(f'B[{move}//1]' for move in PLACED)};)".encode(),
        struct.pack("<4xI8x", 1) + struct.pack("<HHHBB60s", 0, 1, 2, 32, 32, WTHOR_MOVES),
    ],
    ids=["run-together", "with-passes", "numbered", "pgn", "ggf", "wthor"],
)
def test_every_format_gives_the_same_game(tmp_path, content):
    (tmp_path / "game").write_bytes(content)
    (game,) = cli_json("replay", tmp_path / "game")
    assert "pass" in MOVES
    assert (game["moves"], game["result"]["reason"]) == (MOVES, "finished")


def test_games_from_the_ggs_server_end_as_recorded():
    path = shared_data("othello/server-games.ggf")
    margins = [float(margin) for margin in re.findall(r"RE\[([-+\d.]+)", path.read_text())]
    assert [game["result"]["payoffs"][0] for game in cli_json("replay", path)] == margins


def test_a_game_a_line():
    assert len(cli_json("replay", "-", stdin="f5d6c3\nf5f6\nd3c3\n")) == 3
    assert "2. d6" in cli("replay", "-", "--game", 1, stdin="f5d6c3\nf5f6\n").stdout


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("f5 d6\nc3 a1\n", "line 2: a1 is illegal"),
        ("(;GM[Othello]B[f5]W[a1];)", "game 1: a1 is illegal"),
        ("(;GM[Othello]B[f5]W[d", "cut short"),
        ('{"format": "plyground-match", "version": 2}', "newer"),
        ('{"format": ', "line 1"),
        ("hello", "no game"),
    ],
)
def test_a_bad_file_is_explained(content, cause):
    assert cause in cli("replay", "-", stdin=content, status=2).stderr


def replayed(content, *flags):
    done = cli("replay", "-", "--json", *flags, stdin=content)
    return [json.loads(line) for line in done.stdout.splitlines()], done.stderr


START = OTHELLO.format_position(OTHELLO.start())


@pytest.mark.parametrize(
    ("content", "lengths"),
    [
        ("Round one: c4e3f6\nd3c5\nAnn vs Bo: e6f4", [3, 2, 2]),
        (f"{START}; c4 e3\nd3c5d6\n{START}\nf5\nd6", [2, 3, 2]),
        ("1. c4 e3\n2. f6 e6\n\n1. d3 c5", [4, 2]),
        ("c4 e3\nf5 e6\nf4", [5]),
        ("c4e3f5 +4\nMy second game\nc4c3 33-31", [3, 2]),
        (
            '[Black "a"]\n[Black "b"]\n1. c4 e3 *\n1. d3\n% a line for programs\n[Event "c"]\nf5',
            [0, 2, 1, 1],
        ),
        ('[Black "a"]\n1. c4 {\n[Black "b"]\n} e3 (1... c3 (1... c5)) 2. f5', [3]),
        ("(;GM[Othello]PB[a\\]B[c4];) (;GM[Chess]B[e4];) (;TY[10]B[f7];) (;B[d3]W[c5];)", [1, 2]),
    ],
)
def test_no_game_is_dropped_or_merged(content, lengths):
    assert [len(game["moves"]) for game in replayed(content)[0]] == lengths


def test_what_is_not_shown_gets_a_note():
    games, notes = replayed("From the club\n(;TY[8a]B[c4];)\n(;PB[Ann]RE[-2:r]B[c4];)")
    assert [(game["match"], game["result"]["scores"]) for game in games] == [("2", [0, 1])]
    assert "line 1: skipped 'From the club'" in notes
    assert "skipped game 1, since anti-Othello" in notes
    assert "wins by forfeit" in cli("replay", "-", stdin='[Result "64-0"]').stdout


def test_the_first_releases_escapes_are_still_read():
    (game,), _ = replayed("(;GM[Othello]PC[Plyground]PB[[a\\]\\\\]PW[b]RE[?]TY[8]B[F5];)")
    assert game["players"] == ["[a]\\", "b"]


def test_one_game_of_a_database_is_read_without_the_others(tmp_path):
    games = (struct.pack("<HHHBB60s", 0, 1, 2, 32, 32, moves) for moves in (b"\x0b", WTHOR_MOVES))
    (tmp_path / "a.wtb.gz").write_bytes(gzip.compress(struct.pack("<4xI8x", 2) + b"".join(games)))
    assert cli_json("replay", tmp_path / "a.wtb.gz", "--game", 2)[0]["moves"] == MOVES
    assert "game 1: a1 is illegal" in cli("replay", tmp_path / "a.wtb.gz", status=2).stderr


MAT = """ 3 point match

 Game 1
 Ann Lee : 0                    Bo : 0
  1)                             21: 13/11 24/23
  2) 64: 24/14*                  66:
  3)  Doubles => 2                Drops
      Wins 1 point
"""
SGF = (
    "(;FF[4]GM[6]PW[Ann Lee]PB[Bo]RE[W+1R];B[21lnab];W[64xrrn];B[66];W[double](;B[drop])(;B[take]))"
)


@pytest.mark.parametrize("content", [MAT, SGF], ids=["mat", "sgf"])
def test_backgammon_with_the_cube(content):
    (game,), _ = replayed(content)
    assert (game["players"], game["moves"]) == (
        ["Bo", "Ann Lee"],
        ["24/23 13/11", "24/14*", "pass"],
    )
    assert (game["result"]["scores"], len(game["position"].split())) == ([0, 1], 1)
    assert [note.split(" to ")[0] for note in game["notes"]] == [
        "After move 3, Ann Lee doubles",
        "After move 3, Bo drops",
        "Ann Lee wins 1 point",
    ]


@pytest.mark.long
def test_gnu_backgammons_two_exports_give_the_same_match(tmp_path):
    if not (program := shutil.which("gnubg", path=f"{os.environ['PATH']}:/usr/games")):
        pytest.skip("gnubg is not installed")
    lines = ["set seed 5", "set display off", "new match 11", "set analysis moves off"]
    for player in (0, 1):
        lines += [f"set player {player} gnubg", f"set player {player} chequer evaluation plies 0"]
        lines += [f"set player {player} cube evaluation plies 0"]
    lines += [*["play"] * 150, "new game"] * 4 + ["export match mat m.mat", "save match m.sgf"]
    (tmp_path / "script").write_text("\n".join(["set confirm new off", *lines]))
    quiet = {"stdin": subprocess.DEVNULL, "capture_output": True, "timeout": PATIENCE}
    home = os.environ | {"HOME": str(tmp_path)}
    subprocess.run([program, "-t", "-q", "-r", "-c", "script"], cwd=tmp_path, env=home, **quiet)
    mat, sgf = (cli_json("replay", tmp_path / name) for name in ("m.mat", "m.sgf"))
    assert sum(bool(game["result"]) for game in mat) > 1
    assert [game | {"notes": len(game["notes"])} for game in mat] == [
        game | {"notes": len(game["notes"])} for game in sgf
    ]
