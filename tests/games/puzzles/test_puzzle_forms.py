"""Open tours, tours from coordinates, grids with four directions or weights, and `dfs`."""

import itertools
import math
import random
from xml.etree import ElementTree

import pytest
from helpers import cli, cli_json

from plyground.engine import NoSolutionError, SearchLimitError, solve
from plyground.games import IllegalMoveError, InputError, load_game

TSP = load_game("tsp")
COMPILED = [False, pytest.param(True, marks=pytest.mark.long)]


@pytest.mark.parametrize("compile", COMPILED)
@pytest.mark.parametrize("heuristic", ["one-tree", "assignment", "reduced-matrix"])
def test_open_tours_are_the_shortest(heuristic, compile):
    for seed in range(150 if compile else 15):
        luck = random.Random(seed)
        cities = range(luck.randint(2, 7 if compile else 5))
        roads = {
            pair: luck.choice([*range(1, 9), math.inf])
            for pair in itertools.product(cities, cities)
        }
        if seed % 2:
            roads = {pair: roads[min(pair), max(pair)] for pair in roads}
        start, end = (luck.choice(["any", luck.choice(cities)]) for _ in range(2))
        ways = [[*way, *way[: start == end != "any"]] for way in itertools.permutations(cities)]
        ways = [way for way in ways if start in ("any", way[0]) and end in ("any", way[-1])]
        best = min(sum(map(roads.get, itertools.pairwise(way))) for way in ways)
        matrix = " / ".join(" ".join(str(roads[a, b]) for b in cities) for a in cities)
        position = TSP.parse_position(f"{matrix} from {start} to {end}")
        for algorithm in ("lcbb", "astar"):
            method = {"algorithm": algorithm, "heuristic": heuristic, "compile": compile}
            if best == math.inf:
                with pytest.raises(NoSolutionError):
                    solve(TSP, position, **method, memory_mb=1)
                continue
            found = solve(TSP, position, **method, memory_mb=1)
            assert (found.cost, found.optimal) == (best, True), seed
            assert [*map(int, TSP.describe_solution(position, found.moves).split())] in ways
            later = TSP.parse_position(TSP.format_position(TSP.play(position, found.moves[0])))
            rest = solve(TSP, later, **method, memory_mb=1).cost
            assert rest == best - TSP.cost(position, found.moves[0]), seed


def test_a_tour_from_coordinates():
    def length(text):
        return solve(TSP, TSP.parse_position(text), compile=False).cost

    assert length("xy 0,0 5,0 5,12") == 30
    assert length("xy 0,0 5,0 5,12 from 1") == 18
    assert length("xy 0,0 5,0 5,12 to 0") == 17
    assert length("latlon 0,0 90,0 0,90") == pytest.approx(0.75 * 40_030, abs=1)
    assert length("latlon 0,179.5 0,-179.5 from 0") == pytest.approx(111.2, abs=0.1)


def test_an_open_tour_ends_last_and_is_drawn():
    position = TSP.parse_position("xy 0,0 5,0 5,12 from any to 1")
    assert (TSP.legal_moves(position), TSP.draw(position).count("\n")) == ([0, 2], 2)
    with pytest.raises(IllegalMoveError, match="last"):
        TSP.after("0 1", position)
    assert TSP.is_solved(TSP.after("2 0 1", position))


@pytest.mark.parametrize("compile", COMPILED)
@pytest.mark.parametrize("directions", [4, 8])
def test_a_grids_heuristics_never_overestimate(directions, compile):
    grid, luck = load_game(f"grid:directions={directions}"), random.Random(directions)
    for weights in (["."], ["3", "4", "9"], ["0.25", ".", "12"]) * 3:
        rows = [luck.choices(weights, k=6) for _ in range(5)]
        rows[2][1:4] = "@@@"
        position = grid.parse_position("2,0 3,4 " + "/".join(map(",".join, rows)))
        position = grid.parse_position(grid.format_position(position))
        best = solve(grid, position, algorithm="dijkstra", compile=compile, memory_mb=1).cost
        for heuristic in ["octile", "manhattan"][: 1 + (directions == 4)]:
            found = solve(grid, position, heuristic=heuristic, compile=compile, memory_mb=1)
            assert (found.cost, found.optimal) == (pytest.approx(best), True)
        fewest = solve(grid, position, algorithm="bfs", compile=compile, memory_mb=1)
        assert fewest.optimal == (directions == 4 and weights == ["."])


def test_four_directions_have_no_diagonals():
    grid = load_game("grid:directions=4")
    with pytest.raises(IllegalMoveError, match="no diagonal"):
        grid.after("se", grid.parse_position("0,0 1,1 ../.."))
    with pytest.raises(InputError, match="no heuristic 'manhattan'"):
        solve(load_game("grid"), heuristic="manhattan")


@pytest.mark.parametrize("compile", COMPILED)
def test_dfs_goes_as_the_recursive_search_does(compile):
    def recursive(position, seen):
        if puzzle.is_solved(position):
            return ()
        seen.add(position)
        for move in puzzle.moves(position):
            child = puzzle.play(position, move)
            if child not in seen and (rest := recursive(child, seen)) is not None:
                return (move, *rest)
        return None

    for puzzle in map(load_game, ["route", "grid", "grid:directions=4", "coins"]):
        found = solve(puzzle, algorithm="depth-first", compile=compile, memory_mb=1)
        assert (found.moves, found.optimal) == (recursive(puzzle.start(), set()), False)


@pytest.mark.long
def test_dfs_stops_at_its_memory():
    with pytest.raises(SearchLimitError, match="dfs reached its memory limit"):
        solve(load_game("tiles"), algorithm="dfs", memory_mb=1, compile=False)


def test_a_weighted_grid_is_traced_and_drawn(tmp_path):
    (tmp_path / "maze").write_text("S9G\n.7.\n")
    flags = "--algorithm", "dfs", "--svg", tmp_path / "map.svg"
    (found,) = cli_json("solve", "grid:directions=4", tmp_path / "maze", *flags)
    assert [step["state"] for step in found["steps"]] == ["0,0", "1,0", "2,0"]
    assert [waiting["state"] for waiting in found["steps"][1]["frontier"]] == ["2,0", "1,1", "0,1"]
    assert found["value"] == 10
    assert {"9", "7"} <= set(ElementTree.parse(tmp_path / "map.svg").getroot().itertext())


@pytest.mark.long
def test_an_open_tour_is_traced_with_its_names(tmp_path):
    (tmp_path / "towns").write_text("name,x,y\nMill,0,0\nFord,5,0\nAbbey,5,12\n")
    shown = cli("solve", "tsp", tmp_path / "towns", "--to", "Mill", "--trace").stdout
    assert "2 1 0 (Abbey, Ford, Mill) (cost 17; optimal)" in shown
