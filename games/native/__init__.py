"""The compile helpers: one source that runs both as Python and as machine code. Private.

Marking code changes nothing about it, and does not import Numba. Called as usual, it is plain
Python; called through `native`, it and all that it uses are compiled for the argument types.

Compiled code may handle integers, floats, buffers from `zeros`, `Lookup` tables, and instances of
marked classes. A NamedTuple travels by value, so it suits positions. A dataclass travels as one
pointer and may be changed in place, so it suits a search's working memory.
"""

import functools
from collections.abc import Callable
from typing import ParamSpec, TypeVar

from plyground.games.native.buffers import (
    Floats,
    Ints,
    buffer_of,
    float_zeros,
    floats_of,
    is_raised,
    nanoseconds,
    prefetch,
    tail,
    with_item,
    zeros,
)
from plyground.games.native.marks import Lookup, compiled, overridable, recursive

__all__ = [
    "Floats",
    "Ints",
    "Lookup",
    "buffer_of",
    "compiled",
    "float_zeros",
    "floats_of",
    "is_raised",
    "nanoseconds",
    "native",
    "overridable",
    "prefetch",
    "recursive",
    "tail",
    "with_item",
    "zeros",
]

_T = TypeVar("_T")
_P = ParamSpec("_P")


def native(function: Callable[_P, _T]) -> Callable[_P, _T]:
    """The machine-code twin of `function`. It releases the GIL and checks no bounds."""
    from plyground.games.native.backend import call

    return functools.partial(call, function)
