"""Statements. This is the translator's top layer."""

import ast
import importlib
import operator
import sys
from collections.abc import Sequence

from plyground.games.compiler import library
from plyground.games.compiler.expressions import OPERATORS, Expressions
from plyground.games.compiler.flow import IS_SET, RESULT
from plyground.games.compiler.kinds import BOOL
from plyground.games.compiler.values import FALSE, NONE, TRUE, UNSET, Const, Path, Value, Variable

_REFUSED: dict[type, tuple[str, str]] = {
    ast.Try: ("try", "test for the case with if"),
    ast.With: ("with", "do without it in the rules"),
    ast.ClassDef: ("a class inside a function", "move it to the top of the file"),
    ast.FunctionDef: ("a decorator on an inner function", "move it to the top of the file"),
}


class Translator(Expressions):
    def run_body(self, node: ast.FunctionDef | ast.Lambda) -> Value:
        if isinstance(node, ast.Lambda):
            return self.evaluate(node.body)
        self._block(node.body)
        return NONE

    def _block(self, body: Sequence[ast.stmt]) -> None:
        liveness = self.frame.liveness
        assert liveness
        for statement in body:
            self._keep_only(liveness.before[statement])
            self.move_to(statement.lineno)
            self._statement(statement)
            self._keep_only(liveness.after[statement])

    def _keep_only(self, live: set[str]) -> None:
        scope = self.frame.scope
        for name in self.frame.names - live:
            self.variables.pop((scope, name), None)
            self.variables.pop((scope, name + IS_SET), None)

    def _statement(self, node: ast.stmt) -> None:
        frame = self.frame
        match node:
            case ast.Expr(ast.YieldFrom(source)):
                self.each(self.evaluate(source), lambda item: self.emit(item, frame))
            case ast.Expr(source):
                self.evaluate(source)
            case ast.Assign(targets, source):
                value = self.evaluate(source)
                for target in targets:
                    self.assign(target, value)
            case ast.AnnAssign(target, _, annotated):
                if annotated:
                    self.assign(target, self.evaluate(annotated))
            case ast.AugAssign():
                self._update(node)
            case ast.Return(returned):
                self.leave(frame.returns, self.evaluate(returned) if returned else NONE)
            case ast.If(test, body, otherwise):
                others: list[Path] = []
                ends = self.ends_of(lambda: self._block_if(self.test(test), body, others))
                self.merge(ends + self.after(others, lambda: self._block(otherwise)))
            case ast.While() | ast.For():
                self._loop(node)
            case ast.Break():
                self.leave(frame.breaks)
            case ast.Continue():
                self.leave(frame.continues)
            case ast.Match():
                self._match(node)
            case ast.Raise():
                self.fail()
            case ast.Assert() if sys.flags.optimize and not frame.is_ours:
                pass
            case ast.Assert(test):
                if isinstance(truth := self.test(test), Const) and not truth.content:
                    self.fail()
                self.guard(self.number_as(truth, BOOL))
            case ast.Delete(targets):
                for target in targets:
                    self._delete(target)
            case ast.FunctionDef(name) if not node.decorator_list:
                self.set_variable(name, self.closure_of(node))
            case ast.Import() | ast.ImportFrom():
                self._import(node)
            case ast.Global() if frame.outer:
                self.refuse("global in an inner function", "leave it out")
            case ast.Pass() | ast.Nonlocal() | ast.Global():
                pass
            case _:
                self.refuse(*_REFUSED.get(type(node), ("this statement", "write it more plainly")))

    def _block_if(self, truth: Value, body: Sequence[ast.stmt], others: list[Path]) -> None:
        self.leave_unless(truth, others)
        self._block(body)

    def assign(self, target: ast.expr, value: Value) -> None:
        match target:
            case ast.Name(name):
                self.set_variable(name, value)
            case ast.Subscript(container, ast.Slice(step=None) as bounds):
                items = self.mutable(self.evaluate(container))
                self.run(library.replace_slice, items, *self.bounds_of(bounds)[:2], value)
            case ast.Subscript(container, index):
                self.assign_item(self.evaluate(container), self.evaluate(index), value)
            case ast.Tuple(targets) | ast.List(targets):
                for inner, item in zip(targets, self._shared_out(targets, value), strict=True):
                    self.assign(inner.value if isinstance(inner, ast.Starred) else inner, item)
            case _:
                self.refuse(
                    f"{ast.unparse(target)} is assigned to",
                    "keep all that changes in the position, and make a new one",
                )

    def _shared_out(self, targets: Sequence[ast.expr], value: Value) -> list[Value]:
        stars = [at for at, target in enumerate(targets) if isinstance(target, ast.Starred)]
        if not stars:
            return self.unpacked(value, len(targets))
        before, behind = stars[0], stars[0] + 1 - len(targets)
        value = self.run(tuple, value)
        has_enough = self.ordered(operator.ge, self.length(value), Const(len(targets) - 1))
        self.guard(self.number_as(has_enough, BOOL))
        middle = self.listed(self.sliced(value, (Const(before), Const(behind or None), NONE)))
        ends = [self.item(value, Const(index)) for index in (*range(before), *range(behind, 0))]
        return [*ends[:before], middle, *ends[before:]]

    def _update(self, node: ast.AugAssign) -> None:
        operation, target = OPERATORS[type(node.op)], node.target
        if isinstance(target, ast.Subscript):
            container, index = self.evaluate(target.value), self.evaluate(target.slice)
            value = self.in_place(operation, self.item(container, index), self.evaluate(node.value))
            self.assign_item(container, index, value)
        else:
            self.assign(
                target, self.in_place(operation, self.evaluate(target), self.evaluate(node.value))
            )

    def _delete(self, target: ast.expr) -> None:
        if isinstance(target, ast.Subscript) and isinstance(target.slice, ast.Slice):
            self.assign(target, Const(()))
        elif isinstance(target, ast.Subscript):
            delete = self.attribute(self.evaluate(target.value), "__delitem__")
            self.call(delete, [self.evaluate(target.slice)], {})
        elif isinstance(target, ast.Name):
            self.set_variable(target.id, self.evaluate(target))
            scope, name = self.variable_named(target.id) or RESULT
            self.variables[scope, name + IS_SET] = FALSE
        else:
            self.refuse("this del", "leave it out")

    def _import(self, node: ast.Import | ast.ImportFrom) -> None:
        if getattr(node, "level", 0):
            self.refuse("a relative import in a function", "move it to the top of the file")
        for alias in node.names:
            name = alias.name if alias.asname else alias.name.partition(".")[0]
            home = getattr(node, "module", None) or name
            module = self.folded(lambda: importlib.import_module(home))  # noqa: B023
            is_whole = isinstance(node, ast.Import)
            self.set_variable(
                alias.asname or name, module if is_whole else self.attribute(module, name)
            )

    def _loop(self, node: ast.While | ast.For) -> None:
        frame, birth = self.frame, len(self.births)
        outer_breaks, frame.breaks = frame.breaks, (breaks := list[Path]())

        def body() -> None:
            outer, frame.continues = frame.continues, (continues := list[Path]())
            ends = self.ends_of(lambda: self._block(node.body))
            frame.continues = outer
            self.merge(ends + continues)

        def with_item(item: Value) -> None:
            assert isinstance(node, ast.For)
            with self.within(frame):
                self.assign(node.target, item)
                body()

        def one_round() -> None:
            assert isinstance(node, ast.While)
            self.leave_unless(self.test(node.test), ends)
            self.move_to(node.lineno)
            self.burn_fuel()
            body()

        if isinstance(node, ast.For):
            ends = self.ends_of(lambda: self.each(self.evaluate(node.iter), with_item))
        else:
            ends = []
            self.loop(self.new_scope(node), one_round, {})
        frame.breaks = outer_breaks
        paths = breaks + self.after(ends, lambda: self._block(node.orelse))
        for path in paths:
            path.variables = self.older_than(birth, path.variables)
        self.merge(paths)

    def _match(self, node: ast.Match) -> None:
        subject, others, ends = self.evaluate(node.subject), [self.here()], []
        for case in node.cases:
            entering, others = others, list[Path]()

            def write(case: ast.match_case = case, others: list[Path] = others) -> None:
                captured: dict[str, Variable] = {}
                self.leave_unless(self._fits(subject, case.pattern, captured), others)
                for name, held in captured.items():  # only once the whole pattern fits
                    self.set_variable(name, self.variables.pop(held, UNSET))
                self._block_if(self.test(case.guard) if case.guard else TRUE, case.body, others)

            ends += self.after(entering, write)
        self.merge(ends + others)

    def _fits(self, subject: Value, pattern: ast.pattern, captured: dict[str, Variable]) -> Value:
        """`captured` gets, for each name in the pattern, the variable that holds its value."""

        def fits(value: Value, part: ast.pattern) -> Value:
            return self._fits(value, part, captured)

        def all_fit(pairs: Sequence[tuple[Value, ast.pattern]]) -> Value:
            if not pairs:
                return TRUE
            return self.either(fits(*pairs[0]), lambda: all_fit(pairs[1:]), lambda: FALSE)

        match pattern:
            case ast.MatchValue(source):
                return self.equal(subject, self.evaluate(source))
            case ast.MatchSingleton(content):
                return self.identical(subject, Const(content))
            case ast.MatchAs(None, name):
                if name:
                    held = captured.setdefault(name, (self.new_scope("capture"), name))
                    self.variables[held] = subject
                return TRUE
            case ast.MatchOr([first, *rest]):
                others = ast.MatchOr(rest) if len(rest) > 1 else rest[0]
                return self.either(
                    fits(subject, first), lambda: TRUE, lambda: fits(subject, others)
                )
            case ast.MatchSequence(parts) if self.sequence_class(subject) and not any(
                isinstance(part, ast.MatchStar) for part in parts
            ):
                return self.either(
                    self.equal(self.length(subject), Const(len(parts))),
                    lambda: all_fit(
                        list(zip(self.unpacked(subject, len(parts)), parts, strict=True))
                    ),
                    lambda: FALSE,
                )
        return self.refuse("this pattern", "use if")
