"""Marks for what compiled code may use. They change nothing about it in Python."""

import functools
from collections.abc import Callable
from typing import Any, TypeVar, cast

_T = TypeVar("_T")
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


class Lookup(tuple[_T, ...]):
    """A module-level table of numbers, or of equally long rows, that compiled code can index."""
