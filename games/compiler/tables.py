"""Sets and dictionaries for compiled code, written in the Python that compiles."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any

from plyground.games.compiler.primitives import (
    definite,
    is_symbol,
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


@dataclass(frozen=True, eq=False)
class Table:
    members: list[Any]
    """In the order of their arrival."""
    slots: list[int]
    """Open addressing: one more than a member's index, or 0."""

    def __len__(self) -> int:
        return len(self.members)

    def __contains__(self, key: Any) -> bool:
        return self.index_of(key) >= 0

    def index_of(self, key: Any) -> int:
        if len(self.members) > _MOST_SCANNED:
            return self.slots[self.slot_for(key)] - 1
        return next((index for index, member in enumerate(self.members) if member == key), -1)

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
            if 2 * index > len(self.slots):
                self.rehash(4 * len(self.slots))
        return index

    def rehash(self, size: int) -> None:
        shorten(self.slots, 0)
        self.slots.extend([0] * size)
        for index, member in enumerate(self.members):
            slot = _first_slot(member, size - 1)
            while self.slots[slot]:
                slot = slot + 1 & size - 1
            self.slots[slot] = index + 1


@dataclass(frozen=True, eq=False)
class Set(Table):
    """It has no `__iter__`, since Python's order would be another."""

    def add(self, key: Any) -> None:
        self.admit(key)

    def update(self, keys: Iterable[Any]) -> None:
        for key in unordered(keys):
            self.admit(key)

    def discard(self, key: Any) -> None:
        if (index := self.index_of(key)) >= 0:
            self.members.pop(index)
            self.rehash(len(self.slots))

    def remove(self, key: Any) -> None:
        assert key in self
        self.discard(key)

    def copy(self) -> "Set":
        return Set(list(self.members), list(self.slots))

    def union(self, other: Any) -> "Set":
        both = self.copy()
        both.update(other)
        return both

    def intersection(self, other: Any) -> "Set":
        return new_set(key for key in unordered(other) if key in self)

    def difference(self, other: Any) -> "Set":
        unwanted = new_set(other)
        return new_set(key for key in self.members if key not in unwanted)

    def issuperset(self, other: Any) -> bool:
        return all(key in self for key in unordered(other))

    def issubset(self, other: Any) -> bool:
        return new_set(other).issuperset(self.members)

    def isdisjoint(self, other: Any) -> bool:
        return not any(key in self for key in unordered(other))

    def __eq__(self, other: Any) -> bool:
        return isinstance(other, Set) and len(self) == len(other) and self.issuperset(other)

    def __le__(self, other: Any) -> bool:
        return bool(other.issuperset(self))

    __or__, __and__, __sub__, __ge__ = union, intersection, difference, issuperset


@dataclass(frozen=True, eq=False)
class ConstantSet(Set):
    """Its members are in Python's own order."""

    def __iter__(self) -> Iterator[Any]:
        yield from self.members


def new_set(keys: Iterable[Any] = ()) -> Set:
    made = Set([], [0] * _FEWEST_SLOTS)
    made.update(keys)
    return made


@dataclass(frozen=True, eq=False)
class Dict(Table):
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
        count = len(self.members)
        for key in self.members:
            yield key
            assert len(self.members) == count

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
        self.members.pop(index)
        self.rehash(len(self.slots))
        return self.entries.pop(index)

    def copy(self) -> "Dict":
        return Dict(list(self.members), list(self.slots), list(self.entries))

    def keys(self) -> Iterator[Any]:
        yield from self

    def values(self) -> Iterator[Any]:
        yield from self.entries

    def items(self) -> Iterator[tuple[Any, Any]]:
        count = len(self.members)
        for pair in zip(self.members, self.entries, strict=True):
            yield pair
            assert len(self.members) == count


def new_dict(pairs: Any = ()) -> Dict:
    if isinstance(pairs, Dict):
        return pairs.copy()
    made = Dict([], [0] * _FEWEST_SLOTS, [])
    for key, value in pairs:
        made[key] = value
    return made


def constant_table(content: Any) -> Table:
    if isinstance(content, dict):
        return new_dict(content.items())
    made = new_set(content)
    return ConstantSet(made.members, made.slots)
