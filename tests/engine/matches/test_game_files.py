"""`plyground replay` on games as players keep them."""

import itertools
import re
import struct

import pytest
from helpers import cli, cli_json, random_game, shared_data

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
