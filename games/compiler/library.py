"""Python's built-in functions and methods, written in the Python that compiles.

An `assert` stands for the exception that Python would raise.
"""

import collections
import functools
import heapq
import itertools
import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, TypeVar

from plyground.games.compiler.primitives import (
    drop_first,
    nothing,
    parts_of,
    shorten,
    unordered,
    wide,
)
from plyground.games.compiler.tables import new_dict, new_set
from plyground.games.ordinary.shapes import numbers_in

_F = TypeVar("_F", bound=Callable[..., Any])
_MISSING: Any = object()

FUNCTIONS: dict[Any, Any] = {set: new_set, frozenset: new_set, dict: new_dict}
"""By the function that each stands for."""
SEQUENCE_METHODS: dict[str, Any] = {}
LIST_METHODS: dict[str, Any] = {}


def _as(table: dict[Any, Any], *keys: Any) -> Callable[[_F], _F]:
    def register(function: _F) -> _F:
        table.update(dict.fromkeys(keys, function))
        return function

    return register


@_as(FUNCTIONS, sum)
def _sum(items: Iterable[Any], start: Any = 0) -> Any:
    for item in unordered(items) if isinstance(start, int) else items:
        start = start + item
    return start


@_as(FUNCTIONS, math.prod)
def _product_of(items: Iterable[Any], start: Any = 1) -> Any:
    for item in unordered(items):
        start = start * item
    return start


@_as(FUNCTIONS, any)
def _any(items: Iterable[Any]) -> bool:
    for item in unordered(items):  # noqa: SIM110
        if item:
            return True
    return False


@_as(FUNCTIONS, all)
def _all(items: Iterable[Any]) -> bool:
    for item in unordered(items):  # noqa: SIM110
        if not item:
            return False
    return True


def _extreme(given: Any, key: Any, default: Any, is_greatest: bool) -> Any:
    items = given[0] if len(given) == 1 else given
    best, best_worth, is_found = nothing(), nothing(), False
    for item in unordered(items) if key is None else items:
        worth = item if key is None else key(item)
        if not is_found or (worth > best_worth if is_greatest else worth < best_worth):
            best, best_worth, is_found = item, worth, True
    if is_found:
        return best
    assert default is not _MISSING
    return default


@_as(FUNCTIONS, max)
def _max(*given: Any, key: Any = None, default: Any = _MISSING) -> Any:
    return _extreme(given, key, default, True)


@_as(FUNCTIONS, min)
def _min(*given: Any, key: Any = None, default: Any = _MISSING) -> Any:
    return _extreme(given, key, default, False)


@_as(FUNCTIONS, next)
def _next(items: Iterable[Any], default: Any = _MISSING) -> Any:
    for item in items:
        return item
    assert default is not _MISSING
    return default


@_as(FUNCTIONS, divmod)
def _divmod(left: Any, right: Any) -> tuple[Any, Any]:
    return left // right, left % right


@_as(FUNCTIONS, pow)
def _pow(base: Any, exponent: Any) -> Any:
    return base**exponent


@_as(FUNCTIONS, abs)
def _abs(number: Any) -> Any:
    return -number if number < 0 else number + 0


@_as(FUNCTIONS, math.gcd)
def _gcd(one: int, other: int) -> int:
    while other:
        one, other = other, one % other
    return abs(one)


@_as(FUNCTIONS, math.hypot)
def _hypot(*sides: float) -> float:
    return math.sqrt(sum(float(side) * side for side in sides))


@_as(FUNCTIONS, math.dist)
def _dist(one: Sequence[float], other: Sequence[float]) -> float:
    return math.sqrt(sum(float(a - b) ** 2 for a, b in zip(one, other, strict=True)))


@_as(FUNCTIONS, math.isqrt)
def _isqrt(number: int) -> int:
    root = int(math.sqrt(number))
    return root - (root * root > number)


@_as(FUNCTIONS, sorted)
def _sorted(items: Iterable[Any], *, key: Any = None, reverse: bool = False) -> list[Any]:
    result = list(unordered(items) if key is None else items)
    result.sort(key=key, reverse=reverse)
    return result


@_as(FUNCTIONS, map)
def _map(function: Any, *sources: Iterable[Any]) -> Iterator[Any]:
    if len(sources) == 1:
        for item in sources[0]:
            yield function(item)
    else:
        for items in zip(*sources):  # noqa: B905
            yield function(*items)


@_as(FUNCTIONS, filter)
def _filter(test: Any, items: Iterable[Any]) -> Iterator[Any]:
    for item in items:
        if item if test is None else test(item):
            yield item


def numbered(items: Iterable[Any], start: int) -> Iterator[tuple[int, Any]]:
    for item in items:
        yield start, item
        start += 1


def transposed(rows: Sequence[Sequence[Any]]) -> Iterator[tuple[Any, ...]]:
    """`zip(*rows)`."""
    for column in range(min((len(row) for row in rows), default=0)):
        yield tuple(row[column] for row in rows)


@_as(FUNCTIONS, functools.reduce)
def _reduce(function: Any, items: Iterable[Any], initial: Any = _MISSING) -> Any:
    has_value = initial is not _MISSING
    value = initial if has_value else nothing()
    for item in items:
        value, has_value = function(value, item) if has_value else item, True
    assert has_value
    return value


@_as(FUNCTIONS, itertools.chain)
def _chain(*sources: Iterable[Any]) -> Iterator[Any]:
    return _flattened(sources)


@_as(FUNCTIONS, itertools.chain.from_iterable)
def _flattened(sources: Iterable[Iterable[Any]]) -> Iterator[Any]:
    for source in sources:
        yield from source


@_as(FUNCTIONS, itertools.product)
def _product(*sources: Iterable[Any], repeat: int = 1) -> Iterator[tuple[Any, ...]]:
    return _extended((), _as_tuples(sources) * repeat)


def _as_tuples(sources: tuple[Any, ...]) -> tuple[Any, ...]:
    return (tuple(sources[0]), *_as_tuples(sources[1:])) if sources else ()


def _extended(chosen: tuple[Any, ...], pools: tuple[Any, ...]) -> Iterator[tuple[Any, ...]]:
    if pools:
        for item in pools[0]:
            yield from _extended((*chosen, item), pools[1:])
    else:
        yield chosen


@_as(FUNCTIONS, itertools.combinations)
def _combinations(items: Iterable[Any], size: int) -> Iterator[tuple[Any, ...]]:
    return _chosen((), tuple(items), 0, size)


def _chosen(chosen: tuple[Any, ...], pool: Any, start: int, size: int) -> Iterator[Any]:
    if len(chosen) == size:
        yield chosen
    else:
        for index in range(start, len(pool)):
            yield from _chosen((*chosen, pool[index]), pool, index + 1, size)


@_as(FUNCTIONS, itertools.permutations)
def _permutations(items: Iterable[Any], size: int) -> Iterator[tuple[Any, ...]]:
    pool = tuple(items)
    for places in _product(range(len(pool)), repeat=size):
        if all(places.count(place) == 1 for place in places):
            yield _picked_out(pool, places)


def _picked_out(pool: Sequence[Any], places: tuple[int, ...]) -> tuple[Any, ...]:
    return (pool[places[0]], *_picked_out(pool, places[1:])) if places else ()


@_as(FUNCTIONS, itertools.pairwise)
def _pairwise(items: Iterable[Any]) -> Iterator[tuple[Any, Any]]:
    pool = tuple(items)
    return zip(pool, pool[1:])  # noqa: B905, RUF007


@_as(FUNCTIONS, collections.deque)
def _deque(items: Iterable[Any] = ()) -> list[Any]:
    return list(items)


@_as(FUNCTIONS, heapq.heappush)
def _heappush(heap: list[Any], item: Any) -> None:
    heap.append(item)
    _rise(heap, len(heap) - 1, 0)


@_as(FUNCTIONS, heapq.heappop)
def _heappop(heap: list[Any]) -> Any:
    least, last = heap[0], heap.pop()
    if heap:
        heap[0] = last
        _sink(heap, 0)
    return least


@_as(FUNCTIONS, heapq.heapify)
def _heapify(heap: list[Any]) -> None:
    for place in reversed(range(len(heap) // 2)):
        _sink(heap, place)


def _rise(heap: list[Any], place: int, top: int) -> None:
    while place > top and heap[place] < heap[parent := place - 1 >> 1]:
        heap[place], heap[parent], place = heap[parent], heap[place], parent


def _sink(heap: list[Any], top: int) -> None:
    """To the bottom and then up again, which leaves the list as `heapq` would."""
    place = top
    while (child := 2 * place + 1) < len(heap):
        child += child + 1 < len(heap) and not heap[child] < heap[child + 1]
        heap[place], heap[child], place = heap[child], heap[place], child
    _rise(heap, place, top)


@dataclass(frozen=True)
class _Binary:
    """What `bin` gives, for those who count bits by `bin(board).count("1")`."""

    number: int

    def count(self, digit: str) -> int:
        assert digit == "1"
        return self.number.bit_count()


@_as(FUNCTIONS, bin)
def _bin(number: int) -> _Binary:
    return _Binary(number)


@_as(FUNCTIONS, numbers_in)
def _numbers_in(value: Any) -> list[int]:
    if isinstance(value, int):
        return [value + 0]
    return [number for part in parts_of(value) for number in _numbers_in(part)]


@_as(SEQUENCE_METHODS, "count")
def _count(items: Sequence[Any], wanted: Any) -> int:
    return sum(item == wanted for item in items)


@_as(SEQUENCE_METHODS, "index")
def _index(items: Sequence[Any], wanted: Any, start: int = 0) -> int:
    indexes = slice_range(len(items), start, None, 1)
    return next(index for index in indexes if items[index] == wanted)


@_as(SEQUENCE_METHODS, "__getitem__")
def _item(items: Sequence[Any], index: int) -> Any:
    return items[index]


@_as(LIST_METHODS, "copy")
def _copy(items: list[Any]) -> list[Any]:
    return list(items)


@_as(LIST_METHODS, "pop", "__delitem__")
def _pop(items: list[Any], index: int = -1) -> Any:
    item = items[index]
    if index == 0:
        drop_first(items)
    else:
        for later in range(index + len(items) * (index < 0), len(items) - 1):
            items[later] = items[later + 1]
        shorten(items, len(items) - 1)
    return item


@_as(LIST_METHODS, "popleft")
def _popleft(items: list[Any]) -> Any:
    return items.pop(0)


@_as(LIST_METHODS, "insert")
def _insert(items: list[Any], index: int, item: Any) -> None:
    index = _within(index, len(items), 0, len(items))
    items.append(item)
    for later in range(len(items) - 1, index, -1):
        items[later] = items[later - 1]
    items[index] = item


@_as(LIST_METHODS, "appendleft")
def _appendleft(items: list[Any], item: Any) -> None:
    items.insert(0, item)


@_as(LIST_METHODS, "remove")
def _remove(items: list[Any], item: Any) -> None:
    items.pop(items.index(item))


@_as(LIST_METHODS, "clear")
def _clear(items: list[Any]) -> None:
    shorten(items, 0)


@_as(LIST_METHODS, "reverse")
def _reverse(items: list[Any]) -> None:
    for index in range(len(items) // 2):
        items[index], items[~index] = items[~index], items[index]


@_as(LIST_METHODS, "sort")
def _sort(items: list[Any], *, key: Any = None, reverse: bool = False) -> None:
    """By insertion, which is stable, and quick for lists as short as a game's."""
    keys = items if key is None else [key(item) for item in items]
    for index in range(1, len(items)):
        item, worth, place = items[index], keys[index], index
        while place and (keys[place - 1] < worth if reverse else worth < keys[place - 1]):
            items[place], keys[place] = items[place - 1], keys[place - 1]
            place -= 1
        items[place], keys[place] = item, worth


def member_with(values: tuple[Any, ...], members: tuple[Any, ...], value: Any) -> Any:
    """What calling an enum gives."""
    return members[values.index(value)]


def contains(items: Iterable[Any], wanted: Any) -> bool:
    return any(item == wanted for item in items)


def are_equal(one: Sequence[Any], other: Sequence[Any]) -> bool:
    return len(one) == len(other) and all(a == b for a, b in zip(one, other))  # noqa: B905


def precedes(one: Sequence[Any], other: Sequence[Any], if_equal: bool) -> bool:
    for a, b in zip(one, other):  # noqa: B905
        if a != b:
            return bool(a < b)
    return len(one) < len(other) + if_equal


def _within(index: int, length: int, low: int, high: int) -> int:
    return max(low, min(index + length if index < 0 else index, high))


def slice_range(length: int, start: int | None, stop: int | None, step: int) -> range:
    low = -1 if step < 0 else 0
    first, last = (low + length, low) if step < 0 else (low, length)
    return range(
        first if start is None else _within(start, length, low, low + length),
        last if stop is None else _within(stop, length, low, low + length),
        step,
    )


def picked(items: Sequence[Any], indexes: range) -> list[Any]:
    return [items[index] for index in indexes]


def replace_slice(items: list[Any], start: int, stop: int, new: Iterable[Any]) -> None:
    rest = list(new) + items[max(start, stop) :]
    shorten(items, start)
    items.extend(rest)


def range_contains(start: int, stop: int, step: int, number: int) -> bool:
    is_between = start <= number < stop if step > 0 else stop < number <= start
    return is_between and (number - start) % step == 0


def range_length(start: int, stop: int, step: int) -> int:
    length = stop - start if step == 1 else -((start - stop) // step)
    return length if length > 0 else 0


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
