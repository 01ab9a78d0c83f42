"""Tuples and lists: their items, their slices, and going through them."""

import enum
import operator
from typing import Any

from plyground.games.compiler import library
from plyground.games.compiler.arithmetic import Arithmetic
from plyground.games.compiler.errors import EXHAUSTED, REUSED
from plyground.games.compiler.flow import IS_SET
from plyground.games.compiler.kinds import BOOL, CLASH, INT, NEVER, ListType, Type, words_of
from plyground.games.compiler.storage import CAPACITY, ITEMS, LENGTH
from plyground.games.compiler.tables import Set
from plyground.games.compiler.values import (
    FALSE,
    TRUE,
    ZERO,
    Const,
    Consumer,
    Generator,
    Indexed,
    Iterator,
    List,
    Opaque,
    Path,
    Record,
    Scalar,
    Value,
    View,
    scalar,
)

_LONGEST_UNROLLED = 8
_MOST_COPIES = 8
"""Of a loop's body, over nested loops that need not be unrolled."""
_LONGEST_REPETITION = 1 << 30


def is_tuple(value: Value) -> bool:
    return isinstance(value, Record | View) and issubclass(value.cls, tuple)


class Sequences(Arithmetic):
    _copies = 1

    def special_method(self, value: Value, name: str) -> Any:
        """A record's `__len__`, say, if its class has one that is written in Python."""
        method = getattr(value.cls, name, None) if isinstance(value, Record) else None
        code = getattr(getattr(method, "__wrapped__", method), "__code__", None)
        return method if code and code.co_filename != "<string>" else None

    def sequence(self, value: Value) -> Indexed:
        """Its `item_at` takes only an index that is known to be within it."""
        value = self.definite(value)
        if isinstance(value, Const) and isinstance(content := value.content, range):
            return self.counted(*map(Const, (content.start, content.stop, content.step)))
        if isinstance(value, Const) and isinstance(value.content, str):
            value = Const(tuple(value.content))
        if isinstance(value, Const) and type(value.content) in (tuple, list):
            is_short = len(value.content) <= _LONGEST_UNROLLED
            if is_short or self.type_of(value) == CLASH:
                value = Record(tuple, tuple(map(Const, value.content)))
        match found := self.opened(value):
            case Indexed():
                return found
            case View() if issubclass(found.cls, tuple | list) or found.cls is object:
                return self.indexed(found)
            case List():
                return Indexed(
                    lambda: Scalar(INT, self.code.load("i64", found.header, LENGTH)),
                    lambda index: self._list_item(found, index),
                )
            case Record() if is_tuple(found):
                return self._record_items(found.items)
        self.refuse_if_opaque(found)
        return self.refuse(
            f"{self.described(value)} is used as a sequence", "use a tuple or a list"
        )

    def refuse_if_opaque(self, value: Value) -> None:
        if isinstance(value, View) and value.cls is Opaque:
            self.refuse(
                "a built-in game's position is opaque, and what it holds is not the board",
                "read it with cells(position)",
            )

    def _list_item(self, items: List, index: Value) -> Value:
        if items.kind.root.item == NEVER:
            self.fail()
        return self.load(items.kind.root.item, self.items_address(items), self.whole(index))

    def _record_items(self, items: tuple[Value, ...]) -> Indexed:
        def item_at(index: Value) -> Value:
            if isinstance(index, Const):
                return items[int(index.content)]
            kind = self.item_type(Record(tuple, items))
            known = [item.content for item in items if isinstance(item, Const)]
            whole = Const(known) if len(known) == len(items) else Record(tuple, items)
            view = self.view_of(whole, kind)
            return self.load(kind, view.address, self.whole(index))

        return Indexed(lambda: Const(len(items)), item_at, items)

    def item_type(self, value: Value) -> Type:
        """Of an opened tuple or list."""
        if isinstance(value, List):
            return value.kind.root.item
        if isinstance(value, View):
            return value.item
        return self.storable(self.facts.join_all(map(self.type_of, self.items_in(value))))

    def storable(self, kind: Type) -> Type:
        if kind == CLASH:
            self.refuse(
                "a list, or a tuple that is indexed, holds values of different kinds, or objects",
                "keep to numbers, or to tuples of one shape",
            )
        return kind

    def counted(self, start: Value, stop: Value, step: Value) -> Indexed:
        """A range."""
        start, stop, step = (scalar(INT, self.whole(each)) for each in (start, stop, step))
        length = scalar(INT, self.whole(self.run(library.range_length, start, stop, step)))

        def item_at(index: Value) -> Value:
            offset = self.code.value(f"mul nsw i64 {self.whole(index)}, {self.whole(step)}")
            return Scalar(INT, self.code.value(f"add nsw i64 {self.whole(start)}, {offset}"))

        return Indexed(lambda: length, item_at, bounds=(start, stop, step))

    def checked_index(self, index: Value, length: Value) -> Value:
        if isinstance(index, Const) and isinstance(length, Const):
            return self.folded(lambda: range(length.content)[index.content])
        code, given, count = self.code, self.whole(index), self.whole(length)
        from_end = code.value(f"add i64 {given}, {count}")
        is_negative = code.value(f"icmp slt i64 {given}, 0")
        place = code.value(f"select i1 {is_negative}, i64 {from_end}, i64 {given}")
        self.guard(code.value(f"icmp ult i64 {place}, {count}"))
        return Scalar(INT, place)

    def sliced(self, value: Value, bounds: tuple[Value, Value, Value]) -> Value:
        known = [bound.content for bound in bounds if isinstance(bound, Const)]
        if isinstance(value, Record) and is_tuple(value) and len(known) == 3:
            return Record(tuple, value.items[slice(*known)])
        length, step = self.sequence(value).length(), bounds[2]
        is_plain = isinstance(step, Const) and step.content in (None, 1)
        indexes = self.run(library.slice_range, length, *bounds[:2], Const(1) if is_plain else step)
        value, span = self.opened(value), self.sequence(indexes)
        if is_plain and not isinstance(value, Indexed | Const):
            assert span.bounds
            view = self.view_of(value, item := self.item_type(value))
            offset = self.code.times(self.whole(span.bounds[0]), words_of(item))
            part = View(item, self.code.at(view.address, offset), self.whole(span.length()))
            return part if is_tuple(value) else self.listed(part, like=value)
        picked = self.run(library.picked, value, indexes)
        return self.frozen(picked) if is_tuple(value) else self.listed(picked, like=value)

    def empty_list(self, capacity: str | None = None) -> List:
        kind = self.facts.lists.setdefault(self.new_scope("list"), ListType())
        return self.new_list(kind, capacity or ("16" if self.open_loops else "128"))

    def listed(self, source: Value, like: Value | None = None) -> List:
        made = self.empty_list(source.length if isinstance(source, View) else None)
        self.extend(made, source)
        if like and self.sequence_class(like) is object:
            made.kind.root.holds_tuples = True
        return made

    def sequence_class(self, value: Value) -> type | None:
        """`object` if it is a list at some times and a tuple or a range at others."""
        match value := self.opened(value):
            case List():
                return object if value.kind.root.holds_tuples else list
            case Record() | View() if is_tuple(value):
                return tuple
            case View() if value.cls in (list, object):
                return value.cls
            case Indexed() | Const(range()):
                return object
        return None

    def frozen(self, items: Value) -> View:
        """A list that nothing else has, as a tuple."""
        view = self.view_of(items, item := self.item_type(items))
        return View(item, view.address, view.length)

    def mutable(self, value: Value) -> List:
        if not isinstance(value := self.definite(value), List):
            self.refuse(
                "something is changed that is not a list or dict made in this call",
                "change a copy, and keep nothing from call to call",
            )
        return value

    def _make_room(self, items: List, more: str) -> tuple[str, str]:
        """Lengthen the list. Returns the address of its items, and its former length."""
        code, words = self.code, words_of(items.kind.root.item)
        length = code.load("i64", items.header, LENGTH)
        needed = code.value(f"add nsw i64 {length}, {more}")
        capacity = code.load("i64", items.header, CAPACITY)
        with code.only_if(code.value(f"icmp sgt i64 {needed}, {capacity}")):
            larger = self.allocate(code.times(capacity := code.times(needed, 2), words))
            code.copy(larger, self.items_address(items), code.times(length, words))
            code.store("i64", capacity, items.header, CAPACITY)
            code.store("ptr", larger, items.header, ITEMS)
        code.store("i64", needed, items.header, LENGTH)
        return self.items_address(items), length

    def _admit(self, items: List, kind: Type) -> Type:
        self.storable(self.facts.join(items.kind.root.item, kind))
        return self.facts.admit(items.kind, kind)

    def append(self, items: List, item: Value) -> None:
        kind = self._admit(items, self.type_of(item))
        self.store(item, kind, *self._make_room(items, "1"))

    def set_item(self, items: List, index: Value, item: Value) -> None:
        kind = self._admit(items, self.type_of(item))
        place = self.whole(self.checked_index(index, self.sequence(items).length()))
        self.store(item, kind, self.items_address(items), place)

    def extend(self, items: List, source: Value) -> None:
        source = self.opened(self.definite(source))
        if not isinstance(source, View | List):
            self.each(source, lambda item: self.append(items, item))
            return
        self.sequence(source)
        view = self.view_of(source, kind := self._admit(items, self.item_type(source)))
        code, (address, start) = self.code, self._make_room(items, view.length)
        target = code.at(address, code.times(start, words_of(kind)))
        code.copy(target, view.address, code.times(view.length, words_of(kind)))

    def repeated(self, source: Value, times: Value) -> List:
        code, made, wanted = self.code, self.empty_list("0"), self.whole(times)
        count = self.outside("llvm.smax.i64", "i64", ("i64", wanted), ("i64", "0"))
        self.guard(code.value(f"icmp ult i64 {count}, {_LONGEST_REPETITION}"), EXHAUSTED)
        view = self.view_of(source, kind := self._admit(made, self.item_type(source)))
        address, _ = self._make_room(made, code.value(f"mul nsw i64 {count}, {view.length}"))
        words = code.times(view.length, words_of(kind))
        with code.counting(count) as index:
            target = code.at(address, code.value(f"mul nsw i64 {index}, {words}"))
            code.copy(target, view.address, words)
        return made

    def drop_first(self, items: List) -> None:
        code = self.code
        for field in (LENGTH, CAPACITY):
            fewer = code.value(f"sub i64 {code.load('i64', items.header, field)}, 1")
            code.store("i64", fewer, items.header, field)
        second = code.at(self.items_address(items), words_of(items.kind.root.item))
        code.store("ptr", second, items.header, ITEMS)

    def iterator(self, source: Indexed | Generator) -> Iterator:
        return Iterator(source, (self.new_scope("iterator"), IS_SET))

    def source_of(self, value: Value, *, any_order: bool = False) -> Indexed | Generator:
        value = self.definite(value)
        if isinstance(value, Const) and isinstance(value.content, enum.EnumType):
            value = Const(tuple(value.content))
        opened = value if self.sequence_class(value) else self.opened(value)
        if method := self.special_method(opened, "__iter__"):
            value = self.run(method, opened)
        elif isinstance(opened, Record) and opened.cls is Set:
            if not any_order:
                self.refuse("a set is gone through, in an order of Python's own", "use sorted()")
            value = opened.items[0]
        if not isinstance(value, Iterator):
            return self.sequence(value)
        if (used := self.variables.get(value.used, FALSE)) is not FALSE:
            self.guard(self.code.value(f"xor i1 {self.number_as(used, BOOL)}, 1"), REUSED)
        self.variables[value.used] = TRUE
        return value.source

    def each(self, iterable: Value, consume: Consumer, *, any_order: bool = False) -> None:
        self.drain(self.source_of(iterable, any_order=any_order), consume, any_order)

    def drain(self, source: Indexed | Generator, consume: Consumer, any_order: bool) -> None:
        if isinstance(source, Generator):
            source.feed(consume, any_order)
            return
        length = source.length()
        if isinstance(length, Const) and self._is_unrolled(source, length.content):
            before, self._copies = self._copies, self._copies * max(length.content, 1)
            try:
                for index in range(length.content):
                    consume(source.item_at(Const(index)))
            finally:
                self._copies = before
            return
        scope, birth = self.new_scope("loop"), len(self.births) - 1
        counter = scope, "index"
        exits: list[Path] = []

        def one_round() -> None:
            index = self.variables[counter]
            self.leave_unless(self.compare_numbers(operator.lt, index, source.length()), exits)
            following = self.code.value(f"add nsw i64 {self.whole(index)}, 1")
            self.variables[counter] = Scalar(INT, following)
            consume(source.item_at(index))

        self.variables[counter] = ZERO
        self.loop(scope, one_round, {counter: INT})
        self.merge(exits)
        self.variables = self.older_than(birth, self.variables)

    def _is_unrolled(self, source: Indexed, length: int) -> bool:
        if source.mixed is None:
            return length == 0
        kinds = set(map(self.type_of, source.mixed))
        is_needed = len(kinds) > 1 or CLASH in kinds or self.frame.is_ours
        return is_needed or self._copies * length <= _MOST_COPIES

    def unpacked(self, value: Value, count: int) -> list[Value]:
        if isinstance(value, Iterator):
            value = self.listed(value)
        source = self.sequence(value)
        if not isinstance(length := source.length(), Const):
            self.guard(self.code.value(f"icmp eq i64 {self.whole(length)}, {count}"))
        elif length.content != count:
            self.fail()
        return [source.item_at(Const(index)) for index in range(count)]
