"""Marked code must give the same results as machine code as it does in Python."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import pytest
from hypothesis import given
from hypothesis import strategies as st

from plyground.games.native import (
    Ints,
    Lookup,
    bits,
    compiled,
    float_zeros,
    native,
    overridable,
    recursive,
    zeros,
)
from plyground.games.native.writer import DialectError

SMALL = st.integers(-1000, 1000)
NARROW = Lookup([[-128, 127], [5, -1]])
WIDE = Lookup([128, -(1 << 31), 0, 7])


def arithmetic(a, b):
    divisor = b or 7
    return (
        (a + b, a - b, a * b, -a, ~a, a**3, abs(a), a << (b & 15), a >> (b & 15)),
        (a // divisor, a % divisor, a // 8, a % 8, a // -4, divmod(a, divisor)),
        (a / divisor, round(a / 2), int(a / 3), math.floor(a / 3), math.ceil(a / 3)),
        (min(a, b, 5), max((a, b)), max(a / 2, -1e9), (a > 0) + (b > 0), (a > 0) & (b > 0)),
    )


def logic(a, b):
    return (
        (a and b, a or b, not a, a if a > b else b, (a % 3 and b % 3) or 9),
        (-5 < a <= b < 500, a in (1, b), a not in (1, b), (a, 1) == (b, 1), (a, 1) != (b, 1)),
    )


def loops(a, b):
    total = steps = 0
    for index in range(a % 20, b % 20 - 9, -2 if a & 1 else 3):
        if index % 3 == 0:
            continue
        for extra in (1, 10, 100):
            if total > 300:
                break
            total += index * extra
    while True:
        a, b, steps = b, a // 2, steps + 1
        if abs(a) < 2:
            return total, steps, a


def widening(a, b):
    found, total = a > b, 0
    for index in range(3):
        found, total = found + index, total + a / 4
    return found, total


def tables(a, b):
    return NARROW[a & 1][b & 1], WIDE[a & 3], (3, a, b)[b % 3], (a, b)[-1]


def words(a, b):
    word = bits.wrapping_multiply(a, bits.GOLDEN)
    return bits.count(word), bits.lowest(word), bits.highest(word), bits.mix(word, b)


@compiled
class Pair(NamedTuple):
    left: int
    right: int

    def swapped(self, extra=0):
        return Pair(self.right + extra, self.left)

    def size(self):
        return 2


@overridable
def size(owner):
    return 1


@recursive
def fibonacci(pair: Pair, steps: int) -> Pair:
    return fibonacci(pair.swapped(pair.left), steps - 1) if steps else pair.swapped()


def calls(a, b):
    return fibonacci(Pair(a, b), a % 9), size(Pair(a, b))


@pytest.mark.parametrize("function", [arithmetic, logic, loops, widening, tables, words, calls])
@given(a=SMALL, b=SMALL)
def test_it_agrees_with_python(function, a, b):
    assert repr(native(function)(a, b)) == repr(function(a, b))


@compiled
@dataclass
class Counter:
    items: Ints
    total: int = 0
    mean: float = 0.0
    is_used: bool = False


def count(first, second, floats):
    first.items[0], first.total, first.is_used = first.items[1], first.total + 1, True
    second.total += second.items[0]  # the very same counter
    floats[1] = second.mean = second.total / 4
    return size(first)


@pytest.mark.parametrize(("code", "item"), [("b", -3), ("B", 250), ("h", -9), ("H", 65000)])
@pytest.mark.parametrize("run", [count, native(count)])
def test_fields_and_buffers_are_changed_in_place(run, code, item):
    counter, floats = Counter(zeros(2, code)), float_zeros(2, "f")
    counter.items[1] = item
    assert run(counter, counter, floats) == 1
    assert (counter.total, counter.mean, counter.is_used) == (item + 1, (item + 1) / 4, True)
    assert (list(counter.items), list(floats)) == ([item, item], [0, counter.mean])


def with_a_list(a):
    return [a]


def with_two_types(a):
    a = (a, a)


def with_an_unmarked_call(a):
    return logic(a, a)


@pytest.mark.parametrize(
    ("function", "complaint"),
    [
        (with_a_list, r"`\[a\]` has no translation"),
        (with_two_types, "a is both int and"),
        (with_an_unmarked_call, "logic is not marked"),
    ],
)
def test_what_is_outside_the_dialect_is_refused_with_its_line(function, complaint):
    with pytest.raises(DialectError, match=complaint) as refusal:
        native(function)(1)
    assert f":{function.__code__.co_firstlineno + 1}, in" in refusal.value.__notes__[0]


@compiled
class Weighted(NamedTuple):
    count: int
    weight: float = 0.25


def with_plus_and_a_default(a):
    return +a, +(a / 2), Weighted(a), None, (a,) if a else (0,)


def test_plus_defaults_and_none_are_as_in_python():
    assert repr(native(with_plus_and_a_default)(3)) == repr(with_plus_and_a_default(3))


def falling_off(a):  # noqa: RET503
    if a:
        return 1


@recursive
def returning_more_than_declared(a) -> int:
    return returning_more_than_declared(a - 1) / 2 if a else 1


@compiled
def unmarked_recursion(a):
    return unmarked_recursion(a - 1) if a else 0


def with_a_keyword_parameter(a, *, b=1):
    return a + b


@pytest.mark.parametrize(
    ("function", "complaint"),
    [
        (falling_off, "without returning a value"),
        (returning_more_than_declared, "returns float, which it does not declare"),
        (unmarked_recursion, "must be @recursive"),
        (with_a_keyword_parameter, "only plain parameters"),
    ],
)
def test_a_function_that_could_go_wrong_is_refused(function, complaint):
    with pytest.raises(DialectError, match=complaint):
        native(function)(1)


def test_a_float_is_not_taken_for_the_integer_that_a_field_held():
    counter, floats = Counter(zeros(2)), float_zeros(2)
    native(count)(counter, counter, floats)
    counter.total = 0.5
    with pytest.raises(TypeError):
        native(count)(counter, counter, floats)
