"""The compile helpers: one source that runs both as Python and as machine code. Private.

Marking code changes nothing about it, and does not import Numba. Called as usual, it is plain
Python; called through `native`, it and all that it uses are compiled for the argument types.

Compiled code may handle integers, floats, buffers from `zeros`, `Lookup` tables, and instances of
marked classes. A NamedTuple travels by value, so it suits positions. A dataclass travels as one
pointer and may be changed in place, so it suits a search's working memory.
"""

import functools
import mmap
import time
from array import array
from collections.abc import Callable, Iterable
from typing import Any, ParamSpec, TypeAlias, TypeVar, cast

Ints: TypeAlias = "memoryview[int]"
Floats: TypeAlias = "memoryview[float]"

_T = TypeVar("_T")
_P = ParamSpec("_P")
_Definition = TypeVar("_Definition", bound=Callable[..., Any])

unregistered: list[Any] = []
"""Marked functions and classes that the backend has yet to hand to Numba."""


def compiled(definition: _Definition) -> _Definition:
    """Let compiled code call this function, or this class's methods, inline."""
    unregistered.append(definition)
    return definition


def recursive(function: _Definition) -> _Definition:
    """Let compiled code call this function, which calls itself.

    It must do so directly: Numba's cache crashes on functions that call each other.
    """
    function.__dict__["is_recursive"] = True
    return compiled(function)


def overridable(default: _Definition) -> _Definition:
    """Like `compiled`, but a method of the same name on the first argument takes precedence."""

    @functools.wraps(default)
    def dispatch(owner: object, *arguments: object) -> Any:
        return getattr(type(owner), default.__name__, default)(owner, *arguments)

    return compiled(cast(_Definition, dispatch))


def native(function: Callable[_P, _T]) -> Callable[_P, _T]:
    """The machine-code twin of `function`. It releases the GIL and checks no bounds."""
    from plyground.games.native.backend import call

    return functools.partial(call, function)


class Lookup(tuple[_T, ...]):
    """A module-level table of numbers, or of equally long rows, that compiled code can index."""


_ITEM_BYTES = {"b": 1, "B": 1, "h": 2, "H": 2, "i": 4, "q": 8, "f": 4, "d": 8}
_HUGE_PAGE = 1 << 21


def zeros(count: int, kind: str = "q") -> Ints:
    """A buffer of `count` zeros, of a `struct` type code. Large ones cost nothing until used."""
    size = max(count, 1) * _ITEM_BYTES[kind]
    memory: bytearray | mmap.mmap
    if size < 16 * mmap.PAGESIZE:
        memory = bytearray(size)
    else:
        memory = mmap.mmap(-1, size, access=mmap.ACCESS_COPY)
        if size >= _HUGE_PAGE:
            _ask_for_huge_pages(memory)
    return cast(Ints, memoryview(memory).cast(cast(Any, kind)))


def _ask_for_huge_pages(memory: mmap.mmap) -> None:
    """Hash tables are read at random, and with small pages most reads also miss the TLB."""
    try:
        memory.madvise(mmap.MADV_HUGEPAGE)
    except (AttributeError, OSError):
        return


def float_zeros(count: int, kind: str = "d") -> Floats:
    return cast(Floats, zeros(count, kind))


def buffer_of(numbers: Iterable[int]) -> Ints:
    return memoryview(array("q", numbers))


def floats_of(numbers: Iterable[float]) -> Floats:
    return cast(Floats, memoryview(array("d", numbers)))


def tail(buffer: _T, start: int) -> _T:
    """The part of a buffer from `start` on, without a copy."""
    return cast(_T, cast(Ints, buffer)[start:])


def is_raised(flag: Ints) -> bool:
    """Whether another thread has set `flag[0]`. The compiler cannot hoist this read."""
    return flag[0] != 0


def nanoseconds() -> int:
    """A monotonic clock."""
    return time.monotonic_ns()


def prefetch(buffer: Ints, index: int) -> None:
    """Start loading `buffer[index]` into the processor's cache. Only compiled code gains."""


def with_item(items: tuple[int, ...], index: int, value: int) -> tuple[int, ...]:
    """A copy of `items` with one of them replaced."""
    return (*items[:index], value, *items[index + 1 :])
