"""Loads a bot from a Python file."""

import importlib.machinery
import importlib.util
import inspect
import sys
import traceback
from pathlib import Path

from plyground.clients.bot.playing import Bot


class BotFileError(ValueError):
    """The file gives no bot. The message says why."""


def load_bot(path: Path) -> Bot:
    """The file's function `choose`, or its only public function."""
    if not path.is_file():
        raise BotFileError(f"there is no bot file {path}")
    loader = importlib.machinery.SourceFileLoader(f"plyground_bot_{len(sys.modules)}", str(path))
    spec = importlib.util.spec_from_loader(loader.name, loader)
    assert spec
    module = sys.modules[loader.name] = importlib.util.module_from_spec(spec)
    sys.path.insert(0, str(path.resolve().parent))  # as when the file is run, for its own imports
    try:
        loader.exec_module(module)
    except Exception as error:
        raise BotFileError(f"{path} does not load: {describe_failure(error, path)}") from None
    functions: dict[str, Bot] = {
        name: function
        for name, function in inspect.getmembers(module, inspect.isfunction)
        if function.__module__ == loader.name and not name.startswith("_")
    }
    if callable(choose := getattr(module, "choose", None)):
        functions = {"choose": choose}
    if len(functions) != 1:
        raise BotFileError(f"{path} must define choose(state), which returns a move")
    return functions.popitem()[1]


def describe_failure(error: Exception, path: Path) -> str:
    frames = traceback.extract_tb(error.__traceback__)
    lines = [frame.lineno for frame in frames if frame.filename == str(path)]
    return f"{type(error).__name__}: {error}" + (f" (line {lines[-1]})" if lines else "")
