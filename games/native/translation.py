"""Turns a function, and all the marked code that it calls, into LLVM's intermediate code."""

import ast
import contextlib
import functools
import inspect
import itertools
from collections.abc import Hashable, Sequence
from pathlib import Path
from types import FunctionType
from typing import Any, NamedTuple

from plyground.games.native.expressions import WidenedError
from plyground.games.native.ir import Function, Module
from plyground.games.native.kinds import BOOL, FLOAT, INT, NONE, Kind, Row
from plyground.games.native.marks import apart
from plyground.games.native.statements import RESULT, Statements
from plyground.games.native.writer import DialectError, Value, Writer

ENTRY = "entry"
_EXAMPLES = {NONE: None, BOOL: False, INT: 0, FLOAT: 0.0}
_ANNOTATIONS = {None: NONE, bool: BOOL, int: INT, float: FLOAT}


class Translation(NamedTuple):
    code: str
    like: Any
    """A value of the result's type."""


def translate(function: FunctionType, kinds: Sequence[Kind], *, is_for_c: bool) -> Translation:
    """`ENTRY` takes the address of the arguments' words, and leaves the result's there.

    For C, it takes and returns them as usual.
    """
    program = _Program()
    parameters = [Value(kind, f"%p{index}") for index, kind in enumerate(kinds)]
    listed = ", ".join(map(str, parameters)) if is_for_c else "ptr %words"
    writer = Writer(program.module, Function(f"i64 @{ENTRY}({listed})"))
    if is_for_c:
        writer.code.do(
            f"ret {writer.cast(result := program.call(writer, function, parameters), INT)}"
        )
    else:
        indexes = itertools.count()
        result = program.call(
            writer, function, [writer.from_words(k, "%words", indexes) for k in kinds]
        )
        _example(result.kind)  # for its refusal, which is clearer than that of a store
        for index, leaf in enumerate(each for each in writer.leaves(result) if each.kind != NONE):
            writer.store(writer.word("%words", index, leaf.kind), leaf)
        writer.code.do("ret i64 0")
    program.module.functions.append(writer.code)
    return Translation(program.module.text(), _example(result.kind))


def _example(kind: Kind) -> Any:
    if isinstance(kind, Row):
        return tuple.__new__(kind.cls, map(_example, kind.items))
    if kind not in _EXAMPLES:
        raise DialectError(f"{kind} cannot be returned to Python")
    return _EXAMPLES[kind]


def _annotated(annotation: Any) -> Kind:
    if hasattr(annotation, "_fields"):
        return Row(annotation, map(_annotated, annotation.__annotations__.values()))
    if annotation not in _ANNOTATIONS:
        raise DialectError("a function that is not inlined needs a result's type in its annotation")
    return _ANNOTATIONS[annotation]


class _Program:
    def __init__(self) -> None:
        self.module = Module()
        self._instances: dict[Hashable, tuple[str, dict[Hashable, Kind]]] = {}
        """By function and argument types: its name, and the types of its variables."""
        self._results: dict[str, Kind] = {}

    def call(self, writer: Writer, function: FunctionType, arguments: Sequence[Value]) -> Value:
        _check_plain(function)
        missing = function.__code__.co_argcount - len(arguments)
        if not 0 <= missing <= len(function.__defaults__ or ()):
            raise DialectError(f"{function.__name__} cannot take {len(arguments)} arguments")
        defaults = (function.__defaults__ or ())[-missing:] if missing else ()
        arguments = [*arguments, *map(writer.constant, defaults)]
        key = function, tuple(argument.kind for argument in arguments)
        if key not in self._instances:
            name = f"@{function.__name__}.{len(self._instances)}"
            self._instances[key] = name, {}
            if function in apart:  # it may call itself before it has returned anything
                annotation = function.__annotations__.get("return", Any)
                self._instances[key][1][RESULT] = _annotated(annotation)
            self._define(*key, *self._instances[key])
        name, variables = self._instances[key]
        if (result := variables.get(RESULT)) is None:
            raise DialectError(f"{function.__name__} calls itself, so it must be @recursive")
        # A call from within the function itself relies on what it has returned so far.
        if self._results.setdefault(name, result) != result:
            raise DialectError(f"{function.__name__} returns {result}, which it does not declare")
        return writer.emit(result, f"call {result.llvm} {name}({', '.join(map(str, arguments))})")

    def _define(
        self,
        function: FunctionType,
        kinds: tuple[Kind, ...],
        name: str,
        variables: dict[Hashable, Kind],
    ) -> None:
        source = function.__code__
        if (node := _definitions(source.co_filename).get(source.co_firstlineno)) is None:
            raise DialectError(f"the definition of {function.__name__} is not found")
        parameters = [Value(kind, f"%p{index}") for index, kind in enumerate(kinds)]
        while True:
            code = Function("")
            statements = Statements(Writer(self.module, code), function, variables, self.call)
            with contextlib.suppress(WidenedError):
                try:
                    for parameter, value in zip(node.args.args, parameters, strict=True):
                        statements.write(parameter.arg, value)
                    statements.body(node.body)
                    break
                except DialectError as error:
                    error.add_note(
                        f"{source.co_filename}:{statements.line}, in {function.__name__}"
                    )
                    raise
        listed, inlining = (
            ", ".join(map(str, parameters)),
            "noinline" if function in apart else "alwaysinline",
        )
        code.heading = f"internal {variables[RESULT].llvm} {name}({listed}) {inlining}"
        self.module.functions.append(code)


def _check_plain(function: FunctionType) -> None:
    code = function.__code__
    if code.co_freevars:
        raise DialectError(f"{function.__name__} is decorated, or uses an outer function's names")
    is_starred = code.co_flags & (inspect.CO_VARARGS | inspect.CO_VARKEYWORDS)
    if is_starred or code.co_kwonlyargcount or code.co_posonlyargcount:
        raise DialectError(f"{function.__name__} may have only plain parameters")


@functools.cache
def _definitions(file_name: str) -> dict[int, ast.FunctionDef]:
    """By first line, which is that of a decorator if there is one."""
    found, waiting = {}, list(ast.parse(Path(file_name).read_bytes()).body)
    while waiting:
        if isinstance(node := waiting.pop(), ast.FunctionDef):
            found[min([node.lineno, *(mark.lineno for mark in node.decorator_list)])] = node
        waiting += getattr(node, "body", ())
    return found
