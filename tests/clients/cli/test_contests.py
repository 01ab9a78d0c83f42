"""`match`, `tournament`, `play` and `replay` with payoffs, one seat and repeating positions."""

import csv
import json

import pytest
from contest_games import game_file
from helpers import cli, cli_json, server_process

pytestmark = pytest.mark.long
ONE_CORE = ("--concurrency", 1)


def records_in(folder):
    return [json.loads(line) for line in (folder / "games.jsonl").read_text().splitlines()]


def test_entrants_at_a_game_for_one_meet_the_same_dice(tmp_path):
    (bot := tmp_path / "bold.py").write_text("def choose(state):\n    return 'right'\n")
    game, out = game_file(tmp_path, "Bets"), tmp_path / "out"
    players = f"bot:{bot}", "engine:depth=8", "random"
    (summary,) = cli_json("match", game, *players, "--games", 12, "--out", out, *ONE_CORE)
    bold, engine, random = summary["players"]
    assert bold["payoff"] == engine["payoff"] > random["payoff"]
    assert [bold["rank"], engine["rank"], random["rank"]] == [1, 1, 3]
    own = [r["result"]["payoffs"][0] for r in records_in(out) if r["players"] == ["random"]]
    assert random["total_payoff"] == sum(own)
    with (out / "standings.csv").open() as file:
        assert float(list(csv.DictReader(file))[2]["payoff_error"]) == random["payoff_error"] > 0
    assert "a score of" in cli("replay", out / "games.jsonl", "--rules", game).stdout


def test_a_long_game_for_one_is_played_to_its_end(tmp_path):
    (summary,) = cli_json("match", game_file(tmp_path, "March"), "random", "--games", 1)
    assert (summary["players"][0]["payoff"], summary["too_long"]) == (-6000, 0)


def test_endless_play_is_a_draw_and_says_so(tmp_path):
    engines = "engine:depth=2", "engine:depth=3"
    said = cli("match", game_file(tmp_path, "Shuttle"), *engines, "--games", 2, *ONE_CORE).stdout
    assert "0-2-0" in said
    assert "as a draw after 200 moves in a row without a new position" in said


def test_an_entrant_takes_a_draw_that_the_opening_offers(tmp_path):
    (lines := tmp_path / "lines.txt").write_text("wait\nwait wait wait\n")
    game, engines = game_file(tmp_path, "Dither"), ["engine:depth=6"] * 2
    cli("match", game, *engines, "--openings", lines, "--games", 4, "--out", tmp_path, *ONE_CORE)
    ends = {(len(record["log"]), *record["result"]["payoffs"]) for record in records_in(tmp_path)}
    assert ends == {(2, 2, -2), (4, 0, 0)}


def test_openings_are_marked_and_can_be_switched_off(tmp_path):
    game, out = game_file(tmp_path, "Counters"), tmp_path / "out"
    match = "match", game, "engine:depth=15", "engine:depth=15", "--games", 4, *ONE_CORE
    done = cli(*match, "--out", out)
    assert "Random openings could decide" in done.stderr
    assert [record["result"]["ranks"] for record in records_in(out)] == [[2, 1]] * 4
    done = cli(*match, "--openings", 3, "--out", out := tmp_path / "three")
    assert "12 moves were generated" in done.stdout
    for record in records_in(out):
        assert [entry.get("generated") for entry in record["log"][:4]] == [True] * 3 + [None]
    said = cli("replay", out / "games.jsonl", "--rules", game, "--game", 1).stdout
    assert said.count("(generated)") == 3
    (summary,) = cli_json("match", "tictactoe", "random", "random", "--openings", 0)
    assert summary["generated_moves"] == 0
    assert "openings.plies" in cli(*match, "--openings", -1, status=2).stderr


def test_a_proved_game_for_payoffs_is_played_out_by_the_judge(tmp_path):
    game_file(tmp_path, "Counters", "objective = 'payoff'")
    (file := tmp_path / "cup.toml").write_text(
        'game = "counters.py"\nplayers = ["random", "random"]\n[adjudication]\n'
    )
    cli("tournament", file, *ONE_CORE)
    for record in records_in(tmp_path / "cup.results"):
        assert record["result"]["payoffs"] == [-1, 1]
        assert [bool(entry.get("generated")) for entry in record["log"][:2]] == [False, True]


def test_a_server_keeps_the_marks_of_an_opening(tmp_path):
    (file := tmp_path / "cup.toml").write_text(
        'game = "tictactoe"\nplayers = ["random", "random"]\n[openings]\nplies = 2\n'
    )
    with server_process("--operator-key", "key") as server:
        (summary,) = cli_json("tournament", file, "--server", server.url, "--operator-key", "key")
    assert summary["generated_moves"] == 4


def test_a_game_for_one_is_held_on_a_server_and_a_crash_pays_the_worst(tmp_path):
    game = game_file(tmp_path, "Bets")
    (tmp_path / "timid.py").write_text("def choose(state):\n    return 'left'\n")
    (tmp_path / "broken.py").write_text("def choose(state):\n    return 'sideways'\n")
    (file := tmp_path / "cup.toml").write_text(
        'game = "bets.py"\nplayers = ["bot:broken.py", "bot:timid.py"]\n'
    )
    with server_process("--operator-key", "key", "--game", game) as server:
        (summary,) = cli_json("tournament", file, "--server", server.url, "--operator-key", "key")
    assert [(p["rank"], p["payoff"], p["faults"]) for p in summary["players"]] == [
        (2, 0, 2),
        (1, 2.5, 0),
    ]


def test_a_game_for_one_line_by_line_watched_and_by_a_bot(tmp_path):
    game = game_file(tmp_path, "Bets")
    said = cli("play", game, stdin="draw\nleft\nleft\nleft\n").stdout
    assert "a draw cannot be agreed" in said
    assert said.endswith("Game over: a score of 2.5.\n")
    assert cli("watch", game, "--vs", "engine:depth=8").stdout.count("played right") == 3
    (bot := tmp_path / "timid.py").write_text("def choose(state):\n    return 'left'\n")
    assert cli_json("bot", bot, "--game", game)[0]["result"]["payoffs"] == [2.5]


def test_moves_knows_payoffs_and_repetition(tmp_path):
    game = game_file(tmp_path, "Dither")
    assert "over: seat 0 5, seat 1 -5" in cli("moves", game, "--moves", "cash").stdout
    assert "over by repetition" in cli("moves", game, "--moves", "wait " * 4).stdout
