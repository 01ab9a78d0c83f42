"""Text files as people save them."""

import codecs
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from plyground.games.errors import InputError

_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}


def read_text(path: Path) -> str:
    """The file, or standard input for `-`, in whichever encoding, with plain line ends."""
    try:
        data = sys.stdin.buffer.read() if str(path) == "-" else path.read_bytes()
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from None
    try:
        text = _decode(data)
    except UnicodeError:
        raise InputError(f"{path} is not a text file") from None
    if "\0" in text:
        raise InputError(f"{path} is not a text file")
    # A byte-order mark can also sit where two files were joined; DOS ends a file with Ctrl-Z.
    return text.replace("\ufeff", "").rstrip("\x1a").replace("\r\n", "\n").replace("\r", "\n")


def _decode(data: bytes) -> str:
    for mark, encoding in _BYTE_ORDER_MARKS.items():
        if data.startswith(mark):
            return data.decode(encoding)
    if b"\0" in data[:2]:
        return data.decode("utf-16-be" if data[0] == 0 else "utf-16-le")
    try:
        return data.decode()
    except UnicodeDecodeError:
        return data.decode("cp1252", errors="replace")


def content_lines(text: str) -> list[tuple[int, str]]:
    """The lines with their numbers, less blank ones and comments."""
    lines = ((number, line.strip()) for number, line in enumerate(text.split("\n"), 1))
    return [(number, line) for number, line in lines if line.strip(",; \t") and line[0] not in "#%"]


@contextmanager
def at_line(path: Path, number: int) -> Iterator[None]:
    """Make input errors name their line."""
    try:
        yield
    except InputError as error:
        raise type(error)(f"{path}, line {number}: {error}") from None
