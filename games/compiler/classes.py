"""`isinstance`, as far as a compiled value's type tells its class."""

import collections.abc
import enum
from typing import Any

from plyground.games.compiler.comparisons import Comparisons
from plyground.games.compiler.kinds import (
    BOOL,
    FLOAT,
    MIXED,
    PLAIN_CLASSES,
    Type,
)
from plyground.games.compiler.values import (
    TRUE,
    UNSET,
    Choice,
    Const,
    Indexed,
    Iterator,
    Mixed,
    Record,
    Scalar,
    Value,
)

_NUMBER_CLASSES: dict[Type, list[type]] = {BOOL: [bool], FLOAT: [float], MIXED: [bool, int, float]}


def _are_plain(classes: Any) -> bool:
    parts = classes if isinstance(classes, tuple) else getattr(classes, "__args__", None)
    return all(map(_are_plain, parts)) if parts else classes in PLAIN_CLASSES


class Classes(Comparisons):
    def _possible_classes(self, value: Value) -> list[type]:
        if isinstance(value, Const):
            return [type(value.content)]
        if isinstance(value, Record):
            return [getattr(value.cls, "stands_for", value.cls)]
        if isinstance(value, Indexed):
            return [range]
        if isinstance(value, Iterator):
            return [collections.abc.Iterator]
        if isinstance(value, Choice):
            symbols: list[type] = [type(None), str, enum.Enum]
            return symbols + ([] if value.inner is UNSET else self._possible_classes(value.inner))
        if isinstance(value, Scalar) and value.kind.cls not in (None, int):
            return [value.kind.cls]
        if kind := self.number_kind(value):
            return _NUMBER_CLASSES.get(kind, [bool, int])
        if cls := self.sequence_class(value):
            return [tuple, list, range] if cls is object else [cls]
        return self.refuse(f"the class of {self.described(value)} matters", "keep to one class")

    def may_be(self, value: Value, classes: Const) -> Value:
        return Const(any(issubclass(cls, classes.content) for cls in self._possible_classes(value)))

    def is_instance(self, value: Value, classes: Value) -> Value:
        if not isinstance(classes, Const):
            self.refuse("isinstance() of a class that varies", "name the class")
        if isinstance(value, Const):
            return self.folded(isinstance, value, classes)
        if isinstance(value, Mixed):
            return self.by_number_kind(lambda number: self.is_instance(number, classes), value)
        if isinstance(value, Choice):
            return self.by_case(
                value,
                lambda: self.for_each_symbol(value, lambda s: self.is_instance(s, classes)),
                lambda inner: self.is_instance(inner, classes),
            )
        if isinstance(value, Iterator):  # of which only this much is known
            if classes.content is collections.abc.Iterator:
                return TRUE
            verdicts = {False, not _are_plain(classes.content)}
        else:
            possible = self._possible_classes(value)
            tests = (self.folded(issubclass, Const(cls), classes) for cls in possible)
            verdicts = {getattr(test, "content") for test in tests}  # noqa: B009
            if isinstance(value, Scalar) and value.kind.cls is int and verdicts == {False}:
                verdicts.add(not _are_plain(classes.content))
        if len(verdicts) > 1:
            self.refuse("isinstance() of a value whose class varies", "keep to one class")
        return Const(verdicts.pop())
