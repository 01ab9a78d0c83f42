"""Loads a bot from a Python file."""

import importlib.machinery
import importlib.util
import inspect
import sys
import sysconfig
import traceback
from pathlib import Path

from plyground.clients.bot.choosing import Bot

_LONGEST_CAUSE = 180
_MOST_FRAMES = 12
_OUR_FOLDERS = [
    Path(__file__).parents[2] / name for name in ("clients", "engine", "games", "protocol")
]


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
        is_foreign = isinstance(error, SyntaxError) and path.suffix.lower() != ".py"
        advice = '; a bot in another language is given as "cmd:COMMAND"' * is_foreign
        raise BotFileError(describe_failure(error, path) + advice) from error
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


def _is_own(frame: traceback.FrameSummary) -> bool:
    file = Path(frame.filename)
    is_pythons = file.is_relative_to(sysconfig.get_path("stdlib")) and not any(
        part.endswith("-packages") for part in file.parts
    )
    is_ours = any(map(file.is_relative_to, _OUR_FOLDERS))
    return not (is_pythons or is_ours or frame.filename.startswith("<frozen "))


def is_from_the_bot(error: BaseException) -> bool:
    return any(map(_is_own, traceback.extract_tb(error.__traceback__)))


def own_traceback(error: BaseException) -> str:
    """Without our frames or Python's. Of very many, the first and the last few."""
    whole = traceback.TracebackException.from_exception(error)
    parts = [whole]
    for part in parts:
        own = list(filter(_is_own, part.stack))
        part.stack = traceback.StackSummary(own[:1] + own[1:][-_MOST_FRAMES:])
        parts += filter(None, [part.__cause__, part.__context__, *(part.exceptions or ())])
    return "".join(whole.format())
