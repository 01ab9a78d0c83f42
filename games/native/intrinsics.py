"""The instructions behind Python's built-in functions, and behind the helpers' primitives."""

import ast
import functools
import inspect
import itertools
import math
import sys
from collections.abc import Callable
from typing import Any

from plyground.games.native import bits, buffers, lanes, vectors
from plyground.games.native.kinds import (
    BOOL,
    ELEMENTS,
    FLOAT,
    INT,
    LANES,
    NUMBERS,
    SHIFTS,
    Buffer,
    Kind,
    Row,
    StandIn,
    Vector,
)
from plyground.games.native.operators import (
    binary,
    compare,
    compare_items,
    divide,
    shuffled,
    spread,
)
from plyground.games.native.writer import NOTHING, DialectError, Value, Writer

_FALSE = Value(BOOL, "false")


def _zeros_like(value: Value) -> Value:
    return Value(value.kind, "zeroinitializer")


def _whole(writer: Writer, value: Value, *, rounding: str = "") -> Value:
    if value.kind != FLOAT:
        return writer.cast(value, INT)
    value = writer.call(FLOAT, f"llvm.{rounding}.f64", value) if rounding else value
    return writer.emit(INT, f"fptosi {value} to i64")


def _absolute(writer: Writer, value: Value) -> Value:
    if value.kind == FLOAT:
        return writer.call(FLOAT, "llvm.fabs.f64", value)
    return writer.call(INT, "llvm.abs.i64", writer.cast(value, INT), _FALSE)


def _extreme(beats: type, writer: Writer, first: Value, *rest: Value) -> Value:
    if not (values := [first, *rest] if rest else writer.items(first)):
        raise DialectError("an empty tuple has no least or greatest item")
    best, *others = writer.alike(values, BOOL)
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
    above = writer.call(INT, "llvm.ctlz.i64", writer.cast(word, INT), _FALSE)
    return binary(writer, ast.Sub, Value(INT, "63"), above)


def _is_raised(writer: Writer, flag: Value) -> Value:
    flag = writer.cast(flag, Buffer("q"))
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
    index = writer.cast(index, INT)
    items = [
        writer.select(
            compare(writer, ast.Eq, index, writer.constant(at)),
            writer.cast(value, INT),
            writer.cast(item, INT),
        )
        for at, item in enumerate(writer.items(row))
    ]
    return writer.row(tuple, items)


def _call_at(writer: Writer, address: Value, *pointers: Value) -> Value:
    if not all(isinstance(pointer.kind, Buffer) for pointer in pointers):
        raise DialectError("call_at passes only buffers")
    function = writer.code.value(f"inttoptr {writer.cast(address, INT)} to ptr")
    return writer.emit(INT, f"call i64 {function}({', '.join(map(str, pointers))})")


def _pack(writer: Writer, row: Value, words: Value, start: Value) -> Value:
    if not isinstance(row.kind, Row):
        raise DialectError(f"{row.kind} is no tuple")
    for leaf in writer.leaves(row):
        writer.store(writer.element(words, start), leaf)
        start = binary(writer, ast.Add, start, Value(INT, "1"))
    return start


def _unpack(writer: Writer, like: Value, words: Value) -> Value:
    kind = like.kind.meant if isinstance(like.kind, StandIn) else like.kind
    if not _holds_only_numbers(kind):
        raise DialectError(f"{kind} cannot be unpacked")
    return writer.from_words(kind, writer.cast(words, Buffer("q")).text, itertools.count())


def _holds_only_numbers(kind: Kind) -> bool:
    return all(map(_holds_only_numbers, kind.items)) if isinstance(kind, Row) else kind in NUMBERS


def _lanes(kind: Vector, writer: Writer, a: Value, b: Value, c: Value, d: Value) -> Value:
    vector = Value(kind, "poison")
    for lane, word in enumerate((a, b, c, d)):
        vector = writer.emit(kind, f"insertelement {vector}, {writer.cast(word, INT)}, i32 {lane}")
    return vector


def _row_of(writer: Writer, table: Value, index: Value) -> Value:
    row = writer.subscript(writer.cast(table, Buffer("q", (4,))), index)
    return Value(LANES, _load(writer, row, Value(INT, "0"), Value(INT, "4")).text)


def _union(writer: Writer, row: Value) -> Value:
    return writer.call(INT, "llvm.vector.reduce.or.v4i64", writer.cast(row, LANES))


def _where(operator: type, writer: Writer, left: Value, right: Value) -> Value:
    flags = compare_items(writer, operator, writer.cast(left, LANES), right)
    return writer.emit(LANES, f"sext {flags} to {LANES.llvm}")


def _less_one(writer: Writer, row: Value) -> Value:
    ones = spread(writer, LANES, Value(INT, "-1"))
    return writer.emit(LANES, f"add {writer.cast(row, LANES)}, {ones.text}")


def _load(writer: Writer, buffer: Value, start: Value, width: Value) -> Value:
    place, count = writer.element(buffer, start), width.literal()
    if count is None or count < 1:
        raise DialectError("a vector's width must be a positive constant")
    kind, tag = Vector(place.code, count), writer.module.alias_tag(place.tag)
    return writer.emit(kind, f"load {kind.llvm}, ptr {place.address}, align 1, {tag}")


def _store(writer: Writer, buffer: Value, start: Value, vector: Value) -> Value:
    place, tag = writer.element(buffer, start), writer.module.alias_tag("buffers")
    vector = writer.cast(vector, Vector(place.code, _vector(vector).width))
    writer.code.do(f"store {vector}, ptr {place.address}, align 1, {tag}")
    return NOTHING


def _vector(value: Value, codes: str = "".join(ELEMENTS)) -> Vector:
    if not isinstance(value.kind, Vector) or value.kind in (LANES, SHIFTS):
        raise DialectError(f"{value.kind} is no vector")
    if value.kind.code not in codes:
        raise DialectError(f"a vector of type {value.kind.code} has no such operation")
    return value.kind


def _where_positive(writer: Writer, test: Value, vector: Value) -> Value:
    if _vector(test).width != _vector(vector).width:
        raise DialectError(f"{test.kind} and {vector.kind} differ in width")
    flags = compare_items(writer, ast.Gt, test, _zeros_like(test))
    return writer.select(flags, vector, _zeros_like(vector))


def _positives(writer: Writer, vector: Value) -> Value:
    if (width := _vector(vector).width) > 64:
        raise DialectError("a word has only 64 places")
    flags, word = compare_items(writer, ast.Gt, vector, _zeros_like(vector)), f"i{width}"
    places = writer.code.value(f"bitcast {flags} to {word}")
    return (
        Value(INT, places) if word == INT.llvm else writer.emit(INT, f"zext {word} {places} to i64")
    )


def _as_floats(writer: Writer, vector: Value) -> Value:
    given = _vector(vector, "bBhHiqf")
    kind, conversion = Vector("f", given.width), "uitofp" if given.code.isupper() else "sitofp"
    return vector if given == kind else writer.emit(kind, f"{conversion} {vector} to {kind.llvm}")


def _square_roots(writer: Writer, vector: Value) -> Value:
    return writer.call(vector.kind, f"llvm.sqrt.v{_vector(vector, 'f').width}f32", vector)


def _total(writer: Writer, vector: Value) -> Value:
    if _vector(vector, "f").width.bit_count() != 1:
        raise DialectError("a total needs a width that is a power of two")
    while half := _vector(vector).width // 2:
        low, high = (shuffled(writer, vector, [*range(at, at + half)]) for at in (0, half))
        vector = writer.emit(low.kind, f"fadd {low}, {high.text}")
    first = writer.code.value(f"extractelement {vector}, i32 0")
    return writer.emit(FLOAT, f"fpext float {first} to double")


def call_intrinsic(writer: Writer, function: Any, arguments: list[Value]) -> Value:
    try:
        _signature(function).bind(writer, *arguments)
    except TypeError:
        raise DialectError(f"{function.__name__} cannot take {len(arguments)} arguments") from None
    return INTRINSICS[function](writer, *arguments)


@functools.cache
def _signature(function: Any) -> inspect.Signature:
    return inspect.signature(INTRINSICS[function])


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
    bits.lowest: lambda writer, word: writer.call(
        INT, "llvm.cttz.i64", writer.cast(word, INT), _FALSE
    ),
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
    lanes.lanes: functools.partial(_lanes, LANES),
    lanes.shifts: functools.partial(_lanes, SHIFTS),
    lanes.in_every_lane: lambda writer, word: spread(writer, LANES, word),
    lanes.row_of: _row_of,
    lanes.union: _union,
    lanes.nonzero: lambda writer, row: _where(ast.NotEq, writer, row, _zeros_like(row)),
    lanes.exceeds: functools.partial(_where, ast.Gt),
    lanes.less_one: _less_one,
    vectors.load: _load,
    vectors.store: _store,
    vectors.where_positive: _where_positive,
    vectors.positives: _positives,
    vectors.as_floats: _as_floats,
    vectors.square_roots: _square_roots,
    vectors.total: _total,
}
