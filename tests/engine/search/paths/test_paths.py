"""The path searches, on a caller's own class and on the built-in puzzles."""

import collections
import functools
import itertools
import math
import random
import statistics
from dataclasses import dataclass

import pytest
from helpers import long, shared_data, wire
from hypothesis import given
from hypothesis import strategies as st

from plyground import engine
from plyground.engine import Engine, NoSolutionError, SearchLimitError, solve
from plyground.engine.knowledge import stored
from plyground.engine.knowledge.profile import profile_of
from plyground.engine.players.budget import Budget
from plyground.engine.players.puzzle_solver import ALGORITHMS, Method, PuzzleSolver
from plyground.engine.search.limits import Limits
from plyground.engine.search.paths.rtastar import Agent, look_ahead
from plyground.games import PositionError, Puzzle, load_game
from plyground.games.puzzle import Source

TILES = load_game("tiles")


@dataclass
class Roads(Puzzle):
    roads: dict
    estimates: dict
    goal: int

    def start(self):
        return 0

    def moves(self, place):
        return list(self.roads.get(place, ()))

    def play(self, place, move):
        return move

    def cost(self, place, move):
        return self.roads[place][move]

    def is_solved(self, place):
        return place == self.goal

    def heuristic(self, place):
        return self.estimates.get(place, 0)


def cost_of(puzzle, position, moves):
    cost = 0
    for move in moves:
        assert move in puzzle.legal_moves(position)
        cost, position = cost + puzzle.cost(position, move), puzzle.play(position, move)
    assert puzzle.is_solved(position)
    return cost


@pytest.mark.parametrize("compile", [False, long(True)])
@given(seed=st.integers(0, 10**6))
def test_every_search_on_random_graphs_with_inconsistent_heuristics(compile, seed):
    solve = functools.partial(engine.solve, compile=compile)
    luck, places = random.Random(seed), range(9)
    roads = {a: {b: luck.randint(0, 9) for b in luck.sample(places, 3) if b != a} for a in places}
    true = dict.fromkeys(places, math.inf) | {8: 0}
    for _, a in itertools.product(places, places[:-1]):
        true[a] = min(length + true[b] for b, length in roads[a].items())
    puzzle = Roads(roads, {a: luck.choice([0, min(true[a], 99)]) for a in places}, 8)

    for algorithm in set(ALGORITHMS) - {"rtastar"}:
        if true[0] == math.inf:
            with pytest.raises(NoSolutionError):
                solve(puzzle, algorithm=algorithm)
            continue
        found = solve(puzzle, algorithm=algorithm)
        assert found.bound <= true[0] <= found.cost == cost_of(puzzle, 0, found.moves)
        assert found.optimal == (algorithm in ("dijkstra", "astar", "idastar", "lcbb"))
        assert found.cost == true[0] or not found.optimal
        assert found.generated >= found.expanded > 0
    if true[0] < math.inf:
        assert len(solve(puzzle, algorithm="bfs").moves) == len(
            solve(puzzle, algorithm="ids").moves
        )
        for depth in (None, 4):
            found = solve(puzzle, weight=1.5, dynamic_depth=depth)
            assert found.bound <= true[0] <= found.cost <= 1.5 * true[0]
            assert not found.optimal


def test_astar_reopens_a_closed_node():
    roads = {0: {1: 1, 2: 4}, 1: {2: 1}, 2: {3: 9}}
    assert solve(Roads(roads, {1: 10}, 3)).moves == (1, 2, 3)


def test_rtastar_stores_the_second_best_and_so_leaves_a_dead_end():
    roads = {0: {1: 1, 2: 1, 3: 1}, 1: {0: 1}, 2: {0: 1, 4: 2}, 3: {0: 1}}
    puzzle = Roads(roads, {1: 1, 2: 2, 3: 5}, 4)
    solver, agent = PuzzleSolver(puzzle, Method("rtastar")), Agent(random.Random(0))
    backend = solver.backend(0)
    start = backend.state_of(0)
    assert agent.decide(backend.runnable(look_ahead), backend.problem, start, [1]).cost == 2
    assert agent.learned == {start: 3}
    assert solve(puzzle, algorithm="rtastar", horizon=1).moves == (1, 0, 2, 4)


def test_a_beam_keeps_the_most_promising_and_beats_its_bound():
    roads = {0: {1: 1, 2: 2}, 1: {3: 9, 0: 1}, 2: {4: 1}, 4: {3: 1}}
    solver = PuzzleSolver(Roads(roads, {}, 3), Method("rtastar"))
    assert solver.beam(0, 1, math.inf, Limits()).cost in (10, None)
    assert solver.beam(0, 2, math.inf, Limits()).moves == (2, 4, 3)
    assert solver.beam(0, 2, 4, Limits()).moves is None


@pytest.mark.parametrize("algorithm", [None, "rtastar"])
def test_a_plan_is_kept_until_a_cheaper_one_is_found(algorithm):
    player, position, costs = Engine(TILES, algorithm=algorithm), TILES.start(), []
    while not TILES.is_solved(position):
        found = player.analyze(position, nodes=4000)
        costs.append(len(costs) + found.score)
        position = TILES.play(position, found.move)
    assert costs == sorted(costs, reverse=True)
    assert costs[0] > costs[-1] == len(costs)


@functools.cache
def eight_puzzle(spec="tiles:size=3"):
    """The true distance of every state."""
    rules = load_game(spec).start().rules
    distances, queue = {tuple(rules.goal): 0}, collections.deque([tuple(rules.goal)])
    while queue:
        state = queue.popleft()
        for move in range(4):
            if (
                rules.target(state, move) >= 0
                and (child := rules.play(state, move)) not in distances
            ):
                distances[child] = distances[state] + 1
                queue.append(child)
    return rules, distances


def test_the_eight_puzzle():
    rules, distances = eight_puzzle()
    assert len(distances) == 181_440
    assert statistics.mean(distances.values()) == pytest.approx(21.97, abs=0.005)
    hardest = {"".join(map(str, rules.tiles(state))) for state, d in distances.items() if d == 31}
    assert hardest == {"867254301", "647850321"}


@pytest.mark.long
@pytest.mark.parametrize("goal", ["blank-last", "1 0 2 3 4 5 6 7 8"])
def test_the_heuristics_are_admissible_and_agree_with_their_updates(goal):
    rules, distances = eight_puzzle(f"tiles:size=3,goal={goal}")
    states = [*itertools.islice(distances, 200), *random.Random(0).sample(list(distances), 800)]
    for name, create in profile_of(TILES).heuristics(rules).items():
        heuristic = create()
        overestimates = [state for state in states if heuristic.estimate(state) > distances[state]]
        assert bool(overestimates) == (name == "nilsson"), name
        for state in states[::5]:
            child = rules.play(state, 0 if rules.target(state, 0) >= 0 else 1)
            other = rules.play(state, 2 if rules.target(state, 2) >= 0 else 3)
            estimate = heuristic.estimate(state)
            updates = [heuristic.after(estimate, state, each) for each in (child, other)]
            assert updates == [heuristic.estimate(child), heuristic.estimate(other)]


def test_reference_boards():
    position = load_game("tiles:goal=blank-first").parse_position("7 2 4 5 _ 6 8 3 1")
    offered = profile_of(TILES).heuristics(position.rules)
    assert [offered[name]().estimate(position.state) for name in ("misplaced", "manhattan")] == [
        8,
        18,
    ]
    assert solve(TILES, position).cost == 26
    position = TILES.parse_position("4 2 7 1 0 6 3 5 8")
    for algorithm, heuristic in [("idastar", None), ("astar", "linear-conflict"), ("bfs", None)]:
        found = solve(TILES, position, algorithm=algorithm, heuristic=heuristic)
        assert (found.cost, found.optimal) == (24, True)
    assert not solve(TILES, position, algorithm="astar", heuristic="nilsson").optimal


def test_an_unsolvable_board_is_refused_with_a_hint():
    with pytest.raises(PositionError, match=r"unsolvable.*goal=blank-first"):
        TILES.parse_position(" ".join(map(str, range(16))))
    with pytest.raises(PositionError, match="tile 1 is repeated"):
        TILES.parse_position("1 1 2 0")


@pytest.mark.long
def test_korfs_hundred():
    path = shared_data("tiles/korf100.txt")
    expected = [int(line.split()[-1]) for line in path.read_text().splitlines()[1:]]
    solver = PuzzleSolver(TILES, Method())
    for position, length in zip(TILES.read_source(Source(path)), expected, strict=True):
        found = solver.solve(position, Budget())
        assert (found.optimal, cost_of(TILES, position, found.moves)) == (True, length)
    assert len(TILES.read_source(Source(shared_data("tiles/korf-felner50.txt")))) == 50


def test_a_damaged_table_is_built_again(tmp_path, monkeypatch):
    monkeypatch.setenv("PLYGROUND_CACHE", str(tmp_path))
    assert stored.cached_bytes("t", lambda: memoryview(b"first")) == b"first"
    assert stored.cached_bytes("t", lambda: memoryview(b"unused")) == b"first"
    (path,) = tmp_path.rglob("t")
    path.write_bytes(path.read_bytes()[:-1] + b"!")
    assert stored.cached_bytes("t", lambda: memoryview(b"again")) == b"again"


@pytest.mark.parametrize("spec", ["tiles:size=10", "tiles:size=7,goal=blank-first"])
@pytest.mark.long
def test_rtastar_solves_large_boards(spec):
    game = load_game(spec)
    found = solve(game, algorithm="rtastar")
    assert cost_of(game, game.start(), found.moves) == found.cost < 4000


def test_astar_stops_at_its_memory_limit():
    with pytest.raises(SearchLimitError, match="memory limit of 1 MiB"):
        solve(TILES, algorithm="astar", heuristic="linear-conflict", memory_mb=1)


def test_romania():
    route = load_game("route")
    assert (solve(route).cost, solve(route, algorithm="greedy").cost) == (418, 450)


def test_the_salesman_of_the_reference():
    game = load_game("tsp")
    rules, state = game.start()
    assert profile_of(game).heuristics(rules)["reduced-matrix"]().estimate(state) == 27
    for found in (solve(game, compile=False), solve(game, heuristic="reduced-matrix")):
        assert (found.cost, found.moves) == (38, (4, 3, 1, 2, 0))


@given(st.integers(0, 10**6))
def test_branch_and_bound_against_brute_force(seed):
    luck = random.Random(seed)
    supplies = {worth: luck.choice([1, 2, 30]) for worth in luck.sample(range(1, 12), 3)}
    amount, coins = luck.randint(1, 30), load_game("coins")
    position = coins.parse_position(
        f"{amount} " + " ".join(f"{w}x{n}".removesuffix("x30") for w, n in supplies.items())
    )
    handfuls = itertools.product(*(range(n + 1) for n in supplies.values()))
    counts = [sum(hand) for hand in handfuls if sum(map(int.__mul__, hand, supplies)) == amount]
    if counts:
        assert solve(coins, position).cost == min(counts)
    else:
        with pytest.raises(NoSolutionError, match="cannot make"):
            solve(coins, position)

    items, sack = (
        [(luck.randint(0, 40) / luck.choice([1, 4]), luck.randint(0, 9)) for _ in range(8)],
        load_game("knapsack"),
    )
    position = sack.parse_position("20 " + " ".join(f"{value}/{weight}" for value, weight in items))
    loads = (load for size in range(9) for load in itertools.combinations(items, size))
    best = max(sum(v for v, _ in load) for load in loads if sum(w for _, w in load) <= 20)
    assert Engine(sack).solve(position).score == best

    matrix, tsp = [[luck.randint(0, 20) for _ in range(6)] for _ in range(6)], load_game("tsp")
    position = tsp.parse_position("/".join(" ".join(map(str, row)) for row in matrix))
    tours = (itertools.pairwise([0, *order, 0]) for order in itertools.permutations(range(1, 6)))
    shortest = min(sum(matrix[a][b] for a, b in tour) for tour in tours)
    assert solve(tsp, position, heuristic="reduced-matrix").cost == shortest


def test_branch_and_bound_has_a_tour_and_a_bound_when_it_is_stopped():
    luck, tsp = random.Random(1), load_game("tsp")
    points = [(luck.random(), luck.random()) for _ in range(40)]
    position = tsp.parse_position(
        "/".join(" ".join(f"{math.dist(a, b):.3f}" for b in points) for a in points)
    )
    found = PuzzleSolver(tsp, Method(heuristic="reduced-matrix")).solve(
        position, Budget(nodes=2000)
    )
    assert not found.optimal
    assert 0 < found.bound < found.cost == pytest.approx(cost_of(tsp, position, found.moves))


@pytest.mark.long
@pytest.mark.parametrize(
    ("spec", "engine", "cost"),
    [
        ("tiles:size=3,scramble=6", "engine", 6),
        ("route", "engine", 418),
        ("tsp", "engine:time=5s", 38),
        ("coins", "engine", 3),
        ("tiles:size=3,seed=2", "engine:algorithm=rtastar,depth=2", None),
        ("grid", "engine:nodes=3", None),
    ],
)
async def test_the_engine_plays_a_puzzle_move_by_move(url, spec, engine, cost):
    async with wire(url) as client:
        end = (await client.play_out(await client.ask("create", game=spec, seats=[engine])))[-1]
    assert end["result"]["scores"] == [1]
    assert cost is None or end["cost"] == cost


async def test_a_bot_plays_a_puzzle_and_may_give_up(url):
    async with wire(url) as client:
        state = await client.ask(
            "create", game="route", seats=["me"], position="A to B; A<>C=2; C>B=0.5"
        )
        end = (await client.play_out(state, choose=lambda legal: "b" if "B" in legal else "c"))[-1]
        assert (end["cost"], end["result"]["scores"]) == (2.5, [1])
        state = await client.ask("create", game="tiles", seats=["me"])
        assert (await client.ask("resign", match=state["match"]))["result"]["scores"] == [0]


async def test_an_unreachable_goal_is_given_up(url):
    text, route = "A to D; A<>B=1; C<>D=1", load_game("route")
    with pytest.raises(NoSolutionError):
        solve(route, route.parse_position(text), algorithm="rtastar")
    async with wire(url) as client:
        state = await client.ask(
            "create", game="route", seats=["engine"], position=text + "; A<>E=1"
        )
        assert (await client.play_out(state))[-1]["result"]["reason"] == "resigned"
