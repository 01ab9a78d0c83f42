"""Tuples and lists: their items, their slices, and going through them."""

import enum
import functools
import operator
from typing import Any

from plyground.games.compiler import library
from plyground.games.compiler.arithmetic import Arithmetic
from plyground.games.compiler.containers import FrozenSet
from plyground.games.compiler.emitter import MOST_ROUNDS, Facts
from plyground.games.compiler.errors import ENDLESS, REUSED, SHARED
from plyground.games.compiler.flow import IS_SET, is_same
from plyground.games.compiler.kinds import BOOL, CLASH, INT, NEVER, ListType, Type, words_of
from plyground.games.compiler.storage import CAPACITY, ITEMS, LENGTH
from plyground.games.compiler.values import (
    FALSE,
    NONE,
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
_SEQUENCE_PROTOCOL = ("__contains__", "__getitem__", "__iter__", "__len__", "__reversed__")


def is_tuple(value: Value) -> bool:
    """One whose class leaves indexing and iteration as they are."""
    return isinstance(value, Record | View) and _is_plain_tuple_class(value.cls)


@functools.cache
def _is_plain_tuple_class(cls: type) -> bool:
    return issubclass(cls, tuple) and not any(own_method(cls, name) for name in _SEQUENCE_PROTOCOL)


def own_method(cls: type, name: str) -> Any:
    """A method that is neither built in, nor made by `dataclass` or `NamedTuple`."""
    method = getattr(cls, name, None)
    code = getattr(getattr(method, "__wrapped__", method), "__code__", None)
    return method if code and code.co_filename != "<string>" else None


class Sequences(Arithmetic):
    def __init__(self, facts: Facts, *, is_wide: bool) -> None:
        super().__init__(facts, is_wide=is_wide)
        self.changed_lists: list[ListType] = []
        self._copies = 1

    def special_method(self, value: Value, name: str) -> Any:
        """A record's `__len__`, say, if its class has one of its own."""
        if not isinstance(value, Record) or value.cls is tuple:
            return None
        self.relied_on(value.cls, name)
        return own_method(value.cls, name)

    def length(self, value: Value) -> Value:
        if isinstance(value := self.definite(value), Const):
            return self.folded(len, value)
        if method := self.special_method(value, "__len__"):
            length = self.whole(self.run(method, value))
            self.guard(self.code.value(f"icmp sge i64 {length}, 0"))
            return scalar(INT, length)
        return self.sequence(value).length()

    def sequence(self, value: Value) -> Indexed:
        """Its `item_at` takes only an index that is known to be within it."""
        value = self.definite(value)
        if isinstance(value, Const) and isinstance(content := value.content, range):
            return self.counted(*map(Const, (content.start, content.stop, content.step)))
        if isinstance(value, Const) and type(value.content) is str:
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
            if not items:
                self.fail()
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
            # The item fits, but with a long step the offset alone may not.
            flag = "nsw " * (isinstance(step, Const) and abs(step.content) == 1)
            offset = self.code.value(f"mul {flag}i64 {self.whole(index)}, {self.whole(step)}")
            return Scalar(INT, self.code.value(f"add {flag}i64 {self.whole(start)}, {offset}"))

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
        known = [bound for bound in bounds if isinstance(bound, Const)]
        if isinstance(value, Record) and is_tuple(value) and len(known) == 3:
            items = value.items
            kept = self.folded(lambda *given: items[slice(*given)], *known)
            return Record(tuple, getattr(kept, "content"))  # noqa: B009
        if not self.sequence_class(value):
            self.refuse_if_opaque(value)
            self.refuse(f"{self.described(value)} is sliced", "use a tuple or a list")
        length, step = self.sequence(value).length(), bounds[2]
        is_plain = is_same(step, NONE) or is_same(step, Const(1))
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
        site = self.new_scope("list")
        kind = self.facts.lists.setdefault(site, ListType(site))
        return self.new_list(kind, capacity or ("16" if self.open_loops else "128"))

    def listed(self, source: Value, like: Value | None = None) -> List:
        made = self.empty_list(source.length if isinstance(source, View) else None)
        self.extend(made, source)
        if like and self.sequence_class(like) is object:
            self.freeze(made, may_be_tuple=True)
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
            self.refuse(*SHARED)
        if value.kind.root.holds_frozen:
            self.guard(self.is_changeable(value), SHARED)
        self.changed_lists.append(value.kind)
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
        view = self.view_of(source, kind := self._admit(made, self.item_type(source)))
        length = code.value(f"mul nsw i64 {self.within_memory(count)}, {view.length}")
        address, _ = self._make_room(made, self.within_memory(length))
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
        made = Iterator(source, (self.new_scope("iterator"), IS_SET))
        self.variables[made.is_unused] = TRUE
        return made

    def source_of(self, value: Value) -> Indexed | Generator:
        """What `iter` does. An iterator is used up by it."""
        value = self.definite(value)
        if isinstance(value, Const) and isinstance(value.content, enum.EnumType):
            value = Const(tuple(value.content))
        opened = value if self.sequence_class(value) else self.opened(value)
        if method := self.special_method(opened, "__iter__"):
            if self.special_method(opened, "__len__"):
                self.length(opened)  # `list` asks for it first, which may raise
            if not isinstance(value := self.run(method, opened), Iterator):
                self.refuse("__iter__ gives what is no iterator", "return iter(...)")
        elif isinstance(opened, Record) and issubclass(opened.cls, FrozenSet):
            return self._members_of_set(opened)
        if not isinstance(value, Iterator):
            return self.sequence(value)
        if (is_unused := self.variables.get(value.is_unused, FALSE)) is not TRUE:
            self.guard(self.number_as(is_unused, BOOL), REUSED)
        self.variables[value.is_unused] = FALSE
        return value.source

    def _members_of_set(self, table: Record) -> Generator:
        members = self.source_of(self.run(FrozenSet.watched, table, table.items[0]))

        def feed(consume: Consumer, any_order: int | None) -> None:
            if any_order is None:
                self.refuse("a set is gone through, in an order of Python's own", "use sorted()")
            self.facts.has_widened |= any_order not in self.facts.set_consumers
            self.facts.set_consumers.add(any_order)
            self.drain(members, consume)

        return Generator(feed)

    def each(self, iterable: Value, consume: Consumer) -> None:
        self.drain(self.source_of(iterable), consume)

    def drain(
        self, source: Indexed | Generator, consume: Consumer, any_order: int | None = None
    ) -> None:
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
        is_short = isinstance(length, Const) and length.content <= MOST_ROUNDS
        cap = None
        if source.bounds and not is_short:  # checked once after the loop, which costs no time
            given = ("i64", self.whole(length)), ("i64", str(MOST_ROUNDS))
            cap = Scalar(INT, self.outside("llvm.smin.i64", "i64", *given))

        def one_round() -> None:
            index, end = self.variables[counter], cap or source.length()
            self.leave_unless(self.compare_numbers(operator.lt, index, end), exits)
            following = self.code.value(f"add nsw i64 {self.whole(index)}, 1")
            self.variables[counter] = Scalar(INT, following)
            consume(source.item_at(index))

        self.variables[counter] = ZERO
        self.loop(scope, one_round, {counter: INT})
        self.merge(exits)
        self.variables = self.older_than(birth, self.variables)
        if cap:
            self.guard(
                self.code.value(f"icmp eq i64 {self.whole(length)}, {cap.register}"), ENDLESS
            )

    def _is_unrolled(self, source: Indexed, length: int) -> bool:
        if source.mixed is None:
            return length == 0
        kinds = set(map(self.type_of, source.mixed))
        is_needed = len(kinds) > 1 or CLASH in kinds or self.frame.is_ours
        return is_needed or self._copies * length <= _MOST_COPIES

    def unpacked(self, value: Value, count: int) -> list[Value]:
        if isinstance(value, Iterator) or self.special_method(self.opened(value), "__iter__"):
            value = self.listed(value)
        source = self.sequence(value)
        if not isinstance(length := source.length(), Const):
            self.guard(self.code.value(f"icmp eq i64 {self.whole(length)}, {count}"))
        elif length.content != count:
            self.fail()
        return [source.item_at(Const(index)) for index in range(count)]
