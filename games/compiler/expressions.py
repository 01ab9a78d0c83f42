"""Expressions, and the names in them."""

import ast
import builtins
import operator
from collections.abc import Callable, Sequence
from typing import Any

from plyground.games.compiler import library
from plyground.games.compiler.calls import Calls
from plyground.games.compiler.flow import IS_SET, is_same
from plyground.games.compiler.kinds import BOOL
from plyground.games.compiler.source import names_in
from plyground.games.compiler.values import (
    FALSE,
    NONE,
    TRUE,
    UNSET,
    Closure,
    Const,
    Consumer,
    Frame,
    Generator,
    Indexed,
    Path,
    Record,
    Value,
    Variable,
)

OPERATORS: dict[type, Any] = {
    ast.Add: operator.add,
    ast.BitAnd: operator.and_,
    ast.BitOr: operator.or_,
    ast.BitXor: operator.xor,
    ast.Div: operator.truediv,
    ast.FloorDiv: operator.floordiv,
    ast.Gt: operator.gt,
    ast.GtE: operator.ge,
    ast.Invert: operator.invert,
    ast.LShift: operator.lshift,
    ast.Lt: operator.lt,
    ast.LtE: operator.le,
    ast.MatMult: operator.matmul,
    ast.Mod: operator.mod,
    ast.Mult: operator.mul,
    ast.Pow: operator.pow,
    ast.RShift: operator.rshift,
    ast.Sub: operator.sub,
    ast.UAdd: operator.pos,
    ast.USub: operator.neg,
}
_LONGEST_SPREAD = 64
Comprehension = ast.ListComp | ast.SetComp | ast.DictComp | ast.GeneratorExp
_IN_TYPES = (
    ast.Attribute
    | ast.BinOp
    | ast.BitOr
    | ast.Constant
    | ast.List
    | ast.Load
    | ast.Name
    | ast.Subscript
    | ast.Tuple
)
_SLICED = (list, range, str, tuple)
_EFFECTS = (ast.Call, ast.NamedExpr, ast.Yield, ast.YieldFrom)


def _is_mask(value: Value) -> bool:
    content = value.content if isinstance(value, Const) else None
    return isinstance(content, int) and 1 << 31 <= content < 1 << 127


class Expressions(Calls):
    def assign(self, target: ast.expr, value: Value) -> None:
        raise NotImplementedError

    def variable_named(self, name: str) -> Variable | None:
        frame: Frame | None = self.frame
        while frame and name not in frame.names:
            frame = frame.outer
        return (frame.scope, name) if frame else None

    def set_variable(self, name: str, value: Value) -> None:
        if (variable := self.variable_named(name)) is None:
            self.refuse(f"the global {name} is changed", "keep all that changes in the position")
        if self.births[variable[0]] < self.pure_since:
            self.refuse_side_effect()
        self.variables[variable], self.variables[variable[0], name + IS_SET] = value, TRUE

    def _read(self, name: str) -> Value:
        if variable := self.variable_named(name):
            is_set = self.variables.get((variable[0], name + IS_SET), FALSE)
            if (value := self.variables.get(variable, UNSET)) is UNSET or is_same(is_set, FALSE):
                self.fail()
            if not isinstance(is_set, Const):
                self.guard(self.number_as(is_set, BOOL))
            return self.usable(value, f"the variable {name}")
        function, rely_on = self.frame.function, self.facts.assumptions.rely_on
        if name in (free := function.__code__.co_freevars):
            cell = function.__closure__[free.index(name)]
            return self.folded(lambda: rely_on(id(cell), lambda: cell.cell_contents))
        if name in (scope := function.__globals__):
            return Const(rely_on((id(scope), name), lambda: scope[name]))
        if not self.frame.is_ours:
            rely_on((id(scope), name), lambda: name in scope)
        return self.folded(lambda: getattr(builtins, name))

    def evaluate(self, node: ast.expr) -> Value:
        self.move_to(node.lineno)
        match node:
            case ast.Constant(content):
                return Const(content)
            case ast.Name(name):
                return self._read(name)
            case ast.NamedExpr(target, source):
                self.assign(target, value := self.evaluate(source))
                return value
            case ast.Attribute(ast.Dict() as display, "get"):
                return self.attribute(self._dict_of(display, is_only_read=True), "get")
            case ast.Attribute(owner, name):
                return self.attribute(self.evaluate(owner), name)
            case ast.Subscript(container, ast.Slice() as bounds):
                return self._slice(self.definite(self.evaluate(container)), self.bounds_of(bounds))
            case ast.Subscript(ast.Dict() as display, index):
                return self.item(self._dict_of(display, is_only_read=True), self.evaluate(index))
            case ast.Subscript(container, index):
                return self.item(self.evaluate(container), self.evaluate(index))
            case ast.UnaryOp(ast.Not(), operand):
                return self.negation(self.test(operand))
            case ast.UnaryOp(operation, operand):
                return self.unary(OPERATORS[type(operation)], self.evaluate(operand))
            case ast.BinOp():
                return self._binary(node, may_wrap=False)
            case ast.BoolOp(operation, operands):
                return self._short_circuit(operands, isinstance(operation, ast.And), self.evaluate)
            case ast.Compare(first, tests, others):
                return self._chain(self.evaluate(first), tests, others)
            case ast.IfExp(test, then, otherwise):
                return self.usable(
                    self.either(
                        self.test(test),
                        lambda: self.evaluate(then),
                        lambda: self.evaluate(otherwise),
                    ),
                    "this expression",
                )
            case ast.Call():
                return self._call(node)
            case ast.Lambda():
                return self.closure_of(node)
            case ast.Tuple(items):
                return self._tuple_of(items)
            case ast.List(items):
                return self.listed(self._tuple_of(items))
            case ast.Set(items):
                return self.run(set, self.listed(self._tuple_of(items)))
            case ast.Dict():
                return self._dict_of(node, is_only_read=False)
            case ast.ListComp() | ast.SetComp() | ast.DictComp() | ast.GeneratorExp():
                collect = {ast.ListComp: list, ast.SetComp: set, ast.DictComp: dict}
                items_made = self._comprehension(node)
                maker = collect.get(type(node))
                return self.run(maker, items_made) if maker else items_made
            case ast.Yield(source):
                self.emit(self.evaluate(source) if source else NONE)
                return NONE
        if isinstance(node, ast.JoinedStr):
            self.refuse("text is built", "use integers or tuples, and write text in format_move")
        return self.refuse(f"the expression {ast.unparse(node)[:40]}", "write it more plainly")

    def test(self, node: ast.expr) -> Value:
        """Only the truth of the expression, so its parts need not be of one kind."""
        if isinstance(node, ast.BoolOp):
            return self._short_circuit(node.values, isinstance(node.op, ast.And), self.test)
        return self.truth(self.evaluate(node))

    def _short_circuit(
        self, operands: Sequence[ast.expr], is_and: bool, evaluate: Callable[[ast.expr], Value]
    ) -> Value:
        first = evaluate(operands[0])
        if len(operands) == 1:
            return first
        truth = self.truth(first)
        return self.either(
            truth if is_and else self.negation(truth),
            lambda: self._short_circuit(operands[1:], is_and, evaluate),
            lambda: Const(not is_and) if first is truth else first,
        )

    def _binary(self, node: ast.BinOp, *, may_wrap: bool) -> Value:
        """In `(a * b) & MASK` the product may be as large as it likes."""
        is_masked = isinstance(node.op, ast.BitAnd) and self._is_masked(node)
        keeps_low_bits = isinstance(node.op, ast.Add | ast.Sub | ast.Mult | ast.BitOr | ast.BitXor)

        def operand(part: ast.expr) -> Value:
            if isinstance(part, ast.BinOp) and (is_masked or (may_wrap and keeps_low_bits)):
                return self._binary(part, may_wrap=True)
            return self.evaluate(part)

        left, right = operand(node.left), operand(node.right)
        if is_masked and not _is_mask(right):
            self.refuse("the mask changes while the rest is worked out", "use two statements")
        return self.binary(OPERATORS[type(node.op)], left, right, may_wrap=may_wrap)

    def _is_masked(self, node: ast.BinOp) -> bool:
        """By a constant of more than 32 bits. Below that, plain arithmetic is quicker."""
        has_effects = any(isinstance(part, _EFFECTS) for part in ast.walk(node.right))
        if has_effects or not isinstance(node.left, ast.BinOp):
            return False
        return _is_mask(self.evaluate(node.right))

    def _chain(self, left: Value, tests: Sequence[ast.cmpop], others: Sequence[ast.expr]) -> Value:
        test, other = tests[0], others[0]
        is_search = isinstance(test, ast.In | ast.NotIn) and len(tests) == 1
        is_display = is_search and isinstance(other, ast.List | ast.Set)
        right = self._tuple_of(getattr(other, "elts")) if is_display else self.evaluate(other)  # noqa: B009
        match test:
            case ast.Eq() | ast.NotEq():
                result = self.equal(left, right)
            case ast.Is() | ast.IsNot():
                result = self.identical(left, right)
            case ast.In() | ast.NotIn() if is_display and isinstance(other, ast.Set):
                result = self.is_among_keys(right, left)
            case ast.In() | ast.NotIn():
                result = self.contains(right, left)
            case _:
                result = self.ordered(OPERATORS[type(test)], left, right)
        if isinstance(test, ast.NotEq | ast.IsNot | ast.NotIn):
            result = self.negation(result)
        if len(tests) == 1:
            return result
        return self.either(result, lambda: self._chain(right, tests[1:], others[1:]), lambda: FALSE)

    def bounds_of(self, node: ast.Slice) -> tuple[Value, Value, Value]:
        start, stop, step = (
            self.evaluate(part) if part else NONE for part in (node.lower, node.upper, node.step)
        )
        return start, stop, step

    def _slice(self, container: Value, bounds: tuple[Value, Value, Value]) -> Value:
        known = [bound.content for bound in bounds if isinstance(bound, Const)]
        is_plain = isinstance(container, Const) and isinstance(container.content, _SLICED)
        if is_plain and isinstance(container, Const) and len(known) == 3:
            return self.result(self.folded(lambda: container.content[slice(*known)]))
        return self.sliced(container, bounds)

    def _spread(self, value: Value) -> list[Value] | None:
        """The items behind a star, if it is known how many there are."""
        length = self.length(value) if self.sequence_class(self.definite(value)) else None
        is_known = isinstance(length, Const) and length.content <= _LONGEST_SPREAD
        return self.unpacked(value, getattr(length, "content", 0)) if is_known else None

    def _tuple_of(self, nodes: Sequence[ast.expr]) -> Value:
        items: list[Value] = []
        growing = None
        for node in nodes:
            value = self.evaluate(node.value if isinstance(node, ast.Starred) else node)
            spread = self._spread(value) if isinstance(node, ast.Starred) else [value]
            if spread is not None and not growing:
                items += spread
                continue
            growing = growing or self.listed(Record(tuple, tuple(items)))
            self.extend(growing, value if spread is None else Record(tuple, tuple(spread)))
        if growing:
            return self.frozen(growing)
        known = tuple(item.content for item in items if isinstance(item, Const))
        return Const(known) if len(known) == len(items) else Record(tuple, tuple(items))

    def _dict_of(self, node: ast.Dict, *, is_only_read: bool) -> Value:
        if None in node.keys:
            self.refuse("** in a dict", "copy it, and then set its items")
        pairs = tuple(map(self._tuple_of, zip(filter(None, node.keys), node.values, strict=True)))
        known = [pair.content for pair in pairs if isinstance(pair, Const)]
        if is_only_read and len(known) == len(pairs):
            return self.folded(lambda: dict(known))
        return self.run(dict, self.listed(Record(tuple, pairs)))  # from a list, it is one loop

    def _call(self, node: ast.Call) -> Value:
        callee = self.evaluate(node.func)
        function = callee.content if isinstance(callee, Const) else None
        if function is super and not node.args:
            return self._super()
        arguments: list[Value] = []
        for argument in node.args:
            if not isinstance(argument, ast.Starred):
                arguments.append(self.evaluate(argument))
                continue
            value = self.evaluate(argument.value)
            if function is zip and len(node.args) == 1 and not node.keywords:
                return self.run(library.transposed, value)
            if (spread := self._spread(value)) is None:
                self.refuse("* of a sequence whose length varies", "pass the sequence whole")
            arguments += spread
        keywords = {}
        for keyword in node.keywords:
            if keyword.arg is None:
                self.refuse("** in a call", "name the arguments")
            keywords[keyword.arg] = self.evaluate(keyword.value)
        self.move_to(node.lineno)
        return self.call(callee, arguments, keywords)

    def _super(self) -> Value:
        cls, function = self._read("__class__"), self.frame.function
        owner = self._read(function.__code__.co_varnames[0])
        if not (isinstance(cls, Const) and isinstance(owner, Const)):
            self.refuse("super() in a position's method", "call a function of the module")
        return self.folded(lambda: super(cls.content, owner.content))

    def closure_of(self, node: ast.FunctionDef | ast.Lambda) -> Closure:
        declared = node.args
        notes = [getattr(part, "annotation", None) for part in ast.walk(declared)]
        for note in filter(None, [*notes, getattr(node, "returns", None)]):
            if not all(isinstance(part, _IN_TYPES) for part in ast.walk(note)):
                self.refuse("an annotation is worked out", "write a plain type")
        positional = [*declared.posonlyargs, *declared.args]
        first = len(positional) - len(declared.defaults)
        pairs = [
            *zip(positional[first:], declared.defaults, strict=True),
            *zip(declared.kwonlyargs, declared.kw_defaults, strict=True),
        ]
        defaults = {name.arg: self.evaluate(default) for name, default in pairs if default}
        return Closure(node, self.frame.function, self.frame, defaults)

    def emit(self, item: Value, frame: Frame | None = None) -> None:
        consume = (frame or self.frame).on_yield
        assert consume
        consume(item)

    def _comprehension(self, node: Comprehension) -> Value:
        outer, clauses = self.frame, node.generators
        names = frozenset().union(*(names_in(clause.target, ast.Store) for clause in clauses))
        first = self.source_of(self.evaluate(clauses[0].iter))

        def feed(consume: Consumer, any_order: int | None) -> None:
            frame = Frame(
                self.new_scope(node), outer.function, outer, outer, names, line=node.lineno
            )

            def nest(depth: int, source: Indexed | Generator) -> None:
                def with_item(item: Value) -> None:
                    skipped: list[Path] = []

                    def write() -> None:
                        self.assign(clauses[depth].target, item)
                        for condition in clauses[depth].ifs:
                            self.leave_unless(self.test(condition), skipped)
                        if depth + 1 < len(clauses):
                            nest(depth + 1, self.source_of(self.evaluate(clauses[depth + 1].iter)))
                        elif isinstance(node, ast.DictComp):
                            consume(self._tuple_of([node.key, node.value]))
                        else:
                            consume(self.evaluate(node.elt))

                    with self.within(frame):
                        self.merge(self.ends_of(write) + skipped)
                    for name in names_in(clauses[depth].target, ast.Store):
                        self.variables.pop((frame.scope, name), None)
                        self.variables.pop((frame.scope, name + IS_SET), None)

                self.drain(source, with_item, any_order)

            with self.within(frame):
                nest(0, first)

        return self.iterator(Generator(feed))
