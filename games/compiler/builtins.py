"""The built-in functions that `library` cannot express."""

import dataclasses
import functools
import math
import operator
from collections.abc import Callable
from typing import Any

from plyground.games.compiler import library, primitives
from plyground.games.compiler.kinds import BOOL, FLOAT, INT, WIDE
from plyground.games.compiler.operators import Operators
from plyground.games.compiler.storage import LENGTH
from plyground.games.compiler.values import (
    FALSE,
    NONE,
    TRUE,
    UNSET,
    ZERO,
    Choice,
    Const,
    Generator,
    Indexed,
    Record,
    Scalar,
    Value,
    View,
    scalar,
)
from plyground.games.ordinary.questions import as_number
from plyground.games.ordinary.shapes import field_names

_REAL_FUNCTIONS = (
    "acos",
    "asin",
    "atan",
    "atan2",
    "cos",
    "cosh",
    "exp",
    "log10",
    "log1p",
    "log2",
    "pow",
    "sin",
    "sinh",
    "sqrt",
    "tan",
    "tanh",
)
_BINARY = ("add", "and_", "floordiv", "lshift", "mod", "mul", "or_", "rshift", "sub", "xor")
_EMPTY = Record(tuple, ())


class Builtins(Operators):
    @functools.cached_property
    def builtins(self) -> dict[Any, Callable[..., Value]]:
        partial = functools.partial
        return {
            bool: self.truth,
            dataclasses.replace: self.replaced,
            enumerate: self._enumerate,
            float: lambda number: Scalar(FLOAT, self.as_float(number)),
            int: lambda number: self.rounded(number, "trunc"),
            isinstance: self._is_instance,
            iter: lambda items: self.iterator(self.source_of(items)),
            len: self.length,
            list: lambda items=_EMPTY: self.listed(items),
            range: self._range,
            reversed: self._reversed,
            round: lambda number: self.rounded(number, "rint"),
            tuple: self._tuple,
            zip: self._zip,
            math.ceil: lambda number: self.rounded(number, "ceil"),
            math.copysign: partial(self.real_function, "llvm.copysign.f64"),
            math.fabs: partial(self.real_function, "llvm.fabs.f64"),
            math.floor: lambda number: self.rounded(number, "floor"),
            math.log: self._logarithm,
            math.trunc: lambda number: self.rounded(number, "trunc"),
            **{getattr(math, name): partial(self.real_function, name) for name in _REAL_FUNCTIONS},
            **{getattr(operator, n): partial(self.binary, getattr(operator, n)) for n in _BINARY},
            primitives.definite: self.definite,
            primitives.drop_first: self._drop_first,
            primitives.is_symbol: self._is_symbol,
            primitives.nothing: lambda: UNSET,
            primitives.parts_of: self._parts_of,
            primitives.shorten: self._shorten,
            primitives.symbol_number: self._symbol_number,
            primitives.unordered: self._unordered,
            as_number: lambda number: Scalar(FLOAT, self.as_float(number)),
            primitives.wide: lambda number: self.convert(number, WIDE),
        }

    def replaced(self, record: Value, /, **changes: Value) -> Value:
        record = self.opened(self.definite(record))
        if not isinstance(record, Record) or not (names := field_names(record.cls)):
            self.refuse(f"{self.described(record)} is copied", "use a frozen dataclass")
        if not set(changes) <= set(names):
            self.fail()
        items = (changes.get(name, item) for name, item in zip(names, record.items, strict=True))
        return self.new_record(record.cls, tuple(items))

    def new_record(self, cls: type, items: tuple[Value, ...]) -> Value:
        record = Record(cls, items)
        if check := self.special_method(record, "__post_init__"):
            self.run(check, record)
        return record

    def _logarithm(self, number: Value, base: Value | None = None) -> Value:
        natural = self.real_function("log", number)
        return self.binary(operator.truediv, natural, self._logarithm(base)) if base else natural

    def _range(self, first: Value, stop: Value | None = None, step: Value | None = None) -> Value:
        return self.counted(first if stop else ZERO, stop or first, step or Const(1))

    def _tuple(self, items: Value | None = None) -> Value:
        opened = self.opened(self.definite(items)) if items else Record(tuple, ())
        if isinstance(opened, Record) and self.sequence_class(opened) is tuple:
            return Record(tuple, opened.items)
        if isinstance(opened, View) and self.sequence_class(opened):
            return View(opened.item, opened.address, opened.length)
        return self.frozen(self.listed(opened))

    def _counted_source(self, items: Value) -> Indexed:
        if isinstance(source := self.source_of(items), Generator):
            self.refuse("a generator in zip() or reversed()", "make it a list")
        return source

    def _enumerate(self, items: Value, start: Value = ZERO) -> Value:
        source = self.source_of(items)
        if isinstance(source, Generator):
            return self.run(library.numbered, self.iterator(source), start)

        def item_at(index: Value) -> Value:
            number = index if start is ZERO else self.binary(operator.add, start, index)
            return Record(tuple, (number, source.item_at(index)))

        return self.iterator(Indexed(source.length, item_at, source.mixed))

    def _reversed(self, items: Value) -> Value:
        source = self._counted_source(items)
        length = source.length()

        def item_at(index: Value) -> Value:
            place = self.binary(operator.sub, self.binary(operator.sub, length, Const(1)), index)
            return source.item_at(self.checked_index(place, source.length()))

        return self.iterator(Indexed(lambda: length, item_at, source.mixed))

    def _zip(self, *sequences: Value, strict: Value = FALSE) -> Value:
        sources = list(map(self._counted_source, sequences))

        def length() -> Value:
            lengths = [source.length() for source in sources] or [ZERO]
            return self.run(min, Record(tuple, tuple(lengths)))

        def item_at(index: Value) -> Value:
            return Record(tuple, tuple(source.item_at(index) for source in sources))

        for source in sources[1:] if getattr(strict, "content", True) else ():
            self.guard(self.number_as(self.equal(source.length(), sources[0].length()), BOOL))
        mixed = [source.mixed for source in sources if source.mixed is not None]
        return self.iterator(Indexed(length, item_at, sum(mixed, ()) if mixed else None))

    def _is_instance(self, value: Value, classes: Value) -> Value:
        if not isinstance(classes, Const):
            self.refuse("isinstance() of a class that varies", "name the class")
        if isinstance(value, Const):
            return Const(isinstance(value.content, classes.content))
        if isinstance(value, Choice):
            return self.by_case(
                value,
                lambda: self.for_each_symbol(value, lambda s: self._is_instance(s, classes)),
                lambda inner: self._is_instance(inner, classes),
            )
        # An integer may be kept in the place of a truth value, and a float in that of an integer.
        possible: list[type] = [bool, int, float]
        if isinstance(value, Scalar):
            del possible[1 if value.kind == BOOL else 3 if value.kind == FLOAT else 2 :]
        else:
            cls = value.cls if isinstance(value, Record) else self.sequence_class(value)
            possible = [tuple, list, range] if cls in (None, object) else [cls or object]
        if len(verdicts := {issubclass(cls, classes.content) for cls in possible}) > 1:
            self.refuse("isinstance() of a value whose class varies", "keep to one class")
        return Const(verdicts.pop())

    def _is_symbol(self, value: Value) -> Value:
        if isinstance(value, Choice):
            return self.by_case(value, lambda: TRUE, lambda _: FALSE)
        return Const(isinstance(value, Const) and primitives.is_symbol(value.content))

    def _symbol_number(self, value: Value) -> Value:
        if isinstance(value, Const):
            return scalar(INT, self.symbol(value.content))
        assert isinstance(value, Choice)
        return scalar(INT, value.symbol)

    def _parts_of(self, key: Value) -> Value:
        key = self.opened(self.definite(key))
        if isinstance(key, Record):
            return Record(tuple, self.compared_parts(key))
        if self.sequence_class(key) is not tuple:
            self.refuse(f"{self.described(key)} is a key", "use integers, or tuples of them")
        return key

    def _drop_first(self, items: Value) -> Value:
        self.drop_first(self.mutable(items))
        return NONE

    def _shorten(self, items: Value, length: Value) -> Value:
        self.code.store("i64", self.whole(length), self.mutable(items).header, LENGTH)
        return NONE

    def _unordered(self, items: Value) -> Value:
        source = self.source_of(items, any_order=True)
        if isinstance(source, Generator):
            return self.iterator(Generator(lambda consume, _: source.feed(consume, True)))
        return self.iterator(source)
