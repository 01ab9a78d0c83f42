"""`==`, `is`, `<` and `in`. Each lists the kinds that it knows, and refuses all others."""

import dataclasses
import enum
import math
import operator
from typing import Any

from plyground.games.compiler import library
from plyground.games.compiler.kinds import (
    BOOL,
    CLASH,
    FLOAT,
    MIXED,
    Basic,
    ListType,
    RecordType,
    ViewType,
    parts_of_type,
)
from plyground.games.compiler.operators import Operators, is_stand_in, method_name
from plyground.games.compiler.primitives import has_plain_hash
from plyground.games.compiler.sequences import is_tuple, own_method
from plyground.games.compiler.symbols import is_symbol
from plyground.games.compiler.values import (
    CLASHING,
    FALSE,
    TRUE,
    UNSET,
    Choice,
    Const,
    Indexed,
    Opaque,
    Record,
    Scalar,
    Value,
    View,
)

ORDERINGS = (operator.lt, operator.le, operator.gt, operator.ge)
_MOST_SCANNED = 8


def _has_one_identity(content: Any) -> bool:
    """Whether `is` on it does not depend on what Python happens to share."""
    is_compared_by_identity = not any("__eq__" in vars(cls) for cls in type(content).__mro__[:-1])
    return is_compared_by_identity or isinstance(content, bool | enum.Enum | None)


def _is_nan(value: Value) -> bool:
    return isinstance(value, Const) and type(value.content) is float and math.isnan(value.content)


class Comparisons(Operators):
    def equal(self, left: Value, right: Value) -> Value:
        if _is_nan(left) or _is_nan(right):
            self.fail()
        if isinstance(left, Const) and isinstance(right, Const):
            return self._folded_test(operator.eq, left, right)
        if isinstance(right, Choice) and not isinstance(left, Choice):
            return self._equal_choice(right, left, is_reversed=True)
        if isinstance(left, Choice):
            return self._equal_choice(left, right, is_reversed=False)
        if self.number_kind(left) and self.number_kind(right):
            return self.compare_numbers(operator.eq, left, right)
        left, right = self.opened(left), self.opened(right)
        for side in (left, right):
            self._refuse_incomparable(side)
        # A built-in container leaves the question to a user's class, from either side.
        for one, other in sorted(((left, right), (right, left)), key=lambda p: is_stand_in(p[0])):
            if method := self.special_method(one, "__eq__"):
                if not is_stand_in(one) and self._has_own_equality(other):
                    self._refuse_other_class(one, other)
                return self.verdict_of(method, one, other)
        return self._equal_plainly(left, right)

    def _folded_test(self, test: Any, left: Const, right: Const) -> Value:
        if self.type_of(verdict := self.folded(test, left, right)) != BOOL:
            self.refuse(f"{self.described(left)} is compared", "compare numbers or tuples")
        return verdict

    def _has_own_equality(self, value: Value) -> bool:
        value = self.opened(value)
        return bool(self.special_method(value, "__eq__")) and not is_stand_in(value)

    def _refuse_other_class(self, one: Value, other: Value) -> None:
        if getattr(one, "cls", None) is not getattr(other, "cls", None):
            what = f"{self.described(one)} is compared with {self.described(other)}"
            self.refuse(what, "compare values of one class")

    def _refuse_incomparable(self, value: Value) -> None:
        is_known = self.type_of(value) != CLASH
        if isinstance(value, Record):
            has_equality = bool(self.special_method(value, "__eq__"))
            # `!=` is written as `not ==`, but a tuple keeps its own `__ne__`.
            is_known = not self.special_method(value, "__ne__") and (
                not issubclass(value.cls, tuple)
                if has_equality
                else is_known and not is_stand_in(value)
            )
        if not is_known:
            self.refuse(f"{self.described(value)} is compared", "compare numbers or tuples")

    def _equal_plainly(self, left: Value, right: Value) -> Value:
        """Of values whose classes have no `__eq__` of their own."""
        for side in (left, right):
            cls = getattr(side, "cls", object)
            if cls is Opaque or (issubclass(cls, tuple) and not is_tuple(side)):
                self._refuse_other_class(left, right)
        if (cls := self.plain_class(left)) is not self.plain_class(right):
            return FALSE
        if isinstance(left, Record) and isinstance(right, Record):
            if not cls and left.cls is not right.cls:
                return FALSE
            parts = self.compared_parts(left), self.compared_parts(right)
            return self._all_equal(*parts) if len(parts[0]) == len(parts[1]) else FALSE
        if isinstance(left, View) and isinstance(right, View):
            left, right = (View(side.item, side.address, side.length) for side in (left, right))
        elif not cls:
            return FALSE  # a number, a symbol and a dataclass never equal one another
        return self.run(library.are_equal, left, right)

    def _equal_choice(self, choice: Choice, other: Value, *, is_reversed: bool) -> Value:
        if isinstance(other, Const) and is_symbol(other.content):
            other = Choice(self.symbol(other.content), UNSET)
        symbol, inner = (other.symbol, other.inner) if isinstance(other, Choice) else ("0", other)
        same = Scalar(BOOL, self.code.value(f"icmp eq i64 {choice.symbol}, {symbol}"))
        inners = [side for side in (choice.inner, inner) if side is not UNSET]
        for side in inners:
            self._refuse_incomparable(self.opened(side))
        if any(map(self._has_own_equality, inners)):
            self.guard(same.register)  # Python would pass the symbol to that method
        if len(inners) < 2:
            return same
        if is_reversed:
            inners.reverse()
        return self.either(
            same,
            lambda: self.by_case(choice, lambda: TRUE, lambda _: self.equal(*inners)),
            lambda: FALSE,
        )

    def compared_parts(self, record: Record) -> tuple[Value, ...]:
        """What `==` goes by, and so what a key is."""
        if self._has_fieldwise_equality(record.cls):
            if issubclass(record.cls, tuple):
                return record.items
            cls: Any = record.cls
            fields = zip(dataclasses.fields(cls), record.items, strict=True)
            return tuple(item for field, item in fields if field.compare)
        return self.refuse(f"{self.described(record)} is compared or is a key", "use a tuple")

    @staticmethod
    def _has_fieldwise_equality(cls: type) -> bool:
        is_generated = issubclass(cls, tuple) or getattr(cls, "__dataclass_params__").eq  # noqa: B009
        return is_generated and not own_method(cls, "__eq__")

    def _all_equal(self, left: tuple[Value, ...], right: tuple[Value, ...]) -> Value:
        if not left:
            return TRUE
        first = self.equal(left[0], right[0])
        return self.either(first, lambda: self._all_equal(left[1:], right[1:]), lambda: FALSE)

    def identical(self, left: Value, right: Value) -> Value:
        known, other = (right, left) if isinstance(right, Const) else (left, right)
        if isinstance(known, Const) and isinstance(other, Const):
            sides = known.content, other.content
            is_same = sides[0] is sides[1]
            if any(map(_has_one_identity, sides)) or (is_same and type(sides[0]) in (dict, list)):
                return Const(is_same)
        elif isinstance(known, Const) and _has_one_identity(known.content):
            return self._is_constant(other, known.content)
        elif isinstance(left, Choice) and isinstance(right, Choice):
            if left.inner is UNSET or right.inner is UNSET:
                return self._is_same_symbol(left, right)
        elif isinstance(left, Scalar) and isinstance(right, Scalar) and left.kind == right.kind:
            if left.kind == BOOL or left.kind.cls not in (None, int):
                return self.compare_numbers(operator.eq, left, right)
        return self.refuse("`is` on these values", "use ==")

    def _is_constant(self, value: Value, content: Any) -> Value:
        if is_symbol(content) and isinstance(value, Choice):
            if isinstance(content, str):
                self.refuse_twin_symbols()
            test = f"icmp eq i64 {value.symbol}, {self.symbol(content)}"
            return Scalar(BOOL, self.code.value(test))
        if isinstance(value, Choice):
            return self.by_case(
                value, lambda: FALSE, lambda own: self.identical(own, Const(content))
            )
        kind = self.type_of(value)
        if isinstance(content, int) and isinstance(kind, Basic):
            if kind == self.type_of(Const(content)):
                return self.compare_numbers(operator.eq, value, Const(content))
            is_doubtful = kind.cls is int or (type(content) is bool and not kind.cls)
            if is_doubtful and kind not in (FLOAT, CLASH):
                self.refuse("`is` on an integer whose class varies", "use ==")
        # A function or a record of ours may stand for a constant object, but nothing else can.
        is_plain = isinstance(content, int) or is_symbol(content) or type(content) is object
        if value is CLASHING or not (is_plain or self.number_kind(value)):
            self.refuse("`is` on these values", "use ==")
        return FALSE

    def _is_same_symbol(self, left: Choice, right: Choice) -> Value:
        self.refuse_twin_symbols()
        code = self.code
        is_sure = code.value(f"icmp ne i64 {left.symbol}, {right.symbol}")
        differs = Scalar(BOOL, is_sure)
        for number, symbol in self.facts.symbols.items():
            if type(symbol) is not str:  # equal texts may or may not be one object
                is_it = code.value(f"icmp eq i64 {left.symbol}, {number}")
                is_sure = code.value(f"or i1 {is_sure}, {is_it}")
        self.guard(is_sure)
        return self.negation(differs)

    def ordered(self, test: Any, left: Value, right: Value) -> Value:
        left, right = self.definite(left), self.definite(right)
        if isinstance(left, Const) and isinstance(right, Const) and not _is_nan(left):
            return self._folded_test(test, left, right)
        one, other = self.opened(left), self.opened(right)
        if any(self.special_method(other, method_name(each)) for each in ORDERINGS):
            if not (is_stand_in(one) and is_stand_in(other)):
                self._refuse_other_class(one, other)  # Python might ask the right one first
        if method := self.special_method(one, method_name(test)):
            return self.verdict_of(method, one, right)
        if not (cls := self.plain_class(left)):
            if isinstance(left, Choice) or isinstance(right, Choice):
                self.refuse("text or a plain enum is compared by size", "compare integers")
            return self.compare_numbers(test, left, right)
        if cls is not self.plain_class(right):
            self._refuse_other_class(one, other)
            self.fail()
        return self.run(library.compared, Const(test), left, right)

    def contains(self, container: Value, item: Value) -> Value:
        container = self.definite(container)
        if isinstance(container, Const):
            content = container.content
            if isinstance(item, Const) and not _is_nan(item) and not hasattr(content, "__next__"):
                return self.folded(operator.contains, container, item)
            if type(content) is str and isinstance(item, Choice):
                return self.for_each_symbol(item, lambda symbol: self.contains(container, symbol))
            if type(content) in (set, frozenset) and len(content) <= _MOST_SCANNED:
                return self.is_among_keys(Const(tuple(content)), item)
            if type(content) is range:
                container = self.sequence(container)
        if isinstance(container, Indexed) and container.bounds:
            if self.number_kind(item) not in (None, FLOAT, MIXED):
                return self.run(library.range_contains, *container.bounds, item)
        opened = self.opened(container)
        if method := self.special_method(opened, "__contains__"):
            return self.truth(self.run(method, opened, item))
        if isinstance(opened, Const):  # text, or an enum, whose `in` is no search among items
            if type(opened.content) not in (tuple, list):
                self.refuse(f"`in` on {self.described(container)}", "use a tuple")
        return self.run(library.contains, container, item)

    def is_among_keys(self, keys: Value, item: Value) -> Value:
        """`item in {a, b}`, without building the set."""
        self.refuse_unhashable(Record(tuple, (keys, item)))
        return self.run(library.contains, keys, item)

    def refuse_unhashable(self, value: Value) -> None:
        if isinstance(value, Const):
            self.folded(lambda: hash(value.content))
            if self.type_of(value) == CLASH:
                return
        if isinstance(value, Record) and value.cls is tuple:
            for item in value.items:
                self.refuse_unhashable(item)
            return
        for part in parts_of_type(self.type_of(value)):
            is_plain = not isinstance(part, ListType) and part != CLASH
            if isinstance(part, ViewType):
                is_plain = part.cls is tuple
            elif isinstance(part, RecordType):
                is_plain = self._has_fieldwise_equality(part.cls) and has_plain_hash(part.cls)
            if not is_plain:
                self.refuse(f"{self.described(value)} is hashed", "use numbers or tuples")
