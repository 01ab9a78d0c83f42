"""The machine instructions behind the bit and buffer helpers."""

import itertools
import operator
import sys
from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.core.typing.templates import AbstractTemplate, infer_global
from numba.extending import lower_builtin, models, register_model

from plyground.games.native import bits, buffers, lanes
from plyground.games.native.structs import Buffer

_WORD, _INDEX, _FALSE = ir.IntType(64), ir.IntType(32), ir.IntType(1)(0)
_VECTOR = ir.VectorType(_WORD, 4)
_ARRAY_DATA = 4  # among the fields of an array


class _Lanes(types.Type):
    """LLVM lowers these to whatever vector unit the host has, or to plain words."""


INT, LANES = types.int64, _Lanes("Lanes")


@register_model(_Lanes)
class _LanesModel(models.PrimitiveModel):
    def __init__(self, manager: Any, kind: _Lanes) -> None:
        super().__init__(manager, kind, _VECTOR)


def _define(function: Any, parameters: list[Any], result: Any, emit: Callable[..., Any]) -> None:
    """Compile calls of `function` to `emit(builder, *values)`.

    A parameter is a type, or a class of types. A `result` of None is the first argument's type.
    """

    class Typing(AbstractTemplate):
        def generic(self, arguments: Any, keywords: Any) -> Any:
            kinds = []
            for given, wanted in zip(arguments, parameters, strict=True):
                if wanted is INT and isinstance(given, types.Integer | types.Boolean):
                    kinds.append(INT)
                elif isinstance(given, wanted) if isinstance(wanted, type) else given == wanted:
                    kinds.append(given)
                else:
                    return None
            return (kinds[0] if result is None else result)(*kinds)

    def lower(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        value = emit(builder, *values)
        return context.get_dummy_value() if value is None else value

    infer_global(function)(Typing)
    lower_builtin(function, *parameters)(lower)


def _call_llvm(builder: Any, name: str, result: Any, *values: Any) -> Any:
    kind = ir.FunctionType(result, [value.type for value in values])
    return builder.call(cgutils.get_or_insert_function(builder.module, kind, name), values)


def _vector(builder: Any, *words: Any) -> Any:
    vector = ir.Constant(_VECTOR, ir.Undefined)
    for index, word in enumerate(words):
        vector = builder.insert_element(vector, word, _INDEX(index))
    return vector


def _row_of(builder: Any, table: Any, index: Any) -> Any:
    rows = builder.bitcast(builder.extract_value(table, _ARRAY_DATA), _VECTOR.as_pointer())
    return builder.load(builder.gep(rows, [index]), align=8)


def _union(builder: Any, vector: Any) -> Any:
    return _call_llvm(builder, "llvm.vector.reduce.or.v4i64", _WORD, vector)


def _nonzero(builder: Any, vector: Any) -> Any:
    return builder.sext(builder.icmp_unsigned("!=", vector, _VECTOR(None)), _VECTOR)


def _exceeds(builder: Any, left: Any, right: Any) -> Any:
    return builder.sext(builder.icmp_signed(">", left, right), _VECTOR)


def _is_raised(builder: Any, flag: Any) -> Any:
    return builder.icmp_unsigned("!=", builder.load_atomic(flag, "monotonic", 8), _WORD(0))


def _nanoseconds(builder: Any) -> Any:
    """Python's own clock, which needs no GIL."""
    if sys.version_info < (3, 13):
        return _call_llvm(builder, "_PyTime_GetPerfCounter", _WORD)
    result = cgutils.alloca_once(builder, _WORD)
    _call_llvm(builder, "PyTime_PerfCounterRaw", _INDEX, result)
    return builder.load(result)


def _prefetch(builder: Any, buffer: Any, index: Any) -> None:
    address = builder.bitcast(builder.gep(buffer, [index]), cgutils.voidptr_t)
    for_reading, keep_close, is_data = _INDEX(0), _INDEX(3), _INDEX(1)
    _call_llvm(
        builder, "llvm.prefetch.p0", ir.VoidType(), address, for_reading, keep_close, is_data
    )


def _with_item(builder: Any, items: Any, index: Any, value: Any) -> Any:
    for place in range(len(items.type)):
        is_here = builder.icmp_signed("==", index, _WORD(place))
        item = builder.select(is_here, value, builder.extract_value(items, place))
        items = builder.insert_value(items, item, place)
    return items


def _call_at(builder: Any, address: Any, *pointers: Any) -> Any:
    kind = ir.FunctionType(_WORD, [pointer.type for pointer in pointers])
    return builder.call(builder.inttoptr(address, kind.as_pointer()), pointers)


def _pack(builder: Any, value: Any, words: Any, start: Any) -> Any:
    if isinstance(value.type, ir.IntType):
        builder.store(
            value if value.type == _WORD else builder.zext(value, _WORD),
            builder.gep(words, [start]),
        )
        return builder.add(start, _WORD(1))
    for index in range(len(value.type)):
        start = _pack(builder, builder.extract_value(value, index), words, start)
    return start


@infer_global(buffers.unpack)
class _Unpack(AbstractTemplate):
    def generic(self, arguments: Any, keywords: Any) -> Any:
        return getattr(arguments[0], "kind", arguments[0])(*arguments)


@lower_builtin(buffers.unpack, types.Any, Buffer)
def _unpack(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    places = itertools.count()

    def read(kind: Any) -> Any:
        if isinstance(kind, types.BaseTuple):
            return context.make_tuple(builder, kind, [read(item) for item in kind])
        word = builder.load(builder.gep(values[1], [_WORD(next(places))]))
        return context.cast(builder, word, INT, kind)

    return read(signature.return_type)


def register() -> None:
    build = ir.IRBuilder
    _define(bits.count, [INT], INT, build.ctpop)
    _define(bits.lowest, [INT], INT, lambda builder, word: builder.cttz(word, _FALSE))
    _define(bits.shift_left, [INT, INT], INT, build.shl)
    _define(bits.shift_right, [INT, INT], INT, build.lshr)
    _define(bits.wrapping_add, [INT, INT], INT, build.add)
    _define(bits.wrapping_multiply, [INT, INT], INT, build.mul)

    _define(lanes.lanes, [INT] * 4, LANES, _vector)
    _define(lanes.shifts, [INT] * 4, LANES, _vector)
    _define(lanes.in_every_lane, [INT], LANES, lambda builder, word: _vector(builder, *[word] * 4))
    _define(lanes.row_of, [types.Array, INT], LANES, _row_of)
    _define(lanes.union, [LANES], INT, _union)
    _define(lanes.nonzero, [LANES], LANES, _nonzero)
    _define(lanes.exceeds, [LANES, LANES], LANES, _exceeds)
    _define(lanes.less_one, [LANES], LANES, lambda builder, row: builder.add(row, _VECTOR(-1)))
    _define(operator.invert, [LANES], LANES, build.not_)
    _define(operator.xor, [LANES, LANES], LANES, build.xor)
    _define(operator.and_, [LANES, LANES], LANES, build.and_)
    _define(operator.or_, [LANES, LANES], LANES, build.or_)
    _define(operator.ior, [LANES, LANES], LANES, build.or_)
    _define(operator.lshift, [LANES, LANES], LANES, build.shl)
    _define(operator.rshift, [LANES, LANES], LANES, build.lshr)

    _define(buffers.call_at, [INT, *[Buffer] * 4], INT, _call_at)
    _define(buffers.pack, [types.BaseTuple, Buffer, INT], INT, _pack)
    _define(buffers.tail, [Buffer, INT], None, lambda builder, at, start: builder.gep(at, [start]))
    _define(buffers.is_raised, [Buffer], types.boolean, _is_raised)
    _define(buffers.nanoseconds, [], INT, _nanoseconds)
    _define(buffers.prefetch, [Buffer, INT], types.none, _prefetch)
    _define(buffers.with_item, [types.UniTuple, INT, INT], None, _with_item)
