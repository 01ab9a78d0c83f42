"""Going through a set, which is allowed only where its order cannot change the result."""

import operator
from typing import NoReturn

from plyground.games.compiler.classes import Classes
from plyground.games.compiler.comparisons import ORDERINGS
from plyground.games.compiler.containers import FrozenSet, Set
from plyground.games.compiler.kinds import (
    BOOL,
    INT,
    MIXED,
    NEVER,
    WIDE,
    ListType,
    RecordType,
    Type,
    has_lists,
    number_kind_of,
    parts_of_type,
)
from plyground.games.compiler.operators import method_name
from plyground.games.compiler.sequences import own_method
from plyground.games.compiler.values import (
    Const,
    Generator,
    Record,
    Value,
)

_DEEPEST_LIST = 4


def has_total_order(kind: Type, depth: int = 0) -> bool:
    """A class's own `<` may be any relation, so that the result depends on the algorithm."""
    for part in parts_of_type(kind):
        if isinstance(part, ListType):
            if depth > _DEEPEST_LIST or not has_total_order(part.root.item, depth + 1):
                return False
        elif isinstance(part, RecordType):
            if any(own_method(part.cls, method_name(test)) for test in (*ORDERINGS, operator.eq)):
                return False
    return True


class SetOrder(Classes):
    def unordered(self, items: Value, purpose: Const | None = None) -> Value:
        opened = self.opened(self.definite(items))
        if isinstance(opened, Record) and opened.cls in (FrozenSet, Set):
            return self._checked_for(purpose, opened.items[0])
        source, scope = self.source_of(items), self.new_scope("unordered")
        if not isinstance(source, Generator):
            return self.iterator(source)
        if scope not in self.facts.set_consumers:
            return self.iterator(Generator(lambda consume, _: source.feed(consume, scope)))
        # Every item is worked out, since in Python's order any of them might raise first.
        collected = self.empty_list()
        outer, since, count = self.pure_since, len(self.births), len(self.changed_lists)
        self.pure_since = since
        try:
            source.feed(lambda item: self.append(collected, item), scope)
        finally:
            self.pure_since = outer
        sites = (site for lists in self.changed_lists[count:] for site in lists.root.sites)
        if any(self.births.get(site, -1) < since for site in sites):
            self.refuse_side_effect()
        return self._checked_for(purpose, collected)

    def refuse_side_effect(self) -> NoReturn:
        self.refuse("something is changed while a set is gone through", "use sorted()")

    def _checked_for(self, purpose: Const | None, items: Value) -> Value:
        kind = self.item_type(self.opened(items))
        if purpose is None or kind == NEVER:
            return items
        parts = list(parts_of_type(kind))
        if purpose.content == "summed":
            is_free_of_order = number_kind_of(kind) in (BOOL, INT, WIDE)
        else:
            are_ties_same = MIXED not in parts and not has_lists(kind)
            is_free_of_order = are_ties_same and has_total_order(kind)
        if not is_free_of_order:
            self.refuse("the result depends on the order of a set", "use sorted()")
        return items
