"""Functions of a tuple of cells and a number, one for each kind of thing that people write."""

import collections
import dataclasses
import enum
import functools
import heapq
import itertools
import math
import operator
from typing import NamedTuple

FULL = (1 << 64) - 1
LINES = [(0, 1, 2), (3, 4, 5), (0, 3), (1, 4, 7, 2, 5, 6)]
NEAR = {(r, c): [(r, c + 1), (r + 1, c)][: 1 + r % 2] for r in range(4) for c in range(4)}
WORTH = {"X": 3, "O": -2, None: 0}
CORNERS = {0, 2, 6, 8, 10, 12, 14, 16, 18, 20}


class Point(NamedTuple):
    x: int
    y: int = 7

    @property
    def size(self):
        return abs(self.x) + abs(self.y)

    def moved(self, by):
        return self._replace(x=self.x + by)


@dataclasses.dataclass(frozen=True)
class Vector:
    x: int
    y: int
    tags: tuple = ()

    def __add__(self, other):
        return Vector(self.x + other.x, self.y + other.y)

    @staticmethod
    def unit():
        return Vector(1, 1)

    @classmethod
    def both(cls, n):
        return cls(n, y=n)


class Mark(enum.Enum):
    CROSS = 1
    NOUGHT = 2

    def other(self):
        return Mark.CROSS if self is Mark.NOUGHT else Mark.NOUGHT


class Side(enum.IntEnum):
    LEFT = 0
    RIGHT = 1


def arithmetic(cells, n):
    a, b = cells[0], cells[1]
    return a // b, a % b, -a, ~a, +a, a * n - b, a**3, a ** abs(n), *divmod(n, b), abs(a), a // 4


def floats(cells, n):
    x = cells[0] / n
    return x, round(x), int(x), math.floor(x), math.ceil(x), math.tanh(x), x**2, math.sqrt(x), -x


def distances(cells, n):
    lengths = math.hypot(cells[0], n), math.hypot(n, 0.5, 2), math.dist(cells[:2], (n, 1.5))
    angles = math.tan(n), math.asin(1 / n), math.acos(1 / n), math.sinh(1 / n), math.cosh(1 / n)
    return [math.trunc(1000 * x) for x in (*lengths, *angles, math.log(7, abs(n)))]


def mixed_numbers(cells, n):
    best, total = -math.inf, 0
    for cell in cells:
        best = max(best, cell * n)
        total += 0.5 if cell > 0 else cell == 0
    return best, total, min(best, 2), math.log(best), math.gcd(n, 12), math.isqrt(cells[0] + 9)


def bitboards(cells, n):
    board = sum(1 << 63 - 7 * i for i, cell in enumerate(cells) if cell > 0)
    low, left = board & -board, (board << n % 9) & FULL
    return (
        board,
        ~board & FULL,
        low.bit_length(),
        bin(left).count("1"),
        left >> n,
        (-board).bit_count(),
    )


def hashing(cells, n):
    key = 14695981039346656037
    for cell in cells:
        key = ((key ^ cell & 255) * 0xFEDCBA9876543211 + n) & FULL
    return key, key % 1000003, key // 3, -key // 7, key % n, 2 ** (key & 63)


def indexing(cells, n):
    return cells[n], cells[-1], (4, 5, 6)[n], [cells[0], n][n % 2], range(3, 30, 4)[n]


def slices(cells, n):
    a, b = cells[0], cells[1]
    parts = cells[a:b], cells[:n], cells[n:], cells[::-1], cells[a::n], cells[a:b:-2], cells[2:4]
    return [sum(i * x for i, x in enumerate(part, 1)) + len(part) for part in parts]


def joining(cells, n):
    return cells[:2] + (n,) + cells[3:] + (n, 1) * n + (*cells[n:], 5)


def list_methods(cells, n):
    items = list(cells)
    items.insert(n, 77)
    items.append(items.pop(n // 2))
    items.remove(77)
    items += [items.count(0), items.index(items[3]), items.pop(0)]
    items[1:n] = items[::2]
    del items[0]
    items.reverse()
    return items


def aliases(cells, n):
    rows = [[0] * 3 for _ in range(3)]
    shared = [[0] * 2] * 2
    row = rows[n % 3]
    for cell in cells:
        row[cell % 3] += 1
        shared[0][1] += cell
    other = row if n > 0 else [1, 2]
    other.append(9)
    return [x for r in rows + shared for x in r]


def growing(cells, n):
    queue = [n]
    for item in queue:
        if len(queue) < 400:
            queue.extend((item + 1, item - 2))
    return sum(queue), len(queue)


def lists_that_outlast_their_round(cells, n):
    last, kept = [], []
    for cell in cells:
        before, last = last, [cell, n]
        kept.append(sum(before) + len(last))
    return kept


def sorting(cells, n):
    pairs = sorted(((cell % 3, i) for i, cell in enumerate(cells)), reverse=n > 0)
    stable = sorted(range(len(cells)), key=lambda i: abs(cells[i]), reverse=True)
    return [a * b for a, b in pairs] + stable + [max(stable, key=lambda i: cells[i])]


def extremes(cells, n):
    chosen = [cell for cell in cells if cell > n]
    return (
        min(chosen, default=-99),
        max(cells),
        *min((c, -i) for i, c in enumerate(cells)),
        max(chosen),
    )


def comparisons(cells, n):
    a, b = cells[:2], cells[2:4]
    return (
        a < b,
        a <= a,
        a == b,
        list(a) == a,
        a != (n, n),
        -2 < n <= cells[0],
        n in cells,
        n in range(-4, 9, 3),
        n not in [1, 2],
        n in CORNERS,
        [n] > [],
    )


def loops(cells, n):
    found = []
    for line in LINES:
        for at in line:
            if cells[at] == n:
                break
            if cells[at] < 0:
                continue
            found.append(at)
        else:
            found.append(-1)
    while n > 0:
        n -= 2
        if n == 3:
            break
    else:
        found.append(n)
    return [*found, at]


def one_name_for_several_things(cells, n):
    for row in [cells[:3], cells[3:]]:
        n += sum(row)
    if n > 0:
        row = [(1, 2)]
        n += row[0][1]
    else:
        row = [3]
        n += row[0]
    for row in range(3):
        n += row
    return [n]


def unset(cells, n):
    if n > 0:
        x = 1
    elif n < -3:
        x = 2
    return [x]


def _winner(cells):
    for line in LINES:
        if all(cells[i] > 0 for i in line):
            return line[0], len(line)
    return None


def optional(cells, n):
    best = None
    for cell in cells:
        if cell > n and (best is None or cell < best):
            best = cell
    line = _winner(cells)
    return best or -1, line[1] if line else 0, line is None, best == 2, best + 1


def symbols(cells, n):
    marks = ["X" if cell > 0 else "O" if cell < 0 else None for cell in cells]
    mark = Mark.CROSS if n > 0 else Mark.NOUGHT
    side = Side.LEFT if n % 2 else Side.RIGHT
    first = marks[0] or "."
    return (
        sum(WORTH[m] for m in marks),
        marks.count("X"),
        mark.other().value,
        first in "XY",
        first.lower() == "o",
        side is Side.LEFT,
        side + 1,
        side.value,
        Side(1 - side) == Side.LEFT,
    )


def records(cells, n):
    point = Point(n).moved(cells[0])
    x, y = point
    vector = dataclasses.replace(Vector.both(n) + Vector.unit(), y=cells[1])
    return (
        point.size,
        x,
        y,
        point == (0, 7),
        vector.x,
        vector == Vector(1, 0),
        Point(*cells[:2])[1],
        isinstance(point, tuple),
    )


def _reached(start, is_open):
    seen, queue = {start}, collections.deque([start])
    while queue:
        for near in NEAR.get(queue.popleft(), []):
            if near not in seen and is_open(*near):
                seen.add(near)
                queue.append(near)
    return seen


def sets(cells, n):
    seen = _reached((n % 4, 0), lambda r, c: cells[(r + c) % len(cells)] != 0)
    many = {i * n % 97 for i in range(200)}
    many.discard(5)
    common = set(cells) & {1, 2, n}
    return [
        len(seen),
        sum(r for r, _ in seen),
        len(many),
        common <= many,
        common == {1},
        *sorted(common | {0}),
    ]


def dictionaries(cells, n):
    counts = {}
    for cell in cells:
        counts[cell] = counts.get(cell, 0) + 1
    counts.pop(0, None)
    groups = {key: [] for key in (True, False)}
    for key, count in counts.items():
        groups[key > n].append(key * count)
    groups[True].append({1: 5, 2: 6, None: 7}.get(n if n > 0 else None, 8))
    return [*groups[True], *counts, max(counts, key=counts.get), counts[n]]


def heaps(cells, n):
    heap = [(cell, i) for i, cell in enumerate(cells)]
    heapq.heapify(heap)
    heapq.heappush(heap, (n, -1))
    return [heapq.heappop(heap)[1] for _ in range(4)] + [i for _, i in heap]


def _steps(n):
    for step in (-1, 1):
        if n + step == 3:
            return
        yield n + step
    yield from range(n)


def generators(cells, n):
    first = next((c for c in cells if c > n), -50)
    squares = map(lambda c: c * c, filter(None, cells))
    return [
        first,
        *squares,
        *_steps(n),
        *(i * s for i, s in enumerate(_steps(n))),
        any(c == 2 for c in _steps(n)),
    ]


def tools(cells, n):
    pairs = [a * b for a, b in itertools.product(range(n), repeat=2)]
    pairs += [a - b + c for a, b, c in itertools.combinations(cells[:5], 3)]
    pairs += [a * 9 + b for a, b in itertools.permutations(cells[:3], 2)]
    pairs += [b - a for a, b in itertools.pairwise(itertools.chain(cells, [n]))]
    return [*pairs, functools.reduce(operator.xor, cells), *reversed(cells), math.prod(cells[:3])]


def grids(cells, n):
    grid = tuple(tuple(cells[3 * r + c] for c in range(3)) for r in range(3))
    changed = [list(row) for row in grid]
    changed[n % 3][1] = 9
    first, *others, last = (sum(a * b for a, b in zip(row, (1, 2, 3))) for row in zip(*changed))
    return [first, last, *others]


@functools.cache
def _fibonacci(n):
    return n if n < 2 else _fibonacci(n - 1) + _fibonacci(n - 2)


def recursion(cells, n):
    seen = []

    def visit(at, depth=0):
        if at in seen or not 0 <= at < len(cells):
            return depth
        seen.append(at)
        return max(visit(at + cells[at], depth + 1), visit(at + n))

    return [visit(0), _fibonacci(n), *seen]


def closures(cells, n):
    total = 0

    def add(amount, *more, times=2):
        nonlocal total
        total += amount * times + sum(more)

    for cell in cells:
        add(cell, n, 1) if cell % 2 else add(cell, times=n)
    return [total, (half := total // 2) + half, *[f(n) for f in (abs, lambda x: x + total)]]


def patterns(cells, n):
    match cells[0] % 3, n:
        case 0, 1 | 2:
            return [1]
        case 1, other if other > 0:
            return (other, 2)
        case _:
            assert n != 4
    if n == 5:
        raise ValueError(f"no {n}")
    return range(n)


CASES = [
    arithmetic,
    floats,
    mixed_numbers,
    bitboards,
    hashing,
    indexing,
    slices,
    joining,
    list_methods,
    aliases,
    growing,
    lists_that_outlast_their_round,
    sorting,
    extremes,
    comparisons,
    loops,
    one_name_for_several_things,
    unset,
    optional,
    symbols,
    records,
    sets,
    dictionaries,
    heaps,
    generators,
    tools,
    grids,
    recursion,
    closures,
    patterns,
]
