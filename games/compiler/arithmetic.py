"""Python's arithmetic in 64 and 128 bits, checked wherever it could give another result."""

import operator
from collections.abc import Callable
from functools import partial
from typing import Any

from plyground.games.compiler import numeric
from plyground.games.compiler.errors import OVERFLOW
from plyground.games.compiler.flow import Flow
from plyground.games.compiler.kinds import BOOL, FLOAT, INT, NUMBERS, WIDE, Basic, number_kind_of
from plyground.games.compiler.values import (
    CLASHING,
    UNSET,
    Choice,
    Const,
    List,
    Mixed,
    Record,
    Scalar,
    Value,
    View,
)

_SUMS = {operator.add: "add", operator.sub: "sub", operator.mul: "mul"}
_BITWISE = {operator.and_: "and", operator.or_: "or", operator.xor: "xor"}
_TESTS = {
    operator.eq: ("eq", "oeq"),
    operator.lt: ("slt", "olt"),
    operator.le: ("sle", "ole"),
    operator.gt: ("sgt", "ogt"),
    operator.ge: ("sge", "oge"),
}
EXACT_IN_A_FLOAT = 1 << 53


def _is_natural(value: Value) -> bool:
    return isinstance(value, Const) and isinstance(value.content, int) and value.content >= 0


class Arithmetic(Flow):
    def described(self, value: Value) -> str:
        match value:
            case Const():
                return f"a value of type {type(value.content).__name__}"
            case Scalar():
                return value.kind.name
            case Mixed():
                return "a number"
            case Record() | View() if value.cls is not object:
                return f"a {getattr(value.cls, 'stands_for', value.cls).__name__.lstrip('_')}"
            case List():
                return "a list"
            case Choice():
                return "text or None"
        return "what is of different kinds" if value is CLASHING else "this kind of value"

    def definite(self, value: Value) -> Value:
        """For an operation on which None, say, would raise."""
        if isinstance(value, Choice) and value.inner is not UNSET:
            self.guard(self.code.value(f"icmp eq i64 {value.symbol}, 0"))
            return value.inner
        return value

    def number_kind(self, value: Value) -> Basic | None:
        return (
            number_kind_of(self.type_of(value))
            if isinstance(value, Const | Scalar | Mixed)
            else None
        )

    def common_kind(self, *values: Value) -> Basic:
        for value in values:
            if not self.number_kind(value):
                if isinstance(value, Const) and type(value.content) is int:
                    self.refuse(*OVERFLOW)
                self.refuse(f"{self.described(value)} is used as a number", "use an integer")
        return max(filter(None, map(self.number_kind, values)), key=NUMBERS.index)

    def by_number_kind(self, write: Callable[..., Value], *values: Value) -> Value:
        """Code of its own for the integer and for the float that a `Mixed` can be."""
        for at, value in enumerate(values):
            if isinstance(value, Mixed):
                real = Scalar(FLOAT, self.code.value(f"bitcast i64 {value.bits} to double"))
                if_float, if_integer = (
                    partial(self.by_number_kind, write, *values[:at], case, *values[at + 1 :])
                    for case in (real, Scalar(INT, value.bits))
                )
                return self.either(Scalar(BOOL, value.is_float), if_float, if_integer)
        return write(*values)

    def integer(self, value: Value) -> Value:
        """As `operator.index`: a plain integer, of any size."""
        if (kind := self.common_kind(value := self.definite(value))) == FLOAT:
            self.refuse("a float is used as an integer", "convert it with int()")
        if isinstance(value, Const):
            return Const(int(value.content))
        kind = WIDE if kind == WIDE else INT
        return Scalar(kind, self.number_as(value, kind))

    def whole(self, value: Value) -> str:
        """An index or a count."""
        return self.number_as(self.integer(value), INT)

    def is_small(self, integer: Value, limit: int) -> str:
        """Whether it is from minus the limit to the limit."""
        if isinstance(integer, Const):
            return str(int(abs(integer.content) <= limit))
        kind = max(self.common_kind(integer), INT, key=NUMBERS.index)
        shifted = self.code.value(f"add {kind.llvm} {self.number_as(integer, kind)}, {limit}")
        return self.code.value(f"icmp ule {kind.llvm} {shifted}, {2 * limit}")

    def as_float(self, value: Value) -> str:
        self.common_kind(value := self.definite(value))
        return self.number_as(value, FLOAT)

    def outside(self, name: str, result: str, *arguments: tuple[str, str]) -> str:
        """Call one of LLVM's or the C library's functions. Each argument comes with its type."""
        # LLVM would turn pow(x, 2) into x * x, say, which can differ in the last digit.
        traits = "" if name.startswith("llvm.") else " nobuiltin nounwind memory(none)"
        self.module.declare(f"{result} @{name}({', '.join(kind for kind, _ in arguments)}){traits}")
        return self.code.value(f"call {result} @{name}({', '.join(map(' '.join, arguments))})")

    def real_function(self, name: str, *arguments: Value) -> Value:
        result = self.outside(name, "double", *(("double", self.as_float(a)) for a in arguments))
        size = self.outside("llvm.fabs.f64", "double", ("double", result))
        self.guard(self.code.value(f"fcmp one double {size}, 0x7FF0000000000000"))
        return Scalar(FLOAT, result)

    def compare_numbers(self, test: Any, left: Value, right: Value) -> Value:
        return self.by_number_kind(partial(self._compare, test), left, right)

    def _compare(self, test: Any, left: Value, right: Value) -> Value:
        code, kind = self.code, max(self.common_kind(left, right), INT, key=NUMBERS.index)
        a, b = self.number_as(left, kind), self.number_as(right, kind)
        if kind != FLOAT:
            return Scalar(BOOL, code.value(f"icmp {_TESTS[test][0]} {kind.llvm} {a}, {b}"))
        # In a container a NaN equals itself, and it is sorted by chance, so Python gets them all.
        self.guard(code.value(f"fcmp ord double {a}, {b}"))
        for side in (left, right):
            is_exact = isinstance(side, Const) and float(side.content) == side.content
            if self.number_kind(side) != FLOAT and not is_exact:
                # Rounding an integer keeps the order, but can make the two equal.
                differs = code.value(f"fcmp one double {a}, {b}")
                self.guard(code.value(f"or i1 {differs}, {self.is_small(side, EXACT_IN_A_FLOAT)}"))
        return Scalar(BOOL, code.value(f"fcmp {_TESTS[test][1]} double {a}, {b}"))

    def calculate(self, operation: Any, left: Value, right: Value, *, may_wrap: bool) -> Value:
        """`may_wrap` says that only the low 127 bits of the result will be kept."""
        return self.by_number_kind(partial(self._calculate, operation, may_wrap), left, right)

    def _calculate(self, operation: Any, may_wrap: bool, left: Value, right: Value) -> Value:
        kind = self.common_kind(left, right)
        if kind == FLOAT or operation is operator.truediv:
            return self._calculate_real(operation, left, right)
        if operation in _BITWISE:
            return self._bitwise(operation, kind, left, right)
        kind = INT if kind == BOOL else kind
        if operation in _SUMS:
            is_wide = self.is_wide or may_wrap
            return self._sum(_SUMS[operation], WIDE if is_wide else kind, left, right, may_wrap)
        if operation is operator.lshift:
            return self._shift_left(left, right, may_wrap)
        if operation is operator.rshift:
            return self._shift_right(kind, left, right)
        if operation is operator.pow:
            if isinstance(left, Const) and left.content == 2:
                return self._shift_left(Const(1), right, may_wrap)
            if isinstance(right, Const) and right.content == 2:
                return self.calculate(operator.mul, left, left, may_wrap=may_wrap)
            return self.run(numeric.integer_power, self.integer(left), self.integer(right))
        if operation not in (operator.floordiv, operator.mod):
            self.refuse("this operator on numbers", "write it as a loop")
        return self._divide(kind, left, right, is_remainder=operation is operator.mod)

    def _instruction(self, name: str, kind: Basic, left: Value, right: Value) -> Scalar:
        a, b = self.number_as(left, kind), self.number_as(right, kind)
        return Scalar(kind, self.code.value(f"{name} {kind.llvm} {a}, {b}"))

    def _bitwise(self, operation: Any, kind: Basic, left: Value, right: Value) -> Value:
        result = self._instruction(_BITWISE[operation], kind, left, right)
        masks = (
            side for side in (left, right) if _is_natural(side) and self.number_kind(side) == INT
        )
        if kind == WIDE and operation is operator.and_ and any(masks):
            return Scalar(INT, self.code.value(f"trunc i128 {result.register} to i64"))
        return result

    def _sum(self, name: str, kind: Basic, left: Value, right: Value, may_wrap: bool) -> Value:
        if may_wrap:
            return self._instruction(name, kind, left, right)
        pair, code = f"{{{kind.llvm}, i1}}", self.code
        operands = [(kind.llvm, self.number_as(side, kind)) for side in (left, right)]
        both = self.outside(f"llvm.s{name}.with.overflow.{kind.llvm}", pair, *operands)
        has_overflowed = code.value(f"extractvalue {pair} {both}, 1")
        self.guard(code.value(f"xor i1 {has_overflowed}, 1"), OVERFLOW)
        return Scalar(kind, code.value(f"extractvalue {pair} {both}, 0"))

    def _places(self, places: Value) -> str:
        count = self.whole(places)
        self.guard(self.code.value(f"icmp sge i64 {count}, 0"))
        return count

    def _shift_left(self, left: Value, right: Value, may_wrap: bool) -> Value:
        code, count, number = self.code, self._places(right), self.number_as(left, WIDE)
        is_small = isinstance(left, Const)
        room = 128 - (abs(left.content).bit_length() if isinstance(left, Const) else 0)
        self.guard(code.value(f"icmp ult i64 {count}, {room}"), OVERFLOW)
        places = code.value(f"zext i64 {count} to i128")
        result = code.value(f"shl i128 {number}, {places}")
        if not (may_wrap or is_small):
            back = code.value(f"ashr i128 {result}, {places}")
            self.guard(code.value(f"icmp eq i128 {back}, {number}"), OVERFLOW)
        return Scalar(WIDE, result)

    def _shift_right(self, kind: Basic, left: Value, right: Value) -> Value:
        most = ("i64", "63" if kind == INT else "127")
        count = self.outside("llvm.umin.i64", "i64", ("i64", self._places(right)), most)
        return self._instruction("ashr", kind, left, Scalar(INT, count))

    def _divide(self, kind: Basic, left: Value, right: Value, *, is_remainder: bool) -> Value:
        if isinstance(right, Const) and right.content > 0 and int(right.content).bit_count() == 1:
            if is_remainder:
                return self._bitwise(operator.and_, kind, left, Const(right.content - 1))
            return self._shift_right(kind, left, Const(int(right.content).bit_length() - 1))
        if kind == INT:
            return self._divide_words(self.whole(left), self.whole(right), is_remainder)
        code, wide = self.code, [self.number_as(side, WIDE) for side in (left, right)]
        fit = code.value(f"icmp ult i128 {code.value(f'or i128 {wide[0]}, {wide[1]}')}, {1 << 63}")
        a, b = (code.value(f"trunc i128 {side} to i64") for side in wide)
        operands = self.integer(left), self.integer(right)
        result = self.either(
            Scalar(BOOL, fit),
            lambda: self._divide_words(a, b, is_remainder),
            lambda: self.items_in(self.run(numeric.wide_divmod, *operands))[is_remainder],
        )
        is_narrow = is_remainder and self.number_kind(right) == INT
        return self.convert(result, INT) if is_narrow else result

    def _divide_words(self, a: str, b: str, is_remainder: bool) -> Value:
        """The processor rounds towards zero, and Python down."""
        code = self.code
        self.guard(code.value(f"icmp ne i64 {b}, 0"))
        self.guard(code.value(f"icmp ne i64 {a}, {-(1 << 63)}"), OVERFLOW)
        rest = code.value(f"srem i64 {a}, {b}")
        differs = code.value(f"icmp slt i64 {code.value(f'xor i64 {rest}, {b}')}, 0")
        is_off = code.value(f"and i1 {differs}, {code.value(f'icmp ne i64 {rest}, 0')}")
        start, step = (rest, b) if is_remainder else (code.value(f"sdiv i64 {a}, {b}"), "-1")
        change = code.value(f"select i1 {is_off}, i64 {step}, i64 0")
        return Scalar(INT, code.value(f"add nsw i64 {start}, {change}"))

    def _calculate_real(self, operation: Any, left: Value, right: Value) -> Value:
        if operation in _SUMS:
            return self._instruction(f"f{_SUMS[operation]}", FLOAT, left, right)
        if operation is operator.pow:
            return self.real_function("pow", left, right)
        if operation is not operator.truediv:
            self.refuse("this operator on what can be a float", "use integers, or int(a / b)")
        self.guard(self.code.value(f"fcmp une double {self.as_float(right)}, 0.0"))
        if self.common_kind(left, right) != FLOAT:  # Python divides them exactly, and rounds once
            for side in (left, right):
                self.guard(self.is_small(side, EXACT_IN_A_FLOAT))
        return self._instruction("fdiv", FLOAT, left, right)

    def negated(self, value: Value) -> Value:
        return self.by_number_kind(self._negated, value)

    def _negated(self, value: Value) -> Value:
        if self.common_kind(value) == FLOAT:
            return Scalar(FLOAT, self.code.value(f"fneg double {self.as_float(value)}"))
        return self.calculate(operator.sub, Const(0), value, may_wrap=False)

    def rounded(self, how: str, value: Value) -> Value:
        """To an integer. `how` is LLVM's name for the way: trunc, floor, ceil or rint."""
        return self.by_number_kind(partial(self._rounded, how), self.definite(value))

    def _rounded(self, how: str, value: Value) -> Value:
        if self.common_kind(value) != FLOAT:
            return self.integer(value)
        real = self.outside(f"llvm.{how}.f64", "double", ("double", self.as_float(value)))
        size = self.outside("llvm.fabs.f64", "double", ("double", real))
        self.guard(self.code.value(f"fcmp olt double {size}, 9.0e18"))
        return Scalar(INT, self.code.value(f"fptosi double {real} to i64"))

    def count_bits(self, value: Value, *, is_length: bool) -> Value:
        kind = self.common_kind(value := self.integer(value))
        name, number = kind.llvm, self.number_as(value, kind)
        size = self.outside(f"llvm.abs.{name}", name, (name, number), ("i1", "0"))
        if is_length:
            zeros = self.outside(f"llvm.ctlz.{name}", name, (name, size), ("i1", "0"))
            count = self.code.value(f"sub {name} {name[1:]}, {zeros}")
        else:
            count = self.outside(f"llvm.ctpop.{name}", name, (name, size))
        return self.convert(Scalar(kind, count), INT)
