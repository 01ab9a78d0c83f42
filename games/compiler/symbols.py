"""None, text and enums' members, which compiled code can only tell apart: each is a number."""

import hashlib
from typing import Any

from plyground.games.ordinary.shapes import is_symbol_class

_by_number: dict[int, Any] = {}


def is_symbol(value: object) -> bool:
    return is_symbol_class(type(value))


def symbol_number(symbol: Any) -> int:
    """The same in every process, never 0, and odd if the symbol is true."""
    text = str.__repr__(symbol) if isinstance(symbol, str) else repr(symbol)
    digest = hashlib.blake2b(text.encode(errors="replace"), digest_size=7).digest()
    number = 4 * int.from_bytes(digest) + 2 + bool(symbol)
    _by_number[number] = symbol
    return number


def symbol_with(number: int) -> Any:
    """The latest with this number. Enums of two games can have the same names."""
    return _by_number[number]
