"""Dataclasses and buffers as compiled code sees them: one pointer each.

Numba's own arrays take seven words, which a recursive search would copy at every node.
"""

import dataclasses
import operator
from array import array
from typing import Any

import numba
import numpy as np
from llvmlite import ir
from numba import types
from numba.core.imputils import lower_getattr_generic, lower_setattr_generic
from numba.core.typing.templates import AbstractTemplate, AttributeTemplate, infer_global
from numba.extending import NativeValue, infer_getattr, lower_builtin, models, register_model, unbox

from plyground.games.native.buffers import Like

_WORD = ir.IntType(64)


class Buffer(types.Type):
    """A memoryview, reduced to the address of its first item. Items are read as full words."""

    def __init__(self, dtype: Any) -> None:
        self.dtype = dtype
        self.item = types.float64 if isinstance(dtype, types.Float) else types.int64
        super().__init__(f"{dtype}*")


class Struct(types.Type):
    """A dataclass instance: the address of its fields, one word each."""

    def __init__(self, instance_class: type, fields: dict[str, Any]) -> None:
        self.instance_class = instance_class
        self.fields = fields
        nested = [kind.name for kind in fields.values() if isinstance(kind, Struct | Buffer)]
        super().__init__(f"{instance_class.__module__}.{instance_class.__name__}{nested}")

    @property
    def key(self) -> object:
        return self.instance_class, tuple(self.fields.items())

    @property
    def mangling_args(self) -> object:
        nested = [kind for kind in self.fields.values() if isinstance(kind, Struct)]
        return self.instance_class.__name__, nested


class LikeType(types.Type):
    def __init__(self, kind: Any) -> None:
        self.kind = kind
        super().__init__(f"Like({kind})")


register_model(Buffer)(models.PointerModel)
register_model(LikeType)(models.OpaqueModel)


@infer_global(operator.getitem)
class _GetItem(AbstractTemplate):
    def generic(self, arguments: Any, keywords: Any) -> Any:
        buffer = arguments[0]
        return buffer.item(buffer, types.int64) if isinstance(buffer, Buffer) else None


@infer_global(operator.setitem)
class _SetItem(AbstractTemplate):
    def generic(self, arguments: Any, keywords: Any) -> Any:
        buffer = arguments[0]
        return types.none(buffer, types.int64, buffer.dtype) if isinstance(buffer, Buffer) else None


@lower_builtin(operator.getitem, Buffer, types.int64)
def _get_item(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    buffer, item = (
        signature.args[0],
        builder.load(builder.gep(values[0], values[1:], inbounds=True)),
    )
    return context.cast(builder, item, buffer.dtype, buffer.item)


@lower_builtin(operator.setitem, Buffer, types.int64, types.Number)
def _set_item(context: Any, builder: Any, signature: Any, values: Any) -> None:
    builder.store(values[2], builder.gep(values[0], values[1:2], inbounds=True))


@register_model(Struct)
class _StructModel(models.PrimitiveModel):
    def __init__(self, manager: Any, kind: Struct) -> None:
        super().__init__(manager, kind, _WORD.as_pointer())


@unbox(LikeType)
@unbox(Buffer)
@unbox(Struct)
def _from_address(kind: Any, address: Any, unboxer: Any) -> Any:
    pointer = unboxer.pyapi.long_as_voidptr(address)
    return NativeValue(unboxer.builder.bitcast(pointer, unboxer.context.get_value_type(kind)))


@infer_getattr
class _Fields(AttributeTemplate):
    key = Struct

    def generic_resolve(self, struct: Struct, name: str) -> Any:
        return struct.fields.get(name)


def _field_pointer(context: Any, builder: Any, struct: Struct, base: Any, name: str) -> Any:
    word = builder.gep(base, [_WORD(list(struct.fields).index(name))], inbounds=True)
    return builder.bitcast(word, context.get_data_type(struct.fields[name]).as_pointer())


@lower_getattr_generic(Struct)
def _read_field(context: Any, builder: Any, struct: Struct, base: Any, name: str) -> Any:
    pointer = _field_pointer(context, builder, struct, base, name)
    return context.unpack_value(builder, struct.fields[name], pointer)


@lower_setattr_generic(Struct)
def _write_field(context: Any, builder: Any, signature: Any, values: Any, name: str) -> None:
    struct, given = signature.args
    value = context.cast(builder, values[1], given, struct.fields[name])
    pointer = _field_pointer(context, builder, struct, values[0], name)
    context.pack_value(builder, struct.fields[name], value, pointer)


class Mirror:
    """The words behind one dataclass instance, copied in before a call and out after it."""

    def __init__(self, instance: Any) -> None:
        self._names = [field.name for field in dataclasses.fields(instance)]
        self._words = array("q", [0] * (len(self._names) + 1))
        self._floats = memoryview(self._words).cast("B").cast("d")
        self._buffers: dict[int, memoryview] = {}
        self.address = self._words.buffer_info()[0]
        fields = {name: type_of(getattr(instance, name)) for name in self._names}
        self.kind = Struct(type(instance), fields)

    @staticmethod
    def of(instance: Any) -> "Mirror":
        if "_mirror" not in instance.__dict__:
            instance.__dict__.setdefault("_mirror", Mirror(instance))
        mirror: Mirror = instance.__dict__["_mirror"]
        return mirror

    def copy_in(self, instance: Any) -> None:
        for index, name in enumerate(self._names):
            value = getattr(instance, name)
            if self.kind.fields[name] is types.float64:
                self._floats[index] = value
            elif isinstance(value, int):
                self._words[index] = value
            elif self._buffers.get(index) is not value:
                self._words[index] = to_argument(value)
                if isinstance(value, memoryview):
                    self._buffers[index] = value

    def copy_out(self, instance: Any) -> None:
        for index, (name, kind) in enumerate(self.kind.fields.items()):
            if kind is types.int64:
                instance.__dict__[name] = self._words[index]
            elif kind is types.boolean:
                instance.__dict__[name] = bool(self._words[index])
            elif kind is types.float64:
                instance.__dict__[name] = self._floats[index]
            elif isinstance(kind, Struct):
                read_back(getattr(instance, name))


def _holds_struct(value: Any) -> bool:
    """Whether it is a NamedTuple that starts with a dataclass, or with another such."""
    is_named = isinstance(value, tuple) and type(value) is not tuple
    return is_named and (dataclasses.is_dataclass(value[0]) or _holds_struct(value[0]))


def type_of(value: Any) -> Any:
    if isinstance(value, memoryview):
        return Buffer(numba.from_dtype(np.dtype(value.format)))
    if dataclasses.is_dataclass(value):
        return Mirror.of(value).kind
    if isinstance(value, Like):
        return LikeType(type_of(value.example))
    if _holds_struct(value):
        return types.NamedTuple(tuple(map(type_of, value)), type(value))
    return numba.typeof(value)


def to_argument(value: Any) -> Any:
    if isinstance(value, memoryview):
        return np.asarray(value).ctypes.data
    if dataclasses.is_dataclass(value):
        mirror = Mirror.of(value)
        mirror.copy_in(value)
        return mirror.address
    if _holds_struct(value):
        return type(value)(*map(to_argument, value))
    return value


def read_back(value: Any) -> None:
    if dataclasses.is_dataclass(value):
        Mirror.of(value).copy_out(value)
