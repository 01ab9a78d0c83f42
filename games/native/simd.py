"""The machine instructions behind `vectors`. LLVM fits any width to the host's vector unit."""

import operator
from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import types
from numba.core.typing.templates import AbstractTemplate, infer_global
from numba.extending import lower_builtin, models, register_model

from plyground.games.native import vectors
from plyground.games.native.structs import Buffer

_INDEX = ir.IntType(32)


class _Vector(types.Type):
    def __init__(self, dtype: Any, width: int) -> None:
        self.dtype, self.width = dtype, width
        super().__init__(f"{dtype}x{width}")


@register_model(_Vector)
class _VectorModel(models.PrimitiveModel):
    def __init__(self, manager: Any, kind: _Vector) -> None:
        item = manager.lookup(kind.dtype).get_value_type()
        super().__init__(manager, kind, ir.VectorType(item, kind.width))


def _define(
    function: Any, kinds: list[type], typed: Callable[..., Any], emit: Callable[..., Any]
) -> None:
    """`typed(*types)` gives the signature of a call, and `emit(builder, result, *values)` code."""

    class Typing(AbstractTemplate):
        prefer_literal = True

        def generic(self, arguments: Any, keywords: Any) -> Any:
            fits = len(arguments) == len(kinds) and all(map(isinstance, arguments, kinds))
            return typed(*arguments) if fits else None

    def lower(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        value = emit(builder, context.get_value_type(signature.return_type), *values)
        return context.get_dummy_value() if value is None else value

    infer_global(function)(Typing)
    lower_builtin(function, *kinds)(lower)


def _place(builder: Any, kind: Any, buffer: Any, start: Any) -> Any:
    return builder.bitcast(builder.gep(buffer, [start], inbounds=True), kind.as_pointer())


def _load(builder: Any, kind: Any, buffer: Any, start: Any, width: Any) -> Any:
    return builder.load(_place(builder, kind, buffer, start), align=1)


def _store(builder: Any, _: Any, buffer: Any, start: Any, vector: Any) -> None:
    builder.store(vector, _place(builder, vector.type, buffer, start), align=1)


def _picked(builder: Any, vector: Any, places: list[int]) -> Any:
    return builder.shuffle_vector(vector, vector, ir.VectorType(_INDEX, len(places))(places))


def _scaled(builder: Any, kind: Any, vector: Any, factor: Any) -> Any:
    first = builder.insert_element(kind(None), factor, _INDEX(0))
    return builder.fmul(vector, _picked(builder, first, [0] * kind.count), flags=["contract"])


def _where_positive(builder: Any, kind: Any, test: Any, vector: Any) -> Any:
    return builder.select(builder.fcmp_ordered(">", test, kind(None)), vector, kind(None))


def _total(builder: Any, kind: Any, vector: Any) -> Any:
    while half := vector.type.count // 2:
        low, high = (_picked(builder, vector, [*range(at, at + half)]) for at in (0, half))
        vector = builder.fadd(low, high)
    return builder.fpext(builder.extract_element(vector, _INDEX(0)), kind)


def _arithmetic(name: str) -> Callable[..., Any]:
    def emit(builder: Any, kind: Any, left: Any, right: Any) -> Any:
        if isinstance(kind.element, ir.IntType):
            return getattr(builder, name)(left, right)
        return getattr(builder, f"f{name}")(left, right, flags=["contract"])

    return emit


def register() -> None:
    def loaded(buffer: Buffer, start: Any, width: Any) -> Any:
        return _Vector(buffer.dtype, width.literal_value)(buffer, types.int64, width)

    def stored(buffer: Buffer, start: Any, vector: _Vector) -> Any:
        return types.none(buffer, types.int64, _Vector(buffer.dtype, vector.width))

    def alike(left: _Vector, right: _Vector) -> Any:
        return left(left, left)

    _define(vectors.load, [Buffer, types.Integer, types.IntegerLiteral], loaded, _load)
    _define(vectors.store, [Buffer, types.Integer, _Vector], stored, _store)
    _define(vectors.where_positive, [_Vector, _Vector], alike, _where_positive)
    _define(vectors.total, [_Vector], types.float64, _total)
    _define(operator.mul, [_Vector, types.Float], lambda row, _: row(row, row.dtype), _scaled)
    for name in ("add", "sub", "mul"):
        _define(getattr(operator, name), [_Vector, _Vector], alike, _arithmetic(name))
