"""The few operations that `library` and `tables` need beyond the language.

The translator carries them out itself. These bodies say what they mean, and serve the tables that
are built beforehand.
"""

from collections.abc import Iterable
from typing import Any

from plyground.games.compiler.symbols import is_symbol, symbol_number
from plyground.games.ordinary.shapes import items_of

__all__ = ["is_symbol", "symbol_number"]


def nothing() -> Any:
    """For a variable that will be set before it is read. It fits any type."""


def unordered(items: Iterable[Any]) -> Iterable[Any]:
    """Says that the order does not matter, so that a set may be gone through."""
    return items


def parts_of(key: Any) -> tuple[Any, ...]:
    """What decides whether tuples, or dataclasses, are equal."""
    if not (parts := items_of(key)) and key != ():
        raise TypeError(f"{type(key).__name__} as a key")
    return parts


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
