"""Each bot's own log: its output and its failures, marked by game and ply."""

import hashlib
import re
from pathlib import Path

from msgspec import Struct

from plyground.engine.matches.sqlite import explained
from plyground.engine.system.portable import as_file_name
from plyground.protocol import printable

_MOST_A_MOVE, _MOST_A_GAME, _MOST_A_LOG = 8 << 10, 32 << 10, 1 << 20
"""Characters. A failure is written past the last two, briefly, up to twice the log's."""
_BRIEF_FAILURE = 1 << 10
_FAILED = "forfeits"
_IS_FULL = "== the log is full; from here on it has only failures ==\n"
_LONGEST_FILE_NAME = 100


class GameLog(Struct):
    """One bot's, in one game."""

    sections: list[tuple[int | None, str]] = []
    """The ply, or None before the game's first, and the output."""
    failure: tuple[int | None, str] | None = None
    latest: tuple[int | None, str] = None, ""
    size: int = 0
    seconds: float = 0.0
    """That its latest move took."""

    def add(self, ply: int | None, output: str) -> None:
        self.latest = ply, (output := _clipped(output, _MOST_A_MOVE).rstrip())
        if output and self.size < _MOST_A_GAME:
            self.size += len(output)
            remark = "\n[no more of this game's output is kept]" * (self.size >= _MOST_A_GAME)
            self.sections.append((ply, output + remark))

    def fail(self, ply: int | None, cause: str) -> None:
        """With what it has written on that turn."""
        output = self.latest[1] if self.latest[0] == ply else ""
        self.sections = [section for section in self.sections if section[0] != ply]
        said, _, last_line = output.rpartition("\n")
        self.failure = ply, f"{said if cause.endswith(last_line) else output}\n{cause}".strip("\n")


def _clipped(text: str, most: int) -> str:
    """Its end is kept, where a traceback would be."""
    if len(text) <= most:
        return text
    return (
        f"{text[: most // 4]}\n[{len(text) - most} characters left out]\n{text[-3 * most // 4 :]}"
    )


def _section(game: str, ply: int | None, text: str, event: str = "") -> str:
    """The text is indented, so a bot cannot forge a mark."""
    parts = f"game {game}" if game else "", "loading" if ply is None else f"ply {ply}", event
    lines = (f"  {printable(line.expandtabs())}".rstrip() for line in text.splitlines())
    return "\n".join([f"== {', '.join(filter(None, parts))} ==", *lines, ""])


def log_name(name: str) -> str:
    stem = as_file_name(name)
    if len(stem.encode()) > _LONGEST_FILE_NAME:
        stem = f"{stem[-50:]}-{hashlib.sha256(name.encode()).hexdigest()[:8]}"
    return f"logs/{stem}.log"


class Logs:
    def __init__(self, folder: Path | None) -> None:
        self._folder = folder

    def write(self, name: str, game: str, log: GameLog) -> None:
        if self._folder is None:
            return
        path = self._folder / log_name(name)
        with explained(path, "write"):
            path.parent.mkdir(exist_ok=True)
            with path.open("ab") as file:
                if has_room := file.tell() < _MOST_A_LOG:
                    file.write("".join(_section(game, *part) for part in log.sections).encode())
                if log.failure and file.tell() < 2 * _MOST_A_LOG:
                    ply, text = log.failure
                    text = text if has_room else _clipped(text, _BRIEF_FAILURE)
                    file.write(_section(game, ply, text, _FAILED).encode())
                if has_room and file.tell() >= _MOST_A_LOG:
                    file.write(_IS_FULL.encode())

    def start_afresh(self, name: str) -> None:
        """The log so far is kept beside it."""
        if self._folder and (path := self._folder / log_name(name)).exists():
            with explained(path, "move"):
                path.replace(path.with_suffix(".old"))

    def failures(self, name: str) -> dict[str, str] | None:
        """What the log says of each game that it has failed in; under "", of the latest."""
        if self._folder is None:
            return None
        try:
            text = (self._folder / log_name(name)).read_text("utf-8", "replace")
        except OSError:
            return None
        found = re.findall(rf"(?m)^== (?:game (\S+), )?.*{_FAILED} ==\n((?:(?:  .*)?\n)*)", text)
        failures = {game: re.sub(r"(?m)^  ", "", lines).rstrip() for game, lines in found}
        return failures | {"": failures[found[-1][0]]} if found else {}
