"""Sets, dictionaries and deques for compiled code, written in the Python that compiles.

An `assert` stands for the exception that Python would raise. Users' code sees only those
attributes that the class in `stands_for` has too.
"""

import collections
import operator
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any, ClassVar, Self

from plyground.games.compiler.primitives import (
    definite,
    is_symbol,
    may_be,
    parts_of,
    shorten,
    symbol_number,
    unordered,
)

_HASH_MASK = (1 << 28) - 1
_FEWEST_SLOTS = 64
_MOST_SCANNED = 4
_MISSING = object()


def _hash_of(key: Any) -> int:
    if is_symbol(key):
        return symbol_number(key) & _HASH_MASK
    if isinstance(key := definite(key), int):
        return (key ^ key >> 23 ^ key >> 46) & _HASH_MASK
    total = 0
    for part in parts_of(key):
        total = (total * 1_000_003 + _hash_of(part)) & _HASH_MASK
    return total


def _first_slot(key: Any, mask: int) -> int:
    return _hash_of(key) * 0x9E3779B1 >> 20 & mask


class StandIn:
    stands_for: ClassVar[type]


@dataclass(frozen=True, eq=False)
class Container(StandIn):
    members: list[Any]
    """In the order of their arrival."""
    changes: list[int]
    """One count, of the changes that spoil an iteration."""

    def __len__(self) -> int:
        return len(self.members)

    def watched(self, items: Iterable[Any]) -> Iterator[Any]:
        """The items, for as long as the container stays as it is now."""
        return _while_unchanged(items, self.changes, self.changes[0])


def _while_unchanged(items: Iterable[Any], changes: list[int], count: int) -> Iterator[Any]:
    assert changes[0] == count
    for item in items:
        yield item
        assert changes[0] == count


@dataclass(frozen=True, eq=False)
class Table(Container):
    slots: list[int]
    """Open addressing: one more than a member's index, or 0."""

    def __contains__(self, key: Any) -> bool:
        return self.index_of(key) >= 0

    def index_of(self, key: Any) -> int:
        if len(self.members) > _MOST_SCANNED:
            return self.slots[self.slot_for(key)] - 1
        for index, member in enumerate(self.members):
            if member == key:
                return index
        _hash_of(key)  # Python hashes it all the same, and refuses a list
        return -1

    def slot_for(self, key: Any) -> int:
        mask = len(self.slots) - 1
        slot = _first_slot(key, mask)
        while self.slots[slot] and self.members[self.slots[slot] - 1] != key:
            slot = slot + 1 & mask
        return slot

    def admit(self, key: Any) -> int:
        """The key's index, which is the last if it is new."""
        slot = self.slot_for(key)
        index = self.slots[slot] - 1
        if index < 0:
            index = len(self.members)
            self.members.append(key)
            self.slots[slot] = index + 1
            self.changes[0] += 1
            if 2 * index > len(self.slots):
                self.rehash(4 * len(self.slots))
        return index

    def expel(self, index: int) -> None:
        self.members.pop(index)
        self.changes[0] += 1
        self.rehash(len(self.slots))

    def rehash(self, size: int) -> None:
        shorten(self.slots, 0)
        self.slots.extend([0] * size)
        for index, member in enumerate(self.members):
            slot = _first_slot(member, size - 1)
            while self.slots[slot]:
                slot = slot + 1 & size - 1
            self.slots[slot] = index + 1


def _whole(keys: Any) -> Any:
    """Python may stop halfway through an iterator, by rules that differ between its versions."""
    assert not may_be(keys, Iterator)
    return keys


def _a_set(other: Any) -> Any:
    assert isinstance(other, (set, frozenset))
    return other


@dataclass(frozen=True, eq=False)
class FrozenSet(Table):
    """It has no `__iter__`, since Python's order would be another."""

    stands_for: ClassVar[type] = frozenset

    def remade(self, members: list[Any], slots: list[int]) -> "FrozenSet":
        return FrozenSet(members, [0], slots)

    def with_all(self, keys: Iterable[Any]) -> Self:
        """For a set that nothing else has yet, so that the keys cannot depend on it."""
        for key in unordered(keys):
            self.admit(key)
        return self

    def emptied(self) -> "FrozenSet":
        return self.remade(self.members[:0], [0] * _FEWEST_SLOTS)

    def copy(self) -> "FrozenSet":
        return self.remade(list(self.members), list(self.slots))

    def union(self, other: Any) -> "FrozenSet":
        return self.copy().with_all(other)

    def intersection(self, other: Any) -> "FrozenSet":
        return self.emptied().with_all([key for key in unordered(_whole(other)) if key in self])

    def difference(self, other: Any) -> "FrozenSet":
        unwanted = new_set(other)
        return self.emptied().with_all([key for key in self.members if key not in unwanted])

    def issuperset(self, other: Any) -> bool:
        return all(key in self for key in unordered(_whole(other)))

    def issubset(self, other: Any) -> bool:
        return new_set(_whole(other)).issuperset(self.members)

    def isdisjoint(self, other: Any) -> bool:
        return not any(key in self for key in unordered(other))

    def __eq__(self, other: Any) -> bool:
        is_set = isinstance(other, (set, frozenset))
        return is_set and len(self) == len(other) and self.issuperset(other)

    def __le__(self, other: Any) -> bool:
        return bool(_a_set(other).issuperset(self))

    def __ge__(self, other: Any) -> bool:
        return self.issuperset(_a_set(other))

    def __lt__(self, other: Any) -> bool:
        return self <= other and len(self) < len(other)

    def __gt__(self, other: Any) -> bool:
        return self >= other and len(self) > len(other)

    def __or__(self, other: Any) -> "FrozenSet":
        return self.union(_a_set(other))

    def __and__(self, other: Any) -> "FrozenSet":
        return self.intersection(_a_set(other))

    def __sub__(self, other: Any) -> "FrozenSet":
        return self.difference(_a_set(other))


@dataclass(frozen=True, eq=False)
class Set(FrozenSet):
    stands_for: ClassVar[type] = set

    def remade(self, members: list[Any], slots: list[int]) -> "Set":
        return Set(members, [0], slots)

    def add(self, key: Any) -> None:
        self.admit(key)

    def update(self, keys: Iterable[Any]) -> None:
        # A generator may look at this set as it grows, so then the order matters.
        for key in keys if may_be(keys, Iterator) else unordered(keys):
            self.admit(key)

    def discard(self, key: Any) -> None:
        if (index := self.index_of(key)) >= 0:
            self.expel(index)

    def remove(self, key: Any) -> None:
        assert key in self
        self.discard(key)

    def replaced_by(self, keys: FrozenSet) -> Self:
        shorten(self.members, 0)
        self.members.extend(keys.members)
        self.changes[0] += 1
        self.rehash(len(keys.slots))
        return self

    def __ior__(self, other: Any) -> Self:
        self.update(_a_set(other))
        return self

    def __iand__(self, other: Any) -> Self:
        return self.replaced_by(self & other)

    def __isub__(self, other: Any) -> Self:
        return self.replaced_by(self - other)


@dataclass(frozen=True, eq=False)
class ConstantFrozenSet(FrozenSet):
    """Its members are in Python's own order."""

    def __iter__(self) -> Iterator[Any]:
        return iter(self.members)


@dataclass(frozen=True, eq=False)
class ConstantSet(Set, ConstantFrozenSet):
    pass


def new_set(keys: Iterable[Any] = (), /) -> Set:
    return Set([], [0], [0] * _FEWEST_SLOTS).with_all(keys)


def new_frozenset(keys: Iterable[Any] = (), /) -> FrozenSet:
    return FrozenSet([], [0], [0] * _FEWEST_SLOTS).with_all(keys)


@dataclass(frozen=True, eq=False)
class Dict(Table):
    stands_for: ClassVar[type] = dict
    entries: list[Any]

    def __getitem__(self, key: Any) -> Any:
        index = self.index_of(key)
        assert index >= 0
        return self.entries[index]

    def __setitem__(self, key: Any, value: Any) -> None:
        if (index := self.admit(key)) == len(self.entries):
            self.entries.append(value)
        else:
            self.entries[index] = value

    def __delitem__(self, key: Any) -> None:
        self.pop(key)

    def __iter__(self) -> Iterator[Any]:
        return self.watched(self.members)

    def get(self, key: Any, default: Any = None) -> Any:
        index = self.index_of(key)
        return self.entries[index] if index >= 0 else default

    def setdefault(self, key: Any, default: Any = None) -> Any:
        if key not in self:
            self[key] = default
        return self[key]

    def pop(self, key: Any, default: Any = _MISSING) -> Any:
        if (index := self.index_of(key)) < 0:
            assert default is not _MISSING
            return default
        self.expel(index)
        return self.entries.pop(index)

    def copy(self) -> "Dict":
        return Dict(list(self.members), [0], list(self.slots), list(self.entries))

    def keys(self) -> "Keys":
        return Keys(self)

    def values(self) -> "Values":
        return Values(self)

    def items(self) -> "Items":
        return Items(self)


@dataclass(frozen=True, eq=False)
class DictView(StandIn):
    table: Dict

    def __len__(self) -> int:
        return len(self.table)


@dataclass(frozen=True, eq=False)
class Keys(DictView):
    stands_for: ClassVar[type] = type({}.keys())

    def __iter__(self) -> Iterator[Any]:
        return iter(self.table)

    def __contains__(self, key: Any) -> bool:
        return key in self.table


@dataclass(frozen=True, eq=False)
class Values(DictView):
    stands_for: ClassVar[type] = type({}.values())

    def __iter__(self) -> Iterator[Any]:
        return self.table.watched(self.table.entries)


@dataclass(frozen=True, eq=False)
class Items(DictView):
    stands_for: ClassVar[type] = type({}.items())

    def __iter__(self) -> Iterator[tuple[Any, Any]]:
        return self.table.watched(zip(self.table.members, self.table.entries))  # noqa: B905

    def __contains__(self, pair: Any) -> bool:
        if not isinstance(pair, tuple) or len(pair) != 2:
            return False
        return pair[0] in self.table and bool(self.table[pair[0]] == pair[1])


def new_dict(pairs: Any = (), /) -> Any:
    if isinstance(pairs, dict):
        return pairs.copy()
    made = Dict([], [0], [0] * _FEWEST_SLOTS, [])
    for key, value in pairs:
        made[key] = value
    return made


def constant_table(content: Any) -> Any:
    if isinstance(content, dict):
        return new_dict(content.items())
    cls, made = ConstantSet if type(content) is set else ConstantFrozenSet, new_set(content)
    return cls(made.members, made.changes, made.slots)


@dataclass(frozen=True, eq=False)
class Deque(Container):
    stands_for: ClassVar[type] = collections.deque

    def changed(self) -> list[Any]:
        self.changes[0] += 1
        return self.members

    def __iter__(self) -> Iterator[Any]:
        return self.watched(self.members)

    def __getitem__(self, index: int) -> Any:
        return self.members[operator.index(index)]

    def __setitem__(self, index: int, item: Any) -> None:
        self.members[index] = item

    def __eq__(self, other: Any) -> bool:
        return isinstance(other, collections.deque) and self.members == list(other)

    def append(self, item: Any) -> None:
        self.changed().append(item)

    def appendleft(self, item: Any) -> None:
        self.changed().insert(0, item)

    def extend(self, items: Iterable[Any]) -> None:
        for item in items:
            self.append(item)

    def pop(self) -> Any:
        return self.changed().pop()

    def popleft(self) -> Any:
        return self.changed().pop(0)

    def remove(self, item: Any) -> None:
        self.changed().remove(item)

    def clear(self) -> None:
        self.changed().clear()

    def reverse(self) -> None:
        self.changed().reverse()

    def count(self, item: Any) -> int:
        return self.members.count(item)

    def copy(self) -> "Deque":
        return new_deque(self.members)


def new_deque(items: Iterable[Any] = (), /) -> Deque:
    return Deque(list(items), [0])
