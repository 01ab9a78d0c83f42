"""The constants that machine code has been given, which a program is free to change later."""

import dataclasses
from collections.abc import Callable, Hashable
from typing import Any

from plyground.games.ordinary.shapes import items_of


class Assumptions:
    def __init__(self) -> None:
        self._read: dict[Hashable, tuple[Callable[[], Any], type, Any]] = {}

    def rely_on(self, key: Hashable, read: Callable[[], Any]) -> Any:
        value = read()
        if key not in self._read:
            self._read[key] = read, type(value), _snapshot(value)
        return value

    def hold(self) -> bool:
        try:
            return all(
                (now := read()) is earlier or (type(now) is cls and earlier == now)
                for read, cls, earlier in self._read.values()
            )
        except Exception:  # a user's property or operator can raise anything
            return False


@dataclasses.dataclass(eq=False)
class _Fields:
    """A frozen dataclass that holds something mutable. Its own `==` may leave fields out."""

    cls: type
    items: tuple[Any, ...]

    def __eq__(self, other: object) -> bool:
        return type(other) is self.cls and self.items == items_of(other)


def _snapshot(value: Any) -> Any:
    """What equals the value only while that is unchanged: the value itself, if it is immutable."""
    if type(value) is dict:
        return {key: _snapshot(item) for key, item in value.items()}
    if type(value) is set:
        return set(value)
    if type(value) is list:
        return list(map(_snapshot, value))
    is_frozen = getattr(getattr(type(value), "__dataclass_params__", None), "frozen", False)
    if not (is_frozen or isinstance(value, tuple)):
        return value
    items = items_of(value)
    copies = tuple(map(_snapshot, items))
    if all(copy is item for copy, item in zip(copies, items, strict=True)):
        return value
    return _Fields(type(value), copies) if is_frozen else copies
