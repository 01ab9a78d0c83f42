"""Finds games by name: the built-in ones, and those of other packages."""

import functools
import inspect
import pkgutil
from typing import Any

from plyground.games import catalog
from plyground.games.default_names import inherits_our_name
from plyground.games.errors import InputError, OptionError, UnknownGameError, quoted, suggestion
from plyground.games.interface import AnyGame
from plyground.games.names import meant
from plyground.games.options import read_options, split_spec, squeezed


def game_names() -> list[str]:
    """The names that `load_game` knows."""
    return catalog.names()


def is_built_in(name: str) -> bool:
    return squeezed(name) in catalog.BUILT_IN


def add_game(cls: type[AnyGame]) -> None:
    if catalog.added.get(squeezed(cls.name)) is not cls:
        catalog.added[squeezed(cls.name)] = cls
        game_named.cache_clear()


def summary_of(game: AnyGame) -> str:
    """The first line of its class's own docstring, if it has one."""
    own = type(game).__doc__ or ""
    is_made_up = own.startswith(f"{type(game).__name__}(")  # by `dataclass`
    return "" if is_made_up else inspect.cleandoc(own).partition("\n")[0]


def built_in_name(game: AnyGame) -> str | None:
    """The name of the built-in game that this is, or that its class derives from."""
    names = {f"{catalog.GROUP}.{at}": name for name, at in catalog.BUILT_IN.items()}
    places = (f"{cls.__module__}:{cls.__name__}" for cls in type(game).__mro__)
    return next((names[place] for place in places if place in names), None)


def _looked_up(spec: str) -> tuple[str, dict[str, str]]:
    """The game's own name, and its options."""
    typed, values = split_spec(spec)
    if name := typed if typed in catalog.BUILT_IN else meant(typed, game_names(), catalog.ALIASES):
        return name, values
    if side := catalog.tiles_side(typed):
        if values.setdefault("size", str(side)) != str(side):
            raise OptionError(f"the size of {quoted(typed)} is {side}; for another, write tiles")
        return "tiles", values
    choices = suggestion(typed, game_names(), catalog.ALIASES)
    raise UnknownGameError(f"unknown game {quoted(typed)}; {choices}")


def _class_named(name: str) -> Any:
    if name in catalog.BUILT_IN:
        return pkgutil.resolve_name(f"{catalog.GROUP}.{catalog.BUILT_IN[name]}")
    cls = catalog.installed()[name].load()
    if not hasattr(cls, "name") or inherits_our_name(cls):
        cls.name = name
    return cls


@functools.lru_cache(maxsize=256)
def game_named(spec: str) -> AnyGame:
    """The game that a spec names. It never opens a file, so the spec may come from anyone.

    >>> game_named("Nim: misere = no").spec
    'nim:misere=false'
    """
    name, values = _looked_up(spec)
    try:
        cls: type[AnyGame] = catalog.added.get(name) or _class_named(name)
    except Exception as error:  # another package's module can raise anything
        raise InputError(f"the game {name} is installed but does not load: {error!r}") from error
    return cls(**read_options(cls, name, values))
