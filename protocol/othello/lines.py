"""The lines of the NBoard and GTP engine protocols."""

import re
from typing import NamedTuple

GTP_COLOURS = ("black", "white")


def nboard_move(line: str) -> str | None:
    """The move in an answer to `go`, such as `=== F5/1.00/0.2`. None for any other line."""
    found = re.match(r"\s*===\s*([^\s/]*)", line)
    return found[1] if found else None


class GtpCommand(NamedTuple):
    id: str
    name: str
    arguments: list[str]


def gtp_command(line: str) -> GtpCommand | None:
    """None for a line that is empty without its comment and control characters."""
    words = re.sub(r"[\0-\x08\n-\x1f\x7f]", "", line).partition("#")[0].lower().split()
    id = words.pop(0) if words and re.fullmatch("[0-9]+", words[0]) else ""
    return GtpCommand(id, "".join(words[:1]), words[1:]) if words or id else None


def gtp_answer(command: GtpCommand, text: str, *, is_success: bool = True) -> str:
    return f"{'=' if is_success else '?'}{command.id} {text}\n\n"


def gtp_outcome(line: str) -> tuple[bool, str] | None:
    """Whether a command succeeded, and the answer's text. None for any other line."""
    found = re.match(r"([=?])\d*\s*(.*)", line)
    return (found[1] == "=", found[2].strip()) if found else None
