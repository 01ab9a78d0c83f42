"""What the positions or moves of an ordinary class have in common, told from examples."""

import dataclasses
import enum
from collections.abc import Collection
from dataclasses import dataclass
from typing import Any, TypeAlias

LONGEST_GROUP = 4
"""A plain tuple that is longer is a row of cells, if its items are alike."""


@dataclass(frozen=True)
class Whole:
    values: frozenset[int]
    classes: frozenset[type]

    @property
    def cls(self) -> type:
        """`bool` or an IntEnum if all are of that class, and else `int`."""
        return next(iter(self.classes)) if len(self.classes) == 1 else int


@dataclass(frozen=True)
class Real:
    has_integers: bool


@dataclass(frozen=True)
class Group:
    """A NamedTuple, a dataclass or a short tuple."""

    cls: type
    items: "tuple[Shape, ...]"


@dataclass(frozen=True)
class Row:
    """A tuple or a frozenset of items that are alike."""

    cls: type
    item: "Shape"
    shortest: int
    longest: int

    @property
    def is_fixed(self) -> bool:
        return self.shortest == self.longest > 0 and self.cls is tuple


@dataclass(frozen=True)
class Symbolic:
    """None, text or an enum's member, or else `other` if there is one."""

    symbols: frozenset[Any]
    other: "Shape | None"


@dataclass(frozen=True)
class Irregular:
    classes: frozenset[type]


Shape: TypeAlias = Whole | Real | Group | Row | Symbolic | Irregular


def is_symbol_class(cls: type) -> bool:
    return cls in (str, type(None)) or (issubclass(cls, enum.Enum) and not issubclass(cls, int))


def field_names(cls: type) -> tuple[str, ...] | None:
    """Of a NamedTuple or a dataclass."""
    if dataclasses.is_dataclass(cls):
        return tuple(field.name for field in dataclasses.fields(cls))
    return getattr(cls, "_fields", None) if issubclass(cls, tuple) else None


def items_of(group: Any) -> tuple[Any, ...]:
    if isinstance(group, tuple):
        return tuple(tuple.__iter__(group))
    return tuple(getattr(group, name) for name in field_names(type(group)) or ())


def group_of(cls: type, items: Collection[Any]) -> Any:
    """The inverse of `items_of`. It runs none of the class's own code."""
    if issubclass(cls, tuple):
        return tuple.__new__(cls, items)
    group: Any = object.__new__(cls)
    for name, item in zip(field_names(cls) or (), items, strict=True):
        object.__setattr__(group, name, item)
    return group


def numbers_in(value: Any) -> list[int]:
    """All the integers in nested tuples and dataclasses, in order."""
    if isinstance(value, int):
        return [int(value)]
    if not isinstance(value, tuple) and not dataclasses.is_dataclass(value):
        raise TypeError(f"expected integers and tuples of them, not {type(value).__name__}")
    return [number for item in items_of(value) for number in numbers_in(item)]


def shape_of(examples: Collection[Any]) -> Shape:
    classes = frozenset(map(type, examples))
    if symbolic := set(filter(is_symbol_class, classes)):
        others = [each for each in examples if type(each) not in symbolic]
        symbols = frozenset(each for each in examples if type(each) in symbolic)
        return Symbolic(symbols, shape_of(others) if others else None)
    if all(issubclass(cls, int) for cls in classes):
        return Whole(frozenset(examples or [0]), classes)
    if classes <= {bool, int, float}:
        return Real(classes != {float})
    if len(classes) > 1:
        return Irregular(classes)
    (cls,) = classes
    if field_names(cls) is not None:
        return _group(cls, examples)
    if cls not in (tuple, frozenset):
        return Irregular(classes)
    lengths = set(map(len, examples))
    may_group = cls is tuple and len(lengths) == 1 and 0 not in lengths
    if may_group and max(lengths) <= LONGEST_GROUP:
        return _group(cls, examples)
    item = shape_of([item for each in examples for item in each])
    if may_group and isinstance(item, Irregular):
        return _group(cls, examples)
    return Row(cls, item, min(lengths), max(lengths))


def _group(cls: type, examples: Collection[Any]) -> Group:
    return Group(cls, tuple(map(shape_of, zip(*map(items_of, examples), strict=True))))
