"""How the words of compiled positions bear on whether the positions are equal."""

import dataclasses
from collections.abc import Iterator

from plyground.games.compiler.layouts import Group, Layout, Real, Row, Symbolic, Whole
from plyground.games.ordinary.keys import compared_fields
from plyground.games.ordinary.shapes import field_names


def _parts(layout: Layout, offset: int = 0) -> Iterator[tuple[Layout, int]]:
    """The layout and all that it is made of, each with the offset of its first word."""
    yield layout, offset
    if isinstance(layout, Group):
        for item in layout.items:
            yield from _parts(item, offset)
            offset += item.width
    elif isinstance(layout, Row) and not isinstance(layout.item, Whole):
        for index in range(layout.capacity):
            yield from _parts(
                layout.item, offset + (not layout.is_fixed) + index * layout.item.width
            )
    elif isinstance(layout, Symbolic) and layout.other:
        yield from _parts(layout.other, offset + 1)


def float_offsets(layout: Layout) -> list[int]:
    return [offset for part, offset in _parts(layout) if isinstance(part, Real)]


def class_with_own_equality(layout: Layout) -> type | None:
    """One whose instances may be equal although their words differ, or the other way round."""
    for part, _ in _parts(layout):
        if isinstance(part, Group):
            cls = part.cls
            if dataclasses.is_dataclass(cls):
                if compared_fields(cls) != field_names(cls):
                    return cls
            elif cls.__eq__ is not tuple.__eq__:  # type: ignore[comparison-overlap]
                return cls
    return None
