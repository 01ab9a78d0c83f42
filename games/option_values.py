"""Reads an option's text as a value of its default's type, and writes the value back."""

import contextlib
import math
import numbers
import re
import typing
from collections.abc import Callable
from decimal import Decimal
from enum import Enum
from fractions import Fraction
from functools import partial
from types import NoneType, UnionType
from typing import Any, TypeAlias

from plyground.games.errors import InputError, quoted, suggestion
from plyground.games.names import meant

Reader: TypeAlias = Callable[[str], Any]

_USUAL_LIMIT = 10**9
_DECIMAL = r"[-+]?([0-9]{1,30}\.?[0-9]{0,30}|\.[0-9]{1,30})(e[-+]?[0-9]{1,3})?"
_NUMBER = re.compile(rf"{_DECIMAL}|[-+]?[0-9]{{1,30}}/[1-9][0-9]{{0,29}}", re.IGNORECASE)
_DEEPEST = 8


def flag(text: str) -> bool:
    if text.lower() in ("true", "yes", "on", "1"):
        return True
    if text.lower() in ("false", "no", "off", "0"):
        return False
    raise InputError(f"expected true or false, not {quoted(text)}")


def whole_number(low: int, high: int) -> Callable[[str], int]:
    """A reader for `option` that accepts `low` to `high`."""

    def read(text: str) -> int:
        if not re.fullmatch(r"-?[0-9]{1,20}", text) or not low <= int(text) <= high:
            raise InputError(f"expected a whole number from {low} to {high}, not {quoted(text)}")
        return int(text)

    return read


def reader_for(default: Any, annotation: Any = Any) -> Reader:
    """The annotation counts only where the default shows no type, as with None and `()`."""
    if default is None:
        return partial(_optional, _annotated(annotation))
    if isinstance(default, Enum):
        return partial(_member, type(default))
    if isinstance(default, bool) or type(default).__name__ == "bool":  # NumPy's is no subclass
        return flag
    if isinstance(default, numbers.Integral):
        limit = max(_USUAL_LIMIT, abs(int(default)))
        return whole_number(-limit if int(default) < 0 else 0, limit)
    if isinstance(default, Fraction | Decimal):
        return partial(_number, type(default))
    if isinstance(default, numbers.Real):
        return partial(_number, float)
    if isinstance(default, tuple):
        return partial(_tuple_like, default) if default else _annotated(annotation, _any_tuple)
    return str


def written(value: Any) -> str:
    """The text that the value's reader turns back into it."""
    if isinstance(value, Enum):
        return str(value.name).lower() if _has_plain_names(type(value)) else str(value.name)
    if isinstance(value, tuple):
        return f"({','.join(map(written, value))})"
    if isinstance(value, float):
        return repr(float(value)).removesuffix(".0")
    return str(value).lower() if value is None or isinstance(value, bool) else str(value)


def _has_plain_names(kind: type[Enum]) -> bool:
    """Whether its members' names differ in more than their case."""
    return len({name.lower() for name in kind.__members__}) == len(kind.__members__)


def _member(kind: type[Enum], text: str) -> Enum:
    if name := meant(text.removeprefix(f"{kind.__name__}."), kind.__members__):
        return kind[name]
    for member in kind:
        if text in (written(member.value), str(member.value)):
            return member
    raise InputError(f"{quoted(text)} is unknown; {suggestion(text, map(written, kind))}")


def _number(kind: Callable[[str], Any], text: str) -> Any:
    with contextlib.suppress(ArithmeticError):
        if kind is float and text.lower() in ("inf", "-inf"):
            return float(text)
        if _NUMBER.fullmatch(text):
            number = float(Fraction(text)) if kind is float else kind(text)
            if math.isfinite(number):
                return number
    raise InputError(f"expected a number, not {quoted(text)}")


def _optional(read: Reader, text: str) -> Any:
    return None if text.lower() in ("", "none") else read(text)


def _annotated(annotation: Any, otherwise: Reader | None = None) -> Reader:
    origin, parts = typing.get_origin(annotation), typing.get_args(annotation)
    if origin in (UnionType, typing.Union):
        kinds = [part for part in parts if part is not NoneType]
        return _annotated(kinds[0]) if len(kinds) == 1 else _guessed
    if origin is tuple and parts:
        readers = [_annotated(part) for part in parts if part is not ...]
        return partial(_tuple_of, readers, is_any_length=... in parts)
    if isinstance(annotation, type) and issubclass(annotation, Enum):
        return partial(_member, annotation)
    if annotation is int:
        return whole_number(-_USUAL_LIMIT, _USUAL_LIMIT)
    if annotation in (bool, float, str, tuple, Fraction, Decimal):
        return reader_for(annotation())
    return otherwise or _guessed


def _guessed(text: str) -> Any:
    """For a value whose type nothing tells: the first that fits, and else text."""
    if text.lower() in (words := {"true": True, "false": False, "none": None}):
        return words[text.lower()]
    for read in (whole_number(-(10**20), 10**20), partial(_number, float)):
        with contextlib.suppress(InputError):
            return read(text)
    return _any_tuple(text) if text.startswith(("(", "[")) else text


def _any_tuple(text: str) -> tuple[Any, ...]:
    return tuple(map(_guessed, _items(text)))


def _tuple_like(default: tuple[Any, ...], text: str) -> tuple[Any, ...]:
    """A plain tuple whose items are of one type may have any length."""
    readers = [_annotated(int) if type(item) is int else reader_for(item) for item in default]
    if hasattr(default, "_fields"):
        return type(default)(*_tuple_of(readers, text, is_any_length=False))
    kinds = set(map(type, default))
    return _tuple_of(readers, text, is_any_length=len(kinds) == 1)


def _tuple_of(readers: list[Reader], text: str, *, is_any_length: bool) -> tuple[Any, ...]:
    items = _items(text)
    if is_any_length:
        return tuple(map(readers[0], items))
    if len(items) != len(readers):
        raise InputError(f"expected {len(readers)} values in brackets, not {quoted(text)}")
    return tuple(read(item) for read, item in zip(readers, items, strict=True))


def _items(text: str) -> list[str]:
    """The texts of the items of `(1, (2, 3))` or `[1, 2]`."""
    inside, items, depth, start = text[1:-1], [], 0, 0
    for at, letter in enumerate(inside):
        depth += (letter in "([") - (letter in ")]")
        if depth not in range(_DEEPEST):
            break
        if letter == "," and depth == 0:
            items.append(inside[start:at])
            start = at + 1
    if depth or text[:1] + text[-1:] not in ("()", "[]"):
        raise InputError(f"expected values in brackets, such as (3,4), not {quoted(text)}")
    items += [inside[start:]] if inside[start:].strip() else []
    return [item.strip().strip("'\"") for item in items]
