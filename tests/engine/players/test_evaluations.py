"""A user's evaluation or heuristic, on built-in games."""

import dataclasses

import pytest
from helpers import ROOT, cli, cli_json, random_game

from plyground.engine import Engine, solve
from plyground.games import OptionError, game_names, load_game, notes

CORNERS, MANHATTAN = ROOT / "examples" / "corners.py", ROOT / "examples" / "manhattan.py"
OTHELLO, TILES = load_game("othello"), load_game("tiles:size=3")


@pytest.fixture
def told(monkeypatch):
    monkeypatch.setattr(notes, "told", set())
    return notes.told


def weighted(game, position, seat):
    """It calls all that an evaluation may."""
    total = sum(at * (cell - seat) for at, cell in enumerate(game.cells(position))) % 97
    moves = game.legal_moves(position)
    child = game.play(position, moves[-1])
    total += len(moves) + game.to_move(child) + sum(game.cells(child)) % 5
    return (
        total % 100 - 50 + (0 if game.legal_moves(child) else game.payoffs(child)[seat] > 0)
    ) / 100


def minimax(game, position, depth, evaluate):
    mover = game.to_move(position)
    if depth == 0:
        return evaluate(game, position, mover)
    return max(
        -minimax(game, game.play(position, m), depth - 1, evaluate)
        for m in game.legal_moves(position)
    )


@pytest.mark.long
def test_it_decides_alone():
    engine = Engine(OTHELLO, evaluate=weighted)
    for position in random_game(OTHELLO, 2)[:40:8]:
        assert engine.analyze(position, depth=3).score == pytest.approx(
            minimax(OTHELLO, position, 3, weighted)
        )
    assert engine._player.is_compiled


@pytest.mark.parametrize(
    "spec",
    [
        "tictactoe",
        "qubic",
        "nim",
        "backgammon",
        "pig:players=3",
        "othello:players=3",
        "chinese-checkers",
    ],
)
@pytest.mark.long
def test_it_is_the_same_compiled_and_in_python_on_every_game(spec):
    game = load_game(spec)
    fast, slow = (Engine(game, evaluate=weighted, compile=how) for how in (True, False))
    for position in random_game(game, 1, most_moves=12)[::3]:
        one, other = (
            engine.analyze(position, depth=1 + (spec != "backgammon")) for engine in (fast, slow)
        )
        assert dataclasses.replace(one, seconds=0) == dataclasses.replace(other, seconds=0)
    assert (fast._player.is_compiled, slow._player.is_compiled) == (True, False)


@pytest.mark.long
def test_a_subclass_can_override_the_evaluation_or_the_rules():
    class Mine(type(OTHELLO)):
        def evaluate(self, position, seat):
            return weighted(self, position, seat)

    class Narrow(type(OTHELLO)):
        def legal_moves(self, position):
            return super().legal_moves(position)[-1:]

    start = OTHELLO.start()
    assert Engine(Mine()).analyze(start, depth=2).score == pytest.approx(
        minimax(OTHELLO, start, 2, weighted)
    )
    assert (
        Engine(Mine(), evaluate="trained").analyze(start, depth=2).score
        == Engine(OTHELLO).analyze(start, depth=2).score
    )
    assert Engine(Narrow()).analyze(start, depth=3).nodes < 20


def test_the_words():
    assert Engine(OTHELLO, evaluate="none").analyze(OTHELLO.start(), depth=3).score == 0
    for game, word, cause in [
        (OTHELLO, "own", "choose from trained, none"),
        (OTHELLO, "traned", "did you mean"),
        (TILES, "none", "heuristic"),
    ]:
        with pytest.raises(OptionError, match=cause):
            Engine(game, evaluate=word)


def discs(game, position, seat):
    return game.cells(position).count(seat + 1) - game.cells(position).count(2 - seat)


def test_an_evaluation_beyond_one_is_scaled_and_not_cut_off(told):
    position = random_game(OTHELLO, 3)[20]
    assert Engine(OTHELLO, evaluate=discs).analyze(position, depth=2).score == minimax(
        OTHELLO, position, 2, discs
    )
    assert "not from -1 to 1" in min(told)


def test_reading_an_opaque_position_runs_in_python_and_says_what_to_write(told):
    engine = Engine(OTHELLO, evaluate=lambda game, position, seat: position.empties() / 64)
    assert engine.analyze(OTHELLO.start(), depth=2).score == pytest.approx(58 / 64, abs=1e-4)
    assert "cells(position)" in min(told)


@pytest.mark.parametrize(
    ("spec", "position", "cells"),
    [
        ("tictactoe", "X-O-X----", (1, 0, 2, 0, 1, 0, 0, 0, 0)),
        ("nim", "3 0 7", (3, 0, 7)),
        ("pig:players=3", "4 5 6 7 1", (4, 5, 6, 7)),
        ("tiles", "1 2 3 4 5 6 7 0 8", (1, 2, 3, 4, 5, 6, 7, 0, 8)),
        ("grid", "0,1 2,0 .../...", (0, 1, 2, 0)),
        ("coins", "6 1 3 4", (6, 4, 3, 1)),
        ("tsp", "0 1 2/1 0 3/2 3 0", (2, 1, 1)),
    ],
)
def test_cells(spec, position, cells):
    game = load_game(spec)
    assert game.cells(game.parse_position(position)) == cells


@pytest.mark.parametrize(
    "spec", ["othello", "othello:players=5", "chinese-checkers:players=6", "qubic"]
)
def test_cells_show_what_the_notation_does(spec):
    game = load_game(spec)
    for position in random_game(game, 0, most_moves=30)[::5]:
        marks = (
            game.format_position(position)
            .split()[0]
            .translate(str.maketrans("-XO012345", "012123456"))
        )
        assert game.cells(position) == tuple(map(int, marks))


def test_every_game_has_cells_and_backgammons_go_by_seat():
    assert all(load_game(name).cells(load_game(name).start()) for name in game_names())
    game = load_game("backgammon")
    before, after = game.cells(game.start()), game.cells(game.after("31: 8/5 6/5"))
    assert (before[:26], before[6], before[24]) == (before[26:], 5, 2)
    assert (after[5], after[26:]) == (2, before[26:])


def misplaced(puzzle, position):
    return sum(tile not in (0, cell + 1) for cell, tile in enumerate(puzzle.cells(position)))


@pytest.mark.long
def test_a_heuristic_guides_the_search_and_one_that_overestimates_is_reported(told):
    position = TILES.parse_position("4 2 7 1 0 6 3 5 8")
    own, ours = (
        solve(TILES, position, algorithm="astar", heuristic=h) for h in (misplaced, "misplaced")
    )
    assert (own.cost, own.optimal, own.expanded, told) == (24, True, ours.expanded, set())
    rash = solve(
        TILES, position, algorithm="astar", heuristic=lambda puzzle, at: 9 * misplaced(puzzle, at)
    )
    assert (rash.optimal, rash.bound) == (False, 0)
    assert "overestimates" in min(told)


@pytest.mark.long
def test_the_examples_on_the_command_line(tmp_path):
    (found,) = cli_json(
        "solve", "tiles", "--position", "4 2 7 1 0 6 3 5 8", "--heuristic", MANHATTAN
    )
    assert (found["value"], found["optimal"], found["compiled"]) == (24, True, True)
    (tmp_path / "bad.py").write_text(
        "def evaluate(game, position, seat):\n"
        "    return -sum(game.cells(position)[at] == seat + 1 for at in (0, 7, 56, 63)) / 4"
    )
    players = [f"engine:evaluate={file},depth=3" for file in (CORNERS, tmp_path / "bad.py")]
    (summary,) = cli_json("match", "othello", *players)
    assert summary["players"][0]["points"] >= 8
    shown = cli("play", "--seat", 1, "--vs", players[0], "--seed", 0, stdin="quit\n").stdout
    assert "evaluate=corners-1) played" in shown
    assert (
        "must define evaluate(game, position, seat)"
        in cli("analyze", "nim", "--evaluate", MANHATTAN, status=2).stderr
    )


@pytest.mark.parametrize(
    ("evaluate", "cause"),
    [
        (lambda game, position, seat: game.cells(position).count("X"), "gives 0 all through"),
        (lambda game, position, seat: game.cells(position).count(1) / 64, "each seat the same"),
    ],
)
def test_an_evaluation_that_is_blind_to_the_board_or_the_seat_is_noted(told, evaluate, cause):
    Engine(OTHELLO, evaluate=evaluate, compile=False).analyze(OTHELLO.start(), depth=1)
    assert len(told) == 1
    assert cause in min(told)


def test_a_sound_evaluation_gets_no_note(told):
    Engine(OTHELLO, evaluate=str(CORNERS), compile=False).analyze(OTHELLO.start(), depth=1)
    assert not told


def test_going_through_an_opaque_position_says_what_to_write(told):
    solve(TILES, heuristic=lambda puzzle, position: -sum(1 for _ in enumerate(position)))
    assert "cells(position)" in min(told)
    assert "never above 0" in max(told)


@pytest.mark.long
def test_a_heuristic_file_is_compared_with_the_puzzles_own():
    rows = cli_json(
        "solve", "tiles:size=3", "--heuristic", MANHATTAN, "--algorithm", "astar", "--compare"
    )
    assert {str(MANHATTAN), "manhattan"} < {row["heuristic"] for row in rows}
    assert len({row["value"] for row in rows if row["optimal"]}) == 1
