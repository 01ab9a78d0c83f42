"""Othello's evaluation, selective search and endgame solver."""

import pytest
from helpers import cli, cli_json, random_game, shared_data

from plyground.engine import Engine
from plyground.engine.knowledge.othello.ledger import SURE, Ledger
from plyground.engine.knowledge.othello.solver import solve
from plyground.engine.knowledge.othello.stability import stable_discs
from plyground.engine.knowledge.profile import profile_of
from plyground.engine.players.analysis import Task
from plyground.engine.players.budget import Budget, clock_allowance
from plyground.engine.players.game_player import GamePlayer
from plyground.engine.search.state import Enhancements, Search
from plyground.engine.search.table import Table
from plyground.games import load_game
from plyground.games.native import bits, native
from plyground.games.othello.two import OthelloPosition
from plyground.protocol.records import Clock

GAME = load_game("othello")


def endgame(seed, empties):
    return min(random_game(GAME, seed), key=lambda position: abs(position.empties() - empties))


def problems(name):
    for line in shared_data(f"othello/{name}").read_text().strip().splitlines():
        pairs = (pair.strip().lower().split(":") for pair in line.split(";")[1:-1])
        yield line, {move: int(score) for move, score in pairs}


@pytest.mark.parametrize("threads", [1, 2])
@pytest.mark.long
def test_the_ffo_problems(threads):
    engine = Engine(GAME, threads=threads)
    for line, scores in [*problems("fforum-1-19.obf"), *problems("fforum-20-39.obf")][:33]:
        position = GAME.parse_position(line)
        found = engine.solve(position)
        assert (found.exact, found.score) == (True, max(scores.values()))
        assert scores[GAME.format_move(position, found.move)] == found.score


def test_the_solver_agrees_with_the_generic_search_and_its_line_gets_its_score():
    solver, generic = (
        Engine(GAME),
        GamePlayer(GAME, use=Enhancements.without("specialist", "probcut")),
    )
    for seed in range(150):
        position = endgame(seed, seed % 15)
        found = solver.solve(position)
        assert (found.exact, found.score) == (True, generic.think(Task(position, Budget())).score)
        end = position
        for move in found.pv:
            assert move in GAME.legal_moves(end)
            end = end.play(move)
        assert solver.solve(end).score * (1 if end.seat == position.seat else -1) == found.score


def test_the_solver_is_the_same_compiled_and_in_python():
    """In Python every buffer access is checked."""
    for level, empties in ((SURE, 9), (0, 13)):
        outcomes = []
        for run in (solve, native(solve)):
            search = Search(
                profile_of(GAME).knowledge(), Table.of_size(4096), Enhancements(), 2, 64, 64, 1
            )
            search.limits.node_limit = 3000
            score = run(Ledger(search, level, is_shared=True), endgame(1, empties), -3, 3)
            outcomes.append((score, search.limits.nodes, search.lines.from_root()))
        assert outcomes[0] == outcomes[1]


def test_passes_finished_games_and_wipe_outs(tmp_path):
    rows = {
        "XO" + "-" * 25 + "XX" + "-" * 6 + "XX" + "-" * 27 + " O": (-64, ["pass", "c1"]),
        "-" * 27 + "XX" + "-" * 6 + "XX" + "-" * 27 + " O": (-64, []),
        "X" * 40 + "O" * 24 + " X": (16, []),
        "-" + "X" * 31 + "O" * 32 + " X": (-14, ["pass", "a1"]),
    }
    (path := tmp_path / "odd.obf").write_text("".join(f"{row}; A1:+0;\n" for row in rows))
    solved = cli_json("solve", "othello", path)
    assert [(line["value"], line["moves"]) for line in solved] == list(rows.values())
    assert all(line["optimal"] for line in solved)


@pytest.mark.long
def test_a_selective_result_is_never_called_exact():
    engine, position = Engine(GAME), endgame(3, 22)
    whole, reports = engine.solve(position), []
    GamePlayer(GAME).think(Task(position, Budget(), report=reports.append))
    assert [found.exact for found in reports] == [False] * (len(reports) - 1) + [True]
    assert sum(found.depth == 22 for found in reports) > 2
    for nodes in (whole.nodes // 50, whole.nodes // 3):
        found = engine.analyze(position, nodes=nodes)
        assert (found.exact, found.nodes) == (False, nodes)
        assert found.move in GAME.legal_moves(position)


@pytest.mark.long
def test_analyze_scores_every_move():
    line, scores = next(problems("fforum-1-19.obf"))
    (found,) = cli_json("analyze", "othello", "--position", line, "--all", "--depth", 60)
    assert {row["move"]: row["score"] for row in found["moves"]} == scores
    assert (found["exact"], found["score"]) == (True, max(scores.values()))
    assert "two players" in cli("analyze", "othello:players=3", "--all", status=2).stderr


def test_stable_discs_are_never_turned():
    found = 0
    for seed in range(40):
        line = random_game(GAME, seed)
        for ply, position in enumerate(line):
            stable = stable_discs(position.mover, position.empty())
            found += bits.count(stable)
            for later in line[ply:]:
                assert stable & ~(later.mover if later.seat == position.seat else later.enemy) == 0
    assert found > 2000


def test_the_evaluation_is_symmetric_and_foresees_the_result():
    def mapped(position, image):
        sides = (bits.from_squares(map(image, bits.squares(discs))) for discs in position[:2])
        return OthelloPosition(*sides, 0)

    knowledge, engine, errors = profile_of(GAME).knowledge(), Engine(GAME), []
    for seed in range(30):
        position = endgame(seed, 12)
        score = knowledge.evaluate(position)
        for image in (lambda at: at ^ 7, lambda at: at % 8 * 8 + at // 8):
            assert knowledge.evaluate(mapped(position, image)) == score
        errors.append(abs(knowledge.shown(score) - engine.solve(position).score))
    assert sum(errors) / len(errors) < 9


def test_probcut_saves_most_of_the_nodes():
    position, budget = random_game(GAME, 2)[20], Budget(depth=9)
    selective, full = (
        GamePlayer(GAME, use=Enhancements.without(*off)).think(Task(position, budget))
        for off in ((), ("probcut",))
    )
    assert 3 * selective.nodes < full.nodes


def test_the_clock_is_spent_before_the_end_is_solved():
    left, spent = 60.0, {}
    for position in random_game(GAME, 0)[:-1:2]:
        budget = clock_allowance(
            Clock(base_ms=60_000), left, profile_of(GAME).decisions_left(position)
        )
        assert budget.is_spent(budget.usual, True)
        assert not budget.is_spent(budget.usual, False)
        spent[position.empties()] = min(budget.usual, budget.seconds)
        left -= spent[position.empties()]
    assert left > 0
    assert sum(seconds for empties, seconds in spent.items() if empties > 16) > 50


@pytest.mark.long
def test_a_processor_without_vector_extensions_gets_the_same_results(tmp_path):
    generic = {"PLYGROUND_CPU": "generic", "PLYGROUND_CACHE": str(tmp_path)}
    position = GAME.format_position(endgame(5, 18))
    plain, usual = (
        cli_json("solve", "othello", "--position", position, env=env)[0] | {"seconds": 0}
        for env in (generic, {})
    )
    assert plain == usual


def test_an_analysis_agrees_with_the_scores_of_all_moves():
    engine, player = Engine(GAME), GamePlayer(GAME)
    for position in (random_game(GAME, seed)[20] for seed in range(12)):
        scored = player.score_moves(Task(position, Budget(depth=7), is_thorough=True))
        assert engine.analyze(position, depth=7).score == pytest.approx(scored[0].score)
