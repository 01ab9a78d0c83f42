"""Operators, on whichever kinds of value they are given."""

import operator
from collections.abc import Callable
from typing import Any

from plyground.games.compiler.containers import Set, StandIn
from plyground.games.compiler.errors import EXHAUSTED, OVERFLOW, SHARED
from plyground.games.compiler.kinds import BOOL, CLASH, FLOAT, MIXED, WIDE
from plyground.games.compiler.sequences import Sequences
from plyground.games.compiler.values import (
    TRUE,
    UNSET,
    ZERO,
    Callee,
    Choice,
    Closure,
    Const,
    Iterator,
    Mixed,
    Path,
    Record,
    Scalar,
    Value,
)

MOST_SYMBOLS = 100
_LONGEST_JOINED_RECORD = 8
_LARGEST_FOLDED = {operator.pow: 1 << 12, operator.lshift: 1 << 16}
"""Exponents. The code may never be reached, so compiling must not hang on it."""
_LONGEST_FOLDED = 1 << 20


def method_name(operation: Any, prefix: str = "") -> str:
    return f"__{prefix}{operation.__name__.rstrip('_')}__"


def is_stand_in(value: Value) -> bool:
    return isinstance(value, Record) and issubclass(value.cls, StandIn)


class Operators(Sequences):
    def result(self, value: Value) -> Value:
        """Of an operation on constants that makes a new value. A new list may be changed."""
        is_list = isinstance(value, Const) and type(value.content) is list
        return self.listed(value) if is_list else value

    def truth(self, value: Value) -> Value:
        match value:
            case Const():
                return self.folded(bool, value)
            case Scalar() if value.kind == BOOL:
                return value
            case Scalar() | Mixed():
                return self.negation(self.compare_numbers(operator.eq, value, ZERO))
            case Choice():
                is_true = Scalar(BOOL, self.code.value(f"trunc i64 {value.symbol} to i1"))
                return self.by_case(value, lambda: is_true, self.truth)
            case Record() if method := self.special_method(value, "__bool__"):
                return self.verdict_of(method, value)
            case Record() if hasattr(value.cls, "__len__"):
                return self.truth(self.length(value))
            case Record() | Closure() | Callee() | Iterator():
                return TRUE
        if not self.sequence_class(value):
            self.refuse(f"the truth of {self.described(value)}", "compare it with something")
        return self.truth(self.length(value))

    def verdict_of(self, method: Any, *operands: Value) -> Value:
        """What a method such as `__lt__` gives."""
        if self.type_of(verdict := self.run(method, *operands)) != BOOL:
            self.refuse(f"{method.__name__} gives what is no truth value", "return True or False")
        return verdict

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
        self.refuse_twin_symbols()
        ends: list[Path] = []
        for number, symbol in list(self.facts.symbols.items()):
            others: list[Path] = []
            is_it = Scalar(BOOL, self.code.value(f"icmp eq i64 {choice.symbol}, {number}"))
            self.leave_unless(is_it, others)
            ends += self.ends_of(lambda: write(Const(symbol)))  # noqa: B023
            self.merge(others)
        self.ends_of(self.fail)
        return self.result_of(ends)

    def refuse_twin_symbols(self) -> None:
        if self.facts.has_twin_symbols:
            self.refuse("an enum's members and their text are mixed", "keep to the members")

    def negation(self, truth: Value) -> Value:
        if isinstance(truth, Const):
            return Const(not truth.content)
        return Scalar(BOOL, self.code.value(f"xor i1 {self.number_as(truth, BOOL)}, 1"))

    def unary(self, operation: Any, value: Value) -> Value:
        if isinstance(value := self.definite(value), Const):
            return self.folded(operation, value)
        if method := self.special_method(value, method_name(operation)):
            return self.run(method, value)
        if operation is operator.invert:
            return self.calculate(operator.xor, value, Const(-1), may_wrap=False)
        if operation is operator.neg:
            return self.negated(value)
        return value if self.common_kind(value) in (FLOAT, MIXED) else self.integer(value)

    def binary(self, operation: Any, left: Value, right: Value, *, may_wrap: bool = False) -> Value:
        left, right = self.definite(left), self.definite(right)
        is_table = isinstance(left, Const) and isinstance(left.content, set | dict)
        if isinstance(left, Const) and isinstance(right, Const) and not is_table:
            return self._fold(operation, left, right)
        if result := self._overloaded(operation, self.opened(left), self.opened(right), may_wrap):
            return result
        if operation is operator.mul and self.sequence_class(right):
            left, right = right, left
        if not self.sequence_class(left):
            return self.calculate(operation, left, right, may_wrap=may_wrap)
        if operation is operator.add:
            return self._concatenated(self.opened(left), self.opened(right))
        if operation is not operator.mul:
            self.refuse(f"this operator on {self.described(left)}", "write it as a comprehension")
        return self._repetition(self.opened(left), self.integer(right))

    def _fold(self, operation: Any, left: Const, right: Const) -> Value:
        a, b = left.content, right.content
        if isinstance(a, int) and isinstance(b, int):
            if b > _LARGEST_FOLDED.get(operation, b):
                self.fail(OVERFLOW)
        elif operation is operator.mul and not (isinstance(a, float) or isinstance(b, float)):
            if any(isinstance(count, int) and count > _LONGEST_FOLDED for count in (a, b)):
                self.fail(EXHAUSTED)
        return self.result(self.folded(operation, left, right))

    def _overloaded(
        self, operation: Any, left: Value, right: Value, may_wrap: bool
    ) -> Value | None:
        """What a record's own method makes of the two, if there is one."""
        method = self.special_method(left, method_name(operation))
        reflected = self.special_method(right, method_name(operation, "r"))
        if not (method or reflected):
            return None
        is_same_class = getattr(left, "cls", None) is getattr(right, "cls", None)
        # Which of two methods Python tries, and in which order, depends on their classes.
        is_doubtful = reflected and (is_same_class != bool(method) or self.type_of(left) == CLASH)
        if is_doubtful or (may_wrap and WIDE in map(self.number_kind, (left, right))):
            self.refuse(f"{method_name(operation)} of these values", "call a plain method")
        return self._implemented(*((method, left, right) if method else (reflected, right, left)))

    def _implemented(self, method: Any, own: Value, other: Value) -> Value:
        result = self.run(method, own, other)
        if isinstance(result, Const) and result.content is NotImplemented:
            self.refuse(f"{method.__name__} gives NotImplemented", "call a plain method")
        return result

    def plain_class(self, value: Value) -> type | None:
        if (cls := self.sequence_class(value)) is object:
            self.refuse(
                "what can be a list, a tuple or a range is compared or joined", "keep to one"
            )
        return cls

    def _concatenated(self, left: Value, right: Value) -> Value:
        if (cls := self.plain_class(left)) is not self.plain_class(right):
            self.refuse(
                f"{self.described(right)} is added to {self.described(left)}", "convert one of them"
            )
        if isinstance(left, Record) and isinstance(right, Record):
            return Record(tuple, left.items + right.items)
        total = self.binary(operator.add, self.length(left), self.length(right))
        joined = self.empty_list(self.whole(total))
        self.extend(joined, left)
        self.extend(joined, right)
        return self.frozen(joined) if cls is tuple else joined

    def _repetition(self, items: Value, times: Value) -> Value:
        if isinstance(items, Record) and isinstance(times, Const):
            if 0 <= times.content * max(len(items.items), 1) <= _LONGEST_JOINED_RECORD:
                return Record(tuple, items.items * times.content)
        is_list, repeated = self.plain_class(items) is list, self.repeated(items, times)
        return repeated if is_list else self.frozen(repeated)

    def in_place(self, operation: Any, left: Value, right: Value) -> Value:
        opened = self.opened(left := self.definite(left))
        if method := self.special_method(opened, method_name(operation, "i")):
            return self._implemented(method, opened, right)
        if self.plain_class(opened) is list and operation is operator.add:
            if self.special_method(self.opened(self.definite(right)), "__radd__"):
                self.refuse("+= on a list, of what has __radd__", "use extend")
            self.extend(self.mutable(left), right)
            return left
        if self.sequence_class(opened) is list or (
            isinstance(opened, Record) and issubclass(opened.cls, Set)
        ):
            self.refuse(f"this operator changes {self.described(left)}", "make a new one, with =")
        if isinstance(left, Const) and hasattr(type(left.content), method_name(operation, "i")):
            self.refuse(*SHARED)
        return self.binary(operation, left, right)

    def item(self, container: Value, index: Value) -> Value:
        container = self.definite(container)
        if isinstance(container, Const) and isinstance(index, Const):
            content = container.content
            if type(content) in (dict, list, range, str) or isinstance(content, tuple):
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
