"""Translates a set of functions, and gives access to their machine code."""

import sys
import threading
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from functools import partial
from typing import Any, NamedTuple

from plyground.games.compiler.emitter import CONTEXT_WORDS, HEAP_END, HEAP_START, Facts
from plyground.games.compiler.errors import CompilerError, NotCompilableError, Trap
from plyground.games.compiler.layouts import Layout
from plyground.games.compiler.statements import Translator
from plyground.games.compiler.values import Callee, Const, Value
from plyground.games.errors import InputError
from plyground.games.native import Ints, address_of, buffer_of, call_at, zeros
from plyground.games.native.linker import link

_HEAP_WORDS = 1 << 23
_MOST_PASSES = 100
_RECURSION_LIMIT = 20_000
_translating = threading.Lock()

StandIns = Mapping[tuple[int, str], Callable[..., Value]]
"""By an object's id and a method's name: what writes a call of it, given the translator first."""


class Entry(NamedTuple):
    """`function(position, argument)`, as machine code that takes and gives words."""

    function: Callable[[Any, Any], Any]
    position: Layout
    argument: Layout
    result: Layout


class Context:
    """The working memory of one thread's calls."""

    def __init__(self) -> None:
        self._heap, self.words = zeros(_HEAP_WORDS), zeros(CONTEXT_WORDS)
        self.words[HEAP_START] = address_of(self._heap)
        self.words[HEAP_END] = address_of(self._heap) + self._heap.nbytes


class Program:
    """Raises `NotCompilableError` if any of the entries cannot be translated."""

    def __init__(
        self, entries: Mapping[str, Entry], stand_ins: StandIns, *, is_wide: bool = False
    ) -> None:
        self.entries = entries
        translator = _translate(entries, stand_ins, is_wide)
        self.assumptions, self._traps = translator.facts.assumptions, list(translator.traps)
        try:
            self.addresses = link(translator.module.text(), entries)
        except RuntimeError as error:
            raise CompilerError(str(error), None) from None
        self._results = zeros(1 + max(entry.result.width for entry in entries.values()))

    def trap(self, number: int) -> Trap:
        return self._traps[number - 1]

    def call(self, context: Context, name: str, position: Any, argument: Any = None) -> Any:
        """The result as a Python value, or the `Trap` that stopped it. For one thread at a time."""
        entry = self.entries[name]
        given = (entry.position.encode(position), entry.argument.encode(argument))
        buffers: list[Ints] = [context.words, *(buffer_of([*w, 0]) for w in given), self._results]
        trap = call_at(self.addresses[name], *buffers)
        return self.trap(trap) if trap else entry.result.decode(iter(self._results))


def _translate(entries: Mapping[str, Entry], stand_ins: StandIns, is_wide: bool) -> Translator:
    facts = Facts()
    with _deep_recursion():
        for _ in range(_MOST_PASSES):
            facts.has_widened, translator = False, Translator(facts, is_wide=is_wide)
            translator.stand_ins = {
                key: Callee(partial(write, translator)) for key, write in stand_ins.items()
            }
            try:
                for name, entry in entries.items():
                    translator.ends_of(lambda: _write_entry(translator, name, entry))  # noqa: B023
            except RecursionError:
                break
            except (AssertionError, AttributeError, LookupError, TypeError, ValueError) as error:
                if isinstance(error, InputError):
                    raise
                raise CompilerError(repr(error), translator.place) from error
            if not facts.has_widened:
                if translator.errors:
                    raise translator.errors[0]
                return translator
    place = translator.place
    raise NotCompilableError("values here nest ever deeper", "keep to flat tuples", place)


def _write_entry(translator: Translator, name: str, entry: Entry) -> None:
    translator.start_entry(name)
    translator.variables = {}
    position = entry.position.read(translator, "%position")
    argument = entry.argument.read(translator, "%argument")
    result = translator.call(Const(entry.function), [position, argument], {})
    entry.result.write(translator, result, "%result")
    translator.code.do("ret i64 0")


@contextmanager
def _deep_recursion() -> Iterator[None]:
    """Each level of the user's nesting is some twenty calls of the translator's."""
    with _translating:
        limit = sys.getrecursionlimit()
        sys.setrecursionlimit(max(limit, _RECURSION_LIMIT))
        try:
            yield
        finally:
            sys.setrecursionlimit(limit)
