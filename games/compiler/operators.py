"""Operators, on whichever kinds of value they are given."""

import dataclasses
import operator
from collections.abc import Callable
from typing import Any

from plyground.games.compiler import library
from plyground.games.compiler.kinds import BOOL, CLASH, FLOAT, ChoiceType
from plyground.games.compiler.sequences import Sequences, is_tuple
from plyground.games.compiler.symbols import is_symbol
from plyground.games.compiler.tables import Set
from plyground.games.compiler.values import (
    FALSE,
    TRUE,
    UNSET,
    ZERO,
    Choice,
    Const,
    Indexed,
    Path,
    Record,
    Scalar,
    Value,
    View,
)

MOST_SYMBOLS = 100
_MIRRORED = {operator.gt: operator.lt, operator.ge: operator.le}
_LONGEST_JOINED_RECORD = 8


def _method_name(operation: Any, prefix: str = "") -> str:
    return f"__{prefix}{operation.__name__.rstrip('_')}__"


class Operators(Sequences):
    def result(self, value: Value) -> Value:
        """Of an operation on constants. A new list may be changed, so it is no constant."""
        is_list = isinstance(value, Const) and type(value.content) is list
        return self.listed(value) if is_list else value

    def truth(self, value: Value) -> Value:
        match value:
            case Const():
                return self.folded(bool, value)
            case Scalar():
                return value if value.kind == BOOL else self.negation(self.equal(value, ZERO))
            case Choice():
                is_true = Scalar(BOOL, self.code.value(f"trunc i64 {value.symbol} to i1"))
                return self.by_case(value, lambda: is_true, self.truth)
            case Record() if method := self.special_method(value, "__bool__"):
                return self.truth(self.run(method, value))
        if self.sequence_class(value) or self.special_method(value, "__len__"):
            return self.truth(self.length(value))
        return TRUE

    def by_case(
        self, choice: Choice, if_symbol: Callable[[], Value], otherwise: Callable[[Value], Value]
    ) -> Value:
        if choice.inner is UNSET:
            return if_symbol()
        is_one = Scalar(BOOL, self.code.value(f"icmp ne i64 {choice.symbol}, 0"))
        return self.either(is_one, if_symbol, lambda: otherwise(choice.inner))

    def for_each_symbol(self, choice: Choice, write: Callable[[Const], Value]) -> Value:
        """Code of its own for each symbol that the program knows."""
        if len(self.facts.symbols) > MOST_SYMBOLS:
            self.refuse("text is built or taken apart", "use a tuple of cells, or integers")
        ends: list[Path] = []
        for number, symbol in list(self.facts.symbols.items()):
            others: list[Path] = []
            is_it = Scalar(BOOL, self.code.value(f"icmp eq i64 {choice.symbol}, {number}"))
            self.leave_unless(is_it, others)
            ends += self.ends_of(lambda: write(Const(symbol)))  # noqa: B023
            self.merge(others)
        self.ends_of(self.fail)
        return self.result_of(ends)

    def negation(self, truth: Value) -> Value:
        if isinstance(truth, Const):
            return Const(not truth.content)
        return Scalar(BOOL, self.code.value(f"xor i1 {self.number_as(truth, BOOL)}, 1"))

    def length(self, value: Value) -> Value:
        if isinstance(value := self.definite(value), Const):
            return self.folded(len, value)
        if method := self.special_method(value, "__len__"):
            return self.run(method, value)
        return self.sequence(value).length()

    def unary(self, operation: Any, value: Value) -> Value:
        if isinstance(value := self.definite(value), Const):
            return self.folded(operation, value)
        if method := self.special_method(value, _method_name(operation)):
            return self.run(method, value)
        if operation is operator.invert:
            return self.binary(operator.xor, value, Const(-1))
        return (
            self.negated(value)
            if operation is operator.neg
            else self.binary(operator.add, value, ZERO)
        )

    def binary(self, operation: Any, left: Value, right: Value, *, may_wrap: bool = False) -> Value:
        left, right = self.definite(left), self.definite(right)
        is_table = isinstance(left, Const) and isinstance(left.content, set | dict)
        if isinstance(left, Const) and isinstance(right, Const) and not is_table:
            return self.result(self.folded(operation, left, right))
        for prefix, one, other in (("", left, right), ("r", right, left)):
            if method := self.special_method(self.opened(one), _method_name(operation, prefix)):
                return self.run(method, self.opened(one), other)
        if operation is operator.mul and self.sequence_class(right):
            left, right = right, left
        if not self.sequence_class(left):
            return self.calculate(operation, left, right, may_wrap=may_wrap)
        if operation is operator.add:
            return self._concatenated(self.opened(left), self.opened(right))
        if operation is not operator.mul:
            self.refuse(f"this operator on {self.described(left)}", "write it as a comprehension")
        return self._repetition(self.opened(left), right)

    def _plain_class(self, value: Value) -> type | None:
        if (cls := self.sequence_class(value)) is object:
            self.refuse(
                "what can be a list, a tuple or a range is compared or joined", "keep to one"
            )
        return cls

    def _concatenated(self, left: Value, right: Value) -> Value:
        if (cls := self._plain_class(left)) is not self._plain_class(right):
            self.fail()
        if isinstance(left, Record) and isinstance(right, Record):
            return Record(tuple, left.items + right.items)
        total = self.binary(operator.add, self.length(left), self.length(right))
        joined = self.empty_list(self.whole(total))
        self.extend(joined, left)
        self.extend(joined, right)
        return self.frozen(joined) if cls is tuple else joined

    def _repetition(self, items: Value, times: Value) -> Value:
        if isinstance(items, Record) and isinstance(times, Const):
            if len(items.items) * times.content <= _LONGEST_JOINED_RECORD:
                return Record(tuple, items.items * times.content)
        is_list, repeated = self._plain_class(items) is list, self.repeated(items, times)
        return repeated if is_list else self.frozen(repeated)

    def in_place(self, operation: Any, left: Value, right: Value) -> Value:
        opened = self.opened(left := self.definite(left))
        if method := self.special_method(opened, _method_name(operation, "i")):
            return self.run(method, opened, right)
        if self._plain_class(opened) is list and operation is operator.add:
            self.extend(self.mutable(left), right)
            return left
        if self.sequence_class(opened) is list or (
            isinstance(opened, Record) and issubclass(opened.cls, Set)
        ):
            self.refuse(
                f"this operator changes {self.described(left)}", "write a = a | b, and so on"
            )
        return self.binary(operation, left, right)

    def equal(self, left: Value, right: Value) -> Value:
        if isinstance(left, Const) and isinstance(right, Const):
            return self.truth(self.folded(operator.eq, left, right))
        if isinstance(right, Choice) and not isinstance(left, Choice):
            left, right = right, left
        if isinstance(left, Choice):
            return self._equal_choice(left, right)
        if self.number_kind(left) and self.number_kind(right):
            return self.compare_numbers(operator.eq, left, right)
        left, right = self.opened(left), self.opened(right)
        for one, other in ((left, right), (right, left)):
            if method := self.special_method(one, "__eq__"):
                return self.truth(self.run(method, one, other))
            if self.type_of(one) == CLASH:
                self.refuse(f"{self.described(one)} is compared", "compare numbers or tuples")
        if (cls := self._plain_class(left)) is not self._plain_class(right):
            return FALSE
        if isinstance(left, Record) and isinstance(right, Record):
            is_comparable = cls or left.cls is right.cls
            if not is_comparable or len(left.items) != len(right.items):
                return FALSE
            return self._all_equal(self.compared_parts(left), self.compared_parts(right))
        if isinstance(left, View) and isinstance(right, View) and left.cls is right.cls:
            left, right = (View(side.item, side.address, side.length) for side in (left, right))
        elif not cls:
            return FALSE
        return self.run(library.are_equal, left, right)

    def _equal_choice(self, choice: Choice, other: Value) -> Value:
        if isinstance(other, Const) and is_symbol(other.content):
            other = Choice(self.symbol(other.content), UNSET)
        symbol, inner = (other.symbol, other.inner) if isinstance(other, Choice) else ("0", other)
        same = Scalar(BOOL, self.code.value(f"icmp eq i64 {choice.symbol}, {symbol}"))
        if inner is UNSET:
            return same
        return self.either(
            same,
            lambda: self.by_case(choice, lambda: TRUE, lambda own: self.equal(own, inner)),
            lambda: FALSE,
        )

    def compared_parts(self, record: Record) -> tuple[Value, ...]:
        if is_tuple(record):
            return record.items
        if not any("__eq__" in vars(cls) for cls in record.cls.__mro__[:-1]) or self.special_method(
            record, "__eq__"
        ):
            self.refuse(f"{self.described(record)} is compared or is a key", "use a tuple")
        fields = zip(dataclasses.fields(record.cls), record.items, strict=True)
        return tuple(item for field, item in fields if field.compare)

    def _all_equal(self, left: tuple[Value, ...], right: tuple[Value, ...]) -> Value:
        if not left:
            return TRUE
        first = self.equal(left[0], right[0])
        return self.either(first, lambda: self._all_equal(left[1:], right[1:]), lambda: FALSE)

    def identical(self, left: Value, right: Value) -> Value:
        if isinstance(left, Const) and isinstance(right, Const):
            return Const(left.content is right.content)
        known, other = (left, right) if isinstance(left, Const) else (right, left)
        if isinstance(known, Const):
            content, kind = known.content, self.type_of(other)
            kind = kind.inner if isinstance(kind, ChoiceType) else kind
            if type(content) is object or (content is None and not isinstance(other, Choice)):
                return FALSE
            is_member = hasattr(type(content), "__members__")
            if content is None or is_member or (type(content) is bool and kind == BOOL):
                return self.equal(left, right)
        elif all(isinstance(side, Choice) and side.inner is UNSET for side in (left, right)):
            return self.equal(left, right)
        return self.refuse("`is` on these values", "use ==")

    def ordered(self, test: Any, left: Value, right: Value) -> Value:
        left, right = self.definite(left), self.definite(right)
        if isinstance(left, Const) and isinstance(right, Const):
            return self.folded(test, left, right)
        if method := self.special_method(self.opened(left), _method_name(test)):
            return self.truth(self.run(method, self.opened(left), right))
        if not (cls := self._plain_class(left)):
            return self.compare_numbers(test, left, right)
        if cls is not self._plain_class(right):
            self.fail()
        if test in _MIRRORED:
            test, left, right = _MIRRORED[test], right, left
        return self.run(library.precedes, left, right, Const(test is operator.le))

    def contains(self, container: Value, item: Value) -> Value:
        container = self.definite(container)
        if isinstance(container, Const):
            content = container.content
            if isinstance(item, Const):
                return self.folded(operator.contains, container, item)
            if isinstance(content, str) and isinstance(item, Choice):
                return self.for_each_symbol(item, lambda symbol: self.contains(container, symbol))
            if isinstance(content, set | frozenset) and len(content) <= _LONGEST_JOINED_RECORD:
                container = Const(tuple(content))
            elif isinstance(content, range):
                container = self.sequence(container)
        if isinstance(container, Indexed) and container.bounds:
            if self.number_kind(item) not in (None, FLOAT):
                return self.run(library.range_contains, *container.bounds, item)
        if method := self.special_method(self.opened(container), "__contains__"):
            return self.truth(self.run(method, self.opened(container), item))
        return self.run(library.contains, container, item)

    def item(self, container: Value, index: Value) -> Value:
        container = self.definite(container)
        is_plain = isinstance(container, Const) and (
            type(container.content) in (dict, list, range, str)
            or isinstance(container.content, tuple)
        )
        if is_plain and isinstance(container, Const) and isinstance(index, Const):
            return self.folded(operator.getitem, container, index)
        if method := self.special_method(self.opened(container), "__getitem__"):
            return self.run(method, self.opened(container), index)
        source = self.sequence(container)
        return source.item_at(self.checked_index(index, source.length()))

    def assign_item(self, container: Value, index: Value, item: Value) -> None:
        container = self.definite(container)
        if method := self.special_method(container, "__setitem__"):
            self.run(method, container, index, item)
        else:
            self.set_item(self.mutable(container), index, item)
