"""Machine code gives what Python gives, and stops exactly where Python raises."""

import copy
import dataclasses
import functools
import random

import pytest
import snippets

from plyground.games.compiler.errors import (
    ENDLESS,
    EXHAUSTED,
    OVERFLOW,
    REUSED,
    NotCompilableError,
    Trap,
)
from plyground.games.compiler.layouts import Real, Row, Whole
from plyground.games.compiler.program import Context, Entry, Program

CELLS = Row(Whole(), 9, is_fixed=True)
CONTEXT = Context()


def compiled(function, item=None, **options):
    result = Row(item or Whole(-(2**127), 2**127 - 1), 1000, is_fixed=False, cls=object)
    program = Program({"f": Entry(function, CELLS, Whole(), result)}, {}, **options)
    return lambda cells, n: program.call(CONTEXT, "f", cells, n)


@pytest.mark.parametrize("is_wide", [False, pytest.param(True, marks=pytest.mark.long)])
@pytest.mark.parametrize("function", snippets.CASES, ids=lambda function: function.__name__)
def test_it_agrees_with_python(function, is_wide):
    is_real = function in (snippets.floats, snippets.mixed_numbers)
    run, luck = compiled(function, Real() if is_real else None, is_wide=is_wide), random.Random(0)
    answered = 0
    for _ in range(300):
        cells, n = tuple(luck.randint(-4, 6) for _ in range(9)), luck.randint(-10, 10)
        try:
            expected = tuple(function(cells, n))
        except Exception:
            assert isinstance(run(cells, n), Trap), (cells, n)
        else:
            answered += 1
            assert run(cells, n) == expected, (cells, n)
    assert answered > 20


def squared_often(cells, n):
    for _ in range(cells[0]):
        n *= n
    return [n]


def shifted_far(cells, n):
    return [n << 30 * cells[0] >> 100]


def stuck(cells, n):
    while n != 0:
        n = n % 7 + 1
    return [n]


def hoarding(cells, n):
    return [len([[i] * 1000 for i in range(10**n)])]


def used_twice(cells, n):
    items = (cell + n for cell in cells)
    return [sum(items), sum(items)]


@pytest.mark.parametrize(
    ("function", "hazard", "line"),
    [
        (squared_often, OVERFLOW, 2),
        (shifted_far, OVERFLOW, 1),
        (stuck, ENDLESS, 1),
        (hoarding, EXHAUSTED, 1),
        (used_twice, REUSED, 2),
    ],
)
def test_what_machine_code_cannot_do_stops_it_at_its_line(function, hazard, line):
    assert compiled(function)((7,) * 9, 9) == Trap(
        (__file__, function.__code__.co_firstlineno + line), hazard
    )


def test_sums_and_products_can_be_given_128_bits():
    assert compiled(squared_often)((5,) * 9, 9).hazard == OVERFLOW
    assert compiled(squared_often, is_wide=True)((5,) * 9, 9) == (9**32,)


MEMORY = {}


def remembers(cells, n):
    MEMORY[cells] = n
    return [n]


def catches(cells, n):
    try:
        return [cells[n]]
    except IndexError:
        return []


@pytest.mark.parametrize(
    ("function", "words"),
    [
        (remembers, "is changed.*; change a copy"),
        (catches, "try; test for the case"),
        (lambda cells, n: [random.randrange(n)], r"randrange\(\) is called; make chance a mover"),
        (lambda cells, n: copy.deepcopy(cells), r"deepcopy\(\) is called; copy a list"),
        (lambda cells, n: [len(f"{n}")], "text is built"),
        (lambda cells, n: list(set(cells)), r"a set is gone through.*sorted\(\)"),
        (lambda cells, n: [n, (n, n)], "different kinds"),
        (lambda cells, n: [cells[n / 1]], r"int\(\)"),
        (lambda cells, n: [n & 1 << 200], "outgrows"),
    ],
)
def test_a_refusal_names_the_line_the_construct_and_a_remedy(function, words):
    with pytest.raises(NotCompilableError, match=words) as refusal:
        compiled(function)
    first = function.__code__.co_firstlineno
    assert refusal.value.place in [(__file__, first), (__file__, first + 1)]


def test_each_of_several_lambdas_on_a_line_is_compiled_as_itself():
    add, swap = lambda a, b: a + 2 * b, lambda b, a: a + 2 * b
    whole, real = lambda: 1, lambda: 1.0
    choose, inner = lambda n: 5 if n else 6, (lambda n: lambda m: m - n)(3)

    def function(cells, n):
        return add(n, 1), swap(n, 1), isinstance(real(), float), whole(), choose(n), inner(n)

    assert compiled(function)((0,) * 9, 4) == function((), 4) == (6, 9, 1, 1, 5, 1)


class Shadowed(snippets.Point):
    x = 5


class Swapped(snippets.Point):
    def __iter__(self):
        yield from (self.y, self.x)


class Hashed(snippets.Point):
    def __hash__(self):
        return 1


@dataclasses.dataclass(frozen=True)
class Tagged:
    number: int
    tag: int = dataclasses.field(compare=False, hash=True)


@functools.cache
def product(one, other):
    return one * other


@pytest.mark.parametrize(
    "function",
    [
        lambda cells, n: [Shadowed(n).x],
        lambda cells, n: [Swapped(n)._replace(y=1).x],
        lambda cells, n: [(n, 7) in {Hashed(n)}],
        lambda cells, n: [len({Tagged(n, 1), Tagged(n, 2)})],
        lambda cells, n: [int(product(n / 1, 3)), product(n, 3)],
    ],
)
def test_a_class_or_a_cache_that_bends_the_usual_rules_is_refused(function):
    with pytest.raises(NotCompilableError):
        compiled(function)
