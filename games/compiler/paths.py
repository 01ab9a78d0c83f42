"""Names each number in a position by its path, such as `.0.12`, in Python and in a layout."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from plyground.games.compiler.layouts import Group, Layout, Number, Row, Symbolic
from plyground.games.compiler.symbols import is_symbol, symbol_number
from plyground.games.native.bits import word
from plyground.games.ordinary.shapes import LONGEST_GROUP, field_names, items_of

SYMBOL = ".symbol"


class Leaf(NamedTuple):
    path: str
    kin: str
    """The same for all the cells of a row."""
    number: int | float | None
    """None for what cannot be read."""


def leaves(value: Any, path: str = "", kin: str = "") -> Iterator[Leaf]:
    """A path that is left out stands for 0."""
    if is_symbol(value):
        yield Leaf(path + SYMBOL, kin + SYMBOL, symbol_number(value))
        for index, letter in enumerate(value if isinstance(value, str) and value[1:] else ""):
            yield from leaves(letter, f"{path}.{index}", f"{kin}.*")
    elif isinstance(value, int):
        yield Leaf(path, kin, word(value))
        if value >> 64 > 0:
            yield from leaves(value >> 64, f"{path}.high", f"{kin}.high")
    elif isinstance(value, float):
        yield Leaf(path, kin, value)
    elif isinstance(value, frozenset):
        yield from (Leaf(f"{path}.{item!r}", f"{kin}.*", 1) for item in sorted(value, key=repr))
    elif isinstance(value, tuple) or field_names(type(value)) is not None:
        items = items_of(value)
        is_row = type(value) is tuple and len(items) > LONGEST_GROUP
        yield Leaf(f"{path}.length", f"{kin}.length", len(items))
        for index, item in enumerate(items):
            yield from leaves(item, f"{path}.{index}", f"{kin}.{'*' if is_row else index}")
    else:
        yield Leaf(path, kin, None)


def paths_in(layout: Layout, path: str = "") -> Iterator[str]:
    """Of each word in turn, in a layout that is not packed."""
    match layout:
        case Group():
            for index, item in enumerate(layout.items):
                yield from paths_in(item, f"{path}.{index}")
        case Row():
            yield from () if layout.is_fixed else (f"{path}.length",)
            for index in range(layout.capacity):
                yield from paths_in(layout.item, f"{path}.{index}")
        case Symbolic():
            yield path + SYMBOL
            yield from paths_in(layout.other, path) if layout.other else ()
        case Number():
            yield from (path, f"{path}.is_float")
        case _:
            yield from (path, f"{path}.high")[: layout.width]
