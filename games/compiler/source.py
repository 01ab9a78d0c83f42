"""A function's syntax tree, and what its names do."""

import ast
import bisect
import contextlib
import dis
import functools
import linecache
from collections import defaultdict
from collections.abc import Iterator, Sequence
from types import CodeType
from typing import Any
from weakref import WeakKeyDictionary

from plyground.games.compiler.errors import NotCompilableError, Place

Definition = ast.FunctionDef | ast.Lambda
_SCOPES = (ast.FunctionDef, ast.Lambda, ast.ClassDef)
_CONSUMERS = {
    "all",
    "any",
    "frozenset",
    "list",
    "max",
    "min",
    "next",
    "set",
    "sorted",
    "sum",
    "tuple",
}
_definitions: WeakKeyDictionary[CodeType, Definition] = WeakKeyDictionary()


def definition_of(function: Any) -> Definition:
    """Only if the source is still that of the running code."""
    code = function.__code__
    if known := _definitions.get(code):
        return known
    source = "".join(linecache.getlines(code.co_filename, function.__globals__))
    nodes, codes = _parsed(source)
    for node in nodes.get(code.co_firstlineno, ()):
        written = (each for each in codes.get(code.co_firstlineno, ()) if _is_code_of(node, each))
        if _operations(code) in map(_operations, written):
            return _definitions.setdefault(code, node)
    raise NotCompilableError(
        f"the source of {function.__qualname__} is missing, or has changed since it was imported",
        "put it in a file, and start again",
        Place(code.co_filename, code.co_firstlineno),
    )


@functools.lru_cache(maxsize=64)
def _parsed(source: str) -> tuple[dict[int, list[Definition]], dict[int, list[CodeType]]]:
    """By first line. Several lambdas can share one."""
    nodes, codes = defaultdict(list), defaultdict(list)
    with contextlib.suppress(SyntaxError, ValueError):
        tree = ast.parse(source)
        for code in _codes_in(compile(tree, "", "exec", dont_inherit=True)):
            codes[code.co_firstlineno].append(code)
        for node in ast.walk(tree):
            if isinstance(node, Definition):
                parts = node, *getattr(node, "decorator_list", ())
                nodes[min(part.lineno for part in parts)].append(node)
    return nodes, codes


def _codes_in(code: CodeType) -> Iterator[CodeType]:
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield constant
            yield from _codes_in(constant)


def _is_code_of(node: Definition, code: CodeType) -> bool:
    if isinstance(node, ast.FunctionDef):
        return code.co_name == node.name
    lambdas = [each for each in ast.walk(node) if isinstance(each, ast.Lambda)]
    owners = [each for each in lambdas if _lies_in(code, each)]
    return code.co_name == "<lambda>" and owners == [node]


def _lies_in(code: CodeType, node: ast.Lambda) -> bool:
    """Whether all of the code is from within the lambda, and some of it from its body."""
    spans = [
        ((line, column), (end_line, end_column))
        for line, end_line, column, end_column in code.co_positions()
        if end_column  # the others are of steps that Python adds
    ]

    def are_within(part: Any) -> Iterator[bool]:
        start, end = (part.lineno, part.col_offset), (part.end_lineno, part.end_col_offset)
        return (start <= first and last <= end for first, last in spans)

    return all(are_within(node)) and any(are_within(node.body))


def _operations(code: CodeType) -> list[Any]:
    """Less the details that depend on what else was compiled with it, as in a notebook."""
    skipped = ("PUSH_NULL", "EXTENDED_ARG", "KW_NAMES")
    steps = [step for step in dis.get_instructions(code) if step.opname not in skipped]
    offsets = [step.offset for step in steps]

    def operand(step: dis.Instruction) -> Any:
        if isinstance(step.argval, CodeType):
            return _operations(step.argval)
        if step.opcode in dis.hasjrel:
            return bisect.bisect_left(offsets, step.argval)
        # As text, since 1, 1.0 and True are equal.
        return step.argval if isinstance(step.argval, frozenset) else repr(step.argval)

    return [code.co_varnames, *((s.opname.replace("METHOD", "ATTR"), operand(s)) for s in steps)]


def _own_nodes(node: ast.AST) -> Iterator[ast.AST]:
    """All that belongs to the node's own scope."""
    for child in ast.iter_child_nodes(node):
        if not (isinstance(node, ast.comprehension) and child is node.target):
            yield child
            if not isinstance(child, _SCOPES):
                yield from _own_nodes(child)


def names_in(node: ast.AST, context: type[ast.expr_context]) -> set[str]:
    return {
        name.id
        for name in ast.walk(node)
        if isinstance(name, ast.Name) and isinstance(name.ctx, context)
    }


@functools.lru_cache(maxsize=1024)
def local_names(node: Definition) -> frozenset[str]:
    names, shared = set(), set()
    for child in _own_nodes(node):
        match child:
            case ast.Name(name, ast.Store() | ast.Del()) | ast.arg(name) | ast.FunctionDef(name):
                names.add(name)
            case ast.MatchAs(_, str(name)):
                names.add(name)
            case ast.alias(name, alias):
                names.add(alias or name.partition(".")[0])
            case ast.Nonlocal(declared) | ast.Global(declared):
                shared.update(declared)
    return frozenset(names - shared)


@functools.lru_cache(maxsize=1024)
def is_generator(node: Definition) -> bool:
    return any(isinstance(child, ast.Yield | ast.YieldFrom) for child in _own_nodes(node))


def _bound_by(target: ast.expr) -> set[str]:
    match target:
        case ast.Name(name):
            return {name}
        case ast.Tuple(targets) | ast.List(targets):
            return set().union(*map(_bound_by, targets))
        case ast.Starred(inner):
            return _bound_by(inner)
    return set()


class Liveness:
    """The variables that may yet be read, before and after each statement.

    People use one name for several things, whose types need not agree once the first is done with.
    """

    def __init__(self, node: ast.FunctionDef) -> None:
        self.before: dict[ast.stmt, set[str]] = {}
        self.after: dict[ast.stmt, set[str]] = {}
        consumed = {
            argument
            for call in ast.walk(node)
            if isinstance(call, ast.Call) and getattr(call.func, "id", "") in _CONSUMERS
            for argument in call.args[:1]
        }
        self._captured: set[str] = set()
        for child in _own_nodes(node):
            is_lazy = isinstance(child, ast.GeneratorExp) and child not in consumed
            if is_lazy or isinstance(child, _SCOPES):
                self._captured |= names_in(child, ast.expr_context)
        if "super" in names_in(node, ast.Load):  # it reads the first argument
            self._captured |= {each.arg for each in (*node.args.posonlyargs, *node.args.args)[:1]}
        self._block(node.body, self._captured, set(), set())

    def _block(
        self, body: Sequence[ast.stmt], live: set[str], on_break: set[str], on_continue: set[str]
    ) -> set[str]:
        for statement in reversed(body):
            self.after[statement] = live
            live = self._statement(statement, live, on_break, on_continue) | self._captured
            self.before[statement] = live
        return live

    def _statement(
        self, node: ast.stmt, live: set[str], on_break: set[str], on_continue: set[str]
    ) -> set[str]:
        def block(body: Sequence[ast.stmt]) -> set[str]:
            return self._block(body, live, on_break, on_continue)

        match node:
            case ast.If():
                return names_in(node.test, ast.Load) | block(node.body) | block(node.orelse)
            case ast.While() | ast.For():
                is_for = isinstance(node, ast.For)
                target = node.target if isinstance(node, ast.For) else node.test
                head = block(node.orelse) | names_in(target, ast.Load)
                assigned = _bound_by(target) if is_for else set()
                while not (needed := self._block(node.body, head, live, head) - assigned) <= head:
                    head = head | needed
                return head | names_in(getattr(node, "iter", target), ast.Load)
            case ast.Match():
                return live.union(names_in(node, ast.Load), *(block(c.body) for c in node.cases))
            case ast.Break():
                return on_break
            case ast.Continue():
                return on_continue
            case ast.Return() | ast.Raise():
                return names_in(node, ast.Load)
            case ast.Assign():
                assigned = set().union(*map(_bound_by, node.targets))
                return live - assigned | names_in(node, ast.Load)
        return live | names_in(node, ast.expr_context)


liveness_of = functools.lru_cache(maxsize=1024)(Liveness)
