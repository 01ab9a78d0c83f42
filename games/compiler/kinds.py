"""The types of compiled values, and the least type that holds two others."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import TypeAlias


@dataclass(frozen=True)
class Basic:
    name: str
    llvm: str = ""


BOOL, INT = Basic("a truth value", "i1"), Basic("an integer", "i64")
WIDE = Basic("an integer", "i128")
"""Holds an unsigned 64-bit board, also while it is shifted or negated."""
FLOAT = Basic("a float", "double")
NUMBERS = (BOOL, INT, WIDE, FLOAT)
NEVER = Basic("nothing")
CLASH = Basic("values of different kinds")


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

    def __init__(self) -> None:
        self._parent: ListType | None = None
        self.item: Type = NEVER
        self.holds_tuples = False
        """Some of these lists stand in for tuples."""
        self.escapes = False
        """One can outlast the round of the loop that made it."""

    @property
    def root(self) -> "ListType":
        return self._parent.root if self._parent else self

    def absorb(self, other: "ListType") -> None:
        other._parent = self
        self.holds_tuples |= other.holds_tuples
        self.escapes |= other.escapes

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
    return [kind.llvm] if kind.llvm else []


def words_of(kind: Type) -> int:
    return sum(2 if register == "i128" else 1 for register in registers_of(kind))


def has_lists(kind: Type) -> bool:
    match kind:
        case RecordType():
            return any(map(has_lists, kind.items))
        case ViewType(inner) | ChoiceType(inner):
            return has_lists(inner)
    return isinstance(kind, ListType)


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
        if one in NUMBERS and other in NUMBERS:
            return max(one, other, key=NUMBERS.index)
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
            item, is_news = other.item, other.cls is not list and not one.root.holds_tuples
            one.root.holds_tuples |= is_news
            self.has_widened |= is_news
        else:
            return CLASH
        self.admit(one, item)
        return one
