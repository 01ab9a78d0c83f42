"""How positions, moves and results lie in the words that machine code is given and gives back."""

import struct
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from numbers import Integral
from typing import Any

from plyground.games.compiler.arithmetic import EXACT_IN_A_FLOAT
from plyground.games.compiler.errors import MISFIT, OTHER_CLASS, OVERFLOW
from plyground.games.compiler.kinds import (
    BOOL,
    FLOAT,
    INT,
    MIXED,
    WIDE,
    Basic,
    is_integer_enum,
    member_kind,
    words_of,
)
from plyground.games.compiler.statements import Translator
from plyground.games.compiler.storage import float_bits
from plyground.games.compiler.symbols import is_symbol, symbol_number, symbol_with
from plyground.games.compiler.values import (
    UNSET,
    Choice,
    Const,
    Mixed,
    Opaque,
    Record,
    Scalar,
    Value,
    View,
)
from plyground.games.native.bits import word
from plyground.games.native.buffers import refilled
from plyground.games.ordinary import shapes
from plyground.games.puzzle import Situation

WORD_RANGE, BOARD_RANGE = (-(1 << 63), (1 << 63) - 1), (0, (1 << 64) - 1)


class MisfitError(Exception):
    """A value is unlike those that the layout was made for."""


class Layout:
    """Equal values have equal words. This one has none, for an argument that is not used."""

    @property
    def width(self) -> int:
        return 0

    @property
    def is_plain(self) -> bool:
        """Whether it is also how compiled code keeps the items of a tuple."""
        return False

    def encode(self, value: Any) -> list[int]:
        return []

    def decode(self, words: Iterator[int]) -> Any:
        return None

    def read(self, translator: Translator, address: str) -> Value:
        return Const(None)

    def write(self, translator: Translator, value: Value, address: str) -> None:
        pass


@dataclass(frozen=True)
class Whole(Layout):
    low: int = WORD_RANGE[0]
    high: int = WORD_RANGE[1]
    cls: type = int
    """`int`, `bool`, an IntEnum, or `Integral` for any of those."""
    is_strict: bool = False
    """Whether other classes are misfits, as they must be in what compiled code reads back."""

    @property
    def _kind(self) -> Basic:
        if self.cls is bool:
            return BOOL
        plain = WIDE if self.high > WORD_RANGE[1] else INT
        if self.cls is int:
            return plain
        return member_kind(plain, int if self.cls is Integral else self.cls)

    def _admits(self, cls: type) -> bool:
        if self.cls is Integral or not self.is_strict:
            return cls in (bool, int, Integral) or is_integer_enum(cls)
        return cls is self.cls or (cls, self.cls) == (bool, int)

    @property
    def width(self) -> int:
        return 2 if self.high > BOARD_RANGE[1] else 1

    @property
    def is_plain(self) -> bool:
        return (self.low, self.high) == WORD_RANGE

    def encode(self, value: Any) -> list[int]:
        if not self._admits(type(value)) or not self.low <= value <= self.high:
            raise MisfitError
        return [word(value), value >> 64][: self.width]

    def decode(self, words: Iterator[int]) -> Any:
        number = next(words)
        if self.high > WORD_RANGE[1]:
            number = number & BOARD_RANGE[1] | (next(words) << 64 if self.width == 2 else 0)
        return number if self.cls is Integral else self.cls(number)

    def read(self, translator: Translator, address: str) -> Value:
        code = translator.code
        if self.high == BOARD_RANGE[1]:
            return Scalar(self._kind, code.value(f"zext i64 {code.load('i64', address)} to i128"))
        return translator.load(self._kind, address)

    def write(self, translator: Translator, value: Value, address: str) -> None:
        code, value = translator.code, translator.definite(value)
        if translator.common_kind(value) == FLOAT:
            translator.refuse("a float stands for an integer", "convert it with int()")
        given = translator.type_of(value)
        assert isinstance(given, Basic)
        classes: dict[type | None, type] = {None: bool if given == BOOL else int, int: Integral}
        if not self._admits(classes.get(given.cls) or given.cls or int):
            translator.fail(OTHER_CLASS)
        kind = WIDE if self.high > WORD_RANGE[1] else INT
        number = translator.number_as(value, kind)
        for test, bound in (("sge", self.low), ("sle", self.high)):
            is_within = code.value(f"icmp {test} {kind.llvm} {number}, {bound}")
            translator.guard(is_within, OVERFLOW if kind == WIDE else MISFIT)
        if kind == WIDE and self.width == 1:
            kind, number = INT, code.value(f"trunc i128 {number} to i64")
        code.store(kind.llvm, number, address)


@dataclass(frozen=True)
class Real(Layout):
    """Any number, which becomes a float. Both zeros become 0.0."""

    @property
    def width(self) -> int:
        return 1

    def encode(self, value: Any) -> list[int]:
        if not isinstance(value, int | float):
            raise MisfitError
        return [float_bits(value + 0.0)]

    def decode(self, words: Iterator[int]) -> Any:
        return struct.unpack("d", struct.pack("q", next(words)))[0]

    def read(self, translator: Translator, address: str) -> Value:
        return translator.load(FLOAT, address)

    def write(self, translator: Translator, value: Value, address: str) -> None:
        real = translator.code.value(f"fadd double {translator.as_float(value)}, 0.0")
        translator.code.store("double", real, address)


@dataclass(frozen=True)
class Float(Real):
    """A number that is always a float."""

    def encode(self, value: Any) -> list[int]:
        if type(value) is not float:
            raise MisfitError
        return super().encode(value)

    def write(self, translator: Translator, value: Value, address: str) -> None:
        translator.common_kind(value := translator.definite(value))
        translator.guard(translator.registers(value, MIXED)[0], MISFIT)
        super().write(translator, value, address)


@dataclass(frozen=True)
class Number(Real):
    """A float, and then whether it is one in Python too. So 1 and 1.0 have different words."""

    @property
    def width(self) -> int:
        return 2

    def encode(self, value: Any) -> list[int]:
        is_float = type(value) is float
        if not (is_float or (type(value) in (bool, int) and abs(value) <= EXACT_IN_A_FLOAT)):
            raise MisfitError
        return [*super().encode(value), is_float]

    def decode(self, words: Iterator[int]) -> Any:
        real = super().decode(words)
        return real if next(words) else int(real)

    def read(self, translator: Translator, address: str) -> Value:
        code = translator.code
        is_float = code.value(f"trunc i64 {code.load('i64', address, 1)} to i1")
        whole = code.value(f"fptosi double {code.load('double', address)} to i64")
        bits = code.value(f"select i1 {is_float}, i64 {code.load('i64', address)}, i64 {whole}")
        return Mixed(is_float, bits)

    def write(self, translator: Translator, value: Value, address: str) -> None:
        code, value = translator.code, translator.definite(value)
        translator.common_kind(value)
        if translator.facts.join(translator.type_of(value), MIXED) != MIXED:
            translator.fail(MISFIT)
        is_float, bits = translator.registers(value, MIXED)
        is_exact = translator.is_small(Scalar(INT, bits), EXACT_IN_A_FLOAT)
        translator.guard(code.value(f"or i1 {is_float}, {is_exact}"), MISFIT)
        super().write(translator, value, address)
        code.store("i64", code.value(f"zext i1 {is_float} to i64"), address, 1)


@dataclass(frozen=True)
class Group(Layout):
    cls: type
    items: tuple[Layout, ...]

    @property
    def width(self) -> int:
        return sum(item.width for item in self.items)

    def encode(self, value: Any) -> list[int]:
        if type(value) is not self.cls or len(items := shapes.items_of(value)) != len(self.items):
            raise MisfitError
        return [
            w for layout, item in zip(self.items, items, strict=True) for w in layout.encode(item)
        ]

    def decode(self, words: Iterator[int]) -> Any:
        return shapes.group_of(self.cls, [item.decode(words) for item in self.items])

    def _places(self, translator: Translator, address: str) -> Iterator[tuple[Layout, str]]:
        for item in self.items:
            yield item, address
            address = translator.code.at(address, item.width)

    def read(self, translator: Translator, address: str) -> Value:
        places = self._places(translator, address)
        return Record(self.cls, tuple(item.read(translator, at) for item, at in places))

    def write(self, translator: Translator, value: Value, address: str) -> None:
        value = translator.opened(translator.definite(value))
        if getattr(value, "cls", None) is not self.cls:
            translator.fail(MISFIT)
        is_plain = self.cls is tuple
        items = (
            translator.unpacked(value, len(self.items)) if is_plain else translator.items_in(value)
        )
        for (layout, at), item in zip(self._places(translator, address), items, strict=True):
            layout.write(translator, item, at)


@dataclass(frozen=True)
class Row(Layout):
    """If its length varies, that comes first."""

    item: Layout
    capacity: int
    is_fixed: bool
    cls: type = tuple
    """`object` takes any sequence, and leaves the unused room as it is."""

    @property
    def width(self) -> int:
        return (not self.is_fixed) + self.capacity * self.item.width

    def encode(self, value: Any) -> list[int]:
        is_right_class = self.cls in (type(value), object)
        spare = self.capacity - len(value) if is_right_class else -1
        if spare < 0 or (spare and self.is_fixed):
            raise MisfitError
        words = [each for item in value for each in self.item.encode(item)]
        padding = [] if self.cls is object else [0] * spare * self.item.width
        return words if self.is_fixed else [len(value), *words, *padding]

    def decode(self, words: Iterator[int]) -> Any:
        length = self.capacity if self.is_fixed else next(words)
        items = tuple(self.item.decode(words) for _ in range(length))
        for _ in range(0 if self.cls is object else (self.capacity - length) * self.item.width):
            next(words)
        return items

    def read(self, translator: Translator, address: str) -> Value:
        code = translator.code
        length = str(self.capacity) if self.is_fixed else code.load("i64", address)
        start = code.at(address, int(not self.is_fixed))
        kind = translator.type_of(self.item.read(translator, start))
        if self.item.is_plain:
            return View(kind, start, length, self.cls)
        copy = translator.allocate(code.times(length, words_of(kind)))
        with code.counting(length) as index:
            item = self.item.read(translator, code.at(start, code.times(index, self.item.width)))
            translator.store(item, kind, copy, index)
        return View(kind, copy, length, self.cls)

    def _checked(self, translator: Translator, value: Value) -> tuple[Any, str]:
        value = translator.opened(translator.definite(value))
        if self.cls is not object and getattr(value, "cls", None) is not self.cls:
            translator.fail(MISFIT)
        source = (
            translator.indexed(value) if isinstance(value, View) else translator.sequence(value)
        )
        length, test = translator.whole(source.length()), "eq" if self.is_fixed else "ule"
        translator.guard(
            translator.code.value(f"icmp {test} i64 {length}, {self.capacity}"), MISFIT
        )
        return source, length

    def write(self, translator: Translator, value: Value, address: str) -> None:
        code, (source, length) = translator.code, self._checked(translator, value)
        if not self.is_fixed:
            if self.cls is not object:
                code.clear(address, str(self.width))
            code.store("i64", length, address)
        start = code.at(address, int(not self.is_fixed))

        def write_item(pair: Value) -> None:
            index, item = translator.items_in(pair)
            offset = code.times(translator.whole(index), self.item.width)
            self.item.write(translator, item, code.at(start, offset))

        translator.each(translator.run(enumerate, translator.iterator(source)), write_item)


@dataclass(frozen=True)
class Bytes(Row):
    """A fixed row of small numbers, eight to a word."""

    @property
    def width(self) -> int:
        return -(-self.capacity // 8)

    def encode(self, value: Any) -> list[int]:
        data = struct.pack(f"{self.capacity}b", *super().encode(value))
        return list(struct.unpack(f"{self.width}q", data.ljust(8 * self.width, b"\0")))

    def decode(self, words: Iterator[int]) -> Any:
        data = struct.pack(f"{self.width}q", *(next(words) for _ in range(self.width)))
        return super().decode(iter(struct.unpack_from(f"{self.capacity}b", data)))

    def read(self, translator: Translator, address: str) -> Value:
        code, copy = translator.code, translator.allocate(str(self.capacity))
        with code.counting(str(self.capacity)) as index:
            place = code.value(f"getelementptr i8, ptr {address}, i64 {index}")
            byte = code.value(f"load i8, ptr {place}")
            code.store("i64", code.value(f"sext i8 {byte} to i64"), copy, index)
        return super().read(translator, copy)

    def write(self, translator: Translator, value: Value, address: str) -> None:
        code, words = translator.code, translator.allocate(str(self.capacity))
        super().write(translator, value, words)
        code.store("i64", "0", address, self.width - 1)
        with code.counting(str(self.capacity)) as index:
            byte = code.value(f"trunc i64 {code.load('i64', words, index)} to i8")
            place = code.value(f"getelementptr i8, ptr {address}, i64 {index}")
            code.do(f"store i8 {byte}, ptr {place}")


@dataclass(frozen=True)
class Symbolic(Layout):
    """A symbol's number, or 0 and then the other value."""

    symbols: frozenset[Any]
    other: Layout | None

    @property
    def width(self) -> int:
        return 1 + (self.other.width if self.other else 0)

    @cached_property
    def _classes(self) -> set[type]:
        return set(map(type, self.symbols))

    @cached_property
    def _members(self) -> dict[int, Any]:
        """By number. Another game may have an enum with the same names."""
        enums = (getattr(cls, "__members__", {}) for cls in self._classes)
        return {symbol_number(member): member for each in enums for member in each.values()}

    def encode(self, value: Any) -> list[int]:
        if type(value) in self._classes:
            return [symbol_number(value), *[0] * (self.width - 1)]
        if not self.other:
            raise MisfitError
        return [0, *self.other.encode(value)]

    def decode(self, words: Iterator[int]) -> Any:
        number, *rest = (next(words) for _ in range(self.width))
        if self.other and not number:
            return self.other.decode(iter(rest))
        return self._members[number] if number in self._members else symbol_with(number)

    def read(self, translator: Translator, address: str) -> Value:
        for symbol in sorted(self.symbols, key=repr):
            translator.symbol(symbol)
        code = translator.code
        inner = self.other.read(translator, code.at(address, 1)) if self.other else UNSET
        return Choice(code.load("i64", address), inner)

    def write(self, translator: Translator, value: Value, address: str) -> None:
        code = translator.code
        if isinstance(value, Const) and is_symbol(value.content):
            value = Choice(translator.symbol(value.content), UNSET)
        choice = value if isinstance(value, Choice) else Choice("0", value)
        code.clear(address, str(self.width))
        code.store("i64", choice.symbol, address)

        def write_other(inner: Value) -> Value:
            if not self.other:
                translator.fail(MISFIT)
            self.other.write(translator, inner, code.at(address, 1))
            return Const(None)

        translator.by_case(choice, lambda: Const(None), write_other)


@dataclass(frozen=True)
class BuiltIn(Layout):
    """A built-in game's position, or a built-in puzzle's, whose words only that game can read."""

    example: Any

    def _state(self, position: Any) -> Any:
        return position.state if isinstance(position, Situation) else position

    @property
    def width(self) -> int:
        return len(self.encode(self.example))

    def encode(self, value: Any) -> list[int]:
        return shapes.numbers_in(self._state(value))

    def decode(self, words: Iterator[int]) -> Any:
        state = refilled(self._state(self.example), words)
        return self.example._replace(state=state) if isinstance(self.example, Situation) else state

    def read(self, translator: Translator, address: str) -> Value:
        return View(INT, address, str(self.width), Opaque)
