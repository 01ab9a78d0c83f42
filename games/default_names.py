"""Names for the classes that give none, such as those written in a notebook."""

import itertools
import re
import threading
from typing import Any
from weakref import WeakKeyDictionary

from plyground.games import catalog

_given: WeakKeyDictionary[type, str] = WeakKeyDictionary()
_naming = threading.Lock()


class DefaultName:
    """Gives instances a name that is made from their class's, and that no other game has.

    The class itself shows what it has inherited, or else has no name, for a file to give it one.
    """

    def __get__(self, instance: object, owner: type) -> Any:
        giver = _giver(owner)
        if instance is not None and (giver is None or _is_ours(giver)):
            return _name_of(owner)
        if giver is None:
            raise AttributeError(f"type object {owner.__name__!r} has no attribute 'name'")
        name = vars(giver)["name"]
        return name.__get__(instance, owner) if hasattr(name, "__get__") else name


def has_own_name(cls: type) -> bool:
    return "name" in vars(cls) and not isinstance(vars(cls)["name"], DefaultName)


def inherits_our_name(cls: type) -> bool:
    """Whether it is a user's class that would be called `puzzle`, or like a built-in game."""
    return not _is_ours(cls) and (giver := _giver(cls)) is not None and _is_ours(giver)


def _giver(cls: type) -> type | None:
    return next(filter(has_own_name, cls.__mro__), None)


def _is_ours(cls: type) -> bool:
    return cls.__module__.startswith(f"{__package__}.")


def _name_of(cls: type) -> str:
    with _naming:
        if cls not in _given or _given[cls] in catalog.added:  # a file may have taken it since
            _given[cls] = _unused_name(cls)
        return _given[cls]


def _unused_name(cls: type) -> str:
    words = re.sub(r"(?<=[a-z0-9])(?=[A-Z])", "-", cls.__name__).replace("_", "-")
    stem = words.strip("-").lower() or "game"
    stem = f"my-{stem}" if catalog.is_known(stem) else stem
    names = itertools.chain([stem], (f"{stem}-{number}" for number in itertools.count(2)))
    taken = set(_given.values())
    return next(name for name in names if name not in taken and not catalog.is_known(name))
