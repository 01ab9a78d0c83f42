"""Buffers, and the few other primitives that compile to machine instructions."""

import mmap
import time
from array import array
from collections.abc import Iterable
from typing import Any, TypeAlias, TypeVar, cast

Ints: TypeAlias = "memoryview[int]"
Floats: TypeAlias = "memoryview[float]"

_T = TypeVar("_T")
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
