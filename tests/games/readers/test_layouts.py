"""Random problems, written in every known layout, give their true optimum or a refusal.

A writer returns a `Case`. A plain one must be read. Any other has a column that is not understood,
or lacks something, or may by chance fit two layouts: it may be refused, but never misread.
"""

import itertools
import math
import random
from typing import NamedTuple

import pytest

from plyground.engine import NoSolutionError, solve
from plyground.games import InputError, load_game
from plyground.games.puzzle import Source

TOWNS = ["Mill", "Ford", "Abbey", "Quarry", "Harbour"]


class Case(NamedTuple):
    text: str
    optimum: float | None
    """None if the file does not hold a whole problem."""
    is_plain: bool = True
    ends: tuple = (None, None)
    options: str = ""


def written(luck, *blocks):
    mark = luck.choice(",;\t ")
    return "\n".join(mark.join(map(str, row)) for block in blocks for row in block) + "\n"


def headed(luck, columns):
    """The rows of a table, with its columns shuffled and some added that only describe."""
    count = len(next(iter(columns.values())))
    extras = {
        "note": [luck.choice(["new", "7", "yes"]) for _ in range(count)],
        "index": luck.sample(range(99), count),
        "colour": [luck.choice(["red", "blue"]) for _ in range(count)],
    }
    pairs = [*columns.items(), *luck.sample(list(extras.items()), luck.randint(0, 2))]
    luck.shuffle(pairs)
    spelt = luck.choice([str.lower, str.upper, str.title])
    return [[spelt(name) for name, _ in pairs], *zip(*(cells for _, cells in pairs), strict=True)]


def numbers(luck, count, low, high):
    return [luck.randint(low, high) for _ in range(count)]


def knapsack(luck, layout):
    count, capacity = luck.randint(2, 4), luck.randint(2, 14)
    values, weights = numbers(luck, count, 2, 9), numbers(luck, count, 2, 7)
    copies = numbers(luck, count, 0, 3) if layout in ("quantity", "unknown") else [1] * count
    best = max(
        sum(n * value for n, value in zip(taken, values, strict=True))
        for taken in itertools.product(*(range(n + 1) for n in copies))
        if sum(n * weight for n, weight in zip(taken, weights, strict=True)) <= capacity
    )
    items = list(zip(values, weights, strict=True))
    columns = {luck.choice(["value", "profit"]): values, luck.choice(["weight", "mass"]): weights}
    columns |= luck.choice([{}, {"item": ["tent", "c", "rope", "n"][:count]}])
    columns |= {
        "quantity": {luck.choice(["quantity", "qty"]): copies},
        "unknown": {luck.choice(["anzahl", "max", "size"]): copies},
        "column": {"capacity": [capacity] * count},
    }.get(layout, {})
    table, setting = headed(luck, columns), [["Capacity", capacity]]
    pisingers = [[n, *item, 0] for n, item in enumerate(items, 1)]
    blocks = {
        "bare": ([[count, capacity]], items),
        "pisinger": (
            [["kp_1"], ["n", count], ["c", capacity], ["z", best]],
            pisingers,
            [["-----"]],
        ),
        "pair": ([luck.sample([count, capacity], 2)], table),
        "labels": ([["capacity", "n"], [capacity, count]], table),
        "last": (table, [[]], setting),
        "bare, last": (items, setting),
        "column": (table,),
        "none": (table,),
    }.get(layout, (setting, table))
    is_plain = layout not in ("none", "unknown", "bare, last")
    return Case(written(luck, *blocks), None if layout == "none" else best, is_plain)


def route(luck, layout):
    places = luck.choice([TOWNS, list("ABCDE"), list("12345")])
    pairs = [luck.sample(pair, 2) for pair in luck.sample([*itertools.combinations(places, 2)], 7)]
    there = numbers(luck, 7, 1, 20)
    ways = numbers(luck, 7, 0, 1) if layout in ("oneway", "twoway", "unknown") else [0] * 7
    back = [-1 if is_one_way else km for is_one_way, km in zip(ways, there, strict=True)]
    if layout in ("reverse", "rows back"):
        back = [luck.choice([km + 1, 1, *[-1] * (layout == "reverse")]) for km in there]
    roads = [(a, b, km) for (a, b), km in zip(pairs, there, strict=True)]
    returns = [(b, a, km) for (a, b), km in zip(pairs, back, strict=True) if km >= 0]
    lengths, (start, goal) = {(a, b): km for a, b, km in roads + returns}, luck.sample(places, 2)
    best = min(
        sum(lengths.get(step, math.inf) for step in itertools.pairwise([start, *way, goal]))
        for stops in range(4)
        for way in itertools.permutations(set(places) - {start, goal}, stops)
    )
    rows, words = roads + returns * (layout == "rows back"), luck.choice(["01", ("No", "Yes")])
    names = luck.choice([("from", "to", "length"), ("source", "target", "cost")])
    columns = dict(zip(names, zip(*rows, strict=True), strict=True)) | {
        "oneway": {"oneway": [words[way] for way in ways]},
        "twoway": {"two_way": [words[1 - way] for way in ways]},
        "unknown": {"einbahn": [words[way] for way in ways]},
        "reverse": {"reverse_cost": back},
    }.get(layout, {})
    blocks = {"bare": (rows,), "end mark": (rows, [["END", "OF", "INPUT"]])}
    text = written(luck, *blocks.get(layout, (headed(luck, columns),)))
    return Case(text, best, layout not in ("unknown", "rows back"), (start, goal))


def great_circle(one, other):
    """By the haversine formula, which the product does not use."""
    north, east, to_north, to_east = map(math.radians, (*one, *other))
    half = math.sin((north - to_north) / 2) ** 2
    half += math.cos(north) * math.cos(to_north) * math.sin((east - to_east) / 2) ** 2
    return 2 * 6371.0088 * math.asin(math.sqrt(half))


def tsp(luck, layout):
    cities = range(count := luck.randint(3, 5))
    names, first = TOWNS[:count], luck.randint(0, 1)
    points = list(zip(numbers(luck, count, 0, 6), numbers(luck, count, 0, 6), strict=True))
    if is_globe := layout in ("globe", "bare globe"):
        points = [
            (round(luck.uniform(-80, 80), 3), round(luck.uniform(-180, 180), 3)) for _ in cities
        ]
    matrix = [[(great_circle if is_globe else math.dist)(a, b) for b in points] for a in points]
    if layout in ("matrix", "named matrix", "triangle", "roads", "bare roads"):
        matrix = [[luck.randint(1, 9) * (a != b) for b in cities] for a in cities]
    if layout in ("triangle", "roads", "bare roads"):
        matrix = [[matrix[max(a, b)][min(a, b)] for b in cities] for a in cities]
    visited = [*cities][: count - (layout == "unknown")]
    best = min(
        sum(matrix[a][b] for a, b in itertools.pairwise([0, *order, 0]))
        for order in itertools.permutations(visited[1:])
    )
    xs, ys = zip(*points, strict=True)
    roads = [(a, b, matrix[a][b]) for a, b in itertools.combinations(cities, 2)]
    named = luck.choice([{}, {"name": names}, {"id": [first + city for city in cities]}])
    blocks = {
        "matrix": (matrix,),
        "named matrix": ([["km", *names]], [[names[city], *matrix[city]] for city in cities]),
        "triangle": ([matrix[city][: city + 1] for city in cities],),
        "roads": (
            headed(luck, dict(zip(("from", "to", "km"), zip(*roads, strict=True), strict=True))),
        ),
        "bare roads": (roads,),
        "plane": (headed(luck, named | {"x": xs, "y": ys}),),
        "globe": (headed(luck, named | {"lat": xs, "lon": ys}),),
        "unknown": (
            headed(luck, {"x": xs, "y": ys, "visit": [int(c in visited) for c in cities]}),
        ),
        "count": ([[count]], points),
        "bare": (points,),
        "numbered": ([(first + city, *points[city]) for city in cities],),
        "named": ([(names[city], *points[city]) for city in cities],),
        "bare globe": ([(names[city], *points[city]) for city in cities],),
    }[layout]
    may_be_two = count == 3 and layout in ("matrix", "numbered", "bare roads")
    return Case(
        written(luck, *blocks), best, not may_be_two and layout not in ("unknown", "bare globe")
    )


def tiles(luck, layout):
    side, slides = luck.randint(2, 4), luck.randint(1, 5)
    goal = [*range(1, side**2), 0]
    if layout == "goal":
        luck.shuffle(goal)

    def neighbours(board):
        blank = board.index(0)
        for cell in range(side**2):
            if math.dist(divmod(cell, side), divmod(blank, side)) == 1:
                yield tuple({0: board[cell], board[cell]: 0}.get(tile, tile) for tile in board)

    seen = layer = {tuple(goal)}
    for _ in range(slides):
        layer = {child for board in layer for child in neighbours(board)} - seen
        seen = seen | layer
    board = luck.choice(sorted(layer))
    square, solved = (
        [cells[at : at + side] for at in range(0, side**2, side)] for cells in (board, goal)
    )
    blocks = {
        "line": ([board],),
        "square": (square,),
        "size": ([[side]], luck.choice([square, [board]])),
        "sides": ([[side, side]], square),
        "numbered": ([[luck.randint(1, 20), *board, slides]],),
        "goal": ([["Start:"]], square, [["Goal:"]], solved),
    }[layout]
    return Case(written(luck, *blocks), slides, layout != "numbered")


def grid(luck, layout):
    width, height, directions = luck.randint(3, 5), luck.randint(3, 4), luck.choice([4, 8])
    kinds = {"digits": [0, 1, 2, 9], "table": [0, 1, 2.5, 30]}.get(layout, [0, 1, 1, 1])
    squares = {(x, y): luck.choice(kinds) for x in range(width) for y in range(height)}
    start, goal, wall = luck.sample(sorted(squares), 3)
    squares |= {start: 1, goal: 1, wall: 0}
    costs = {start: 0}
    for _ in squares:
        for (x, y), (to_x, to_y) in itertools.product(list(costs), squares):
            length = math.dist((x, y), (to_x, to_y))
            is_free = squares[x, to_y] and squares[to_x, y] and squares[to_x, to_y]
            if is_free and 0 < length <= (1 if directions == 4 else 1.5):
                cost = costs[x, y] + length * squares[to_x, to_y]
                costs[to_x, to_y] = min(cost, costs.get((to_x, to_y), math.inf))
    marks = {
        "moving ai": {0: "T", 1: "."},
        "dots": {0: luck.choice("#%@"), 1: "."},
        "spaced": {0: "#", 1: "."},
        "spaces": {0: luck.choice("#%"), 1: " "},
        "bits": dict(enumerate(luck.sample("01", 2))),
    }.get(layout, {0: "#"})
    drawn = {at: marks.get(weight, str(weight)) for at, weight in squares.items()}
    ends = tuple(f"{x},{y}" for x, y in (start, goal))
    if layout in ("dots", "spaces", "digits") and luck.random() < 0.5:
        drawn, ends = drawn | {start: "S", goal: "G"}, (None, None)
    rows = [[drawn[x, y] for x in range(width)] for y in range(height)]
    text = "\n".join(map("".join, rows))
    if layout == "spaces":
        rim = marks[0] * width
        text = f"{rim}\n{text}\n{rim}"
        ends = ends if None in ends else tuple(f"{x},{y + 1}" for x, y in (start, goal))
    elif layout == "moving ai":
        text = f"type octile\nheight {height}\nwidth {width}\nmap\n{text}"
    elif layout in ("spaced", "table") or (layout == "bits" and luck.random() < 0.5):
        text = written(luck, [[height, width]] * luck.randint(0, 1), rows)
    return Case(text, costs.get(goal, math.inf), True, ends, f":directions={directions}")


LAYOUTS = {
    knapsack: "bare; pisinger; pair; labels; first; last; bare, last; column; quantity; "
    "unknown; none",
    route: "bare; end mark; headed; oneway; twoway; reverse; unknown; rows back",
    tsp: "matrix; named matrix; triangle; roads; bare roads; plane; globe; unknown; count; bare; "
    "numbered; named; bare globe",
    tiles: "line; square; size; sides; numbered; goal",
    grid: "moving ai; dots; spaced; spaces; bits; digits; table",
}


@pytest.mark.parametrize(
    ("writer", "layout"), [(w, name) for w, names in LAYOUTS.items() for name in names.split("; ")]
)
@pytest.mark.parametrize("seeds", [range(5), pytest.param(range(5, 60), marks=pytest.mark.long)])
def test_the_true_optimum_or_a_refusal(tmp_path, writer, layout, seeds):
    for seed in seeds:
        case = writer(random.Random(f"{layout} {seed}"), layout)
        (file := tmp_path / "problem").write_text(case.text)
        puzzle = load_game(writer.__name__ + case.options)
        try:
            (position,) = puzzle.read_source(Source(file, None, *case.ends))
        except InputError as error:
            if case.is_plain:
                pytest.fail(f"{error}\n{case.text}")
            continue
        try:
            found = solve(puzzle, position, algorithm="dijkstra", memory_mb=1, compile=False)
            value = puzzle.solution_value(position, found.cost)
        except NoSolutionError:
            value = math.inf
        assert value == pytest.approx(case.optimum), case.text
