"""Variables along branches and round loops."""

from collections.abc import Callable, Hashable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any, NoReturn

from plyground.games.compiler.emitter import Facts, UnreachableError
from plyground.games.compiler.errors import NotCompilableError, Place
from plyground.games.compiler.kinds import BOOL, NEVER, Type, registers_of
from plyground.games.compiler.storage import Storage
from plyground.games.compiler.values import (
    FALSE,
    UNSET,
    Const,
    Frame,
    Path,
    Record,
    Value,
    Variable,
)

RESULT: Variable = (-1, "result")
IS_SET = "?"
"""Behind a variable's name: the variable that says whether it has a value."""


def is_same(one: Value, other: Value) -> bool:
    if isinstance(one, Const) and isinstance(other, Const):
        a, b = one.content, other.content
        return a is b or (type(a) is type(b) is int and a == b)
    return one is other


def _value_in(variables: dict[Variable, Value], variable: Variable) -> Value:
    return variables.get(variable, FALSE if variable[1].endswith(IS_SET) else UNSET)


class Flow(Storage):
    def __init__(self, facts: Facts, *, is_wide: bool) -> None:
        super().__init__(facts, is_wide=is_wide)
        self.variables: dict[Variable, Value] = {}
        self.frame = Frame(-1, None, None, None, frozenset())
        self.open_loops = 0
        self.pure_since = -1
        """While a set is gone through: the first birth of a scope whose state may be changed."""

    def run(self, function: Any, *arguments: Value) -> Value:
        """Call a Python function, such as one of the library's."""
        raise NotImplementedError

    def new_scope(self, purpose: Hashable) -> int:
        return self.numbered((self.frame.scope, self.frame.line, purpose))

    def move_to(self, line: int) -> None:
        frame = self.frame
        frame.line = line
        if not frame.is_ours:
            self.place = Place(frame.function.__code__.co_filename, line)

    @contextmanager
    def within(self, frame: Frame) -> Iterator[None]:
        before, self.frame = self.frame, frame
        self.move_to(frame.line)
        try:
            yield
        finally:
            self.frame = before
            self.move_to(before.line)

    def older_than(self, birth: int, variables: dict[Variable, Value]) -> dict[Variable, Value]:
        """Without those of the scopes that have been opened since."""
        births = self.births
        return {key: value for key, value in variables.items() if births.get(key[0], -1) < birth}

    def here(self, result: Value | None = None) -> Path:
        return Path(self.code.block, self.variables | ({RESULT: result} if result else {}))

    def leave(self, paths: list[Path], result: Value | None = None) -> NoReturn:
        paths.append(self.here(result))
        raise UnreachableError

    def leave_unless(self, test: Value, paths: list[Path]) -> None:
        if isinstance(test, Const):
            if not test.content:
                self.leave(paths)
            return
        self.code.block, otherwise = self.code.fork(self.number_as(test, BOOL))
        paths.append(Path(otherwise, dict(self.variables)))

    def ends_of(self, write: Callable[[], Value | None]) -> list[Path]:
        """The path out of the end of what `write` writes, if there is one.

        An error may come of a type that is still too narrow, so it counts only in the last pass.
        """
        try:
            return [self.here(write())]
        except NotCompilableError as error:
            error.place = error.place or self.place
            self.errors.append(error)
        except UnreachableError:
            pass
        return []

    def after(self, paths: list[Path], write: Callable[[], Value | None]) -> list[Path]:
        def join_and_write() -> Value | None:
            self.merge(paths)
            return write()

        return self.ends_of(join_and_write)

    def either(
        self, test: Value, then: Callable[[], Value], otherwise: Callable[[], Value]
    ) -> Value:
        others: list[Path] = []

        def if_so() -> Value:
            self.leave_unless(test, others)
            return then()

        return self.result_of(self.ends_of(if_so) + self.after(others, otherwise))

    def result_of(self, paths: list[Path]) -> Value:
        self.merge(paths)
        return self.variables.pop(RESULT)

    def merge(self, paths: list[Path]) -> None:
        if not paths:
            raise UnreachableError
        if len(paths) == 1:
            self.code.block, self.variables = paths[0].block, dict(paths[0].variables)
            return
        code = self.code
        phis: list[tuple[str, str, Sequence[str]]] = []

        def merged(values: Sequence[Value]) -> Value:
            first = values[0]
            if all(is_same(first, value) for value in values):
                return first
            records = [value for value in values if isinstance(value, Record)]
            if len(records) == len(values) and len({(r.cls, len(r.items)) for r in records}) == 1:
                columns = zip(*(record.items for record in records), strict=True)
                return Record(records[0].cls, tuple(map(merged, columns)))
            kind, rows, names = self.facts.join_all(map(self.type_of, values)), [], []
            for path, value in zip(paths, values, strict=True):
                code.block = path.block
                rows.append(self.registers(value, kind))
                path.block = code.block
            for register, *sources in zip(registers_of(kind), *rows, strict=True):
                names.append(sources[0] if len(set(sources)) == 1 else code.new_name())
                if names[-1] != sources[0]:
                    phis.append((names[-1], register, sources))
            return self.assembled(kind, iter(names))

        self.variables = {
            variable: merged([_value_in(path.variables, variable) for path in paths])
            for variable in dict.fromkeys(key for path in paths for key in path.variables)
        }
        joined = code.new_block()
        for path in paths:
            code.block = path.block
            code.jump(joined)
        code.block = joined
        for name, register, sources in phis:
            edges = (f"[{s}, %{path.block.name}]" for s, path in zip(sources, paths, strict=True))
            code.do(f"{name} = phi {register} {', '.join(edges)}")

    def loop(self, scope: int, one_round: Callable[[], None], known: dict[Variable, Type]) -> None:
        """It goes round until `one_round` leaves by a path of its own."""
        code, carried = self.code, self.facts.carried.setdefault(scope, known)
        entering = self._carry(carried, list(carried))
        kinds, head, birth = dict(carried), code.new_block(), len(self.births)
        sources = [(entering, code.block)]
        code.jump(head)
        code.block = head
        names = {key: [code.new_name() for _ in registers] for key, registers in entering.items()}
        self.variables |= {key: self.assembled(kinds[key], iter(names[key])) for key in kinds}
        at_head = dict(self.variables)

        def go_round() -> None:
            one_round()
            self.variables = self.older_than(birth, self.variables)
            changed = [
                key
                for key, value in self.variables.items()
                if key not in kinds and not is_same(value, _value_in(at_head, key))
            ]
            sources.append((self._carry(carried, [*kinds, *changed]), code.block))
            code.jump(head)

        self.open_loops += 1
        self.ends_of(go_round)
        self.open_loops -= 1
        if carried == kinds:  # otherwise this pass is thrown away
            head.lines[:0] = (
                f"{name} = phi {register} "
                + ", ".join(f"[{parts[key][at]}, %{block.name}]" for parts, block in sources)
                for key, kind in kinds.items()
                for at, (name, register) in enumerate(
                    zip(names[key], registers_of(kind), strict=True)
                )
            )

    def _carry(
        self, carried: dict[Variable, Type], keys: list[Variable]
    ) -> dict[Variable, list[str]]:
        registers = {}
        for key in keys:
            value = _value_in(self.variables, key)
            self.facts.has_widened |= key not in carried
            carried[key] = self.facts.widened(carried.get(key, NEVER), self.type_of(value))
            self.facts.let_escape(carried[key])
            registers[key] = self.registers(value, carried[key])
        return registers
