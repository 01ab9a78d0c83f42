"""Marks for what compiled code may use. They change nothing about it in Python."""

import functools
from collections.abc import Callable
from typing import Any, TypeVar, cast

_T = TypeVar("_T")
_Definition = TypeVar("_Definition", bound=Callable[..., Any])

marked: set[Any] = set()
apart: set[Any] = set()
"""The marked functions that are not inlined."""
defaults: dict[Any, Any] = {}
"""For each `overridable` function, what runs if the first argument has no such method."""


def compiled(definition: _Definition) -> _Definition:
    """Let compiled code call this function, or this class's methods, inline."""
    marked.add(definition)
    return definition


def outlined(function: _Definition) -> _Definition:
    """Let compiled code call this function or method, which is too long to copy to each caller.

    Its annotation gives the type of its result.
    """
    apart.add(function)
    return compiled(function)


def recursive(function: _Definition) -> _Definition:
    """Let compiled code call this function, which calls itself."""
    return outlined(function)


def overridable(default: _Definition) -> _Definition:
    """Like `compiled`, but a method of the same name on the first argument takes precedence."""

    @functools.wraps(default)
    def dispatch(owner: object, *arguments: object) -> Any:
        return getattr(type(owner), default.__name__, default)(owner, *arguments)

    defaults[dispatch] = default
    return compiled(cast(_Definition, dispatch))


class Lookup(tuple[_T, ...]):
    """A module-level table of numbers, or of equally long rows. Compiled, no index is negative."""
