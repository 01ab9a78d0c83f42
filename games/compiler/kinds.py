"""The types of compiled values, and the least type that holds two others."""

import enum
import functools
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from typing import Any, TypeAlias


@dataclass(frozen=True, eq=False)
class Basic:
    """There is only one of each, so that they are quick to compare."""

    name: str
    llvm: str = ""
    cls: type | None = None
    """The IntEnum that the integer is a member of, or `int` if it may be a member of any."""


BOOL, INT = Basic("a truth value", "i1"), Basic("an integer", "i64")
"""An `INT` or a `WIDE` may be a `bool` in Python, so nothing may ask whether it is."""
WIDE = Basic("an integer", "i128")
"""Holds an unsigned 64-bit board, also while it is shifted or negated."""
FLOAT = Basic("a float", "double")
"""The sign of a zero is not kept, so whatever would show it is left to Python."""
MIXED = Basic("an integer or a float")
NUMBERS = (BOOL, INT, WIDE, FLOAT, MIXED)
NEVER = Basic("nothing")
CLASH = Basic("values of different kinds")

PLAIN_CLASSES = (bool, dict, float, frozenset, int, list, range, set, str, tuple, type(None))
_HARMLESS_OVERRIDES = {"__format__", "__init__", "__new__", "__reduce_ex__", "__repr__", "__str__"}


@functools.cache
def member_kind(plain: Basic, cls: type) -> Basic:
    return replace(plain, cls=cls)


@functools.cache
def is_integer_enum(cls: Any) -> bool:
    """Whether its members calculate as plain 64-bit integers do, which an IntFlag's do not."""
    if not isinstance(cls, enum.EnumType) or not issubclass(cls, int) or issubclass(cls, enum.Flag):
        return False
    own = {name for each in cls.__mro__ for name in vars(each) if _is_users(each)}
    is_changed = any(callable(getattr(int, name, None)) for name in own - _HARMLESS_OVERRIDES)
    return not is_changed and all(-(1 << 63) <= member < 1 << 63 for member in members_of(cls))


def members_of(cls: Any) -> list[Any]:
    return list(cls.__members__.values())


def _is_users(cls: type) -> bool:
    return cls.__module__ not in ("builtins", "enum")


def number_kind_of(kind: "Type") -> Basic | None:
    """The one of `NUMBERS` that it calculates as."""
    if not isinstance(kind, Basic) or kind in (NEVER, CLASH):
        return None
    return (WIDE if kind.llvm == WIDE.llvm else INT) if kind.cls else kind


def _join_numbers(one: Basic, other: Basic) -> Basic:
    has_members = one.cls or other.cls
    if {one, other} & {FLOAT, MIXED}:
        return CLASH if has_members else MIXED
    widest = WIDE if WIDE.llvm in (one.llvm, other.llvm) else INT
    return member_kind(widest, int) if has_members else widest


@dataclass(frozen=True)
class RecordType:
    """A tuple of known length, a NamedTuple or a frozen dataclass."""

    cls: type
    items: "tuple[Type, ...]"


@dataclass(frozen=True)
class ViewType:
    """Items in memory that never change: a tuple, or a constant list."""

    item: "Type"
    cls: type = tuple


@dataclass(frozen=True)
class ChoiceType:
    """A symbol (None, text or an enum's member), or else a value of `inner`."""

    inner: "Type"


class ListType:
    """All the lists that can be in one variable share this, and so the type of their items."""

    def __init__(self, site: int) -> None:
        self.sites = {site}
        """The scopes in which these lists are made."""
        self._parent: ListType | None = None
        self.item: Type = NEVER
        self.holds_tuples = False
        """Some of these lists stand in for tuples."""
        self.holds_frozen = False
        """Some are copies of constants or tuples, or are cached, and so must not be changed."""
        self.escapes = False
        """One can outlast the round of the loop that made it."""

    @property
    def root(self) -> "ListType":
        return self._parent.root if self._parent else self

    def absorb(self, other: "ListType") -> None:
        other._parent = self
        self.holds_tuples |= other.holds_tuples
        self.holds_frozen |= other.holds_frozen
        self.escapes |= other.escapes
        self.sites |= other.sites

    def __eq__(self, other: object) -> bool:
        return isinstance(other, ListType) and self.root is other.root

    def __hash__(self) -> int:
        return 0


Type: TypeAlias = Basic | RecordType | ViewType | ChoiceType | ListType


def registers_of(kind: Type) -> list[str]:
    match kind:
        case RecordType():
            return [register for item in kind.items for register in registers_of(item)]
        case ViewType():
            return ["ptr", "i64"]
        case ChoiceType():
            return ["i64", *registers_of(kind.inner)]
        case ListType():
            return ["ptr"]
    if kind == MIXED:
        return ["i1", "i64"]
    return [kind.llvm] if kind.llvm else []


def words_of(kind: Type) -> int:
    return sum(2 if register == "i128" else 1 for register in registers_of(kind))


def parts_of_type(kind: Type) -> Iterator[Type]:
    """The type itself and all that it holds, but for the items of lists."""
    yield kind
    match kind:
        case RecordType():
            for item in kind.items:
                yield from parts_of_type(item)
        case ViewType(inner) | ChoiceType(inner):
            yield from parts_of_type(inner)


def has_lists(kind: Type) -> bool:
    return any(isinstance(part, ListType) for part in parts_of_type(kind))


class Inference:
    """Types only ever widen. Code is translated again and again, until none does."""

    def __init__(self) -> None:
        self.has_widened = False

    def widened(self, known: Type, found: Type) -> Type:
        joined = self.join(known, found)
        self.has_widened |= joined != known
        return joined

    def admit(self, lists: ListType, item: Type) -> Type:
        """Let the lists hold such an item. Returns the type of their items."""
        joined = self.widened(lists.root.item, item)
        lists.root.item = joined
        self.let_escape(joined)
        return joined

    def admit_frozen(self, lists: ListType, *, may_be_tuple: bool) -> None:
        root = lists.root
        self.has_widened |= not root.holds_frozen or may_be_tuple > root.holds_tuples
        root.holds_frozen = True
        root.holds_tuples |= may_be_tuple

    def let_escape(self, kind: Type) -> None:
        match kind:
            case ListType():
                self.has_widened |= not kind.root.escapes
                kind.root.escapes = True
            case RecordType():
                for item in kind.items:
                    self.let_escape(item)
            case ChoiceType():
                self.let_escape(kind.inner)

    def join_all(self, kinds: Iterable[Type]) -> Type:
        joined: Type = NEVER
        for kind in kinds:
            joined = self.join(joined, kind)
        return joined

    def join(self, one: Type, other: Type) -> Type:
        if one == other or other == NEVER:
            return one
        if one == NEVER:
            return other
        if isinstance(one, ChoiceType) or isinstance(other, ChoiceType):
            inner = self.join(*(k.inner if isinstance(k, ChoiceType) else k for k in (one, other)))
            return CLASH if inner == CLASH else ChoiceType(inner)
        if isinstance(one, Basic) and isinstance(other, Basic):
            return CLASH if CLASH in (one, other) else _join_numbers(one, other)
        if isinstance(one, RecordType) and isinstance(other, RecordType):
            if (one.cls, len(one.items)) == (other.cls, len(other.items)):
                items = tuple(map(self.join, one.items, other.items))
                return CLASH if CLASH in items else RecordType(one.cls, items)
        return self._join_sequences(self._as_sequence(one), self._as_sequence(other))

    def _as_sequence(self, kind: Type) -> Type:
        if isinstance(kind, RecordType) and kind.cls is tuple:
            return ViewType(self.join_all(kind.items))
        return kind

    def _join_sequences(self, one: Type, other: Type) -> Type:
        if isinstance(one, ViewType) and isinstance(other, ViewType):
            item = self.join(one.item, other.item)
            classes = {one.cls, other.cls}
            if item == CLASH or not (len(classes) == 1 or classes <= {tuple, list, object}):
                return CLASH
            return ViewType(item, one.cls if len(classes) == 1 else object)
        if isinstance(other, ListType):
            one, other = other, one
        if not isinstance(one, ListType):
            return CLASH
        if isinstance(other, ListType):
            item = other.root.item
            one.root.absorb(other.root)
            self.has_widened = True
        elif isinstance(other, ViewType) and other.cls in (tuple, list, object):
            item = other.item
            self.admit_frozen(one, may_be_tuple=other.cls is not list)
        else:
            return CLASH
        return CLASH if self.admit(one, item) == CLASH else one
