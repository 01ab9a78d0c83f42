"""Faults that the compiler once had, to show that generated programs find them."""

import ast
import collections
import itertools
import math
from typing import Any, NamedTuple

from plyground.games.compiler import containers, kinds, library, numeric
from plyground.games.compiler.statements import Translator
from plyground.games.compiler.values import Const, Record


class Fault(NamedTuple):
    owner: Any
    name: Any
    """Of the attribute or the key that is replaced."""
    replacement: Any
    needs: str
    """A pattern that a program must hold to show the fault. Skipping the others saves time."""

    def put_back(self, monkeypatch):
        if isinstance(self.owner, dict):
            monkeypatch.setitem(self.owner, self.name, self.replacement)
        else:
            monkeypatch.setattr(self.owner, self.name, self.replacement, raising=False)


def _always_true(view):
    return True


def _is_instance_of_our_class(self, value, classes, sound=Translator.is_instance):
    if isinstance(value, Record) and isinstance(classes, Const) and not self.frame.is_ours:
        return self.folded(issubclass, Const(value.cls), classes)
    return sound(self, value, classes)


def _join_as_float(one, other, sound=kinds._join_numbers):
    return kinds.FLOAT if (joined := sound(one, other)) == kinds.MIXED else joined


def _identical_by_value(self, left, right, sound=Translator.identical):
    is_member = isinstance(right, Const) and kinds.is_integer_enum(type(right.content))
    return self.equal(left, right) if is_member else sound(self, left, right)


def _deque_as_list(items=()):
    return list(items)


def _delete_but_no_name(self, target, sound=Translator._delete):
    return None if isinstance(target, ast.Name) else sound(self, target)


def _next_of_anything(items, default=0):
    for item in items:
        return item
    return default


def _transposed_late(rows):
    for column in range(min((len(row) for row in rows), default=0)):
        yield tuple(row[column] for row in rows)


def _pairwise_at_once(items):
    pool = tuple(items)
    return zip(pool, pool[1:], strict=False)  # noqa: RUF007


def _naive_norm(sides):
    total = 0.0
    for side in sides:
        total += side * side
    assert all(side == 0 or 1e-100 < abs(side) < 1e100 for side in sides)
    return math.sqrt(total)


FAULTS = {
    "an empty view is true": Fault(
        containers.DictView, "__bool__", _always_true, r"keys\(|values\("
    ),
    "a dict is no dict": Fault(
        Translator, "is_instance", _is_instance_of_our_class, r"isinstance.*(dict|set|deque)\)"
    ),
    "a constant's copy is changed": Fault(
        Translator, "is_changeable", lambda self, items: "1", r"ROWS\[0\]|STEPS"
    ),
    "an integer becomes a float": Fault(kinds, "_join_numbers", _join_as_float, r"\d\.\d"),
    "an integer is a member": Fault(Translator, "identical", _identical_by_value, r"is Side"),
    "a deque is a list": Fault(library.FUNCTIONS, collections.deque, _deque_as_list, "deque"),
    "del does nothing": Fault(Translator, "_delete", _delete_but_no_name, r"del \w+\n"),
    "next takes a list": Fault(library.FUNCTIONS, next, _next_of_anything, r"next\([\[(]"),
    "zip reads rows late": Fault(library, "transposed", _transposed_late, r"= zip\(\*"),
    "pairwise reads at once": Fault(
        library.FUNCTIONS, itertools.pairwise, _pairwise_at_once, r"= itertools.pairwise"
    ),
    "a large integer is rounded": Fault(
        Translator, "is_small", lambda self, integer, limit: "1", r"(\d{16}|\*\* 53).* [=<>/]"
    ),
    "hypot is a digit off": Fault(numeric, "_norm", _naive_norm, r"hypot|dist"),
    "sum is another Python's": Fault(
        numeric, "_COMPENSATES_FLOATS", not numeric._COMPENSATES_FLOATS, r"sum\(.*(\d\.\d|TENTHS)"
    ),
}
