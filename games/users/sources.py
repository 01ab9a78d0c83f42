"""Runs a user's Python file as a module."""

import functools
import hashlib
import importlib.util
import inspect
import linecache
import sys
from collections.abc import Callable
from pathlib import Path
from types import ModuleType
from typing import Any, NamedTuple, cast

from plyground.games.errors import InputError, RulesError
from plyground.games.readers.textfile import decoded, read_bytes
from plyground.games.users.blame import MODULE_PREFIX, users_traceback


class SourceFile(NamedTuple):
    """With its text, so that every process runs the same, whatever has been edited since."""

    path: str
    text: str

    @classmethod
    def read(cls, path: Path) -> "SourceFile":
        data = read_bytes(path)
        try:
            text = importlib.util.decode_source(data)
        except (SyntaxError, UnicodeError, LookupError):
            text = "\0"
        return cls(str(path.resolve()), decoded(data, path) if "\0" in text else text)

    @property
    def digest(self) -> str:
        return hashlib.sha256(self.text.encode()).hexdigest()

    def show_as_current(self) -> None:
        """Make tracebacks and the compiler see this text, whatever the file holds by now."""
        lines = self.text.splitlines(keepends=True)
        linecache.cache[self.path] = len(self.text), None, lines, self.path


def is_file_name(text: str) -> bool:
    return text.strip().lower().endswith(".py")


@functools.cache
def module_of(source: SourceFile) -> ModuleType:
    path, text = source
    name = MODULE_PREFIX + hashlib.sha256(repr(source).encode()).hexdigest()[:12]
    module = sys.modules[name] = ModuleType(name)
    module.__file__ = path
    source.show_as_current()
    if (folder := str(Path(path).parent)) not in sys.path:
        sys.path.insert(0, folder)  # as when the file is run, for its own imports
    try:
        exec(compile(text, path, "exec", dont_inherit=True), vars(module))
    except (Exception, SystemExit) as error:
        raise RulesError(f"{path} does not load:\n{users_traceback(error)}") from None
    return module


def function_in(source: SourceFile, name: str, *parameters: str) -> Callable[..., Any]:
    function: Any = getattr(module_of(source), name, None)
    try:
        inspect.signature(function).bind(*parameters)
    except TypeError:
        raise InputError(f"{source.path} must define {name}({', '.join(parameters)})") from None
    return cast(Callable[..., Any], function)
