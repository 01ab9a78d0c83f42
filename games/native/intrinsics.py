"""The instructions behind Python's built-in functions, and behind the helpers' primitives."""

import ast
import functools
import itertools
import math
import sys
from collections.abc import Callable
from typing import Any

from plyground.games.native import bits, buffers, lanes, vectors
from plyground.games.native.kinds import BOOL, FLOAT, INT, Buffer, Kind, Row, StandIn, Vector
from plyground.games.native.operators import binary, compare, divide, shuffled, spread
from plyground.games.native.writer import NOTHING, DialectError, Value, Writer

_LANES, _FALSE = Vector("q", 4), Value(BOOL, "false")


def _zeros_like(value: Value) -> Value:
    return Value(value.kind, "zeroinitializer")


def _whole(writer: Writer, value: Value, rounding: str = "") -> Value:
    if value.kind != FLOAT:
        return writer.cast(value, INT)
    value = writer.call(FLOAT, f"llvm.{rounding}.f64", value) if rounding else value
    return writer.emit(INT, f"fptosi {value} to i64")


def _absolute(writer: Writer, value: Value) -> Value:
    if value.kind == FLOAT:
        return writer.call(FLOAT, "llvm.fabs.f64", value)
    return writer.call(INT, "llvm.abs.i64", writer.cast(value, INT), _FALSE)


def _extreme(beats: type, writer: Writer, *values: Value) -> Value:
    best, *others = writer.alike(values if len(values) > 1 else writer.items(values[0]))
    for other in others:
        best = writer.select(compare(writer, beats, other, best), other, best)
    return best


def _length(writer: Writer, row: Value) -> Value:
    if not isinstance(row.kind, Row):
        raise DialectError("only a tuple knows its length")
    return writer.constant(len(row.kind.items))


def _of_a_float(name: str) -> Callable[..., Value]:
    return lambda writer, value: writer.call(FLOAT, name, writer.cast(value, FLOAT))


def _of_two_words(instruction: str) -> Callable[..., Value]:
    return lambda writer, left, right: writer.emit(
        INT, f"{instruction} {writer.cast(left, INT)}, {writer.cast(right, INT).text}"
    )


def _highest(writer: Writer, word: Value) -> Value:
    return binary(
        writer, ast.Sub, Value(INT, "63"), writer.call(INT, "llvm.ctlz.i64", word, _FALSE)
    )


def _is_raised(writer: Writer, flag: Value) -> Value:
    return writer.truth(writer.emit(INT, f"load atomic i64, {flag} monotonic, align 8"))


def _nanoseconds(writer: Writer) -> Value:
    """Python's own clock, which needs no GIL."""
    if sys.version_info < (3, 13):
        return writer.call(INT, "_PyTime_GetPerfCounter")
    result = Value(Buffer("q"), writer.code.local(1))
    writer.call(Kind("status", "i32"), "PyTime_PerfCounterRaw", result)
    return Value(INT, writer.code.load("i64", result.text))


def _prefetch(writer: Writer, buffer: Value, index: Value) -> Value:
    address, for_reading_soon = writer.element(buffer, index).address, "i32 0, i32 3, i32 1"
    writer.module.declare("void @llvm.prefetch.p0(ptr, i32, i32, i32)")
    writer.code.do(f"call void @llvm.prefetch.p0(ptr {address}, {for_reading_soon})")
    return NOTHING


def _with_item(writer: Writer, row: Value, index: Value, value: Value) -> Value:
    items = [
        writer.select(
            compare(writer, ast.Eq, index, writer.constant(at)), writer.cast(value, INT), item
        )
        for at, item in enumerate(writer.items(row))
    ]
    return writer.row(tuple, items)


def _call_at(writer: Writer, address: Value, *pointers: Value) -> Value:
    function = writer.code.value(f"inttoptr {address} to ptr")
    return writer.emit(INT, f"call i64 {function}({', '.join(map(str, pointers))})")


def _pack(writer: Writer, row: Value, words: Value, start: Value) -> Value:
    for leaf in writer.leaves(row):
        writer.store(writer.element(words, start), leaf)
        start = binary(writer, ast.Add, start, Value(INT, "1"))
    return start


def _unpack(writer: Writer, like: Value, words: Value) -> Value:
    kind = like.kind.meant if isinstance(like.kind, StandIn) else like.kind
    return writer.from_words(kind, words.text, itertools.count())


def _lanes(writer: Writer, *words: Value) -> Value:
    vector = Value(_LANES, "poison")
    for lane, word in enumerate(words):
        vector = writer.emit(
            _LANES, f"insertelement {vector}, {writer.cast(word, INT)}, i32 {lane}"
        )
    return vector


def _row_of(writer: Writer, table: Value, index: Value) -> Value:
    return writer.cast(
        _load(writer, writer.subscript(table, index), Value(INT, "0"), Value(INT, "4")), _LANES
    )


def _where(operator: type, writer: Writer, left: Value, right: Value | None = None) -> Value:
    flags = compare(writer, operator, left, right or _zeros_like(left))
    return writer.emit(_LANES, f"sext {flags} to {_LANES.llvm}")


def _load(writer: Writer, buffer: Value, start: Value, width: Value) -> Value:
    place, count = writer.element(buffer, start), width.literal()
    if count is None:
        raise DialectError("a vector's width must be a constant")
    kind, tag = Vector(place.code, count), writer.module.alias_tag(place.tag)
    return writer.emit(kind, f"load {kind.llvm}, ptr {place.address}, align 1, {tag}")


def _store(writer: Writer, buffer: Value, start: Value, vector: Value) -> Value:
    place, tag = writer.element(buffer, start), writer.module.alias_tag("buffers")
    vector = writer.cast(vector, Vector(place.code, _vector(vector).width))
    writer.code.do(f"store {vector}, ptr {place.address}, align 1, {tag}")
    return NOTHING


def _vector(value: Value) -> Vector:
    if not isinstance(value.kind, Vector):
        raise DialectError(f"{value.kind} is no vector")
    return value.kind


def _where_positive(writer: Writer, test: Value, vector: Value) -> Value:
    return writer.select(
        compare(writer, ast.Gt, test, _zeros_like(test)), vector, _zeros_like(vector)
    )


def _positives(writer: Writer, vector: Value) -> Value:
    flags, word = compare(writer, ast.Gt, vector, _zeros_like(vector)), f"i{_vector(vector).width}"
    places = writer.code.value(f"bitcast {flags} to {word}")
    return (
        Value(INT, places) if word == INT.llvm else writer.emit(INT, f"zext {word} {places} to i64")
    )


def _as_floats(writer: Writer, vector: Value) -> Value:
    kind = Vector("f", _vector(vector).width)
    return vector if vector.kind == kind else writer.emit(kind, f"sitofp {vector} to {kind.llvm}")


def _square_roots(writer: Writer, vector: Value) -> Value:
    return writer.call(vector.kind, f"llvm.sqrt.v{_vector(vector).width}f32", vector)


def _total(writer: Writer, vector: Value) -> Value:
    while half := _vector(vector).width // 2:
        low, high = (shuffled(writer, vector, [*range(at, at + half)]) for at in (0, half))
        vector = writer.emit(low.kind, f"fadd {low}, {high.text}")
    first = writer.code.value(f"extractelement {vector}, i32 0")
    return writer.emit(FLOAT, f"fpext float {first} to double")


INTRINSICS: dict[Any, Callable[..., Value]] = {
    int: _whole,
    float: lambda writer, value: writer.cast(value, FLOAT),
    bool: Writer.truth,
    round: functools.partial(_whole, rounding="rint"),
    abs: _absolute,
    min: functools.partial(_extreme, ast.Lt),
    max: functools.partial(_extreme, ast.Gt),
    len: _length,
    divmod: lambda writer, number, divisor: writer.row(tuple, divide(writer, number, divisor)),
    math.floor: functools.partial(_whole, rounding="floor"),
    math.ceil: functools.partial(_whole, rounding="ceil"),
    math.sqrt: _of_a_float("llvm.sqrt.f64"),
    math.exp: _of_a_float("llvm.exp.f64"),
    math.log: _of_a_float("llvm.log.f64"),
    math.tanh: _of_a_float("tanh"),
    bits.count: lambda writer, word: writer.call(INT, "llvm.ctpop.i64", writer.cast(word, INT)),
    bits.lowest: lambda writer, word: writer.call(INT, "llvm.cttz.i64", word, _FALSE),
    bits.highest: _highest,
    bits.shift_left: _of_two_words("shl"),
    bits.shift_right: _of_two_words("lshr"),
    bits.wrapping_add: _of_two_words("add"),
    bits.wrapping_multiply: _of_two_words("mul"),
    buffers.tail: lambda writer, at, start: Value(at.kind, writer.element(at, start).address),
    buffers.is_raised: _is_raised,
    buffers.nanoseconds: _nanoseconds,
    buffers.prefetch: _prefetch,
    buffers.with_item: _with_item,
    buffers.call_at: _call_at,
    buffers.pack: _pack,
    buffers.unpack: _unpack,
    lanes.lanes: _lanes,
    lanes.shifts: _lanes,
    lanes.in_every_lane: lambda writer, word: spread(writer, _LANES, word),
    lanes.row_of: _row_of,
    lanes.union: lambda writer, row: writer.call(INT, "llvm.vector.reduce.or.v4i64", row),
    lanes.nonzero: functools.partial(_where, ast.NotEq),
    lanes.exceeds: functools.partial(_where, ast.Gt),
    lanes.less_one: lambda writer, row: binary(writer, ast.Add, row, Value(INT, "-1")),
    vectors.load: _load,
    vectors.store: _store,
    vectors.where_positive: _where_positive,
    vectors.positives: _positives,
    vectors.as_floats: _as_floats,
    vectors.square_roots: _square_roots,
    vectors.total: _total,
}
