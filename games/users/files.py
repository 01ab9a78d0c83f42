"""Games that are named by their file. Only what a local user has typed may come here."""

import functools
import inspect
import os
import random
import re
import threading
from pathlib import Path
from typing import NamedTuple

from plyground.games.default_names import has_own_name
from plyground.games.errors import InputError, RulesError, UnknownGameError, quoted
from plyground.games.interface import AnyGame, CompiledGame, Game, is_overridden
from plyground.games.ordinary.samples import LONGEST_WALK, checked_start, random_game, size_of
from plyground.games.ordinary.watchdog import EndlessError
from plyground.games.puzzle import Puzzle
from plyground.games.registry import add_game, game_named, is_built_in
from plyground.games.users.blame import users_traceback
from plyground.games.users.puzzle_chance import refuse_puzzle_with_chance
from plyground.games.users.sources import SourceFile, module_of

_FILE_SPEC = re.compile(r"\s*(.*?\.py)\s*(?::(.*))?", re.IGNORECASE | re.DOTALL)
_NAME_WITH_OPTIONS = re.compile(r"[\w\s+'-]+:\s*\w+\s*=")
_TRIED_PLIES, _MOST_TRIED_CELLS = 200, 2_000_000
_sources: dict[type, SourceFile] = {}
_read: dict[str, SourceFile] = {}
"""The latest text of each file, by its absolute path."""
_loading = threading.RLock()


class FileSpec(NamedTuple):
    path: Path
    options: str

    def __str__(self) -> str:
        return f"{self.path}:{self.options}" if self.options else str(self.path)


def file_spec(spec: str) -> FileSpec | None:
    found = None if _NAME_WITH_OPTIONS.match(spec) else _FILE_SPEC.fullmatch(spec)
    return FileSpec(Path(found[1]), found[2] or "") if found else None


def load_game(spec: str | os.PathLike[str]) -> AnyGame:
    """The game that a name or a Python file stands for, with any options after a colon.

    A file is run, and is run again if it has been edited. Its game is then also known by its name.

    >>> load_game("Nim: misere = no").spec
    'nim:misere=false'
    """
    if isinstance(spec, os.PathLike):
        file: FileSpec | None = file_spec(os.fspath(spec)) or FileSpec(Path(spec), "")
    elif isinstance(spec, str):
        file = file_spec(spec)
    else:
        raise TypeError(f"load_game takes a name or a path, not {type(spec).__name__}")
    return _game_in(file, is_read_again=True) if file else game_named(str(spec))


def open_game(spec: str) -> AnyGame:
    """Like `load_game`, but a file is read once, so all parts of a command get the same rules."""
    if file := file_spec(spec):
        return _game_in(file, is_read_again=False)
    try:
        return game_named(spec)
    except UnknownGameError as error:
        raise UnknownGameError(f"{error} (a game of your own is named by its FILE.py)") from None


def _game_in(file: FileSpec, *, is_read_again: bool) -> AnyGame:
    with _loading:
        path = os.path.abspath(file.path)
        if is_read_again or path not in _read:
            _read[path] = SourceFile.read(file.path)
        return _tried(f"{add_file(_read[path])}:{file.options}", _read[path])


def source_of(game: AnyGame) -> SourceFile | None:
    """If the game has come from a file."""
    return _sources.get(type(game))


def add_file(source: SourceFile) -> str:
    """Returns the name of its game."""
    cls = _class_in(source)
    _sources[cls] = source
    source.show_as_current()
    add_game(cls)
    return cls.name


@functools.cache
def _class_in(source: SourceFile) -> type[AnyGame]:
    module = module_of(source)
    classes = {
        c: None for c in vars(module).values() if isinstance(c, type) and issubclass(c, Game)
    }
    own = [cls for cls in classes if cls.__module__ == module.__name__]
    leaves = [
        cls for cls in own if not any(other is not cls and issubclass(other, cls) for other in own)
    ]
    complete = [
        cls for cls in own if not inspect.isabstract(cls) and (cls in leaves or has_own_name(cls))
    ]
    if not own:
        raise InputError(f"{source.path} holds no game: define a subclass of plyground.games.Game")
    if not complete:
        missing = ", ".join(sorted(leaves[0].__abstractmethods__))
        raise InputError(f"{source.path}: {leaves[0].__name__} also needs {missing}")
    if len(complete) > 1:
        names = " and ".join(cls.__name__ for cls in complete)
        raise InputError(f"{source.path} holds more than one game, {names}; give each its own file")
    (cls,) = complete
    cls.name = _name_for(cls, source)
    return cls


def _name_for(cls: type[AnyGame], source: SourceFile) -> str:
    """A built-in game's name stays its own, since records and ratings go by it."""
    given = getattr(cls, "name", "puzzle")
    name = re.sub(r"[^\w-]+", "-", Path(source.path).stem) if given == "puzzle" else given
    if not isinstance(name, str) or not re.fullmatch(r"[\w][\w +'-]{0,39}", name):
        rule = "a name is up to 40 letters, digits, spaces and dashes"
        raise InputError(f"{source.path}: {rule}, not {quoted(str(name))}")
    return f"my-{name}" if is_built_in(name) else name


@functools.lru_cache(maxsize=64)
def _tried(spec: str, source: SourceFile) -> AnyGame:
    """What is plainly wrong is told now, and not in the middle of a game."""
    try:
        game = game_named(spec)
    except InputError:
        raise
    except Exception as error:
        raise RulesError(
            f"{source.path}: the game cannot be made:\n{users_traceback(error)}"
        ) from None
    if not isinstance(game.players, int) or game.players < 1:
        raise InputError(f"{source.path}: players is a whole number from 1")
    refuse_puzzle_with_chance(game)
    if is_overridden(game, "parse_position") and not is_overridden(game, "format_position"):
        if not isinstance(game, Puzzle | CompiledGame):
            raise InputError(f"{source.path} has parse_position, so it also needs format_position")
    start = checked_start(game)
    longest = LONGEST_WALK if isinstance(game, Puzzle) else _TRIED_PLIES
    longest = min(longest, 1 + _MOST_TRIED_CELLS // max(size_of(start), 1))
    try:
        for _ in random_game(game, start, random.Random(0), longest):
            pass
    except (RulesError, EndlessError):
        raise
    except Exception:
        return game  # it is told if play comes that way
    return game
