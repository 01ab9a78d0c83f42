"""What comes after a dot."""

import enum
import functools
import inspect
from types import FunctionType, ModuleType
from typing import Any

from plyground.games.compiler import library
from plyground.games.compiler.builtins import Builtins
from plyground.games.compiler.storage import is_record_class
from plyground.games.compiler.symbols import is_symbol
from plyground.games.compiler.values import NONE, Callee, Choice, Const, Record, Scalar, Value
from plyground.games.ordinary.shapes import field_names


class Attributes(Builtins):
    stand_ins: dict[tuple[int, str], Callee]
    """By an object's id and a method's name: what is called in its place."""

    def call(self, callee: Value, arguments: list[Value], keywords: dict[str, Value]) -> Value:
        raise NotImplementedError

    def bound(self, function: Any, owner: Value) -> Callee:
        return Callee(lambda *given, **named: self.call(Const(function), [owner, *given], named))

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
        if isinstance(owner, Scalar) and name in ("bit_count", "bit_length"):
            number = owner
            return Callee(lambda: self.count_bits(number, is_length=name == "bit_length"))
        if isinstance(owner, Scalar) and name == "value":  # of an IntEnum
            return owner
        if self.sequence_class(owner):
            if name in ("append", "extend"):
                items, add = self.mutable(owner), getattr(self, name)
                return Callee(lambda item: add(items, item) or NONE)
            if method := library.SEQUENCE_METHODS.get(name) or library.LIST_METHODS.get(name):
                return self.bound(method, owner)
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
        if name in (names := field_names(record.cls) or ()):
            return record.items[names.index(name)]
        if name == "_replace":
            return Callee(functools.partial(self.replaced, record))
        found = inspect.getattr_static(record.cls, name, None)
        if isinstance(found, property | functools.cached_property):
            return self.run(found.fget if isinstance(found, property) else found.func, record)
        if isinstance(inspect.unwrap(found), FunctionType) and not isinstance(
            found, staticmethod | classmethod
        ):
            return self.bound(found, record)
        if found is None or name in vars(tuple):
            return None
        return self._constant_attribute(Const(record.cls), name)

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
        if is_symbol(content) or isinstance(content, int | float | enum.Enum):
            return self.folded(lambda: getattr(content, name))
        key, assumptions = (id(content), name), self.facts.assumptions
        return self.folded(lambda: assumptions.rely_on(key, lambda: getattr(content, name)))
