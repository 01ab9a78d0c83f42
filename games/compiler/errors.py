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
ENDLESS = Hazard("this loop does not end", "check its condition")
EXHAUSTED = Hazard("one call needs too much memory or recursion", "build fewer lists, in a loop")
REUSED = Hazard("an iterator is used twice", "make it a list")


class Trap(NamedTuple):
    """One check in the machine code."""

    place: Place
    hazard: Hazard

    def as_error(self) -> NotCompilableError:
        return NotCompilableError(*self.hazard, self.place)
