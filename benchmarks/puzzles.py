"""The path searches: Korf's fifteen-puzzles, RTA*, a road graph of a million places, and tours."""

import argparse
import functools
import os
import random
import resource
import statistics
import tempfile
import time
from pathlib import Path
from typing import Any

import numpy as np
from common import run_peer

from plyground.engine import Engine, solve
from plyground.engine.players.budget import Budget
from plyground.engine.players.puzzle_solver import Method, PuzzleSolver
from plyground.games import load_game
from plyground.games.puzzle import Source
from plyground.games.puzzles.route import journey
from plyground.games.puzzles.tsp import tour_of

TILES = load_game("tiles")


def optimal(arguments: argparse.Namespace) -> None:
    boards = TILES.read_source(Source(arguments.data / "korf100.txt"))
    solver = PuzzleSolver(TILES, Method(heuristic=arguments.heuristic))
    with tempfile.TemporaryDirectory() as os.environ["PLYGROUND_CACHE"]:
        began = time.perf_counter()
        solver.prepare(boards[0])
        peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss >> 10
        print(f"compiling and building the tables: {time.perf_counter() - began:.0f} s, {peak} MiB")
        found = [solver.solve(board, Budget()) for board in boards]
        total, seconds = sum(f.cost or 0 for f in found if f.optimal), sum(f.seconds for f in found)
        nodes = sum(f.generated for f in found)
        print(f"Korf's 100: sum {total}, {seconds:.2f} s, {nodes:,} nodes", flush=True)
        manhattan = PuzzleSolver(TILES, Method(heuristic="manhattan"))
        manhattan.prepare(boards[0])
        found = [manhattan.solve(board, Budget(0.1)) for board in boards[:30]]
    rate = sum(f.generated for f in found) / sum(f.seconds for f in found)
    print(f"Manhattan: {rate / 1e6:.0f}M nodes/s", flush=True)
    if arguments.peer:
        # The same boards, turned and renumbered for a goal with the blank last.
        turned = ([-tile % 16 for tile in rules.tiles(state)[::-1]] for rules, state in boards)
        text = "".join(" ".join(map(str, tiles)) + "\n" for tiles in turned)
        theirs = run_peer(arguments.peer, f"4 4\n{len(boards)}\n{text}")[1]
        print(f"the peer: {theirs:.1f} s, {theirs / seconds:.1f}× as long")


def korf_means(arguments: argparse.Namespace) -> None:
    cases = ((3, 10, 1000, 44), (4, 23, 300, 106), (5, 25, 100, 433), (10, 10, 10, None))
    for side, horizon, runs, published in cases:
        heuristic = "manhattan" if published else "subgoals"
        solver = PuzzleSolver(TILES, Method("rtastar", heuristic, horizon=horizon))
        starts = [load_game(f"tiles:size={side},seed={seed}").start() for seed in range(runs)]
        lengths = [solver.solve(start, Budget()).cost or 0 for start in starts]
        case = f"{side * side - 1}-puzzle, horizon {horizon}, {runs} runs"
        print(f"{case}: {statistics.mean(lengths):.1f} moves; Korf {published}", flush=True)


def live(arguments: argparse.Namespace) -> None:
    for file, optimum in (("korf100.txt", 5305), ("korf-felner50.txt", 5039)):
        moves = 0
        for position in TILES.read_source(Source(arguments.data / file)):
            engine = Engine(TILES)
            while not TILES.is_solved(position):
                position = TILES.play(position, engine.analyze(position, time=0.01).move)
                moves += 1
        print(f"{file} at 10 ms a move: {moves / optimum:.3f} times the optimum", flush=True)


def write_roads(folder: Path, side: int) -> Path:
    """A jittered lattice, whose roads are up to 40% longer than the straight line."""
    luck = random.Random(0)
    points = [
        (1000 * (n % side) + luck.randrange(600), 1000 * (n // side) + luck.randrange(600))
        for n in range(side * side)
    ]
    arcs = []
    for a, point in enumerate(points):
        for b in ([a + 1] if (a + 1) % side else []) + (
            [a + side] if a + side < len(points) else []
        ):
            length = round(abs(complex(*point) - complex(*points[b])) * luck.uniform(1, 1.4))
            arcs += [f"a {a + 1} {b + 1} {length}", f"a {b + 1} {a + 1} {length}"]
    (folder / "roads.co").write_text(
        "".join(f"v {n} {x} {y}\n" for n, (x, y) in enumerate(points, 1))
    )
    (folder / "roads.gr").write_text("\n".join([f"p sp {len(points)} {len(arcs)}", *arcs]))
    return folder / "roads.gr"


def roads(arguments: argparse.Namespace) -> None:
    import math

    import networkx
    from scipy.sparse import csgraph, csr_array

    route = load_game("route")
    for side in (500, 1000):
        with tempfile.TemporaryDirectory() as folder:
            source, began = (
                Source(write_roads(Path(folder), side), start="1", goal="2"),
                time.perf_counter(),
            )
            graph = route.read_source(source)[0].rules.graph
            print(
                f"loading {side * side:,} places: {time.perf_counter() - began:.1f} s", flush=True
            )
    matrix = csr_array((graph.lengths, graph.ends, graph.first_road))
    network = networkx.from_scipy_sparse_array(matrix, create_using=networkx.DiGraph)
    points = [tuple(graph.points[at : at + 3]) for at in range(0, len(graph.points), 3)]
    solver, luck = PuzzleSolver(route, Method()), random.Random(1)
    solver.prepare(route.start())
    searches: dict[str, Any] = {
        "Plyground": lambda a, b: solver.solve(journey(graph, a, b), Budget()).cost,
        "SciPy": lambda a, b: csgraph.dijkstra(matrix, indices=a)[b],
        "NetworkX": functools.partial(
            networkx.astar_path_length,
            network,
            heuristic=lambda a, b: math.dist(points[a], points[b]),
        ),
    }
    trips = [(luck.randrange(len(points)), luck.randrange(len(points))) for _ in range(10)]
    answers = set()
    for name, search in searches.items():
        began = time.perf_counter()
        answers.add(tuple(search(*trip) for trip in trips))
        print(f"{name}: {1000 * (time.perf_counter() - began) / len(trips):.0f} ms a query")
    assert len(answers) == 1


def tours(arguments: argparse.Namespace) -> None:
    tsp, luck = load_game("tsp"), np.random.default_rng(0)

    def scattered(cities: int) -> Any:
        points = luck.random(cities) + 1j * luck.random(cities)
        return tour_of(np.round(10_000 * np.abs(points[:, None] - points)))

    for path in sorted((arguments.data.parent / "tsp").glob("*tsp")):
        found = solve(tsp, tsp.read_source(Source(path))[0], time=10)
        print(f"{path.name}: {found.cost}, optimal {found.optimal}, {found.seconds:.2f} s")
    proofs = [solve(tsp, scattered(100), time=60) for _ in range(12)]
    seconds = [found.seconds for found in proofs if found.optimal]
    print(f"100 cities: {len(seconds)} of 12 proved, the slowest in {max(seconds):.1f} s")
    large = [solve(tsp, scattered(1000), time=2) for _ in range(5)]
    gap = max((found.cost or 0) / found.bound - 1 for found in large)
    print(f"1,000 cities in 2 s: at most {gap:.1%} above the bound")


def main() -> None:
    parts = {part.__name__: part for part in (optimal, korf_means, live, roads, tours)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("part", choices=parts)
    parser.add_argument(
        "--data", type=Path, default=Path("../shared/data/tiles"), help="Korf's boards"
    )
    parser.add_argument("--heuristic", default="pdb")
    parser.add_argument("--peer", metavar="COMMAND", help="reads the size, a count and the boards")
    arguments = parser.parse_args()
    parts[arguments.part](arguments)


if __name__ == "__main__":
    main()
