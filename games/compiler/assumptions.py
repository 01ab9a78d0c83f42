"""The constants that machine code has been given, which a program is free to change later."""

from collections.abc import Callable, Hashable
from typing import Any


class Assumptions:
    def __init__(self) -> None:
        self._read: dict[Hashable, tuple[Callable[[], Any], Any]] = {}

    def rely_on(self, key: Hashable, read: Callable[[], Any]) -> Any:
        value = read()
        if key not in self._read:
            self._read[key] = read, _snapshot(value)
        return value

    def hold(self) -> bool:
        try:
            return all(
                (now := read()) is earlier or now == earlier
                for read, earlier in self._read.values()
            )
        except (AttributeError, LookupError, ValueError):
            return False


def _snapshot(value: Any) -> Any:
    if type(value) is dict:
        return {key: _snapshot(item) for key, item in value.items()}
    if type(value) is set:
        return set(value)
    if type(value) in (list, tuple):
        items = list(map(_snapshot, value))
        if type(value) is list:
            return items
        return value if all(map(lambda a, b: a is b, items, value)) else tuple(items)
    return value
