"""Translates the statements of a marked function."""

import ast

from plyground.games.native.expressions import Expressions
from plyground.games.native.ir import Block
from plyground.games.native.kinds import INT, NONE
from plyground.games.native.operators import binary, compare
from plyground.games.native.writer import NOTHING, DialectError, Place, Value

RESULT = "the result"
"""The variable that has the type of all that is returned."""


class Statements(Expressions):
    line = 0
    _loop: tuple[Block, Block]
    """Where `continue` and `break` go."""

    def body(self, statements: list[ast.stmt]) -> None:
        self._run(statements)
        if self.kinds.setdefault(RESULT, NONE) == NONE:
            self.code.do(f"ret {NOTHING}")
        elif self.code.can_reach(self.code.block):
            raise DialectError("the function can come to its end without returning a value")

    def _run(self, statements: list[ast.stmt]) -> None:
        for statement in statements:
            self.line = statement.lineno
            self._statement(statement)

    def _statement(self, node: ast.stmt) -> None:
        code = self.code
        match node:
            case ast.Pass() | ast.Expr(ast.Constant()):  # such as a docstring
                pass
            case ast.Expr(value):
                self.value(value)
            case ast.Assign(targets, value):
                given = self.value(value)
                for target in targets:
                    self._assign(target, given)
            case ast.AnnAssign(target, _, ast.expr() as value):
                self._assign(target, self.value(value))
            case ast.AugAssign(ast.Name(name), operator, value):
                self.write(
                    name, binary(self.writer, type(operator), self.read(name), self.value(value))
                )
            case ast.AugAssign(target, operator, value):
                before = self.writer.load(place := self._place(target))
                self.writer.store(
                    place, binary(self.writer, type(operator), before, self.value(value))
                )
            case ast.If(test, body, otherwise):
                after, ways = code.new_block(), code.fork(self.test(test))
                for way, branch in zip(ways, (body, otherwise), strict=True):
                    code.block = way
                    self._run(branch)
                    code.jump(after)
                code.block = after
            case ast.While(test, body, []):
                head, after = self._start_loop()
                code.block = code.branch(self.test(test), None, after)
                self._round(body, head, after)
                code.block = after
            case ast.For(_, ast.Call(callee, [_, *_] as bounds, []), _, []) if (
                self.global_at(callee) == (range,) and len(bounds) <= 3
            ):
                self._count(node, [self.writer.cast(self.value(bound), INT) for bound in bounds])
            case ast.For(target, items, body, []):
                after = code.new_block()
                for item in self.writer.items(self.value(items)):
                    self._assign(target, item)
                    self._round(body, onward := code.new_block(), after)
                    code.block = onward
                code.jump(after)
                code.block = after
            case ast.Return(value):
                code.do(f"ret {self.widened(RESULT, self.value(value) if value else NOTHING)}")
                code.block = code.new_block()
            case ast.Break() | ast.Continue():
                code.jump(self._loop[isinstance(node, ast.Break)])
                code.block = code.new_block()
            case _:
                raise DialectError(f"`{ast.unparse(node)}` has no translation")

    def _assign(self, target: ast.expr, value: Value) -> None:
        if isinstance(target, ast.Tuple):
            if len(items := self.writer.items(value)) != len(target.elts):
                raise DialectError(f"{value.kind} does not fit `{ast.unparse(target)}`")
            for part, item in zip(target.elts, items, strict=True):
                self._assign(part, item)
        elif not isinstance(target, ast.Name):
            self.writer.store(self._place(target), value)
        elif target.id != "_":
            self.write(target.id, value)

    def _place(self, target: ast.expr) -> Place:
        if isinstance(target, ast.Attribute):
            return self.writer.field(self.value(target.value), target.attr)
        if isinstance(target, ast.Subscript):
            return self.writer.element(self.value(target.value), self.value(target.slice))
        raise DialectError(f"assigning to `{ast.unparse(target)}` has no translation")

    def _count(self, loop: ast.For, bounds: list[Value]) -> None:
        start, stop = bounds[:2] if len(bounds) > 1 else (Value(INT, "0"), bounds[0])
        step = bounds[2] if len(bounds) > 2 else Value(INT, "1")
        self.write(loop, start)
        head, after = self._start_loop()
        number, writer = self.read(loop), self.writer
        is_within = writer.select(
            compare(writer, ast.Gt, step, Value(INT, "0")),
            compare(writer, ast.Lt, number, stop),
            compare(writer, ast.Gt, number, stop),
        )
        self.code.block = self.code.branch(is_within.text, None, after)
        self._assign(loop.target, number)
        self._round(loop.body, onward := self.code.new_block(), after)
        self.code.block = onward
        self.write(loop, binary(writer, ast.Add, number, step))
        self.code.jump(head)
        self.code.block = after

    def _start_loop(self) -> tuple[Block, Block]:
        self.code.jump(head := self.code.new_block())
        self.code.block = head
        return head, self.code.new_block()

    def _round(self, body: list[ast.stmt], onward: Block, after: Block) -> None:
        outer, self._loop = getattr(self, "_loop", (onward, after)), (onward, after)
        self._run(body)
        self.code.jump(onward)
        self._loop = outer
