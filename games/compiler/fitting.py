"""Chooses the layout for values of a shape."""

import enum
from dataclasses import replace
from numbers import Integral

from plyground.games.compiler.errors import OVERFLOW, NotCompilableError
from plyground.games.compiler.kinds import is_integer_enum
from plyground.games.compiler.layouts import (
    BOARD_RANGE,
    WORD_RANGE,
    Bytes,
    Float,
    Group,
    Layout,
    Number,
    Row,
    Symbolic,
    Whole,
)
from plyground.games.compiler.operators import MOST_SYMBOLS
from plyground.games.compiler.storage import is_record_class
from plyground.games.ordinary import shapes

_WIDE_RANGE = -(1 << 127), (1 << 127) - 1
_FAR_FROM_THE_EDGE = 1 << 56
_SMALL = 100


def layout_of(shape: shapes.Shape, what: str, *, is_packed: bool = False) -> Layout:
    """`what` is for the error: "a position", say. A packed layout is smaller, but slower."""
    match shape:
        case shapes.Whole():
            return _whole_layout(shape, what)
        case shapes.Real():
            return Number() if shape.has_integers else Float()
        case shapes.Group() if shape.cls is tuple or is_record_class(shape.cls):
            return Group(
                shape.cls, tuple(layout_of(s, what, is_packed=is_packed) for s in shape.items)
            )
        case shapes.Row() if shape.cls is tuple:
            item = shape.item
            if is_packed and shape.is_fixed and isinstance(item, shapes.Whole):
                if max(map(abs, item.values)) <= _SMALL:
                    small = _whole_layout(item, what)
                    small = small if item.cls is bool else replace(small, low=-128, high=127)
                    return Bytes(small, shape.longest, True)
            capacity = shape.longest if shape.is_fixed else 2 * shape.longest + 2
            return Row(layout_of(item, what, is_packed=is_packed), capacity, shape.is_fixed)
        case shapes.Symbolic() if len(shape.symbols) <= MOST_SYMBOLS:
            other = layout_of(shape.other, what, is_packed=is_packed) if shape.other else None
            return Symbolic(shape.symbols, other)
        case shapes.Symbolic():
            raise NotCompilableError(f"{what} holds text that is built", "use a tuple of cells")
    classes = shape.classes if isinstance(shape, shapes.Irregular) else {shape.cls}
    names = " or ".join(sorted(cls.__name__ for cls in classes))
    advice = "use integers, and tuples, NamedTuples or frozen dataclasses of them"
    if len(classes) > 1:
        advice = "give them all one form, such as (-1, -1) for a pass among pairs"
        advice += "; rolls count as moves" * (what == "a move")
    raise NotCompilableError(f"{what} holds a{'n' * (names[0] in 'aeiou')} {names}", advice)


def _whole_layout(shape: shapes.Whole, what: str) -> Whole:
    low, high = min(shape.values), max(shape.values)
    members = shape.classes - {bool, int}
    if odd := sorted(cls.__name__ for cls in members if not is_integer_enum(cls)):
        raise NotCompilableError(f"{what} holds a {odd[0]}", "use an int or a plain IntEnum")
    cls = Integral if members and shape.cls is int else shape.cls
    if cls is bool:
        return Whole(0, 1, bool, is_strict=True)
    if max(-low, high) < _FAR_FROM_THE_EDGE or cls not in (int, Integral):
        return Whole(cls=cls, is_strict=True)
    for bounds in (BOARD_RANGE, WORD_RANGE, _WIDE_RANGE):
        if bounds[0] <= low and high <= bounds[1]:
            return Whole(*bounds, cls, is_strict=True)
    raise NotCompilableError(f"{what} holds a number of over 127 bits", OVERFLOW.advice)


def loosened(shape: shapes.Shape) -> shapes.Shape:
    """One whose integers may be of any class, which compiled code then cannot ask for."""
    match shape:
        case shapes.Whole():
            return replace(shape, classes=shape.classes | {int, enum.IntEnum})
        case shapes.Group():
            return replace(shape, items=tuple(map(loosened, shape.items)))
        case shapes.Row():
            return replace(shape, item=loosened(shape.item))
        case shapes.Symbolic() if shape.other:
            return replace(shape, other=loosened(shape.other))
    return shape
