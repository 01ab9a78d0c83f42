"""Text files as people save them."""

import codecs
import itertools
import re
import sys
import unicodedata
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TypeVar

from plyground.games.errors import InputError

_T = TypeVar("_T")

_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}


def read_bytes(path: Path) -> bytes:
    """The file, or standard input for `-`."""
    try:
        return sys.stdin.buffer.read() if str(path) == "-" else path.read_bytes()
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from None


def read_text(path: Path) -> str:
    return decoded(read_bytes(path), path)


def decoded(data: bytes, path: Path) -> str:
    """From whichever encoding, with plain line ends."""
    try:
        text = _decode(data)
    except UnicodeError:
        raise InputError(f"{path} is not a text file") from None
    if "\0" in text:
        raise InputError(f"{path} is not a text file")
    # A byte-order mark can also sit where two files were joined; DOS ends a file with Ctrl-Z.
    text = unicodedata.normalize("NFC", text)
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


def positions_in(path: Path, parse: Callable[[str], _T]) -> list[_T]:
    """One position a line."""
    return parse_lines(path, content_lines(read_text(path)), parse)


def parse_lines(path: Path, lines: list[tuple[int, str]], parse: Callable[[str], _T]) -> list[_T]:
    parsed = []
    for number, line in lines:
        with at_line(path, number):
            parsed.append(parse(line))
    if not parsed:
        raise InputError(f"{path} holds no data")
    return parsed


def without_titles(lines: list[tuple[int, str]]) -> list[tuple[int, str]]:
    """From the first line that is mostly numbers."""

    def is_title(line: str) -> bool:
        words = re.findall(r"[^\s,;]+", line)
        return 2 * sum(bool(re.search(r"[^\W\d_]{2}", word)) for word in words) >= len(
            words
        ) or line.startswith("sep=")

    return list(itertools.dropwhile(lambda numbered: is_title(numbered[1]), lines))
