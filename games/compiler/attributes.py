"""What comes after a dot."""

import functools
import inspect
from types import FunctionType, ModuleType
from typing import Any

from plyground.games.compiler import library
from plyground.games.compiler.builtins import Builtins
from plyground.games.compiler.kinds import CLASH, has_lists, members_of
from plyground.games.compiler.operators import is_stand_in
from plyground.games.compiler.sequences import is_tuple
from plyground.games.compiler.storage import is_record_class
from plyground.games.compiler.values import (
    NONE,
    Callee,
    Choice,
    Const,
    List,
    Record,
    Scalar,
    Value,
    View,
)
from plyground.games.ordinary.shapes import field_names


class Attributes(Builtins):
    stand_ins: dict[tuple[int, str], Callee]
    """By an object's id and a method's name: what is called in its place."""

    def bound(self, function: Any, owner: Value) -> Callee:
        def call(*given: Value, **named: Value) -> Value:
            if named and is_stand_in(owner):
                self.refuse(f"{function.__name__}() with a keyword", "leave the name out")
            return self.call(Const(function), [owner, *given], named)

        return Callee(call)

    def attribute(self, owner: Value, name: str) -> Value:
        owner = self.definite(owner)
        if isinstance(owner, Choice):
            return self._symbol_attribute(owner, name)
        if isinstance(owner, Const):
            if type(owner.content) not in (dict, frozenset, list, set, tuple):
                return self._constant_attribute(owner, name)
            owner = self.opened(owner)
        if isinstance(owner, Record) and (found := self._record_attribute(owner, name)):
            return found
        self.refuse_if_opaque(owner)
        if self.number_kind(owner) and name in ("bit_count", "bit_length"):
            number = self.integer(owner)
            return Callee(lambda: self.count_bits(number, is_length=name == "bit_length"))
        if isinstance(owner, Scalar) and owner.kind.cls not in (None, int) and name == "value":
            if all(type(m.value) is int and m.value == m for m in members_of(owner.kind.cls)):
                return self.integer(owner)
        if self.sequence_class(owner):
            if name in ("append", "extend"):
                items, add = self.mutable(owner), getattr(self, name)
                return Callee(lambda item, /: add(self.mutable(items), item) or NONE)
            if method := library.SEQUENCE_METHODS.get(name):
                return self.bound(method, owner)
            if method := library.LIST_METHODS.get(name):
                return self.bound(method, self.mutable(owner))
        return self.refuse(f".{name} of {self.described(owner)}", "write it out with plain loops")

    def _symbol_attribute(self, symbol: Choice, name: str) -> Value:
        def of_each(use: Any) -> Value:
            return self.for_each_symbol(
                symbol,
                lambda s: use(self.attribute(s, name)) if hasattr(s.content, name) else self.fail(),
            )

        if any(callable(getattr(each, name, None)) for each in self.facts.symbols.values()):
            return Callee(lambda *given, **named: of_each(lambda m: self.call(m, [*given], named)))
        return of_each(lambda found: found)

    def _record_attribute(self, record: Record, name: str) -> Value | None:
        cls = record.cls
        if is_stand_in(record) and not self.frame.is_ours:
            if not hasattr(getattr(cls, "stands_for"), name):  # noqa: B009
                self.fail()
        if name in (names := field_names(cls) or ()):
            return record.items[names.index(name)]
        self.relied_on(cls, name)
        found = inspect.getattr_static(cls, name, None)
        if name == "_replace" and getattr(found, "__module__", None) == "collections":
            is_plain = is_tuple(record) and getattr(cls, "_make").__module__ == "collections"  # noqa: B009
            return Callee(functools.partial(self._replaced, record)) if is_plain else None
        if isinstance(found, property):
            return self.run(found.fget, record)
        if isinstance(found, functools.cached_property):
            return self.shared(self.run(found.func, record))
        if isinstance(inspect.unwrap(found), FunctionType) and not isinstance(
            found, staticmethod | classmethod
        ):
            return self.bound(found, record)
        is_descriptor = hasattr(found, "__get__") and not isinstance(
            found, staticmethod | classmethod
        )
        if found is None or is_descriptor or name.startswith("__"):
            return None
        return self._constant_attribute(Const(cls), name)

    def _replaced(self, record: Record, /, **changes: Value) -> Value:
        if not set(changes) <= set(names := field_names(record.cls) or ()):
            self.fail()
        items = (changes.get(name, item) for name, item in zip(names, record.items, strict=True))
        return Record(record.cls, tuple(items))

    def shared(self, value: Value) -> Value:
        """A result that Python would keep and give again, so its lists must not be changed."""
        kind = self.type_of(value)
        if kind == CLASH and not isinstance(value, Const):
            self.refuse(f"{self.described(value)} is cached", "return a tuple")
        if isinstance(value, Choice):
            self.by_case(value, lambda: NONE, lambda inner: self.shared(inner) and NONE)
        elif isinstance(value, Record):
            for item in value.items:
                self.shared(item)
        elif isinstance(value, List | View) and has_lists(self.item_type(value)):
            self.refuse("a list of lists is cached", "return tuples")
        elif isinstance(value, List):
            self.freeze(value)
        return value

    def _constant_attribute(self, owner: Const, name: str) -> Value:
        content = owner.content
        if stand_in := self.stand_ins.get((id(content), name)):
            return stand_in
        if is_record_class(type(content)) and name in ("_replace", "count", "index"):
            return self.attribute(self.opened(owner), name)
        found = inspect.getattr_static(type(content), name, None)
        if isinstance(found, property) and not isinstance(content, type | ModuleType):
            return self.run(found.fget, owner)
        if isinstance(content, dict | list | set):
            self.refuse(f"{self.described(owner)} is used", "use a plain dict, list or set")
        if type(content) in (bool, float, int, str, type(None)):
            return self.folded(lambda: getattr(content, name))
        key, assumptions = (id(content), name), self.facts.assumptions
        return self.folded(lambda: assumptions.rely_on(key, lambda: getattr(content, name)))
