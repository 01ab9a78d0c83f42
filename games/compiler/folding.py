"""Which calls on constants are made while compiling, so that only their result is compiled in."""

import inspect
import math
from collections.abc import Iterable
from typing import Any

_PURE = {
    abs,
    bool,
    chr,
    divmod,
    float,
    frozenset,
    int,
    len,
    max,
    min,
    ord,
    range,
    round,
    sum,
    tuple,
}
_LONGEST_FOLDED_RANGE = 1 << 20


def can_be_folded(function: Any, arguments: Iterable[Any]) -> bool:
    """The call may never be reached, so compiling must not hang on it, or use anything up."""
    return _is_pure(function) and not any(
        hasattr(each, "__next__") or (function is not len and _is_long_range(each))
        for each in arguments
    )


def _is_long_range(content: Any) -> bool:
    return type(content) is range and len(content[_LONGEST_FOLDED_RANGE:][:1]) > 0


def _is_pure(function: Any) -> bool:
    owner = getattr(function, "__self__", None)
    is_built_in = inspect.isbuiltin(function)
    return function in _PURE or (is_built_in and (owner is math or isinstance(owner, str | int)))
