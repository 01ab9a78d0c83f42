"""What the translator has in hand for an expression. Strings name LLVM's registers."""

import ast
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, TypeAlias

from plyground.games.compiler.kinds import BOOL, INT, Basic, ListType, Type
from plyground.games.compiler.source import Liveness
from plyground.games.native.ir import Block


class Value:
    pass


@dataclass(eq=False)
class Const(Value):
    """Any Python object that is known before the code runs."""

    content: Any


TRUE, FALSE, NONE, ZERO = Const(True), Const(False), Const(None), Const(0)


@dataclass(eq=False)
class Scalar(Value):
    kind: Basic
    register: str


def scalar(kind: Basic, register: str) -> Value:
    if kind in (INT, BOOL) and not register.startswith("%"):
        return Const(int(register) if kind == INT else register == "1")
    return Scalar(kind, register)


@dataclass(eq=False)
class Mixed(Value):
    """A number that is an integer on some paths and a float on others."""

    is_float: str
    bits: str


@dataclass(eq=False)
class Record(Value):
    cls: type
    items: tuple[Value, ...]


@dataclass(eq=False)
class View(Value):
    item: Type
    address: str
    length: str
    cls: type = tuple


@dataclass(eq=False)
class List(Value):
    kind: ListType
    header: str
    """The address of its length, its capacity and the address of its items."""


@dataclass(eq=False)
class Choice(Value):
    symbol: str
    """The symbol's number, or 0 if the value is `inner`."""
    inner: Value


class Opaque:
    """The class of a built-in game's position, as users' code has it."""


class Marker(Value):
    pass


UNSET, CLASHING = Marker(), Marker()

Consumer: TypeAlias = Callable[[Value], None]
"""Writes the code for one item of an iteration."""


@dataclass(eq=False)
class Indexed(Value):
    """What can be gone through by counting: a sequence, a range, or a `zip` of those."""

    length: Callable[[], Value]
    item_at: Callable[[Value], Value]
    mixed: tuple[Value, ...] | None = None
    """Its items, if they are a record's and so may each need code of their own."""
    bounds: tuple[Value, Value, Value] | None = None
    """Of a range."""


@dataclass(eq=False)
class Generator(Value):
    feed: Callable[[Consumer, int | None], None]
    """Writes a loop around the consumer. One to which order does not matter gives its scope too."""


@dataclass(eq=False)
class Iterator(Value):
    """Can be gone through only once."""

    source: Indexed | Generator
    is_unused: "Variable"


@dataclass(eq=False)
class Callee(Value):
    """A function that the translator carries out itself."""

    call: Callable[..., Value]


@dataclass(eq=False)
class Closure(Value):
    node: ast.FunctionDef | ast.Lambda
    function: Any
    """The Python function that it is, or is written in."""
    outer: "Frame | None"
    defaults: dict[str, Value]


Variable: TypeAlias = tuple[int, str]
"""A scope's number, and a name."""


@dataclass
class Path:
    """A point that the code has reached, whose block is still open."""

    block: Block
    variables: dict[Variable, Value]


@dataclass(eq=False)
class Frame:
    """One inlined call, or one comprehension."""

    scope: int
    function: Any
    outer: "Frame | None"
    caller: "Frame | None"
    names: frozenset[str]
    node: ast.AST | None = None
    liveness: Liveness | None = None
    line: int = 0
    returns: list[Path] = field(default_factory=list)
    breaks: list[Path] = field(default_factory=list)
    continues: list[Path] = field(default_factory=list)
    on_yield: Consumer | None = None

    @property
    def is_ours(self) -> bool:
        """Errors are told by the user's line that led here."""
        return not self.function or (self.function.__module__ or "").startswith("plyground.")
