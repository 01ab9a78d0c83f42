"""Calls. Functions are inlined, which fills in their constants, unless they are recursive."""

import ast
import dataclasses
import enum
import functools
import inspect
import sys
from collections.abc import Hashable
from types import FunctionType, MethodType
from typing import Any

from plyground.games.compiler import library
from plyground.games.compiler.attributes import Attributes
from plyground.games.compiler.builtins import KEYWORDS
from plyground.games.compiler.emitter import MOST_ROUNDS, UnreachableError
from plyground.games.compiler.errors import EXHAUSTED, UNCACHED
from plyground.games.compiler.flow import RESULT, is_same
from plyground.games.compiler.folding import can_be_folded
from plyground.games.compiler.kinds import (
    CLASH,
    MIXED,
    NEVER,
    Basic,
    Type,
    has_lists,
    parts_of_type,
    registers_of,
    words_of,
)
from plyground.games.compiler.source import definition_of, is_generator, liveness_of, local_names
from plyground.games.compiler.storage import is_record_class
from plyground.games.compiler.values import (
    CLASHING,
    NONE,
    Callee,
    Closure,
    Const,
    Consumer,
    Frame,
    Generator,
    Iterator,
    Record,
    Value,
    Variable,
)
from plyground.games.ordinary.shapes import field_names

_DEEPEST_RECURSION = 1000
"""As in Python."""
_DEEPEST_INLINING = 32
_MOST_UNCACHED_CALLS = 2000
_MOST_SCOPES = 20_000
_ADVICE = {
    "print": "take it out",
    "random": "make chance a mover, with has_chance and odds",
    "collections": "use a plain dict or list",
    "copy": "copy a list with list(...)",
    "numpy": "use tuples and loops",
}
_RETURN = "return"


@dataclasses.dataclass
class _Recursion:
    scope: int
    closure: Closure
    constants: dict[str, Value]
    """The arguments that are functions or objects, and so are compiled in."""
    captured: dict[Variable, Type]
    fixed: dict[Variable, Value]
    """The variables around it that are compiled in."""


def _holds_code(value: Value) -> bool:
    if isinstance(value, Record):
        return any(map(_holds_code, value.items))
    return isinstance(value, Closure | Iterator)


def _is_static(value: Value) -> bool:
    """Whether it holds no register, and so can be used in another function."""
    if isinstance(value, Closure):
        return all(map(_is_static, value.defaults.values()))
    if isinstance(value, Record):
        return all(map(_is_static, value.items))
    return isinstance(value, Const)


_signature_of = functools.lru_cache(maxsize=256)(inspect.signature)


_valid_calls: set[Hashable] = set()


def _takes(function: Any, count: int, keywords: tuple[str, ...]) -> bool:
    """Whether one of the translator's functions can be called so. Signatures are slow to get."""
    inner = getattr(function, "func", function)
    key = inner.__code__, len(getattr(function, "args", ())), count, keywords
    if key not in _valid_calls:
        try:
            inspect.signature(function).bind(*range(count), **dict.fromkeys(keywords))
        except TypeError:
            return False
        _valid_calls.add(key)
    return True


def _advice_for(function: Any) -> str:
    owner = (
        function if getattr(function, "__module__", None) else getattr(function, "__self__", None)
    )
    package = (getattr(owner, "__module__", None) or "").partition(".")[0].lstrip("_")
    if advice := _ADVICE.get(getattr(function, "__name__", "")) or _ADVICE.get(package):
        return advice
    if isinstance(function, type) and package not in sys.stdlib_module_names:
        return "use a NamedTuple or a frozen dataclass, which may hold lists"
    return "write it out with integers, tuples and lists"


class Calls(Attributes):
    _recursions: dict[ast.AST, _Recursion] = {}  # noqa: RUF012 (replaced, never changed)

    def run_body(self, node: ast.FunctionDef | ast.Lambda) -> Value:
        raise NotImplementedError

    def set_variable(self, name: str, value: Value) -> None:
        raise NotImplementedError

    def run(self, function: Any, *arguments: Value) -> Value:
        return self.call(Const(function), list(arguments), {})

    def call(self, callee: Value, arguments: list[Value], keywords: dict[str, Value]) -> Value:
        match callee:
            case Callee():
                return self._call_ours(callee.call, "this method", arguments, keywords)
            case Closure():
                return self._call_closure(callee, self._bind(callee, arguments, keywords))
            case Const() if callable(callee.content):
                return self._call_constant(callee.content, arguments, keywords)
        return self.refuse("the function to call varies", "call each one in a branch of its own")

    def _call_ours(
        self, function: Any, name: str, arguments: list[Value], keywords: dict[str, Value]
    ) -> Value:
        if not _takes(function, len(arguments), tuple(keywords)):
            self.refuse(f"{name} with these arguments", "use its plain form")
        result: Value = function(*arguments, **keywords)
        return result

    def _call_constant(
        self, function: Any, arguments: list[Value], keywords: dict[str, Value]
    ) -> Value:
        name, known = (
            getattr(function, "__name__", "this"),
            [each for each in arguments if isinstance(each, Const)],
        )
        if type(function).__hash__ is not None and not isinstance(function, MethodType):
            is_known = len(known) == len(arguments) and not keywords
            if is_known and can_be_folded(function, (each.content for each in known)):
                result = self.folded(function, *known)
                # Only a method of text surely makes a new list. `max` gives an old one.
                is_of_text = isinstance(getattr(function, "__self__", None), str)
                return self.result(result) if is_of_text else result
            if function is functools.partial and arguments:
                return self._partial(*arguments, **keywords)
            if function in self.builtins:
                if set(keywords) - KEYWORDS.get(function, set()):
                    if function is not dataclasses.replace:
                        self.refuse(f"{name}() with a keyword", "leave the name out")
                return self._call_ours(self.builtins[function], f"{name}()", arguments, keywords)
            function = library.FUNCTIONS.get(function, function)
        if isinstance(function, MethodType) and not self._is_foreign(function.__func__):
            return self.call(
                Const(function.__func__), [Const(function.__self__), *arguments], keywords
            )
        if isinstance(function, functools.partial):
            fixed = self.relied_on(function, "keywords")
            named = {key: Const(value) for key, value in fixed.items()}
            return self.call(
                Const(function.func),
                [*map(Const, self.relied_on(function, "args")), *arguments],
                named | keywords,
            )
        if hasattr(function, "cache_info"):
            return self._call_cached(function.__wrapped__, arguments, keywords)
        if isinstance(function, enum.EnumType) and len(arguments) == 1 and not keywords:
            members: tuple[Any, ...] = tuple(function)
            values = Const(tuple(member.value for member in members))
            return self.run(library.member_with, values, Const(members), *arguments)
        if isinstance(function, type) and is_record_class(function):
            return self._construct(function, arguments, keywords)
        if not isinstance(function, FunctionType) or self._is_foreign(function):
            self.refuse(f"{name}() is called", _advice_for(function))
        node = self.facts.once("definition", function, lambda: definition_of(function))
        positional = [*node.args.posonlyargs, *node.args.args]
        defaults = dict(
            zip(
                (a.arg for a in positional[::-1]), (function.__defaults__ or ())[::-1], strict=False
            )
        )
        defaults |= function.__kwdefaults__ or {}
        for part in ("__code__", "__defaults__", "__kwdefaults__"):
            self.relied_on(function, part)
        constants: dict[str, Value] = {key: Const(value) for key, value in defaults.items()}
        return self.call(Closure(node, function, None, constants), arguments, keywords)

    def _call_cached(
        self, function: Any, arguments: list[Value], keywords: dict[str, Value]
    ) -> Value:
        given = [*arguments, *keywords.values()]
        self.refuse_unhashable(Record(tuple, tuple(given)))
        kinds = self.facts.cached.setdefault(function, {})
        for place, value in enumerate(given):
            if (kind := self.type_of(value)) != CLASH:
                kinds[place] = self.facts.join(kinds.get(place, NEVER), kind)
                # Python's cache would give the result for 1.0 where that for 1 is asked.
                parts = parts_of_type(kinds[place])
                if any(
                    p in (MIXED, CLASH) or (isinstance(p, Basic) and p.cls is int) for p in parts
                ):
                    self.refuse(
                        "a cached function is given values of different kinds", "keep to one"
                    )
        return self.shared(self.call(Const(function), arguments, keywords))

    def _partial(self, callee: Value, /, *first: Value, **named: Value) -> Value:
        if not isinstance(callee, Closure | Callee) and not callable(getattr(callee, "content", 0)):
            self.fail()
        return Callee(lambda *given, **more: self.call(callee, [*first, *given], named | more))

    @staticmethod
    def _is_foreign(function: Any) -> bool:
        package = (getattr(function, "__module__", None) or "").partition(".")[0]
        return package == "numpy" or (package in sys.stdlib_module_names and package != "__main__")

    def _construct(self, cls: type, arguments: list[Value], keywords: dict[str, Value]) -> Value:
        names, blank = field_names(cls) or (), Record(cls, ())
        signature = _signature_of(cls)
        has_own_code = self.special_method(blank, "__init__") or self.special_method(
            blank, "__new__"
        )
        if has_own_code or tuple(signature.parameters) != names:
            self.refuse(f"{cls.__name__} builds its own fields", "give all of them when it is made")
        try:
            given = signature.bind(*arguments, **keywords).arguments
        except TypeError:
            self.fail()
        for field in dataclasses.fields(cls) if dataclasses.is_dataclass(cls) else ():
            if field.name not in given and field.default_factory is not dataclasses.MISSING:
                given[field.name] = self.run(field.default_factory)
        items = (given.get(name) or Const(signature.parameters[name].default) for name in names)
        record = Record(cls, tuple(items))
        if dataclasses.is_dataclass(cls) and (
            check := self.special_method(record, "__post_init__")
        ):
            self.run(check, record)
        return record

    def _bind(
        self, closure: Closure, arguments: list[Value], keywords: dict[str, Value]
    ) -> dict[str, Value]:
        declared = closure.node.args
        names = [each.arg for each in (*declared.posonlyargs, *declared.args)]
        wanted = {*names, *(each.arg for each in declared.kwonlyargs)}
        if declared.kwarg:
            self.refuse(f"a function takes **{declared.kwarg.arg}", "name its arguments")
        given = dict(zip(names, arguments, strict=False))
        bound = closure.defaults | given | keywords
        has_too_many = len(arguments) > len(names) and not declared.vararg
        unnamed = {*given, *(each.arg for each in declared.posonlyargs)}
        if set(bound) != wanted or unnamed & set(keywords) or has_too_many:
            self.fail()
        if declared.vararg:
            bound[declared.vararg.arg] = Record(tuple, tuple(arguments[len(names) :]))
        return bound

    def _call_closure(self, closure: Closure, arguments: dict[str, Value]) -> Value:
        node, caller = closure.node, self.frame
        if len(self.births) > _MOST_SCOPES:
            self.refuse("the code is too large once its calls are written out", "use loops")
        if node in self.facts.recursive:
            if is_generator(node):
                self.refuse("a generator calls itself", "let it fill a list")
            return self._call_recursive(closure, arguments)
        frame: Frame | None = caller
        depth = 0
        while frame:
            if frame.node is node and not frame.is_ours:
                self.facts.recursive.add(node)
                self.facts.has_widened = True
                raise UnreachableError
            depth, frame = depth + (frame.node is node), frame.caller
        if depth > _DEEPEST_INLINING:
            self.refuse("values here nest ever deeper", "keep to flat tuples")
        if not is_generator(node):
            return self._inline(closure, arguments, caller)

        def feed(consume: Consumer, any_order: int | None) -> None:
            self._inline(closure, arguments, caller, consume)

        return self.iterator(Generator(feed))

    def _inline(
        self,
        closure: Closure,
        arguments: dict[str, Value],
        caller: Frame,
        on_yield: Consumer | None = None,
    ) -> Value:
        node, birth = closure.node, len(self.births)
        frame = Frame(
            self.new_scope(node), closure.function, closure.outer, caller, local_names(node), node
        )
        frame.line, frame.on_yield = node.lineno, on_yield
        frame.liveness = liveness_of(node) if isinstance(node, ast.FunctionDef) else None
        with self.within(frame):
            for name, value in arguments.items():
                self.set_variable(name, value)
            ends = self.ends_of(lambda: self.run_body(node))
            for path in (paths := frame.returns + ends):
                if not _holds_code(path.variables[RESULT]):
                    path.variables = self.older_than(birth, path.variables)
            return self.usable(self.result_of(paths), "the result")

    def usable(self, value: Value, what: str) -> Value:
        if value is CLASHING:
            self.refuse(
                f"{what} is of different kinds on different paths",
                "keep to one kind, with None for a value that is missing",
            )
        return value

    def _call_recursive(self, closure: Closure, arguments: dict[str, Value]) -> Value:
        """A function of its own. It is also given all the variables that it might read."""
        constants = {name: v for name, v in arguments.items() if self.type_of(v) == CLASH}
        if is_new := (recursion := self._recursions.get(closure.node)) is None:
            fixed = {key: value for key, value in self.variables.items() if _is_static(value)}
            kinds = {key: self.type_of(v) for key, v in self.variables.items() if key not in fixed}
            captured = {key: kind for key, kind in kinds.items() if kind != CLASH}
            recursion = _Recursion(self.new_scope("recursion"), closure, constants, captured, fixed)
        assert recursion
        if not self._is_same_call(recursion, closure, constants):
            self.refuse("a recursive function is given other functions or objects", "use a loop")
        self._refuse_changes(recursion.fixed)
        signature = self.facts.signatures.setdefault(recursion.scope, {_RETURN: NEVER})
        passed = sorted(set(arguments) - set(constants))
        for name in passed:
            signature[name] = self.facts.widened(
                signature.get(name, NEVER), self.type_of(arguments[name])
            )
            self.facts.let_escape(signature[name])
            if signature[name] == CLASH:
                self.usable(CLASHING, f"the argument {name}")
        if is_new:
            self._define(closure, recursion, {name: signature[name] for name in passed})
        values = [(arguments[name], signature[name]) for name in passed]
        values += [(self.variables[key], kind) for key, kind in recursion.captured.items()]
        if any(self.facts.join(kind, self.type_of(value)) != kind for value, kind in values):
            self.refuse("a recursive function is given values of different kinds", "keep to one")
        if self.births[recursion.scope] < self.pure_since:  # what it changes is not known yet
            if any(has_lists(kind) for _, kind in values):
                self.refuse_side_effect()
        words = [
            f"{register} {part}"
            for value, kind in values
            for register, part in zip(registers_of(kind), self.registers(value, kind), strict=True)
        ]
        code, kind = self.code, signature[_RETURN]
        self.guard(code.value(f"icmp ult i64 %depth, {_DEEPEST_RECURSION}"), EXHAUSTED)
        if closure.function in self.facts.cached:
            self.burn_fuel(MOST_ROUNDS // _MOST_UNCACHED_CALLS, UNCACHED)
        else:
            self.burn_fuel()
        result, depth = code.local(words_of(kind)), code.value("add i64 %depth, 1")
        words[:0] = "ptr %context", "ptr %heap", "ptr %fuel", f"i64 {depth}", f"ptr {result}"
        trap = code.value(f"call i64 @recursion{recursion.scope}({', '.join(words)})")
        code.stop_unless(code.value(f"icmp eq i64 {trap}, 0"), trap)
        if kind == NEVER:
            self.fail()
        return self.usable(self.load(kind, result), "the result")

    @staticmethod
    def _is_same_call(recursion: _Recursion, closure: Closure, constants: dict[str, Value]) -> bool:
        first = recursion.closure
        return (
            first.function is closure.function
            and first.outer is closure.outer
            and constants.keys() == recursion.constants.keys()
            and all(
                _is_static(v) and is_same(v, recursion.constants[n]) for n, v in constants.items()
            )
        )

    def _refuse_changes(self, variables: dict[Variable, Value]) -> None:
        if not all(is_same(self.variables.get(key, NONE), v) for key, v in variables.items()):
            self.refuse("a recursive function changes a nonlocal name", "return the value")

    def _define(self, closure: Closure, recursion: _Recursion, parameters: dict[str, Type]) -> None:
        kinds = [*parameters.values(), *recursion.captured.values()]
        registers = [register for kind in kinds for register in registers_of(kind)]
        names = [f"%p{number}" for number in range(len(registers))]
        listed = "".join(
            f", {register} {name}" for register, name in zip(registers, names, strict=True)
        )
        before = self.code, self.variables, self._recursions
        self.start_function(
            f"internal i64 @recursion{recursion.scope}"
            f"(ptr %context, ptr %heap, ptr %fuel, i64 %depth, ptr %result{listed})"
        )
        supply = iter(names)
        arguments = {name: self.assembled(kind, supply) for name, kind in parameters.items()}
        outside = dict[Variable, Value].fromkeys(self.variables, CLASHING) | recursion.fixed
        outside |= {key: self.assembled(kind, supply) for key, kind in recursion.captured.items()}
        self.variables, self._recursions = (
            dict(outside),
            self._recursions | {closure.node: recursion},
        )

        def write_body() -> None:
            value = self._inline(closure, arguments | recursion.constants, self.frame)
            self._refuse_changes(outside)
            signature = self.facts.signatures[recursion.scope]
            signature[_RETURN] = self.facts.widened(signature[_RETURN], self.type_of(value))
            self.store(value, signature[_RETURN], "%result")
            self.code.do("ret i64 0")

        self.ends_of(write_body)
        self.code, self.variables, self._recursions = before
