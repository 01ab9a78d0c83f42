"""Recorded steps, against reckonings on the puzzle's own methods."""

import math
from itertools import pairwise

import pytest
from own_games import Hanoi

from plyground.engine.players.budget import Budget
from plyground.engine.players.puzzle_solver import ALGORITHMS, Method, NoSolutionError, PuzzleSolver
from plyground.engine.players.traces.path_trace import TracingSolver
from plyground.engine.players.traces.steps import FRONTIER_KEPT
from plyground.games import OptionError, load_game

ROUTE = load_game("route")
ROADS = "S to G; S<>A=1; S<>B=4; A<>B=2; A<>C=7; B<>C=2; C<>G=3; A<>G=12"
GUESSES = {"S": 7, "A": 6, "B": 4, "C": 2, "G": 0}


def place(position):
    return ROUTE.format_position(position).partition(" to ")[0]


def guess(puzzle, position):
    return GUESSES[place(position)]


def trace_of(puzzle, text=None, size=5000, **method):
    at = puzzle.start() if text is None else puzzle.parse_position(text)
    return TracingSolver(puzzle, Method(memory_mb=16, **method)).trace(at, None, size)


def listed(visits):
    return [(place(visit.position), visit.f) for visit in visits]


def test_astar_as_worked_out_by_hand():
    trace = trace_of(ROUTE, ROADS, heuristic=guess)
    assert [(place(s.at.position), *s.at[2:5], listed(s.frontier)) for s in trace.steps] == [
        ("S", 0, 7, 7, [("A", 7), ("B", 8)]),
        ("A", 1, 6, 7, [("B", 7), ("C", 10), ("G", 13)]),
        ("B", 3, 4, 7, [("C", 7), ("G", 13)]),
        ("C", 5, 2, 7, [("G", 8)]),
        ("G", 8, 0, 8, []),
    ]


def test_idastar_as_worked_out_by_hand():
    steps = trace_of(ROUTE, ROADS, algorithm="idastar", heuristic=guess).steps
    assert [(s.bound, place(s.at.position), listed(s.frontier)) for s in steps] == [
        (7, "S", [("A", 7)]),
        (7, "A", [("B", 7)]),
        (7, "B", [("C", 7)]),
        (7, "C", []),
        (8, "S", [("A", 7), ("B", 8)]),
        (8, "A", [("B", 7), ("B", 8)]),
        (8, "B", [("C", 7), ("B", 8)]),
        (8, "C", [("G", 8), ("B", 8)]),
        (8, "G", []),
    ]
    cut = [listed(step.beyond) for step in steps[:4]]
    assert cut == [[("B", 8)], [("C", 10), ("G", 13)], [], [("G", 8)]]


def test_rtastar_stores_the_second_best():
    trace = trace_of(
        ROUTE, "Iasi to Fagaras", algorithm="rtastar", horizon=1, heuristic=lambda *_: 0
    )
    stored = {}
    for step, following in pairwise(trace.steps):
        at = step.at.position
        costs = {
            place(child): ROUTE.cost(at, road) + stored.get(place(child), 0)
            for road in ROUTE.moves(at)
            for child in [ROUTE.play(at, road)]
        }
        least, second, *_ = sorted([*costs.values(), math.inf])
        assert dict(listed(step.frontier)) == costs
        assert (step.at.h, step.stored) == (stored.get(place(at), 0), second)
        assert costs[place(following.at.position)] == least
        stored[place(at)] = second
    assert len(stored) < len(trace.steps) - 1  # it has come back somewhere


@pytest.mark.parametrize("algorithm", ["bfs", "dijkstra", "greedy", "astar"])
@pytest.mark.parametrize("puzzle", [ROUTE, load_game("grid"), Hanoi()])
def test_the_frontier_is_what_has_been_reached_and_not_expanded(puzzle, algorithm):
    steps, closed, reached = trace_of(puzzle, algorithm=algorithm).steps, set(), set()
    for step, following in pairwise(steps):
        at = step.at.position
        closed.add(at)
        reached |= {puzzle.play(at, move) for move in puzzle.moves(at)}
        assert step.frontier_size == len(reached - closed)
        assert len(step.frontier) == min(step.frontier_size, FRONTIER_KEPT)
        assert {visit.position for visit in step.frontier} <= reached - closed
        assert step.frontier[0] == following.at
        assert [visit.f for visit in step.frontier] == sorted(visit.f for visit in step.frontier)


@pytest.mark.parametrize("algorithm", ALGORITHMS)
@pytest.mark.parametrize("spec", ["route", "coins", "tiles:size=3,scramble=6"])
def test_the_steps_are_those_of_the_search_unwatched(spec, algorithm):
    # Depth-first search wanders through most of the 8-puzzle's states.
    puzzle = load_game(spec.replace("size=3", "size=2") if algorithm == "dfs" else spec)
    heuristic = "manhattan" if "tiles" in spec else None
    trace = trace_of(puzzle, algorithm=algorithm, heuristic=heuristic)
    method = Method(algorithm, heuristic, memory_mb=16, may_compile=False)
    found = PuzzleSolver(puzzle, method).solve(trace.start, Budget())
    assert (trace.outcome.moves, trace.outcome.generated) == (found.moves, found.generated)
    assert len(trace.steps) - 1 == (len(found.moves) if algorithm == "rtastar" else found.expanded)
    assert (trace.steps[-1].kind, trace.steps[-1].at.moves) == ("goal", found.moves)
    for step in trace.steps:
        at, cost = trace.start, 0
        for move in step.at.moves:
            at, cost = puzzle.play(at, move), cost + puzzle.cost(at, move)
        assert (step.at.position, step.at.g) == (
            at,
            len(step.at.moves) if algorithm == "ids" else cost,
        )


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_it_stops_at_its_size(algorithm):
    trace = trace_of(Hanoi(), size=7, algorithm=algorithm, horizon=2)
    assert (len(trace.steps), trace.stopped_by, trace.outcome.moves) == (7, "size", None)


def test_a_lookahead_is_limited_too():
    trace = trace_of(load_game("tiles"), size=2, algorithm="rtastar", heuristic="none", horizon=40)
    assert (trace.steps, trace.stopped_by) == ([], "lookahead")


def test_a_search_that_fails_keeps_its_steps():
    trace = trace_of(ROUTE, "A to C; A<>B=1; C>B=1")
    assert isinstance(trace.outcome, NoSolutionError)
    assert [place(step.at.position) for step in trace.steps] == ["A", "B"]


def test_a_tour_is_traced_city_by_city():
    trace = trace_of(load_game("tsp"))
    assert (trace.method.heuristic, trace.outcome.cost) == ("reduced-matrix", 38)
    assert "dive" in {step.kind for step in trace.steps}
    with pytest.raises(OptionError, match="reduced-matrix"):
        trace_of(load_game("tsp"), heuristic="one-tree")
