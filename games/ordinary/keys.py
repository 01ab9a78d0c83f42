"""Hash keys for the positions of an ordinary class, which are equal exactly when those are.

Python's own hash will not do: it is the same for -1 and -2, and differs for text in each process.
"""

import dataclasses
import functools
import itertools
import marshal
import math
from decimal import Decimal
from fractions import Fraction
from hashlib import blake2b
from typing import Any

_AS_THEY_ARE = frozenset((int, str, bytes, type(None)))
_MOST_OBJECTS = 1 << 18
_WITHOUT_REFERENCES = 2
"""The last version of `marshal` that writes equal values alike, whether or not they are shared."""
_instances = itertools.count(1)


@functools.lru_cache(maxsize=256)
def compared_fields(cls: type) -> tuple[str, ...] | None:
    """Those that `==` looks at, if this is a dataclass with the `==` that is written for it."""
    code = getattr(vars(cls).get("__eq__"), "__code__", None)
    if not dataclasses.is_dataclass(cls) or not code or code.co_filename != "<string>":
        return None
    return tuple(field.name for field in dataclasses.fields(cls) if field.compare)


class Keys:
    """Objects with an `==` of their own are numbered as they come, so they are kept."""

    def __init__(self) -> None:
        self.may_forget = True
        """Whether such an object may get a new key after very many others have come."""
        self._numbers: dict[Any, int] = {}
        self._next_numbers, self._lookups = itertools.count(), 0
        self._salt = (next(_instances) & 0x7FFFFFFF) << 32

    def key(self, value: Any) -> int:
        """A signed word. Raises `TypeError` if the value holds an unhashable object."""
        lookups = self._lookups
        digest = blake2b(self._written(value), digest_size=8).digest()
        # Another instance has other objects behind the same numbers.
        return int.from_bytes(digest, signed=True) ^ self._salt * (self._lookups > lookups)

    def make_room(self) -> None:
        if len(self._numbers) > _MOST_OBJECTS:
            self._numbers.clear()

    def _written(self, value: Any) -> bytes:
        return marshal.dumps(self._plain(value), _WITHOUT_REFERENCES)

    def _plain(self, value: Any) -> Any:
        """One form for all equal values. A list stands for what is no tuple, integer or text."""
        cls = type(value)
        if cls in _AS_THEY_ARE:
            return value
        equality: Any = cls.__eq__
        if equality is tuple.__eq__:
            if cls is tuple and _AS_THEY_ARE.issuperset(map(type, value)):
                return value
            return tuple(map(self._plain, tuple.__iter__(value)))
        if equality is int.__eq__:
            return int.__index__(value)
        if equality is str.__eq__:
            return str.__str__(value)
        if equality in (float.__eq__, Decimal.__eq__) and not math.isfinite(value):
            return [float(value)]
        if equality in (float.__eq__, Decimal.__eq__, Fraction.__eq__):
            numerator, denominator = value.as_integer_ratio()
            return numerator if denominator == 1 else [numerator, denominator]
        if equality is frozenset.__eq__ or equality is set.__eq__:
            return ["set", *sorted(map(self._written, value))]
        if equality is list.__eq__:
            return ["list", *map(self._plain, value)]
        if equality is dict.__eq__:
            return ["dict", *sorted(map(self._written, value.items()))]
        if (names := compared_fields(cls)) is not None:  # type: ignore[arg-type]
            return [self._numbered(cls), *(self._plain(getattr(value, name)) for name in names)]
        if cls.__module__ == "numpy" and value.shape == ():
            return self._plain(value.item())
        return self._numbered(value)

    def _numbered(self, value: Any) -> Any:
        self._lookups += 1
        if (number := self._numbers.get(value)) is None:
            if self.may_forget and not isinstance(value, type):
                self.make_room()
            number = self._numbers[value] = next(self._next_numbers)
        return ["object", number]
