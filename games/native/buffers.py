"""Buffers, and the few other primitives that compile to machine instructions."""

import contextlib
import ctypes
import mmap
import struct
import time
from array import array
from collections.abc import Iterable, Iterator
from typing import Any, TypeAlias, TypeVar, cast

Ints: TypeAlias = "memoryview[int]"
Floats: TypeAlias = "memoryview[float]"

_T = TypeVar("_T")
_ITEM_BYTES = {"b": 1, "B": 1, "h": 2, "H": 2, "i": 4, "q": 8, "f": 4, "d": 8}
_CACHE_LINE, _HUGE_PAGE = 64, 1 << 21
_DOUBLE, _WORD = struct.Struct("d"), struct.Struct("q")


def zeros(count: int, kind: str = "q") -> Ints:
    """A buffer of `count` zeros, of a `struct` type code. Large ones cost nothing until used."""
    size = max(count, 1) * _ITEM_BYTES[kind]
    if size < 16 * mmap.PAGESIZE:
        spacious = memoryview(bytearray(size + _CACHE_LINE))
        start = -address_of(spacious) % _CACHE_LINE  # so that no vector lies across two lines
        return cast(Ints, spacious[start : start + size].cast(cast(Any, kind)))
    memory = mmap.mmap(-1, size, access=mmap.ACCESS_COPY)
    if size >= _HUGE_PAGE:
        _ask_for_huge_pages(memory)
    return cast(Ints, memoryview(memory).cast(cast(Any, kind)))


def _ask_for_huge_pages(memory: mmap.mmap) -> None:
    """Hash tables are read at random, and with small pages most reads also miss the TLB."""
    if advice := getattr(mmap, "MADV_HUGEPAGE", None):
        with contextlib.suppress(OSError):
            cast(Any, memory).madvise(advice)


def float_zeros(count: int, kind: str = "d") -> Floats:
    return cast(Floats, zeros(count, kind))


def quick_zeros(count: int) -> Ints:
    """For one call of rules that run in Python, where aligning would cost more than they do."""
    return memoryview(bytearray(8 * count)).cast("q")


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
    """A monotonic clock. On Windows, the one of that name ticks only every 15.6 ms."""
    return time.perf_counter_ns()


def prefetch(buffer: Ints, index: int) -> None:
    """Start loading `buffer[index]` into the processor's cache. Only compiled code gains."""


def with_item(items: tuple[int, ...], index: int, value: int) -> tuple[int, ...]:
    """A copy of `items` with one of them replaced."""
    return (*items[:index], value, *items[index + 1 :])


def address_of(buffer: "memoryview[Any]") -> int:
    """Not compiled."""
    if not buffer.readonly and buffer.nbytes:
        return ctypes.addressof(ctypes.c_char.from_buffer(buffer))
    view = (ctypes.c_void_p * 16)()  # room for a Py_buffer, which starts with the address
    ctypes.pythonapi.PyObject_GetBuffer(ctypes.py_object(buffer), view, 0)
    address = view[0] or 0
    ctypes.pythonapi.PyBuffer_Release(view)
    return address


_FOREIGN_FUNCTION = ctypes.CFUNCTYPE(ctypes.c_int64, *[ctypes.c_void_p] * 4)


def call_at(address: int, first: Ints, second: Ints, third: Ints, fourth: "memoryview[Any]") -> int:
    """Call machine code that takes four pointers."""
    return int(_FOREIGN_FUNCTION(address)(*map(address_of, (first, second, third, fourth))))


def pack(value: tuple[Any, ...], words: Ints, start: int) -> int:
    """Write out the integers of nested tuples. Returns where they end."""
    for item in value:
        if isinstance(item, tuple):
            start = pack(item, words, start)
        else:
            words[start], start = item, start + 1
    return start


def unpack(like: _T, words: Ints) -> _T:
    """The inverse of `pack`, into tuples that are nested as `like` is."""
    return cast(_T, refilled(like.example if isinstance(like, Like) else like, iter(words)))


def bits_of(number: float) -> int:
    return int(_WORD.unpack(_DOUBLE.pack(number))[0])


def refilled(like: Any, words: Iterator[int]) -> Any:
    """A value of the same type as `like`, out of the next words."""
    if isinstance(like, tuple):
        return tuple.__new__(type(like), [refilled(item, words) for item in like])
    if isinstance(like, float):
        return _DOUBLE.unpack(_WORD.pack(next(words)))[0]
    return None if like is None else type(like)(next(words))


class Like:
    """Stands for a tuple in `unpack`. To compiled code it is a type, and an unused word."""

    def __init__(self, example: tuple[Any, ...]) -> None:
        self.example = example
