"""Whether positions are equal exactly when their words are, as telling a repetition needs."""

import dataclasses

from plyground.games.compiler.errors import NotCompilableError
from plyground.games.compiler.layouts import Group, Layout, Number, Row, Symbolic
from plyground.games.compiler.sequences import own_method
from plyground.games.ordinary.keys import compared_fields
from plyground.games.ordinary.shapes import field_names


def check_equality(layout: Layout) -> None:
    match layout:
        case Number():
            raise NotCompilableError(
                "draw_by_repetition needs a number that is always an integer or always a float",
                "start it as 0.0, say, and not as 0",
            )
        case Group(cls, items):
            is_partial = dataclasses.is_dataclass(cls) and compared_fields(cls) != field_names(cls)
            if is_partial or own_method(cls, "__eq__"):
                raise NotCompilableError(
                    f"draw_by_repetition needs {cls.__name__}'s ==, which is not by all its fields",
                    "use a NamedTuple or a plain frozen dataclass",
                )
            for item in items:
                check_equality(item)
        case Row(inner) | Symbolic(_, Layout() as inner):
            check_equality(inner)
