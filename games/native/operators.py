"""Python's operators on words, floats, tuples and vectors. Words do not grow: they must fit."""

import ast
import functools
from typing import Any

from plyground.games.native.kinds import BOOL, FLOAT, INT, LANES, NUMBERS, SHIFTS, Kind, Row, Vector
from plyground.games.native.writer import DialectError, Value, Writer

_BITWISE = {ast.BitAnd: "and", ast.BitOr: "or", ast.BitXor: "xor"}
_ON_FLOATS = {ast.Add: "fadd", ast.Sub: "fsub", ast.Mult: "fmul", ast.Div: "fdiv"}
_ON_WORDS = {ast.Add: "add nsw", ast.Sub: "sub nsw", ast.Mult: "mul nsw"}
_ON_WORDS |= {ast.LShift: "shl", ast.RShift: "ashr", **_BITWISE}
_ON_WHOLE_VECTORS = {ast.Add: "add", ast.Sub: "sub", ast.Mult: "mul"}
_ON_LANES: dict[Kind, dict[Any, str]] = {
    LANES: _BITWISE,
    SHIFTS: {ast.LShift: "shl", ast.RShift: "lshr"},
}
"""By the type of the right operand."""
_COMPARISONS = {
    ast.Eq: ("eq", "oeq"),
    ast.NotEq: ("ne", "une"),
    ast.Lt: ("slt", "olt"),
    ast.LtE: ("sle", "ole"),
    ast.Gt: ("sgt", "ogt"),
    ast.GtE: ("sge", "oge"),
}


def binary(writer: Writer, operator: Any, left: Value, right: Value) -> Value:
    if isinstance(left.kind, Vector):
        return _on_vectors(writer, operator, left, right)
    if operator is ast.Pow:
        return _power(writer, left, right)
    if operator in (ast.LShift, ast.RShift) and (right.literal() or 0) not in range(64):
        raise DialectError("a shift goes by 0 to 63 places")
    narrowest = FLOAT if operator is ast.Div else BOOL if operator in _BITWISE else INT
    left, right = writer.alike((left, right), narrowest)
    if operator in (ast.FloorDiv, ast.Mod):
        return divide(writer, left, right)[operator is ast.Mod]
    return _apply(
        writer, (_ON_FLOATS if left.kind == FLOAT else _ON_WORDS).get(operator), left, right
    )


def _apply(writer: Writer, instruction: str | None, left: Value, right: Value) -> Value:
    if instruction is None:
        raise DialectError(f"{left.kind} has no such operator")
    return writer.emit(left.kind, f"{instruction} {left}, {right.text}")


def _on_vectors(writer: Writer, operator: Any, left: Value, right: Value) -> Value:
    kind = left.kind
    assert isinstance(kind, Vector)
    if kind in (LANES, SHIFTS):
        known = _ON_LANES.get(right.kind, {}) if kind == LANES else {}
        return _apply(writer, known.get(operator), left, right)
    if not kind.has_floats:
        return _apply(writer, _ON_WHOLE_VECTORS.get(operator), left, writer.cast(right, kind))
    right = spread(writer, kind, right) if right.kind in NUMBERS else writer.cast(right, kind)
    name = _ON_FLOATS.get(operator)
    return _apply(writer, name and f"{name} contract", left, right)


def spread(writer: Writer, kind: Vector, number: Value) -> Value:
    item = writer.narrowed(writer.cast(number, FLOAT if kind.has_floats else INT), kind.element)
    first = writer.emit(kind, f"insertelement {kind.llvm} poison, {kind.element} {item}, i32 0")
    return Value(kind, shuffled(writer, first, [0] * kind.width).text)


def shuffled(writer: Writer, vector: Value, places: list[int]) -> Value:
    assert isinstance(vector.kind, Vector)
    mask = f"<{len(places)} x i32> <{', '.join(f'i32 {place}' for place in places)}>"
    kind = Vector(vector.kind.code, len(places))
    return writer.emit(kind, f"shufflevector {vector}, {vector}, {mask}")


def _power(writer: Writer, base: Value, exponent: Value) -> Value:
    (base,) = writer.alike([base], INT)
    if (count := exponent.literal() or 0) in range(1, 64):
        return functools.reduce(functools.partial(binary, writer, ast.Mult), [base] * count)
    base, exponent = writer.alike((base, exponent))
    if base.kind != FLOAT:
        raise DialectError("a word's exponent must be a constant from 1 to 63")
    return writer.call(FLOAT, "llvm.pow.f64", base, exponent)


def divide(writer: Writer, number: Value, divisor: Value) -> tuple[Value, Value]:
    """As `divmod`. A divisor of 0 counts as 1, since the processor would end the process."""
    number, divisor, zero = writer.cast(number, INT), writer.cast(divisor, INT), Value(INT, "0")
    if (known := divisor.literal()) and known > 0 and known.bit_count() == 1:
        return (
            writer.emit(INT, f"ashr {number}, {known.bit_length() - 1}"),
            writer.emit(INT, f"and {number}, {known - 1}"),
        )
    divisor = writer.select(writer.truth(divisor), divisor, Value(INT, "1"))
    quotient, rest = (_apply(writer, name, number, divisor) for name in ("sdiv", "srem"))
    signs_differ = compare(writer, ast.Lt, _apply(writer, "xor", rest, divisor), zero)
    is_rounded_up = _apply(writer, "and", writer.truth(rest), signs_differ)
    return (
        binary(writer, ast.Sub, quotient, is_rounded_up),
        binary(writer, ast.Add, rest, writer.select(is_rounded_up, divisor, zero)),
    )


def unary(writer: Writer, operator: Any, value: Value) -> Value:
    if operator is ast.Not:
        return writer.emit(BOOL, f"xor {writer.truth(value)}, true")
    if value.kind == LANES and operator is ast.Invert:
        return binary(writer, ast.BitXor, value, spread(writer, LANES, Value(INT, "-1")))
    if value.kind not in NUMBERS:
        raise DialectError(f"{value.kind} has no such operator")
    if operator is ast.UAdd:
        return value if value.kind == FLOAT else writer.cast(value, INT)
    if operator is ast.Invert:
        return writer.emit(INT, f"xor {writer.cast(value, INT)}, -1")
    assert operator is ast.USub
    if value.kind == FLOAT:
        return writer.emit(FLOAT, f"fneg {value}")
    if (known := value.literal()) is not None:
        return writer.constant(-known)
    return binary(writer, ast.Sub, Value(INT, "0"), value)


def compare(writer: Writer, operator: Any, left: Value, right: Value) -> Value:
    if operator in (ast.In, ast.NotIn):
        tests = [compare(writer, ast.Eq, left, item) for item in writer.items(right)]
        return _joined(writer, "or", tests, is_negated=operator is ast.NotIn)
    if isinstance(left.kind, Row) and operator in (ast.Eq, ast.NotEq):
        if len(ours := writer.items(left)) != len(theirs := writer.items(right)):
            raise DialectError(f"{left.kind} and {right.kind} differ in length")
        tests = [compare(writer, ast.Eq, *pair) for pair in zip(ours, theirs, strict=True)]
        return _joined(writer, "and", tests, is_negated=operator is ast.NotEq)
    if operator not in _COMPARISONS:
        raise DialectError("`is` has no translation")
    left, right = writer.alike((left, right), INT)
    return writer.emit(BOOL, _test(operator, left, right, has_floats=left.kind == FLOAT))


def compare_items(writer: Writer, operator: Any, left: Value, right: Value) -> Value:
    """Compares two vectors of one type, and gives a flag for each place."""
    kind = left.kind
    assert isinstance(kind, Vector)
    if kind.code.isupper():
        raise DialectError("unsigned vectors cannot be compared")
    test = _test(operator, left, writer.cast(right, kind), has_floats=kind.has_floats)
    return writer.emit(Kind("flags", f"<{kind.width} x i1>"), test)


def _test(operator: Any, left: Value, right: Value, *, has_floats: bool) -> str:
    on_words, on_floats = _COMPARISONS[operator]
    return f"{f'fcmp {on_floats}' if has_floats else f'icmp {on_words}'} {left}, {right.text}"


def _joined(writer: Writer, instruction: str, tests: list[Value], *, is_negated: bool) -> Value:
    tests = tests or [writer.constant(instruction == "and")]
    joined = functools.reduce(functools.partial(_apply, writer, instruction), tests)
    return unary(writer, ast.Not, joined) if is_negated else joined
