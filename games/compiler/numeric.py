"""Python's functions of numbers, written in the Python that compiles.

An `assert` stands for an exception, or for a case that is left to Python.
"""

import math
import operator
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any, ClassVar

from plyground.games.compiler.containers import StandIn
from plyground.games.compiler.primitives import is_machine_number, may_be, require, unordered, wide

# `sum` keeps track of its rounding errors from Python 3.12, and of those of integers from 3.14.
_COMPENSATES_FLOATS = sum([0.1] * 10) == 1
_COMPENSATES_INTEGERS = sum([2.0**53, 1, 1]) != 2.0**53
_SPLITTER = 2.0**27 + 1
_NEAR_ONE = 2.0**-36


def _terms(items: Iterable[Any], start: Any) -> Iterable[Any]:
    is_integer = may_be(start, int) and not may_be(start, float)
    return unordered(items, "summed") if is_integer else items


def _sum(items: Iterable[Any], /, start: Any = 0) -> Any:
    assert not may_be(start, str)
    total, error, is_exact = start, 0.0, True
    is_usual = _COMPENSATES_FLOATS and not may_be(start, bool) and is_machine_number(start)
    for item in _terms(items, start):
        before, total = total, total + item
        is_usual = is_usual and is_machine_number(item)
        if _COMPENSATES_FLOATS and isinstance(before, float):
            if _COMPENSATES_INTEGERS or isinstance(item, float):
                lost = _rounding_error(float(before), float(item), float(total))
                error, is_exact = error + lost, is_exact and lost == 0
    if not is_exact and isinstance(total, float):
        assert is_usual
        return total + error
    return total


def _rounding_error(one: float, other: float, total: float) -> float:
    """What `total` lacks of the exact sum of the two (Knuth's TwoSum)."""
    if abs(total) == math.inf:
        return 0.0
    part = total - one
    return one - (total - part) + (other - part)


def _product(items: Iterable[Any], /, *, start: Any = 1) -> Any:
    for item in _terms(items, start):
        start = start * item
    return start


def _divmod(left: Any, right: Any, /) -> tuple[Any, Any]:
    return require(left, "number") // require(right, "number"), left % right


def _pow(base: Any, exp: Any) -> Any:
    return base**exp


def _abs(number: Any, /) -> Any:
    return -number if require(number, "number") < 0 else +number


def _gcd(one: int, other: int, /) -> int:
    one, other = operator.index(one), operator.index(other)
    while other:
        one, other = other, one % other
    return abs(one)


def _isqrt(number: int, /) -> int:
    number = operator.index(number)
    root = int(math.sqrt(number))  # never too small, and at most 1 too large, within 64 bits
    return root - (root * root > number)


def _hypot(*sides: float) -> float:
    return _norm([float(require(side, "number")) for side in sides])


def _dist(one: Sequence[float], other: Sequence[float], /) -> float:
    pairs = zip(require(one, "sequence"), require(other, "sequence"), strict=True)
    return _norm([float(require(a, "number")) - float(require(b, "number")) for a, b in pairs])


def _norm(sides: list[float]) -> float:
    """Correctly rounded. So is Python's, unless the root lies all but midway between two floats."""
    total = rest = 0.0
    for side in sides:
        assert side == 0 or 1e-100 < abs(side) < 1e100
        square, error = _exact_square(side)
        before, total = total, total + square
        rest += error + _rounding_error(before, square, total)
    if total == 0:
        return 0.0
    root = math.sqrt(total)
    square, error = _exact_square(root)
    step = (total - square + (rest - error)) / (2 * root)  # Newton's
    assert root + step * (1 - _NEAR_ONE) == root + step * (1 + _NEAR_ONE)
    return root + step


def _exact_square(number: float) -> tuple[float, float]:
    """The rounded square, and what it lacks (Dekker 1971)."""
    scaled, square = number * _SPLITTER, number * number
    high = scaled - (scaled - number)
    low = number - high
    return square, high * high - square + 2 * high * low + low * low


@dataclass(frozen=True, eq=False)
class _Binary(StandIn):
    """What `bin` gives, for those who count bits by `bin(board).count("1")`."""

    stands_for: ClassVar[type] = str
    number: int

    def __bool__(self) -> bool:
        return True

    def count(self, digit: str) -> int:
        assert digit == "1"
        return self.number.bit_count()


def _bin(number: int, /) -> _Binary:
    return _Binary(operator.index(number))


def integer_power(base: int, exponent: int) -> int:
    assert exponent >= 0
    if abs(base) <= 1:
        return base if exponent % 2 else abs(base) if exponent else 1
    result = wide(1)
    for _ in range(exponent):
        result *= base
    return result


def wide_divmod(left: int, right: int) -> tuple[int, int]:
    """Long division, since processors divide only 64 bits."""
    assert right != 0
    rest, divisor, quotient = abs(left), abs(right), 0
    place = rest.bit_length() - divisor.bit_length() + 1
    while (place := place - 1) >= 0:
        if rest >> place >= divisor:
            rest, quotient = rest - (divisor << place), quotient | 1 << place
    if (left < 0) != (right < 0):
        quotient = -quotient - (rest != 0)
    return quotient, left - quotient * right


FUNCTIONS: dict[Any, Any] = {
    abs: _abs,
    bin: _bin,
    divmod: _divmod,
    pow: _pow,
    sum: _sum,
    math.dist: _dist,
    math.gcd: _gcd,
    math.hypot: _hypot,
    math.isqrt: _isqrt,
    math.prod: _product,
}
