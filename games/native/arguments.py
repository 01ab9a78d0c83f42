"""Python's values as the words that machine code takes and gives back."""

import dataclasses
import functools
import numbers
from array import array
from typing import Any

from plyground.games.native.buffers import Like, address_of, bits_of
from plyground.games.native.kinds import BOOL, FLOAT, INT, NONE, Buffer, Kind, Row, StandIn, Struct

_PLAIN = {bool: BOOL, int: INT, float: FLOAT, type(None): NONE}
_buffer, _row = functools.cache(Buffer), functools.cache(Row)


def kind_of(value: Any) -> Kind:
    if kind := _PLAIN.get(type(value)):
        return kind
    if isinstance(value, memoryview):
        return _buffer(
            "q" if value.format == "l" and value.itemsize == 8 else value.format.replace("l", "i")
        )
    if isinstance(value, tuple):
        return _row(type(value), tuple(map(kind_of, value)))
    if dataclasses.is_dataclass(value):
        return _Mirror.of(value).kind
    if isinstance(value, Like):
        return StandIn(kind_of(value.example))
    if isinstance(value, numbers.Real):  # NumPy's
        return INT if isinstance(value, numbers.Integral) else FLOAT
    raise TypeError(f"compiled code cannot take a {type(value).__name__}")


def word_for(value: Any) -> int:
    """For anything but a tuple. A dataclass's fields are copied to where the word points."""
    if isinstance(value, int):
        return value
    if isinstance(value, memoryview):
        return address_of(value)
    if dataclasses.is_dataclass(value):
        return _Mirror.of(value).copy_in(value)
    kind = kind_of(value)
    return bits_of(value) if kind is FLOAT else int(value) if kind is INT else 0


def add_words(values: tuple[Any, ...], words: list[int]) -> None:
    for value in values:
        if isinstance(value, tuple):
            add_words(value, words)
        else:
            words.append(word_for(value))


def read_back(value: Any) -> None:
    if dataclasses.is_dataclass(value):
        _Mirror.of(value).copy_out(value)


class _Mirror:
    """The words behind one dataclass instance, copied in before a call and out after it."""

    def __init__(self, instance: Any) -> None:
        names = [field.name for field in dataclasses.fields(instance)]
        self.kind = Struct(type(instance), {n: kind_of(getattr(instance, n)) for n in names})
        self._words = array("q", [0] * (len(names) + 1))
        self._floats = memoryview(self._words).cast("B").cast("d")
        self._buffers: dict[int, memoryview] = {}

    @staticmethod
    def of(instance: Any) -> "_Mirror":
        if "_mirror" not in instance.__dict__:
            instance.__dict__.setdefault("_mirror", _Mirror(instance))
        mirror: _Mirror = instance.__dict__["_mirror"]
        return mirror

    def copy_in(self, instance: Any) -> int:
        """Returns the words' address."""
        for index, (name, kind) in enumerate(self.kind.fields.items()):
            value = getattr(instance, name)
            if kind is FLOAT:
                self._floats[index] = value
            elif kind is INT or kind is BOOL:
                self._words[index] = value if kind is INT else bool(value)
            elif self._buffers.get(index) is not value:
                self._words[index] = word_for(value)
                if isinstance(value, memoryview):
                    self._buffers[index] = value
        return self._words.buffer_info()[0]

    def copy_out(self, instance: Any) -> None:
        for index, (name, kind) in enumerate(self.kind.fields.items()):
            if kind is INT:
                instance.__dict__[name] = self._words[index]
            elif kind is BOOL:
                instance.__dict__[name] = bool(self._words[index])
            elif kind is FLOAT:
                instance.__dict__[name] = self._floats[index]
            elif isinstance(kind, Struct):
                read_back(getattr(instance, name))
