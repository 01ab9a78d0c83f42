"""Why some code does not compile, or why its machine code has stopped."""

from typing import NamedTuple


class Place(NamedTuple):
    file: str
    line: int

    def __str__(self) -> str:
        return f"{self.file}, line {self.line}"


class NotCompilableError(Exception):
    def __init__(self, construct: str, advice: str, place: Place | None = None) -> None:
        super().__init__(construct)
        self.construct, self.advice, self.place = construct, advice, place

    def __str__(self) -> str:
        return f"{f'{self.place}: ' if self.place else ''}{self.construct}; {self.advice}"


class CompilerError(NotCompilableError):
    """A fault of the compiler's own. The code then runs as Python, like any that is refused."""

    def __init__(self, reason: str, place: Place | None) -> None:
        reason = reason.strip().partition("\n")[0]
        super().__init__(f"the compiler fails on this code ({reason})", "write it more plainly")
        self.place = place


class Hazard(NamedTuple):
    """What machine code checks for as it runs."""

    construct: str
    advice: str


OVERFLOW = Hazard(
    "a number here outgrows 64 bits", "mask it with & 0xFFFFFFFFFFFFFFFF, or keep it smaller"
)
EXCEPTION = Hazard(
    "an operation here has a case that only Python handles",
    "use plain numbers, tuples and lists there",
)
MISFIT = Hazard(
    "the result changes its form", "give all positions, and all moves, the same fields and lengths"
)
OTHER_CLASS = Hazard(
    "a truth value or an enum's member is mixed up with plain integers",
    "convert it with bool(), int() or the enum",
)
ENDLESS = Hazard("this loop does not end", "check its condition")
UNCACHED = Hazard(
    "a cached function calls itself very often, and compiled code keeps no cache",
    "fill a table when the file is loaded",
)
EXHAUSTED = Hazard("one call needs too much memory or recursion", "build fewer lists, in a loop")
SHARED = Hazard(
    "something is changed that is not a list or dict made in this call",
    "change a copy, and keep nothing from call to call",
)
REUSED = Hazard("an iterator is used twice", "make it a list")


class Trap(NamedTuple):
    """One check in the machine code."""

    place: Place
    hazard: Hazard

    def as_error(self) -> NotCompilableError:
        return NotCompilableError(*self.hazard, self.place)
