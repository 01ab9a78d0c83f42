"""The types of compiled code. Each has a name that says all about it, and a form in LLVM."""

from collections.abc import Iterable
from typing import Any

ELEMENTS = {"b": "i8", "B": "i8", "h": "i16", "H": "i16", "i": "i32", "q": "i64"}
ELEMENTS |= {"f": "float", "d": "double"}
"""By the `struct` type code of a buffer."""

FOREIGN = "@"
"""Is in the name of any type that is not wholly the package's own."""


class Kind:
    def __init__(self, name: str, llvm: str) -> None:
        self.name, self.llvm = name, llvm

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Kind) and self.name == other.name

    def __hash__(self) -> int:
        return hash(self.name)

    def __repr__(self) -> str:
        return self.name


NONE, BOOL = Kind("None", "{}"), Kind("bool", "i1")
INT, FLOAT = Kind("int", "i64"), Kind("float", "double")
NUMBERS = (BOOL, INT, FLOAT)
"""Each can stand for those before it."""


def full_name(definition: Any) -> str:
    name = f"{definition.__module__}.{definition.__qualname__}"
    return name if name.startswith("plyground.") else f"{name}{FOREIGN}{id(definition)}"


class Buffer(Kind):
    """The address of a first item. With a `stride`, that of a table whose items are rows."""

    def __init__(self, code: str, strides: tuple[int, ...] = ()) -> None:
        self.code, self.strides, self.element = code, strides, ELEMENTS[code]
        super().__init__(f"{code}{list(strides)}", "ptr")


class Vector(Kind):
    def __init__(self, code: str, width: int, name: str = "") -> None:
        self.code, self.width, self.element = code, width, ELEMENTS[code]
        self.has_floats = code in "fd"
        super().__init__(name or f"{code}x{width}", f"<{width} x {self.element}>")


LANES, SHIFTS = Vector("q", 4, "Lanes"), Vector("q", 4, "Shifts")
"""In Python they are no arrays, so they have other operators than a vector of four words."""


class Struct(Kind):
    """A dataclass instance: the address of its fields, one word each."""

    def __init__(self, cls: type, fields: dict[str, Kind]) -> None:
        self.cls, self.fields = cls, fields
        super().__init__(f"{full_name(cls)}{list(fields.values())}", "ptr")


class Row(Kind):
    """A tuple or a NamedTuple, which travels by value."""

    def __init__(self, cls: type, items: Iterable[Kind]) -> None:
        self.cls, self.items = cls, tuple(items)
        name = f"{'' if cls is tuple else full_name(cls)}{self.items}"
        super().__init__(name, f"{{{', '.join(item.llvm for item in self.items)}}}")


class StandIn(Kind):
    """The type of a `Like`, which stands for a tuple whose own type is `meant`."""

    def __init__(self, meant: Kind) -> None:
        self.meant = meant
        super().__init__(f"Like({meant})", "ptr")


def common(one: Kind, other: Kind) -> Kind | None:
    """The narrowest type that can hold both."""
    if one == other:
        return one
    if one in NUMBERS and other in NUMBERS:
        return max(one, other, key=NUMBERS.index)
    if isinstance(one, Row) and isinstance(other, Row) and len(one.items) == len(other.items):
        items = [kind for kind in map(common, one.items, other.items) if kind]
        if one.cls is other.cls and len(items) == len(one.items):
            return Row(one.cls, items)
    return None
