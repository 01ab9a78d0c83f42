"""The built-in functions that `library` cannot express."""

import dataclasses
import enum
import functools
import math
import operator
from collections.abc import Callable
from typing import Any

from plyground.games.compiler import library, primitives
from plyground.games.compiler.comparisons import ORDERINGS
from plyground.games.compiler.kinds import (
    BOOL,
    FLOAT,
    INT,
    MIXED,
    WIDE,
)
from plyground.games.compiler.operators import is_stand_in
from plyground.games.compiler.set_order import SetOrder, has_total_order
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
from plyground.games.ordinary import questions
from plyground.games.ordinary.shapes import field_names

_REAL_FUNCTIONS = (
    "acos",
    "asin",
    "atan",
    "cos",
    "cosh",
    "exp",
    "log10",
    "log1p",
    "log2",
    "sin",
    "sinh",
    "tan",
    "tanh",
)
_BINARY = ("add", "and_", "floordiv", "lshift", "mod", "mul", "or_", "rshift", "sub", "xor")
_ROUNDINGS = {
    int: "trunc",
    round: "rint",
    math.ceil: "ceil",
    math.floor: "floor",
    math.trunc: "trunc",
}
_EMPTY = Record(tuple, ())
KEYWORDS: dict[Any, set[str]] = {enumerate: {"start"}, zip: {"strict"}}
"""Those that a built-in takes here. `dataclasses.replace` takes any."""


class Builtins(SetOrder):
    @functools.cached_property
    def builtins(self) -> dict[Any, Callable[..., Value]]:
        partial = functools.partial
        return {
            bool: self.truth,
            dataclasses.replace: self._replaced_dataclass,
            enumerate: self._enumerate,
            float: self._float,
            isinstance: self.is_instance,
            iter: lambda items: self.iterator(self.source_of(items)),
            len: self.length,
            list: lambda items=_EMPTY: self.listed(items),
            range: self._range,
            reversed: self._reversed,
            tuple: self._tuple,
            zip: self._zip,
            math.atan2: self._angle,
            math.copysign: self._copy_sign,
            math.fabs: self._real("llvm.fabs.f64"),
            math.log: self._logarithm,
            math.pow: lambda base, exponent: self.real_function("pow", base, exponent),
            math.sqrt: self._real("llvm.sqrt.f64"),
            operator.index: self.integer,
            **{function: partial(self.rounded, how) for function, how in _ROUNDINGS.items()},
            **{getattr(math, name): self._real(name) for name in _REAL_FUNCTIONS},
            **{getattr(operator, n): partial(self.binary, getattr(operator, n)) for n in _BINARY},
            **{test: partial(self.ordered, test) for test in ORDERINGS},
            primitives.definite: self.definite,
            primitives.drop_first: self._drop_first,
            primitives.is_machine_number: self._is_machine_number,
            primitives.is_symbol: self._is_symbol,
            primitives.may_be: self.may_be,
            primitives.nothing: lambda: UNSET,
            primitives.parts_of: self._parts_of,
            primitives.require: self._require,
            primitives.shorten: self._shorten,
            primitives.symbol_number: self._symbol_number,
            primitives.unordered: self.unordered,
            primitives.wide: lambda number: self.convert(number, WIDE),
            questions.as_number: self._float,
        }

    def _replaced_dataclass(self, record: Value, /, **changes: Value) -> Value:
        record = self.opened(self.definite(record))
        if not isinstance(record, Record) or not dataclasses.is_dataclass(record.cls):
            self.refuse(f"{self.described(record)} is copied", "use a frozen dataclass")
        if is_stand_in(record):
            self.fail()
        fields = dict(zip(field_names(record.cls) or (), record.items, strict=True))
        return self.call(Const(record.cls), [], fields | changes)

    def call(self, callee: Value, arguments: list[Value], keywords: dict[str, Value]) -> Value:
        raise NotImplementedError

    def _float(self, number: Value) -> Value:
        return Scalar(FLOAT, self.as_float(number))

    def _real(self, name: str) -> Callable[[Value], Value]:
        return lambda number: self.real_function(name, number)

    def _stop_at_signed_zero(self, number: Value) -> None:
        if self.common_kind(self.definite(number)) in (FLOAT, MIXED):
            self.guard(self.code.value(f"fcmp one double {self.as_float(number)}, 0.0"))

    def _copy_sign(self, size: Value, sign: Value) -> Value:
        self._stop_at_signed_zero(sign)
        return self.real_function("llvm.copysign.f64", size, sign)

    def _angle(self, y: Value, x: Value) -> Value:
        real_y, real_x = self.as_float(y), self.as_float(x)
        is_on_axis = self.code.value(f"fcmp oeq double {real_y}, 0.0")
        is_left = self.code.value(f"fcmp ole double {real_x}, 0.0")
        with self.code.only_if(self.code.value(f"and i1 {is_on_axis}, {is_left}")):
            self._stop_at_signed_zero(y)
            self._stop_at_signed_zero(x)
        return self.real_function("atan2", y, x)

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
            self.refuse("a generator, a set or a dict in zip()", "make it a list")
        return source

    def _enumerate(self, items: Value, start: Value = ZERO) -> Value:
        source, start = self.source_of(items), start if start is ZERO else self.integer(start)
        if isinstance(source, Generator):
            return self.run(library.numbered, self.iterator(source), start)

        def item_at(index: Value) -> Value:
            number = index if start is ZERO else self.binary(operator.add, start, index)
            return Record(tuple, (number, source.item_at(index)))

        return self.iterator(Indexed(source.length, item_at, source.mixed))

    def _reversed(self, items: Value) -> Value:
        is_enum = isinstance(items, Const) and isinstance(items.content, enum.EnumType)
        source = self._counted_source(items) if is_enum else self.sequence(items)
        length = source.length()

        def item_at(index: Value) -> Value:
            place = self.binary(operator.sub, self.binary(operator.sub, length, Const(1)), index)
            return source.item_at(self.checked_index(place, source.length()))

        return self.iterator(Indexed(lambda: length, item_at, source.mixed))

    def _zip(self, *sequences: Value, strict: Value = FALSE) -> Value:
        sources = list(map(self._counted_source, sequences))
        is_strict = getattr(self.truth(strict), "content", True)

        def length() -> Value:
            first, *others = [source.length() for source in sources] or [ZERO]
            for other in others if is_strict else ():
                self.guard(self.number_as(self.equal(first, other), BOOL))
            return self.run(min, first, *others) if others else first

        def item_at(index: Value) -> Value:
            return Record(tuple, tuple(source.item_at(index) for source in sources))

        mixed = [source.mixed for source in sources if source.mixed is not None]
        return self.iterator(Indexed(length, item_at, sum(mixed, ()) if mixed else None))

    def _require(self, value: Value, what: Const) -> Value:
        definite = self.definite(value)
        match what.content:
            case "constant" if not isinstance(value, Const):
                self.refuse("the size of these tuples varies", "give it as a constant")
            case "list":
                self.mutable(definite)
            case "number":
                self.common_kind(definite)
            case "sequence":
                self.sequence(definite)
            case "sortable" if not has_total_order(self.type_of(definite)):
                self.refuse("what has its own < is sorted", "give a key of numbers or tuples")
        return definite

    def _is_machine_number(self, number: Value) -> Value:
        def of_one_kind(number: Value) -> Value:
            if (kind := self.type_of(number)) not in (INT, WIDE):
                return Const(kind in (BOOL, FLOAT))
            return scalar(BOOL, self.is_small(number, (1 << 31) - 1))

        return self.by_number_kind(of_one_kind, self.definite(number))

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
            if not primitives.has_plain_hash(key.cls):
                self.refuse(f"{self.described(key)} is a key", "use integers, or tuples of them")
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
