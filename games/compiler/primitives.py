"""The few operations that `library` and `containers` need beyond the language.

The translator carries them out itself. These bodies say what they mean, and serve the tables that
are built beforehand.
"""

import dataclasses
from collections.abc import Iterable
from typing import Any, Literal, TypeVar

from plyground.games.compiler.symbols import is_symbol, symbol_number
from plyground.games.ordinary.shapes import items_of

__all__ = ["is_symbol", "symbol_number"]

_T = TypeVar("_T")


def nothing() -> Any:
    """For a variable that will be set before it is read. It fits any type."""


def unordered(
    items: Iterable[Any], purpose: Literal["tested", "ranked", "summed"] = "tested"
) -> Iterable[Any]:
    """Says that the order does not matter, so that a set may be gone through.

    Then items that are ranked must be the same if they tie, and those that are summed integers.
    """
    return items


def has_plain_hash(cls: Any) -> bool:
    """Whether it is a tuple or a dataclass whose hash is made from just what `==` compares."""
    if issubclass(cls, tuple):
        return bool(cls.__hash__ is tuple.__hash__)
    made_in = getattr(getattr(cls.__hash__, "__code__", None), "co_filename", None)
    if not dataclasses.is_dataclass(cls) or made_in != "<string>":
        return False
    return all(field.compare or not field.hash for field in dataclasses.fields(cls))


def parts_of(key: Any) -> tuple[Any, ...]:
    """What decides whether tuples, or dataclasses, are equal."""
    if not has_plain_hash(type(key)):
        raise TypeError(f"{type(key).__name__} as a key")
    if isinstance(key, tuple):
        return items_of(key)
    return tuple(getattr(key, field.name) for field in dataclasses.fields(key) if field.compare)


def shorten(items: list[Any], length: int) -> None:
    del items[length:]


def drop_first(items: list[Any]) -> None:
    del items[0]


def wide(number: int) -> int:
    """In 128 bits."""
    return number


def definite(value: Any) -> Any:
    """Says that it is no symbol."""
    return value


def may_be(value: Any, classes: Any) -> bool:
    """Whether `isinstance` could be true on any run. This is known when compiling."""
    return isinstance(value, classes)


def is_machine_number(number: Any) -> bool:
    """Whether `sum` surely keeps it in a C variable, and so stays on its quick path."""
    return type(number) is float or (type(number) in (bool, int) and abs(number) < 1 << 31)


def require(value: _T, what: Literal["constant", "list", "number", "sequence", "sortable"]) -> _T:
    """Refuses to compile unless the value is one of that kind."""
    return value
