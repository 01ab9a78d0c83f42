"""Python's built-in functions and methods, written in the Python that compiles.

An `assert` stands for the exception that Python would raise.
"""

import collections
import functools
import heapq
import itertools
import operator
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any, TypeVar

from plyground.games.compiler.containers import new_deque, new_dict, new_frozenset, new_set
from plyground.games.compiler.numeric import FUNCTIONS as _NUMERIC_FUNCTIONS
from plyground.games.compiler.primitives import (
    drop_first,
    may_be,
    nothing,
    parts_of,
    require,
    shorten,
    unordered,
)
from plyground.games.ordinary.shapes import numbers_in

_F = TypeVar("_F", bound=Callable[..., Any])
_MISSING: Any = object()
_LEAST_INDEX = -(1 << 63)

FUNCTIONS: dict[Any, Any] = _NUMERIC_FUNCTIONS | {
    set: new_set,
    frozenset: new_frozenset,
    dict: new_dict,
    collections.deque: new_deque,
}
"""By the function that each stands for."""
SEQUENCE_METHODS: dict[str, Any] = {}
LIST_METHODS: dict[str, Any] = {}


def _as(table: dict[Any, Any], *keys: Any) -> Callable[[_F], _F]:
    def register(function: _F) -> _F:
        table.update(dict.fromkeys(keys, function))
        return function

    return register


@_as(FUNCTIONS, any)
def _any(items: Iterable[Any], /) -> bool:
    for item in unordered(items):  # noqa: SIM110
        if item:
            return True
    return False


@_as(FUNCTIONS, all)
def _all(items: Iterable[Any], /) -> bool:
    for item in unordered(items):  # noqa: SIM110
        if not item:
            return False
    return True


def _extreme(given: Any, key: Any, default: Any, is_greatest: bool) -> Any:
    assert len(given) == 1 or default is _MISSING
    items = given[0] if len(given) == 1 else given
    best, best_worth, is_found = nothing(), nothing(), False
    for item in unordered(items, "ranked") if key is None else items:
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
def _next(items: Iterable[Any], default: Any = _MISSING, /) -> Any:
    assert isinstance(items, Iterator)
    for item in items:
        return item
    assert default is not _MISSING
    return default


@_as(FUNCTIONS, sorted)
def _sorted(items: Iterable[Any], /, *, key: Any = None, reverse: bool = False) -> list[Any]:
    result = list(unordered(items, "ranked") if key is None else items)
    result.sort(key=key, reverse=reverse)
    return result


@_as(FUNCTIONS, map)
def _map(function: Any, first: Iterable[Any], /, *others: Iterable[Any]) -> Iterator[Any]:
    if others:
        return (function(*items) for items in zip(first, *others))  # noqa: B905
    return (function(item) for item in first)


@_as(FUNCTIONS, filter)
def _filter(test: Any, items: Iterable[Any], /) -> Iterator[Any]:
    return (item for item in items if (item if test is None else test(item)))


def numbered(items: Iterable[Any], start: int) -> Iterator[tuple[int, Any]]:
    for item in items:
        yield start, item
        start += 1


def transposed(rows: Iterable[Sequence[Any]]) -> Iterator[tuple[Any, ...]]:
    """`zip(*rows)`, which takes the rows at once, and their items only when they are wanted."""
    return _columns([require(row, "sequence") for row in rows])


def _columns(rows: list[Sequence[Any]]) -> Iterator[tuple[Any, ...]]:
    column = 0
    while rows and all(column < len(row) for row in rows):
        yield tuple(row[column] for row in rows)
        column += 1


@_as(FUNCTIONS, functools.reduce)
def _reduce(function: Any, items: Iterable[Any], initial: Any = _MISSING, /) -> Any:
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
def _flattened(sources: Iterable[Iterable[Any]], /) -> Iterator[Any]:
    return (item for source in sources for item in source)


@_as(FUNCTIONS, itertools.product)
def _product(*sources: Iterable[Any], repeat: int = 1) -> Iterator[tuple[Any, ...]]:
    return _extended((), _as_tuples(sources) * _size(repeat))


def _size(size: int) -> int:
    size = operator.index(require(size, "constant"))
    assert size >= 0
    return size


def _as_tuples(sources: tuple[Any, ...]) -> tuple[Any, ...]:
    return (tuple(sources[0]), *_as_tuples(sources[1:])) if sources else ()


def _extended(chosen: tuple[Any, ...], pools: tuple[Any, ...]) -> Iterator[tuple[Any, ...]]:
    if pools:
        for item in pools[0]:
            yield from _extended((*chosen, item), pools[1:])
    else:
        yield chosen


@_as(FUNCTIONS, itertools.combinations)
def _combinations(items: Iterable[Any], /, r: int) -> Iterator[tuple[Any, ...]]:
    return _chosen((), tuple(items), 0, _size(r))


def _chosen(chosen: tuple[Any, ...], pool: Any, start: int, size: int) -> Iterator[Any]:
    if len(chosen) == size:
        yield chosen
    else:
        for index in range(start, len(pool)):
            yield from _chosen((*chosen, pool[index]), pool, index + 1, size)


@_as(FUNCTIONS, itertools.permutations)
def _permutations(items: Iterable[Any], /, r: int | None = None) -> Iterator[tuple[Any, ...]]:
    pool = tuple(items)
    return _arranged(pool, _size(len(pool) if r is None else r))


def _arranged(pool: Sequence[Any], size: int) -> Iterator[tuple[Any, ...]]:
    for places in _product(range(len(pool)), repeat=size):
        if all(places.count(place) == 1 for place in places):
            yield _picked_out(pool, places)


def _picked_out(pool: Sequence[Any], places: tuple[int, ...]) -> tuple[Any, ...]:
    return (pool[places[0]], *_picked_out(pool, places[1:])) if places else ()


@_as(FUNCTIONS, itertools.pairwise)
def _pairwise(items: Iterable[Any], /) -> Iterator[tuple[Any, Any]]:
    return _neighbours(iter(items))


def _neighbours(items: Iterator[Any]) -> Iterator[tuple[Any, Any]]:
    previous, is_first = nothing(), True
    for item in items:
        if not is_first:
            yield previous, item
        previous, is_first = item, False


@_as(FUNCTIONS, heapq.heappush)
def _heappush(heap: list[Any], item: Any, /) -> None:
    require(heap, "list").append(item)
    _rise(heap, len(heap) - 1, 0)


@_as(FUNCTIONS, heapq.heappop)
def _heappop(heap: list[Any], /) -> Any:
    last = require(heap, "list").pop()
    if not heap:
        return last
    least, heap[0] = heap[0], last
    _sink(heap, 0)
    return least


@_as(FUNCTIONS, heapq.heapify)
def _heapify(heap: list[Any], /) -> None:
    for place in reversed(range(len(require(heap, "list")) // 2)):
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


@_as(FUNCTIONS, numbers_in)
def _numbers_in(value: Any) -> list[int]:
    if isinstance(value, int):
        return [value + 0]
    return [number for part in parts_of(value) for number in _numbers_in(part)]


@_as(SEQUENCE_METHODS, "count")
def _count(items: Sequence[Any], wanted: Any, /) -> int:
    count = 0
    for item in items:
        count += item == wanted
    return count


@_as(SEQUENCE_METHODS, "index")
def _index(items: Sequence[Any], wanted: Any, start: int = _MISSING, /) -> int:
    first = 0
    if start is not _MISSING:
        assert not may_be(items, range)
        first = _within(start, len(items), 0, len(items))
    return next(index for index in range(first, len(items)) if items[index] == wanted)


@_as(SEQUENCE_METHODS, "__getitem__")
def _item(items: Sequence[Any], index: int, /) -> Any:
    return items[index]


@_as(SEQUENCE_METHODS, "copy")
def _copy(items: list[Any]) -> list[Any]:
    assert isinstance(items, list)
    return list(items)


@_as(LIST_METHODS, "pop")
def _pop(items: list[Any], index: int = -1, /) -> Any:
    index = operator.index(index)
    item = items[index]
    if index == 0:
        drop_first(items)
    else:
        for later in range(index + len(items) * (index < 0), len(items) - 1):
            items[later] = items[later + 1]
        shorten(items, len(items) - 1)
    return item


@_as(LIST_METHODS, "__delitem__")
def _delete(items: list[Any], index: int, /) -> None:
    items.pop(index)


@_as(LIST_METHODS, "insert")
def _insert(items: list[Any], index: int, item: Any, /) -> None:
    assert _LEAST_INDEX <= index < -_LEAST_INDEX
    index = _within(index, len(items), 0, len(items))
    items.append(item)
    for later in range(len(items) - 1, index, -1):
        items[later] = items[later - 1]
    items[index] = item


@_as(LIST_METHODS, "remove")
def _remove(items: list[Any], item: Any, /) -> None:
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
    assert 0 <= operator.index(reverse) <= 1
    keys = require(items if key is None else _keys_of(items, key), "sortable")
    for index in range(1, len(items)):
        item, worth, place = items[index], keys[index], index
        while place and (keys[place - 1] < worth if reverse else worth < keys[place - 1]):
            items[place], keys[place] = items[place - 1], keys[place - 1]
            place -= 1
        items[place], keys[place] = item, worth


def _keys_of(items: list[Any], key: Any) -> list[Any]:
    """While Python sorts a list, the key function finds it empty."""
    taken = list(items)
    shorten(items, 0)
    keys = [key(item) for item in taken]
    assert not items
    items.extend(taken)
    return keys


def member_with(values: tuple[Any, ...], members: tuple[Any, ...], value: Any) -> Any:
    """What calling an enum gives."""
    return members[values.index(value)]


def contains(items: Iterable[Any], wanted: Any) -> bool:
    for item in items:  # noqa: SIM110
        if item == wanted:
            return True
    return False


def are_equal(one: Sequence[Any], other: Sequence[Any]) -> bool:
    return len(one) == len(other) and all(a == b for a, b in zip(one, other))  # noqa: B905


def compared(test: Any, one: Sequence[Any], other: Sequence[Any]) -> Any:
    for a, b in zip(one, other):  # noqa: B905
        if a != b:
            return test(a, b)
    return test(len(one), len(other))


def _within(index: int, length: int, low: int, high: int) -> int:
    index = operator.index(index)
    index = index + length if index < 0 else index
    return low if index < low else high if index > high else index


def slice_range(length: int, start: int | None, stop: int | None, step: int) -> range:
    low = -1 if operator.index(step) < 0 else 0
    first, last = (low + length, low) if step < 0 else (low, length)
    return range(
        first if start is None else _within(start, length, low, low + length),
        last if stop is None else _within(stop, length, low, low + length),
        step,
    )


def picked(items: Sequence[Any], indexes: range) -> list[Any]:
    return [items[index] for index in indexes]


def replace_slice(items: list[Any], start: Any, stop: Any, new: Iterable[Any]) -> None:
    length, added = len(items), list(new)
    assert len(items) == length  # Python's versions differ over the bounds otherwise
    start = 0 if start is None else _within(start, length, 0, length)
    stop = length if stop is None else _within(stop, length, 0, length)
    added.extend(items[max(start, stop) :])
    shorten(items, start)
    items.extend(added)


def range_contains(start: int, stop: int, step: int, number: int) -> bool:
    is_between = start <= number < stop if step > 0 else stop < number <= start
    return is_between and (number - start) % step == 0


def range_length(start: int, stop: int, step: int) -> int:
    length = stop - start if step == 1 else -((start - stop) // step)
    return length if length > 0 else 0
