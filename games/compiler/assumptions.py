"""The constants that machine code has been given, which a program is free to change later."""

import operator
from collections.abc import Callable, Hashable
from typing import Any

from plyground.games.ordinary.shapes import items_of


class Assumptions:
    def __init__(self) -> None:
        self._read: dict[Hashable, tuple[Callable[[], Any], Any]] = {}
        self._contents: dict[int, tuple[Any, tuple[Any, ...]]] = {}
        """By id: each list, set and dict within those values, and what it held."""

    def rely_on(self, key: Hashable, read: Callable[[], Any]) -> Any:
        value = read()
        if key not in self._read:
            self._read[key] = read, value
            self._remember_contents(value)
        return value

    def _remember_contents(self, value: Any) -> None:
        if type(value) in (dict, list, set):
            if id(value) in self._contents:
                return
            self._contents[id(value)] = value, (parts := _contents_of(value))
        elif isinstance(value, tuple) or _is_frozen_dataclass(value):
            parts = items_of(value)
        else:
            return
        for part in parts:
            self._remember_contents(part)

    def hold(self) -> bool:
        """Equal is not enough: 1.0 is not 1, and a dict's order counts."""
        try:
            if not all(_is_alike(read(), earlier) for read, earlier in self._read.values()):
                return False
        except Exception:  # a user's property or operator can raise anything
            return False
        pairs = (
            (_contents_of(container), earlier) for container, earlier in self._contents.values()
        )
        return all(len(a) == len(b) and all(map(operator.is_, a, b)) for a, b in pairs)


def _contents_of(container: Any) -> tuple[Any, ...]:
    return (*container, *container.values()) if type(container) is dict else tuple(container)


def _is_frozen_dataclass(value: Any) -> bool:
    return getattr(getattr(type(value), "__dataclass_params__", None), "frozen", False)


def _is_alike(now: Any, earlier: Any) -> bool:
    if now is earlier:
        return True
    return bool(now == earlier) and (callable(now) or repr(now) == repr(earlier))
