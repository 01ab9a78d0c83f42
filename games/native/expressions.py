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

from plyground.games.native.intrinsics import INTRINSICS, call_intrinsic
from plyground.games.native.kinds import Kind, Row, Struct, common
from plyground.games.native.marks import defaults, marked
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
            name = f"`{ast.unparse(variable)}`" if isinstance(variable, ast.expr) else variable
            raise DialectError(f"{name} is both {before} and {value.kind}")
        if kind != before:
            self.kinds[variable] = kind
            raise WidenedError
        return self.writer.cast(value, kind)

    def write(self, variable: Hashable, value: Value) -> None:
        self.code.do(f"store {self.widened(variable, value)}, ptr {self._slot(variable)}")

    def read(self, variable: Hashable) -> Value:
        if variable == "_":
            raise DialectError("_ is never read")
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
            for scope in (self._function.__globals__, vars(builtins)):
                if node.id in scope:
                    return (scope[node.id],)
            raise DialectError(f"{node.id} is not defined")
        if isinstance(node, ast.Attribute) and (owner := self.global_at(node.value)):
            if isinstance(owner[0], ModuleType | type):
                if not hasattr(owner[0], node.attr):
                    raise DialectError(f"{ast.unparse(node)} is not defined")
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
            if callable(target) and target in INTRINSICS:
                return call_intrinsic(self.writer, target, arguments)
            if not callable(target) or target not in marked:
                raise DialectError(f"{ast.unparse(callee)} is not marked as compiled")
            if inspect.isclass(target):
                return self._named_tuple(target, arguments)
            if arguments and (default := defaults.get(target)):
                target = _method(arguments[0], default.__name__, default)
        elif isinstance(callee, ast.Attribute):
            arguments = [*map(self.value, (callee.value, *nodes))]
            target = _method(arguments[0], callee.attr)
        else:
            raise DialectError("a function is no value in compiled code")
        return self._call(self.writer, target, arguments)

    def _named_tuple(self, cls: Any, arguments: list[Value]) -> Value:
        maker = next(parent for parent in cls.__mro__ if "__new__" in vars(parent))
        if "_fields" not in vars(maker):
            raise DialectError(f"{cls.__name__} is not made as a NamedTuple is")
        left_out = cls._fields[len(arguments) :]
        if len(arguments) > len(cls._fields) or not set(left_out) <= cls._field_defaults.keys():
            raise DialectError(f"{cls.__name__} cannot take {len(arguments)} arguments")
        rest = [self.writer.constant(cls._field_defaults[name]) for name in left_out]
        return self.writer.row(cls, [*arguments, *rest])


def _method(owner: Value, name: str, default: FunctionType | None = None) -> FunctionType:
    if not isinstance(owner.kind, Row | Struct) or owner.kind.cls not in marked:
        raise DialectError(f"{owner.kind} is not marked as compiled")
    method = inspect.getattr_static(owner.kind.cls, name, default)
    if not isinstance(method, FunctionType):
        raise DialectError(f"{owner.kind.cls.__name__} has no ordinary method {name}")
    return method
