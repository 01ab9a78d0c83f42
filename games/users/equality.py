"""Finds out why two positions or moves that should be equal are not."""

import contextlib
import dataclasses
import enum
from typing import Any

from plyground.games.ordinary.shapes import items_of


def content_of(value: Any) -> Any:
    """A snapshot that compares by what is in the value, whatever its classes' `__eq__` does."""
    if isinstance(value, set | frozenset):
        return frozenset(map(content_of, value))
    parts = _parts(value)
    return value if parts is None else (type(value), *map(content_of, parts))


def class_without_eq(one: Any, other: Any) -> type | None:
    """Of two unequal values: the class to blame, if they differ only by its objects' identity."""
    with contextlib.suppress(RecursionError, TypeError, ValueError):
        if content_of(one) == content_of(other):
            return _unequal_class(one, other)
    return None


def missing_eq(cls: type, what: str) -> str:
    return (
        f"{cls.__name__} has no __eq__, so two {what} with the same content are not equal; "
        "define __eq__ and __hash__, or make it a NamedTuple or a dataclass with frozen=True"
    )


def _unequal_class(one: Any, other: Any) -> type | None:
    if one is other:
        return None
    if _compares_by_identity(one):
        return type(one)
    if isinstance(one, set | frozenset):
        pairs = [(own, each) for own in one - other for each in other - one]
    else:
        pairs = list(zip(_parts(one) or (), _parts(other) or (), strict=False))
    return next(filter(None, (_unequal_class(*pair) for pair in pairs)), None)


def _compares_by_identity(value: Any) -> bool:
    own: object = type(value).__eq__
    return own is object.__eq__


def _parts(value: Any) -> tuple[Any, ...] | None:
    """None for a single value."""
    if isinstance(value, type | enum.Enum) or callable(value) or value is None:
        return None
    if isinstance(value, tuple) or dataclasses.is_dataclass(value):
        return items_of(value)
    if isinstance(value, list | dict):
        return tuple(value.items() if isinstance(value, dict) else value)
    if hasattr(value, "tolist") and not isinstance(value, int | float):
        return (value.tolist(),)
    state = object.__getstate__(value) if _has_attributes(value) else None
    return None if state is None else (state,)


def _has_attributes(value: Any) -> bool:
    return hasattr(value, "__dict__") or hasattr(value, "__slots__")
