"""Typed values in a function that is being written: constants, conversions, tuples and memory."""

import functools
import numbers
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from plyground.games.native.buffers import bits_of
from plyground.games.native.ir import Function, Module
from plyground.games.native.kinds import (
    BOOL,
    ELEMENTS,
    FLOAT,
    INT,
    NONE,
    NUMBERS,
    Buffer,
    Kind,
    Row,
    Struct,
    common,
)
from plyground.games.native.marks import Lookup

_NARROWEST_FIRST = (("b", 7), ("h", 15), ("i", 31), ("q", 63))


class DialectError(TypeError):
    """Marked code does something that has no translation."""


class Value(NamedTuple):
    kind: Kind
    text: str
    """A register or a literal."""

    def __str__(self) -> str:
        return f"{self.kind.llvm} {self.text}"

    def literal(self) -> int | None:
        return int(self.text) if self.kind == INT and not self.text.startswith("%") else None


NOTHING = Value(NONE, "zeroinitializer")


class Place(NamedTuple):
    """An item of a buffer, or a field."""

    address: str
    code: str
    """Its `struct` type code, or "" for a word that holds an address."""
    kind: Kind
    tag: str


@functools.cache
def _special_method(cls: type) -> str | None:
    """A method by which a tuple's class changes the meaning of an operation that is translated."""
    names = (f"__{name}__" for name in ("eq", "ne", "getitem", "len", "iter", "contains"))
    return next((name for name in names if getattr(cls, name) is not getattr(tuple, name)), None)


class Writer:
    def __init__(self, module: Module, code: Function) -> None:
        self.module, self.code = module, code

    def emit(self, kind: Kind, instruction: str) -> Value:
        return Value(kind, self.code.value(instruction))

    def call(self, kind: Kind, name: str, *arguments: Value) -> Value:
        """Of a function of LLVM's, of the C library's or of Python's."""
        self.module.declare(f"{kind.llvm} @{name}({', '.join(a.kind.llvm for a in arguments)})")
        return self.emit(kind, f"call {kind.llvm} @{name}({', '.join(map(str, arguments))})")

    def select(self, test: Value, one: Value, other: Value) -> Value:
        return self.emit(one.kind, f"select {test}, {one}, {other}")

    def constant(self, content: Any) -> Value:
        if isinstance(content, Lookup):
            return self._table(content)
        if isinstance(content, tuple):
            return self.row(type(content), [*map(self.constant, content)])
        if isinstance(content, bool):
            return Value(BOOL, str(content).lower())
        if isinstance(content, numbers.Integral) and -(1 << 63) <= int(content) < 1 << 63:
            return Value(INT, str(int(content)))
        if isinstance(content, float):
            return Value(FLOAT, f"0x{bits_of(content) % (1 << 64):016X}")
        if content is None:
            return NOTHING
        raise DialectError(f"{content!r} is no value in compiled code")

    def _table(self, table: Lookup[Any]) -> Value:
        """In the narrowest numbers that hold it, which spares the processor's cache."""
        items: list[Any] = list(table)
        lengths = []
        while items and all(isinstance(item, Sequence) for item in items):
            lengths.append(len(items[0]))
            if any(len(row) != lengths[-1] or isinstance(row, str) for row in items):
                raise DialectError("the rows of a Lookup must be equally long, and hold numbers")
            items = [item for row in items for item in row]
        if not items or not all(isinstance(item, numbers.Real) for item in items):
            raise DialectError("a Lookup must hold numbers, or rows of them")
        strides: tuple[int, ...] = ()
        for length in reversed(lengths):
            strides = (length * (strides[0] if strides else 1), *strides)
        if any(isinstance(item, float) for item in items):
            code, texts = "d", [self.constant(float(item)).text for item in items]
        else:
            size = max(max(items), ~min(items)).bit_length()
            if not (code := next((code for code, most in _NARROWEST_FIRST if size <= most), "")):
                raise DialectError("the integers of a Lookup must fit in a word")
            texts = [str(int(item)) for item in items]
        return Value(Buffer(code, strides), self.module.constant(texts, ELEMENTS[code]))

    def cast(self, value: Value, kind: Kind) -> Value:
        """To a type that is at least as wide."""
        if value.kind == kind:
            return value
        if common(value.kind, kind) != kind:
            raise DialectError(f"{value.kind} is used as {kind}")
        if isinstance(kind, Row):
            return self.row(kind.cls, [*map(self.cast, self.items(value), kind.items)])
        if value.kind == BOOL:
            return self.cast(self.emit(INT, f"zext {value} to i64"), kind)
        return self.emit(FLOAT, f"sitofp {value} to double")

    def alike(self, values: Sequence[Value], at_least: Kind | None = None) -> list[Value]:
        kind = at_least or values[0].kind
        for value in values:
            kind = common(kind, value.kind) or kind
        return [self.cast(value, kind) for value in values]

    def truth(self, value: Value) -> Value:
        if value.kind == FLOAT:
            return self.emit(BOOL, f"fcmp une {value}, 0.0")
        return (
            value if value.kind == BOOL else self.emit(BOOL, f"icmp ne {self.cast(value, INT)}, 0")
        )

    def row(self, cls: type, items: Sequence[Value]) -> Value:
        if special := _special_method(cls):
            raise DialectError(f"{cls.__name__} has its own {special}, which has no translation")
        row = Value(Row(cls, (item.kind for item in items)), "zeroinitializer")
        for index, item in enumerate(items):
            row = self.emit(row.kind, f"insertvalue {row}, {item}, {index}")
        return row

    def item(self, row: Value, index: int) -> Value:
        assert isinstance(row.kind, Row)
        if not -len(row.kind.items) <= index < len(row.kind.items):
            raise DialectError(f"{row.kind} has no item {index}")
        index %= len(row.kind.items)
        return self.emit(row.kind.items[index], f"extractvalue {row}, {index}")

    def items(self, row: Value) -> list[Value]:
        if not isinstance(row.kind, Row):
            raise DialectError(f"{row.kind} is no tuple")
        return [self.item(row, index) for index in range(len(row.kind.items))]

    def leaves(self, value: Value) -> Iterator[Value]:
        if isinstance(value.kind, Row):
            for item in self.items(value):
                yield from self.leaves(item)
        else:
            yield value

    def subscript(self, owner: Value, index: Value) -> Value:
        if isinstance(owner.kind, Buffer) and owner.kind.strides:
            stride, *strides = owner.kind.strides
            start = self.emit(INT, f"mul nsw {self.cast(index, INT)}, {stride}")
            first = self.element(Value(Buffer(owner.kind.code), owner.text), start)
            return Value(Buffer(owner.kind.code, tuple(strides)), first.address)
        if not isinstance(owner.kind, Row):
            return self.load(self.element(owner, index))
        if (known := index.literal()) is not None:
            return self.item(owner, known)
        if not owner.kind.items:
            raise DialectError("an empty tuple has no items")
        index = self.cast(index, INT)
        chosen, *others = self.alike(self.items(owner))
        for place, item in enumerate(others, 1):
            chosen = self.select(self.emit(BOOL, f"icmp eq {index}, {place}"), item, chosen)
        return chosen

    def element(self, buffer: Value, index: Value) -> Place:
        if not isinstance(kind := buffer.kind, Buffer) or kind.strides:
            raise DialectError(f"{kind} is no buffer of numbers")
        address = self.code.value(
            f"getelementptr inbounds {kind.element}, {buffer}, {self.cast(index, INT)}"
        )
        return Place(address, kind.code, FLOAT if kind.code in "fd" else INT, "buffers")

    def field(self, owner: Value, name: str) -> Place:
        if not isinstance(owner.kind, Struct) or name not in owner.kind.fields:
            raise DialectError(f"{owner.kind} has no field {name}")
        fields = owner.kind.fields
        return self.word(owner.text, list(fields).index(name), fields[name], f".{name}")

    def word(self, address: str, index: int, kind: Kind, tag: str = "buffers") -> Place:
        if kind.llvm != "ptr" and kind not in NUMBERS:
            raise DialectError(f"{kind} does not fit in a word")
        code = "d" if kind == FLOAT else "q" if kind in (INT, BOOL) else ""
        return Place(self.code.at(address, index), code, kind, tag)

    def from_words(self, kind: Kind, address: str, indexes: Iterator[int]) -> Value:
        if isinstance(kind, Row):
            return self.row(kind.cls, [self.from_words(k, address, indexes) for k in kind.items])
        return self.load(self.word(address, next(indexes), kind))

    def load(self, place: Place) -> Value:
        element = ELEMENTS.get(place.code, "ptr")
        loaded = self.code.value(
            f"load {element}, ptr {place.address}, {self.module.alias_tag(place.tag)}"
        )
        if place.kind == BOOL:
            return self.truth(Value(INT, loaded))
        if element == place.kind.llvm:
            return Value(place.kind, loaded)
        widen = "fpext" if place.code == "f" else "zext" if place.code.isupper() else "sext"
        return self.emit(place.kind, f"{widen} {element} {loaded} to {place.kind.llvm}")

    def store(self, place: Place, value: Value) -> None:
        if place.kind not in NUMBERS:  # Python would not learn of the change
            raise DialectError(f"a field that holds {place.kind} cannot be given another")
        element, value = ELEMENTS.get(place.code, "ptr"), self.cast(value, place.kind)
        stored = self.narrowed(self.cast(value, INT) if place.kind == BOOL else value, element)
        tag = self.module.alias_tag(place.tag)
        self.code.do(f"store {element} {stored}, ptr {place.address}, {tag}")

    def narrowed(self, value: Value, element: str) -> str:
        if element == value.kind.llvm:
            return value.text
        return self.code.value(
            f"{'fptrunc' if element == 'float' else 'trunc'} {value} to {element}"
        )
