"""Values in registers and in memory, and their conversion to wider types."""

import dataclasses
import struct
from collections.abc import Iterator
from types import MemberDescriptorType
from typing import Any

from plyground.games.compiler.containers import constant_table
from plyground.games.compiler.emitter import Emitter
from plyground.games.compiler.errors import EXHAUSTED, OVERFLOW, Place
from plyground.games.compiler.kinds import (
    BOOL,
    CLASH,
    FLOAT,
    INT,
    MIXED,
    NEVER,
    WIDE,
    Basic,
    ChoiceType,
    ListType,
    RecordType,
    Type,
    ViewType,
    has_lists,
    is_integer_enum,
    member_kind,
    number_kind_of,
    registers_of,
    words_of,
)
from plyground.games.compiler.symbols import is_symbol, symbol_number
from plyground.games.compiler.values import (
    CLASHING,
    UNSET,
    Choice,
    Const,
    Indexed,
    List,
    Mixed,
    Record,
    Scalar,
    Value,
    View,
    scalar,
)
from plyground.games.native.bits import word
from plyground.games.ordinary.shapes import LONGEST_GROUP, field_names, items_of

LENGTH, CAPACITY, ITEMS, HEADER_WORDS = range(4)
_ZEROS = {"i1": "0", "i64": "0", "i128": "0", "double": "0.0", "ptr": "null"}
_TUPLE_FIELD: type = type(vars(Place)["line"])
_FROZEN = "-1"
"""In place of the capacity of a list that must not be changed."""
_LONGEST_CONSTANT_RANGE = 1 << 16
_LONGEST_SEQUENCE = 1 << 30


def is_record_class(cls: Any) -> bool:
    """A NamedTuple or a frozen dataclass, whose attributes are its fields."""
    is_mutable = dataclasses.is_dataclass(cls) and not getattr(cls, "__dataclass_params__").frozen  # noqa: B009
    if (names := field_names(cls)) is None or is_mutable:
        return False
    is_intercepted = hasattr(cls.__getattribute__, "__code__")
    return not is_intercepted and all(_is_field(cls, name) for name in names)


def _is_field(cls: type, name: str) -> bool:
    """Whether the attribute gives the field, and not something that a subclass has put there."""
    kind = type(getattr(cls, name, None))
    if issubclass(cls, tuple):
        return kind is _TUPLE_FIELD
    return kind is MemberDescriptorType or not hasattr(kind, "__set__")


def float_bits(number: float) -> int:
    return int(struct.unpack("q", struct.pack("d", number))[0])


class Storage(Emitter):
    def symbol(self, symbol: Any) -> str:
        facts, cls = self.facts, type(symbol)
        if cls.__eq__ not in (object.__eq__, str.__eq__, type(None).__eq__):
            self.refuse(f"{cls.__name__} has its own ==", "use a plain Enum or an IntEnum")
        if (number := symbol_number(symbol)) not in facts.symbols:
            facts.symbols[number], facts.has_widened = symbol, True
        if (known := facts.symbols[number]) != symbol:
            self.refuse(f"two values are both written {symbol!r}", "give them different names")
        if type(known) is not cls and not facts.has_twin_symbols:
            facts.has_twin_symbols = facts.has_widened = True
        return str(number)

    def _plain(self, content: Any) -> Any:
        """A set or a dictionary as the table that compiled code has for it."""
        if type(content) not in (dict, set, frozenset):
            return content
        try:
            return self.facts.once("table", content, lambda: constant_table(content))
        except TypeError as error:
            self.refuse(f"a constant table has a {error}", "use integers, text or tuples of them")

    def opened(self, value: Value) -> Value:
        """A constant container as the record or view that it is, to go into at run time."""
        if not isinstance(value, Const):
            return value
        content = self._plain(value.content)
        if is_record_class(type(content)):
            return Record(type(content), tuple(map(Const, items_of(content))))
        if type(content) not in (tuple, list):
            return value
        if isinstance(kind := self.type_of(value), ViewType):
            return self.convert(value, kind)
        return Record(tuple, tuple(map(Const, content))) if type(content) is tuple else value

    def type_of(self, value: Value) -> Type:
        match value:
            case Const():
                return self._type_of_constant(value.content)
            case Scalar() | List():
                return value.kind
            case Mixed():
                return MIXED
            case Record():
                items = tuple(map(self.type_of, value.items))
                return CLASH if CLASH in items else RecordType(value.cls, items)
            case View():
                return ViewType(value.item, value.cls)
            case Choice():
                return ChoiceType(self.type_of(value.inner))
            case Indexed() if value.bounds:
                return ViewType(INT, object)
        return NEVER if value is UNSET else CLASH

    def _type_of_constant(self, content: Any) -> Type:
        cls: type = type(content)
        if cls is int:
            size = (~content if content < 0 else content).bit_length()
            return INT if size < 64 else WIDE if size < 128 else CLASH
        if cls in (bool, float):
            return BOOL if cls is bool else FLOAT
        if isinstance(content, int):
            return member_kind(INT, cls) if is_integer_enum(cls) else CLASH
        if is_symbol(content):
            return ChoiceType(NEVER)
        kind: Type = self.facts.once("type", content, lambda: self._type_of_container(content))
        return kind

    def _type_of_container(self, content: Any) -> Type:
        cls = type(content := self._plain(content))
        if cls is range and len(content[: _LONGEST_CONSTANT_RANGE + 1]) <= _LONGEST_CONSTANT_RANGE:
            ends = {self._type_of_constant(end) for end in (content.start, content.stop)}
            return ViewType(INT, object) if ends == {INT} else CLASH
        if cls not in (tuple, list) and not is_record_class(cls):
            return CLASH
        items = tuple(map(self._type_of_constant, content if cls is list else items_of(content)))
        if cls is list or (cls is tuple and len(items) > LONGEST_GROUP):
            if (item := self.facts.join_all(dict.fromkeys(items))) != CLASH:
                return ViewType(item, cls)
        return CLASH if CLASH in items or cls is list else RecordType(cls, items)

    def convert(self, value: Value, kind: Type) -> Value:
        return self.assembled(kind, iter(self.registers(value, kind)))

    def assembled(self, kind: Type, registers: Iterator[str]) -> Value:
        match kind:
            case RecordType():
                return Record(kind.cls, tuple(self.assembled(k, registers) for k in kind.items))
            case ViewType():
                return View(kind.item, next(registers), next(registers), kind.cls)
            case ChoiceType():
                return Choice(next(registers), self.assembled(kind.inner, registers))
            case ListType():
                return List(kind, next(registers))
        if kind == MIXED:
            return Mixed(next(registers), next(registers))
        if kind.llvm:
            register = next(registers)
            # A 0 or a 1 may have been a truth value, which a constant would deny.
            is_doubtful = kind == INT and register in ("0", "1")
            return Scalar(kind, register) if is_doubtful else scalar(kind, register)
        return UNSET if kind == NEVER else CLASHING

    def registers(self, value: Value, kind: Type) -> list[str]:
        """The value as one of `kind`, which must hold it."""
        if value is UNSET or kind in (NEVER, CLASH):
            return [_ZEROS[register] for register in registers_of(kind)]
        match kind:
            case ChoiceType():
                if isinstance(value, Const) and is_symbol(value.content):
                    value = Choice(self.symbol(value.content), UNSET)
                elif not isinstance(value, Choice):
                    value = Choice("0", value)
                return [value.symbol, *self.registers(value.inner, kind.inner)]
            case RecordType():
                items = zip(self.items_in(value), kind.items, strict=True)
                return [part for item, k in items for part in self.registers(item, k)]
            case ViewType():
                view = self.view_of(value, kind.item)
                return [view.address, view.length]
            case ListType():
                if not isinstance(value, List):
                    view = self.view_of(value, item := kind.root.item)
                    value = self.new_list(kind, view.length)
                    self.code.copy(
                        self.items_address(value),
                        view.address,
                        self.code.times(view.length, words_of(item)),
                    )
                    self.code.store("i64", view.length, value.header, LENGTH)
                    self.freeze(value)
                return [value.header]
        if kind != MIXED:
            return [self.number_as(value, number_kind_of(kind) or kind)]
        if isinstance(value, Mixed):
            return [value.is_float, value.bits]
        if self.type_of(value) != FLOAT:
            return ["0", self.number_as(value, INT)]
        return ["1", self.code.value(f"bitcast double {self.number_as(value, FLOAT)} to i64")]

    def items_in(self, value: Value) -> tuple[Value, ...]:
        if isinstance(value, Const):
            return tuple(map(Const, items_of(self._plain(value.content))))
        assert isinstance(value, Record)
        return value.items

    def number_as(self, value: Value, kind: Basic) -> str:
        """`kind` is one of `NUMBERS`. A float is an integer rounded as Python rounds it."""
        code = self.code
        if isinstance(value, Const):
            if kind == FLOAT:
                return f"0x{float_bits(float(value.content)) % (1 << 64):016X}"
            if kind == INT and self.type_of(value) == WIDE:
                self.guard("0", OVERFLOW)  # not `fail`, since other paths may be joining here
                return "0"
            return str(int(value.content))
        if isinstance(value, Mixed):
            if kind != FLOAT:
                self.guard(code.value(f"xor i1 {value.is_float}, 1"))
                return self.number_as(Scalar(INT, value.bits), kind)
            real = code.value(f"bitcast i64 {value.bits} to double")
            whole = self.number_as(Scalar(INT, value.bits), FLOAT)
            return code.value(f"select i1 {value.is_float}, double {real}, double {whole}")
        assert isinstance(value, Scalar)
        register, own = value.register, number_kind_of(value.kind)
        if own == kind:
            return register
        assert own != FLOAT
        assert kind != BOOL
        if kind == FLOAT:
            return code.value(f"sitofp i64 {self.number_as(value, INT)} to double")
        if own != WIDE:
            how = "zext" if own == BOOL else "sext"
            return code.value(f"{how} {value.kind.llvm} {register} to {kind.llvm}")
        narrow = code.value(f"trunc i128 {register} to i64")
        again = code.value(f"sext i64 {narrow} to i128")
        self.guard(code.value(f"icmp eq i128 {again}, {register}"), OVERFLOW)
        return narrow

    def view_of(self, value: Value, item: Type) -> View:
        """A sequence's items in memory, as items of this type. Of a list it is no copy."""
        code, words = self.code, words_of(item)
        if isinstance(value, List):
            length = code.load("i64", value.header, LENGTH)
            value = View(value.kind.root.item, self.items_address(value), length)
        if isinstance(value, View) and value.item in (item, NEVER):
            return View(item, value.address, value.length)
        if isinstance(value, Const):
            if not has_lists(item):
                address = self._constant(value.content, item)
                return View(item, address, str(len(value.content)))
            is_empty = not value.content
            return self.view_of(Record(tuple, ()) if is_empty else self.opened(value), item)
        if isinstance(value, Record):
            address = self.allocate(str(len(value.items) * words))
            for index, each in enumerate(value.items):
                self.store(each, item, address, str(index))
            return View(item, address, str(len(value.items)))
        source = self.indexed(value) if isinstance(value, View) else value
        assert isinstance(source, Indexed)
        length = self.within_memory(self.number_as(source.length(), INT))
        address = self.allocate(code.times(length, words))
        with code.counting(length) as counter:
            self.store(source.item_at(Scalar(INT, counter)), item, address, counter)
        return View(item, address, length)

    def within_memory(self, length: str) -> str:
        """So that its size in words cannot overflow."""
        self.guard(self.code.value(f"icmp ult i64 {length}, {_LONGEST_SEQUENCE}"), EXHAUSTED)
        return length

    def indexed(self, view: View) -> Indexed:
        def item_at(index: Value) -> Value:
            if view.item == NEVER:
                self.fail()
            return self.load(view.item, view.address, self.number_as(index, INT))

        return Indexed(lambda: scalar(INT, view.length), item_at)

    def _constant(self, items: Any, item: Type) -> str:
        return self.module.constant([part for each in items for part in self._words(each, item)])

    def _words(self, content: Any, kind: Type) -> list[str]:
        match kind:
            case ChoiceType() if is_symbol(content):
                return [self.symbol(content), *["0"] * words_of(kind.inner)]
            case ChoiceType():
                return ["0", *self._words(content, kind.inner)]
            case RecordType():
                items = zip(items_of(self._plain(content)), kind.items, strict=True)
                return [part for item, k in items for part in self._words(item, k)]
            case ViewType():
                address = self._constant(content, kind.item)
                return [f"ptrtoint (ptr {address} to i64)", str(len(content))]
        if number_kind_of(kind) == WIDE:
            return [str(word(int(content))), str(content >> 64)]
        if self._type_of_constant(content) == WIDE:
            self.refuse(*OVERFLOW)
        is_float = type(content) is float
        bits = str(float_bits(content) if is_float else int(content))
        return [str(int(is_float)), bits] if kind == MIXED else [bits]

    def load(self, kind: Type, address: str, index: str = "0") -> Value:
        code, registers, offset = self.code, [], 0
        start = code.at(address, code.times(index, words_of(kind)))
        for register in registers_of(kind):
            loaded = code.load("i64" if register == "i1" else register, start, offset)
            registers.append(
                code.value(f"trunc i64 {loaded} to i1") if register == "i1" else loaded
            )
            offset += 2 if register == "i128" else 1
        return self.assembled(kind, iter(registers))

    def store(self, value: Value, kind: Type, address: str, index: str = "0") -> None:
        self.facts.let_escape(kind)
        code, parts, offset = self.code, self.registers(value, kind), 0
        start = code.at(address, code.times(index, words_of(kind)))
        for register, part in zip(registers_of(kind), parts, strict=True):
            if register == "i1":
                register, part = "i64", code.value(f"zext i1 {part} to i64")
            code.store(register, part, start, offset)
            offset += 2 if register == "i128" else 1

    def new_list(self, kind: ListType, capacity: str) -> List:
        # LLVM keeps a header that is a local in registers.
        code, root = self.code, kind.root
        header = self.allocate(str(HEADER_WORDS)) if root.escapes else code.local(HEADER_WORDS)
        code.store("i64", "0", header, LENGTH)
        code.store("i64", capacity, header, CAPACITY)
        code.store("ptr", self.allocate(code.times(capacity, words_of(root.item))), header, ITEMS)
        return List(kind, header)

    def freeze(self, items: List, *, may_be_tuple: bool = False) -> None:
        self.facts.admit_frozen(items.kind, may_be_tuple=may_be_tuple)
        self.code.store("i64", _FROZEN, items.header, CAPACITY)

    def is_changeable(self, items: List) -> str:
        capacity = self.code.load("i64", items.header, CAPACITY)
        return self.code.value(f"icmp ne i64 {capacity}, {_FROZEN}")

    def items_address(self, items: List) -> str:
        return self.code.load("ptr", items.header, ITEMS)
