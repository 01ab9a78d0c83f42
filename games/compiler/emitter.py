"""The translator's lowest layer: the function being written, its traps and its heap.

Each layer is a subclass of the one below: `Emitter`, `Storage`, `Flow`, `Arithmetic`, `Sequences`,
`Operators`, `Comparisons`, `Classes`, `SetOrder`, `Builtins`, `Attributes`, `Calls`, `Expressions`
and `Statements`.
"""

from collections import Counter
from collections.abc import Callable, Hashable
from typing import Any, NoReturn

from plyground.games.compiler.assumptions import Assumptions
from plyground.games.compiler.errors import (
    ENDLESS,
    EXCEPTION,
    EXHAUSTED,
    Hazard,
    NotCompilableError,
    Place,
    Trap,
)
from plyground.games.compiler.kinds import PLAIN_CLASSES, Inference, ListType, Type
from plyground.games.compiler.values import Const, Value, Variable
from plyground.games.native.ir import Function, Module

HEAP_START, HEAP_END, HOST_FUNCTION, HOST_RULES, CONTEXT_WORDS = range(5)
"""The words of the context that each call is given."""

MOST_ROUNDS = 1 << 28
"""Of `while` loops and recursion in one call, or of one `for`. Python would need minutes."""


class UnreachableError(Exception):
    """No run gets past this point, so the code after it is not written."""


class Facts(Inference):
    """What one pass of the translator leaves for the next."""

    def __init__(self) -> None:
        super().__init__()
        self.assumptions = Assumptions()
        self.scopes: dict[Hashable, int] = {}
        self.lists: dict[int, ListType] = {}
        self.carried: dict[int, dict[Variable, Type]] = {}
        """By loop: the variables that change from round to round."""
        self.signatures: dict[int, dict[str, Type]] = {}
        self.recursive: set[Any] = set()
        self.cached: dict[Any, dict[int, Type]] = {}
        """By function that Python caches: the types of its arguments."""
        self.symbols: dict[int, Any] = {}
        self.has_twin_symbols = False
        """Whether two symbols are equal but not the same, as a StrEnum's member and its text."""
        self.set_consumers: set[int] = set()
        """The scopes that take items in any order, and get them from a set."""
        self.derived: dict[tuple[str, int], tuple[Any, Any]] = {}

    def once(self, purpose: str, constant: Any, work: Callable[[], Any]) -> Any:
        """Something about a constant that is slow to work out."""
        if (key := (purpose, id(constant))) not in self.derived:
            self.derived[key] = constant, work()
        return self.derived[key][1]


class Emitter:
    code: Function

    def __init__(self, facts: Facts, *, is_wide: bool) -> None:
        self.facts, self.module = facts, Module()
        self.is_wide = is_wide
        """Whether sums and products get 128 bits too, as shifts always do."""
        self.place = Place("", 0)
        """The user's line that is being translated."""
        self.traps: dict[Trap, int] = {}
        self.errors: list[NotCompilableError] = []
        self.births: dict[int, int] = {}
        """By scope: its place in the order of this pass."""
        self._visits: Counter[Hashable] = Counter()

    def start_entry(self, name: str) -> None:
        pointers = ("%context", "%position", "%argument", "%result")
        self.start_function(f"i64 @{name}({', '.join(f'ptr noalias {p}' for p in pointers)})")
        self.code.do("%heap = alloca ptr")
        self.code.do("%fuel = alloca i64")
        self.code.do(f"store ptr {self.code.load('ptr', '%context', HEAP_START)}, ptr %heap")
        self.code.do(f"store i64 {MOST_ROUNDS}, ptr %fuel")
        self.code.do("%depth = add i64 0, 0")

    def start_function(self, heading: str) -> None:
        self.code = Function(heading)
        self.module.functions.append(self.code)

    def numbered(self, key: Hashable) -> int:
        """A number for this visit to some code, which is the same in every pass."""
        self._visits[key] += 1
        number = self.facts.scopes.setdefault((key, self._visits[key]), len(self.facts.scopes))
        self.births[number] = len(self.births)
        return number

    def refuse(self, construct: str, advice: str) -> NoReturn:
        raise NotCompilableError(construct, advice, self.place)

    def guard(self, test: str, hazard: Hazard = EXCEPTION) -> None:
        number = self.traps.setdefault(Trap(self.place, hazard), len(self.traps) + 1)
        self.code.stop_unless(test, str(number))

    def fail(self, hazard: Hazard = EXCEPTION) -> NoReturn:
        self.guard("0", hazard)
        raise UnreachableError

    def folded(self, work: Callable[..., Any], *operands: Const) -> Value:
        """The result of an operation on constants. If Python raises, so will the compiled code."""
        contents = [operand.content for operand in operands]
        try:
            result = work(*contents)
        except Exception:
            self.fail()
        if isinstance(result, int | float) and not all(type(c) in PLAIN_CLASSES for c in contents):
            # Its state is hidden from `Assumptions`, so the result is what they watch.
            self.facts.assumptions.rely_on((work, *map(id, contents)), lambda: work(*contents))
        return Const(result)

    def relied_on(self, owner: Any, name: str) -> Any:
        """An attribute of a function or a class, or None. A program may replace it later."""
        if str(getattr(owner, "__module__", "")).startswith("plyground."):
            return getattr(owner, name, None)
        return self.facts.assumptions.rely_on((id(owner), name), lambda: getattr(owner, name, None))

    def burn_fuel(self, rounds: int = 1, hazard: Hazard = ENDLESS) -> None:
        code = self.code
        left = code.value(f"sub i64 {code.value('load i64, ptr %fuel')}, {rounds}")
        code.do(f"store i64 {left}, ptr %fuel")
        self.guard(code.value(f"icmp sgt i64 {left}, 0"), hazard)

    def allocate(self, words: str) -> str:
        """Memory that lasts until the entry point returns."""
        code = self.code
        start, end = code.value("load ptr, ptr %heap"), code.load("i64", "%context", HEAP_END)
        free = code.value(f"sub i64 {end}, {code.value(f'ptrtoint ptr {start} to i64')}")
        free_words = code.value(f"lshr i64 {free}, 3")
        self.guard(code.value(f"icmp ule i64 {words}, {free_words}"), EXHAUSTED)
        code.do(f"store ptr {code.at(start, words)}, ptr %heap")
        return start
