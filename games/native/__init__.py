"""The compile helpers: one source that runs both as Python and as machine code. Private.

Marking code changes nothing about it, and does not load LLVM. Called as usual, it is plain
Python; called through `native`, it and all that it uses are compiled for the argument types.

Compiled code may handle integers, floats, buffers from `zeros`, `Lookup` tables, and instances of
marked classes. A NamedTuple travels by value, so it suits positions. A dataclass travels as one
pointer and may be changed in place, so it suits a search's working memory.
"""

import functools
from collections.abc import Callable
from typing import ParamSpec, TypeVar

from plyground.games.errors import NoMachineCodeError
from plyground.games.native.buffers import (
    Floats,
    Ints,
    address_of,
    buffer_of,
    call_at,
    float_zeros,
    floats_of,
    is_raised,
    nanoseconds,
    pack,
    prefetch,
    tail,
    unpack,
    with_item,
    zeros,
)
from plyground.games.native.marks import Lookup, compiled, outlined, overridable, recursive

__all__ = [
    "Floats",
    "Ints",
    "Lookup",
    "address_of",
    "buffer_of",
    "call_at",
    "compiled",
    "float_zeros",
    "floats_of",
    "is_raised",
    "nanoseconds",
    "native",
    "native_address",
    "native_if_possible",
    "outlined",
    "overridable",
    "pack",
    "prefetch",
    "recursive",
    "tail",
    "unpack",
    "with_item",
    "word_for",
    "zeros",
]

_T = TypeVar("_T")
_P = ParamSpec("_P")


def native(function: Callable[_P, _T]) -> Callable[_P, _T]:
    """The machine-code twin of `function`. It releases the GIL and checks no bounds."""
    from plyground.games.native.backend import call

    return functools.partial(call, function)


def native_if_possible(function: Callable[_P, _T]) -> Callable[_P, _T]:
    """Like `native`, but plain Python where no machine code can run. For small tables."""
    from plyground.games.native.host import processor

    try:
        processor()
    except NoMachineCodeError:
        return function
    return native(function)


def native_address(function: Callable[..., int], *examples: object) -> int:
    """Of a C function that takes a word for each argument, for other machine code to call."""
    from plyground.games.native.backend import address_for

    return address_for(function, examples)


def word_for(argument: object) -> int:
    """What such a function is to be given for a dataclass."""
    from plyground.games.native import arguments

    return arguments.word_for(argument)
