"""Translates the expressions of a marked function, and keeps its variables.

A variable has one type, wide enough for all that it is given. When that turns out to be wider than
was thought, the function is translated again.
"""

import ast
import builtins
import inspect
from collections.abc import Callable, Hashable, Sequence
from types import FunctionType, ModuleType
from typing import Any, TypeAlias

from plyground.games.native.intrinsics import INTRINSICS
from plyground.games.native.kinds import Kind, Row, Struct, common
from plyground.games.native.marks import marked
from plyground.games.native.operators import binary, compare, unary
from plyground.games.native.writer import DialectError, Value, Writer

Caller: TypeAlias = Callable[[Writer, FunctionType, Sequence[Value]], Value]


class WidenedError(Exception):
    pass


class Expressions:
    def __init__(
        self, writer: Writer, function: FunctionType, kinds: dict[Hashable, Kind], call: Caller
    ) -> None:
        self.writer, self.code, self.kinds = writer, writer.code, kinds
        self._function, self._call = function, call
        self._slots: dict[Hashable, str] = {}

    def widened(self, variable: Hashable, value: Value) -> Value:
        """A variable is a name, or a node whose value comes by several ways."""
        before = self.kinds.setdefault(variable, value.kind)
        if (kind := common(before, value.kind)) is None:
            raise DialectError(f"{variable} is both {before} and {value.kind}")
        if kind != before:
            self.kinds[variable] = kind
            raise WidenedError
        return self.writer.cast(value, kind)

    def write(self, variable: Hashable, value: Value) -> None:
        self.code.do(f"store {self.widened(variable, value)}, ptr {self._slot(variable)}")

    def read(self, variable: Hashable) -> Value:
        if variable not in self.kinds:
            raise DialectError(f"{variable} is read before it is given a value")
        kind = self.kinds[variable]
        return self.writer.emit(kind, f"load {kind.llvm}, ptr {self._slot(variable)}")

    def _slot(self, variable: Hashable) -> str:
        if variable not in self._slots:
            self._slots[variable] = self.code.slot(self.kinds[variable].llvm)
        return self._slots[variable]

    def global_at(self, node: ast.expr) -> tuple[Any] | None:
        """What a name outside the function stands for, such as `bits.count`."""
        if isinstance(node, ast.Name) and node.id not in self._function.__code__.co_varnames:
            scope = self._function.__globals__
            return (scope[node.id] if node.id in scope else getattr(builtins, node.id),)
        if isinstance(node, ast.Attribute) and (owner := self.global_at(node.value)):
            if isinstance(owner[0], ModuleType | type):
                return (getattr(owner[0], node.attr),)
        return None

    def test(self, node: ast.expr) -> str:
        return self.writer.truth(self.value(node)).text

    def value(self, node: ast.expr) -> Value:
        writer = self.writer
        if found := self.global_at(node):
            return writer.constant(found[0])
        match node:
            case ast.Constant(content):
                return writer.constant(content)
            case ast.Name(name):
                return self.read(name)
            case ast.Tuple(items):
                return writer.row(tuple, [*map(self.value, items)])
            case ast.Attribute(owner, name):
                return self._attribute(self.value(owner), name)
            case ast.Subscript(owner, index):
                return writer.subscript(self.value(owner), self.value(index))
            case ast.UnaryOp(operator, operand):
                return unary(writer, type(operator), self.value(operand))
            case ast.BinOp(left, operator, right):
                return binary(writer, type(operator), self.value(left), self.value(right))
            case ast.Compare():
                return self._comparison(node)
            case ast.BoolOp():
                return self._first_decisive(node)
            case ast.IfExp():
                return self._choice(node)
            case ast.Call(callee, arguments, []):
                return self._called(callee, arguments)
        raise DialectError(f"`{ast.unparse(node)}` has no translation")

    def _attribute(self, owner: Value, name: str) -> Value:
        if isinstance(owner.kind, Row) and name in (
            fields := getattr(owner.kind.cls, "_fields", ())
        ):
            return self.writer.item(owner, fields.index(name))
        return self.writer.load(self.writer.field(owner, name))

    def _comparison(self, node: ast.Compare) -> Value:
        left, after = self.value(node.left), self.code.new_block()
        for operator, right in zip(node.ops, map(self.value, node.comparators), strict=True):
            holds, left = compare(self.writer, type(operator), left, right), right
            self.write(node, holds)
            self.code.block = self.code.branch(holds.text, None, after)
        return self._merged(node, after)

    def _first_decisive(self, node: ast.BoolOp) -> Value:
        after = self.code.new_block()
        ways = (after, None) if isinstance(node.op, ast.Or) else (None, after)
        for value in map(self.value, node.values):
            self.write(node, value)
            self.code.block = self.code.branch(self.writer.truth(value).text, *ways)
        return self._merged(node, after)

    def _choice(self, node: ast.IfExp) -> Value:
        after = self.code.new_block()
        self.code.block, otherwise = self.code.fork(self.test(node.test))
        self.write(node, self.value(node.body))
        self.code.jump(after)
        self.code.block = otherwise
        self.write(node, self.value(node.orelse))
        return self._merged(node, after)

    def _merged(self, node: ast.expr, after: Any) -> Value:
        self.code.jump(after)
        self.code.block = after
        return self.read(node)

    def _called(self, callee: ast.expr, nodes: list[ast.expr]) -> Value:
        if found := self.global_at(callee):
            target, arguments = found[0], [*map(self.value, nodes)]
            if target in INTRINSICS:
                return INTRINSICS[target](self.writer, *arguments)
            if target not in marked:
                raise DialectError(f"{ast.unparse(callee)} is not marked as compiled")
            if inspect.isclass(target):
                return self.writer.row(target, arguments)
            if default := getattr(target, "__wrapped__", None):
                target = getattr(_class_of(arguments[0]), default.__name__, default)
        elif isinstance(callee, ast.Attribute):
            arguments = [*map(self.value, (callee.value, *nodes))]
            target = getattr(_class_of(arguments[0]), callee.attr)
        else:
            raise DialectError("a function is no value in compiled code")
        return self._call(self.writer, target, arguments)


def _class_of(value: Value) -> type:
    if not isinstance(value.kind, Row | Struct) or value.kind.cls not in marked:
        raise DialectError(f"{value.kind} is not marked as compiled")
    return value.kind.cls
