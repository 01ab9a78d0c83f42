"""Shows an exception in a user's code as their own frames, and the position that caused it."""

import dis
import itertools
import sys
import traceback
from types import FrameType
from typing import Any

from plyground.games.errors import EndlessRulesError, InputError, RulesError
from plyground.games.interface import Game
from plyground.games.ordinary.questions import in_position
from plyground.games.ordinary.watchdog import EndlessError

MODULE_PREFIX = "plyground_user_"
_MOST_FRAMES = 12


def _package_of(frame: FrameType) -> str:
    return str(frame.f_globals.get("__name__", "")).partition(".")[0]


def _is_users(frame: FrameType) -> bool:
    package = _package_of(frame)
    return package == "__main__" or (
        package != "plyground" and package not in sys.stdlib_module_names
    )


def _arguments(frame: FrameType) -> list[Any]:
    return [
        frame.f_locals.get(name) for name in frame.f_code.co_varnames[: frame.f_code.co_argcount]
    ]


def users_traceback(error: BaseException, skipped: int = 0) -> str:
    frames = [
        (f, line)
        for f, line in list(traceback.walk_tb(error.__traceback__))[skipped:]
        if _is_users(f)
    ]
    lines = traceback.StackSummary.extract(iter(frames[-_MOST_FRAMES:])).format()
    ending = (
        [f"{error}\n"]
        if isinstance(error, EndlessError)
        else traceback.format_exception_only(error)
    )
    return "".join([*lines, *ending]).rstrip()


def blamed(error: BaseException, *, is_input_trusted: bool = False) -> RulesError | None:
    """None unless the error is from a game's method or an evaluation that we have called.

    An `InputError` is the fault of the input and not of the method, unless the input is trusted.
    """
    if isinstance(error, RulesError) or (isinstance(error, InputError) and not is_input_trusted):
        return error if isinstance(error, RulesError) else None
    frames = [frame for frame, _ in traceback.walk_tb(error.__traceback__)]
    for depth, (caller, frame) in enumerate(itertools.pairwise(frames), 1):
        given = _arguments(frame)
        if _is_users(frame) and not _is_users(caller) and given and isinstance(given[0], Game):
            kind = EndlessRulesError if isinstance(error, EndlessError) else RulesError
            where = in_position(given[0], _position_given(caller, frame))
            return kind(f"{frame.f_code.co_name} fails:\n{users_traceback(error, depth)}{where}")
    return None


def _position_given(caller: FrameType, frame: FrameType) -> Any:
    code = frame.f_code
    if code.co_argcount < 2 or code.co_name == "parse_position":
        return None
    name = code.co_varnames[1]
    steps = dis.get_instructions(code)
    if any(step.opname.startswith("STORE") and step.argval == name for step in steps):
        ours = caller.f_locals
        return ours.get("position", ours.get("at", getattr(ours.get("self"), "state", None)))
    return frame.f_locals.get(name)
