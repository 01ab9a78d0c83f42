"""The salesman's bounds and his search, against dynamic programming and known optima."""

import itertools
import math

import numpy as np
import pytest
from helpers import cli_json, long, shared_data

from plyground.engine import NoSolutionError, solve
from plyground.engine.knowledge.profile import profile_of
from plyground.engine.players.budget import Budget
from plyground.engine.players.puzzle_solver import Method, PuzzleSolver
from plyground.games import load_game
from plyground.games.puzzles.tsp import matrix_of, tour_of

TSP = load_game("tsp")
KINDS = ("plane", "ties", "one-way", "real", "sparse", "sparse one-way")


def distances(kind, cities, seed):
    luck = np.random.default_rng(seed)
    points, any_way = luck.random((cities, 1, 2)), luck.integers(0, 100, (cities, cities))
    straight = np.linalg.norm(points - points.transpose(1, 0, 2), axis=2)
    return {
        "plane": np.round(1000 * straight),
        "ties": np.minimum(any_way, any_way.T) // 25,
        "one-way": any_way,
        "real": straight,
        "sparse": np.where((any_way + any_way.T) % 2, math.inf, straight),
        "sparse one-way": np.where(any_way % 2, math.inf, any_way / 10),
    }[kind]


def cheapest(position):
    """By Bellman's recursion over the sets of cities."""
    matrix, here = matrix_of(position.rules).tolist(), position.state[0]
    ahead = [city for city, cell in enumerate(TSP.cells(position)) if cell == 1 and city]
    costs = {(frozenset(), here): 0}
    for _ in ahead:
        before, costs = costs, {}
        for ((seen, last), cost), city in itertools.product(before.items(), ahead):
            if city not in seen:
                key = seen | {city}, city
                costs[key] = min(costs.get(key, math.inf), cost + matrix[last][city])
    return min(cost + matrix[last][0] for (_, last), cost in costs.items())


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize(("seeds", "is_compiled"), [(6, False), long(150, True)])
def test_it_finds_the_cheapest_and_no_bound_is_above_that(kind, seeds, is_compiled):
    for seed in range(seeds):
        position = tour_of(distances(kind, 3 + seed % 8, seed))
        if seed % 3 == 2 and TSP.moves(position):
            position = TSP.play(position, TSP.moves(position)[0])
        if (best := cheapest(position)) == math.inf:
            with pytest.raises(NoSolutionError):
                solve(TSP, position, compile=is_compiled)
            continue
        found = solve(TSP, position, compile=is_compiled)
        assert (found.cost, found.optimal) == (pytest.approx(best), True)
        assert TSP.is_solved(TSP.after(" ".join(map(str, found.moves)), position))
        for make in profile_of(TSP).heuristics(position.rules).values():
            assert make().estimate(position.state) <= best + 1e-6


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.long
def test_branching_alone_reaches_the_optimum(kind, monkeypatch):
    positions = [tour_of(distances(kind, 22, seed)) for seed in range(20)]
    best = [solve(TSP, position).cost for position in positions]
    stepwise = [solve(TSP, at, algorithm="astar").cost for at in positions[:5]]
    assert stepwise == pytest.approx(best[:5])
    monkeypatch.setattr("plyground.engine.knowledge.tsp.planning.improve", lambda *_: None)
    unimproved = PuzzleSolver(TSP, Method(may_compile=False))
    assert [unimproved.solve(at, Budget()).cost for at in positions[:4]] == pytest.approx(best[:4])


@pytest.mark.parametrize(
    ("file", "value"),
    [
        *{"burma14.tsp": 3323, "gr17.tsp": 2085, "br17.atsp": 39, "bays29.tsp": 2020}.items(),
        *{"ftv33.atsp": 1286, "dantzig42.tsp": 699, "berlin52.tsp": 7542, "st70.tsp": 675}.items(),
    ],
)
@pytest.mark.long
def test_published_optima(file, value):
    (found,) = cli_json("solve", "tsp", shared_data(f"tsp/{file}"))
    assert (found["value"], found["optimal"], found["gap"]) == (value, True, 0)


@pytest.mark.long
def test_a_large_lattice_gets_a_short_tour_and_a_true_bound():
    points = np.random.default_rng(0).permutation(list(itertools.product(range(30), range(20))))
    matrix = np.round(100 * np.linalg.norm(points[:, None] - points, axis=2))
    found = PuzzleSolver(TSP, Method()).solve(tour_of(matrix), Budget(nodes=9000))
    assert sorted(found.moves) == list(range(600))
    assert 59_000 < found.bound <= 60_000 <= found.cost < 60_600


def test_over_64_cities_can_be_played_and_written():
    position = TSP.after("69 64 3", tour_of(distances("one-way", 70, 0)))
    assert len(TSP.legal_moves(position)) == 66
    assert TSP.parse_position(TSP.format_position(position)).state == position.state
