"""Loads a bot from a Python file."""

import importlib.machinery
import importlib.util
import inspect
import sys
import traceback
from pathlib import Path

from plyground.clients.bot.choosing import Bot

_LONGEST_CAUSE = 180


class BotFileError(ValueError):
    """The file gives no bot. The message says why, and the cause is the bot's own error."""


def load_bot(path: Path) -> Bot:
    """The file's function `choose`, or its only public function."""
    if not path.is_file():
        raise BotFileError("there is no such file")
    loader = importlib.machinery.SourceFileLoader(f"plyground_bot_{len(sys.modules)}", str(path))
    spec = importlib.util.spec_from_loader(loader.name, loader)
    assert spec
    module = sys.modules[loader.name] = importlib.util.module_from_spec(spec)
    sys.path.insert(0, str(path.resolve().parent))  # as when the file is run, for its own imports
    try:
        loader.exec_module(module)
    except (Exception, SystemExit) as error:
        raise BotFileError(describe_failure(error, path)) from error
    functions: dict[str, Bot] = {
        name: function
        for name, function in inspect.getmembers(module, inspect.isfunction)
        if function.__module__ == loader.name and not name.startswith("_")
    }
    if callable(choose := getattr(module, "choose", None)):
        functions = {"choose": choose}
    if len(functions) != 1:
        raise BotFileError("it must define choose(state), which returns a move")
    return functions.popitem()[1]


def describe_failure(error: BaseException, path: Path) -> str:
    frames = traceback.extract_tb(error.__traceback__)
    lines = [frame.lineno for frame in frames if frame.filename == str(path)]
    cause = " ".join(f"{type(error).__name__}: {error}".split())[:_LONGEST_CAUSE]
    return cause + (f" (line {lines[-1]})" if lines else "")


def own_traceback(error: BaseException) -> str:
    """From the first frame that is the bot's."""
    frames, ours = error.__traceback__, (str(Path(__file__).parent), "<frozen ")
    while frames and frames.tb_frame.f_code.co_filename.startswith(ours):
        frames = frames.tb_next
    return "".join(traceback.format_exception(type(error), error, frames))
