"""Text files as people save them."""

import codecs
import gzip
import io
import itertools
import os
import re
import sys
import unicodedata
import zlib
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import TypeVar

from plyground.games.errors import InputError, quoted
from plyground.games.notes import note_once

_T = TypeVar("_T")

_GZIP = b"\x1f\x8b\x08"
_MOST_EXPANSION, _ALWAYS_EXPANDED, _NEVER_EXPANDED = 20, 32 << 20, 512 << 20

_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}


def read_bytes(path: Path) -> bytes:
    """The file, or standard input for `-`. One that is gzipped is expanded."""
    try:
        data = sys.stdin.buffer.read() if str(path) == "-" else path.read_bytes()
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from None
    return _expanded(data, path) if data.startswith(_GZIP) else data


def _expanded(data: bytes, path: Path) -> bytes:
    most = min(max(_MOST_EXPANSION * len(data), _ALWAYS_EXPANDED), _NEVER_EXPANDED)
    try:
        with gzip.GzipFile(fileobj=io.BytesIO(data)) as file:
            whole = file.read(most + 1)
    except (OSError, EOFError, zlib.error) as error:
        raise InputError(f"{path} is a damaged gzip file: {error}") from None
    if len(whole) > most:
        raise InputError(f"{path} expands to over {most >> 20} MiB; if it should, unpack it first")
    return whole


def without_gz(path: Path) -> Path:
    return path.with_suffix("") if path.suffix.lower() == ".gz" else path


def plain_or_gzipped(path: Path) -> Path | None:
    """Whichever of the two exists."""
    return next(filter(os.path.isfile, (path, Path(f"{path}.gz"))), None)


def note_skipped(path: Path, lines: Sequence[tuple[int, str]], why: str) -> None:
    if lines:
        (number, text), others = lines[0], len(lines) - 1
        more = f", and {others} more line{'s' * (others > 1)}" if others else ""
        note_once(f"{path}, line {number}: skipped {quoted(text)} {why}{more}")


def read_text(path: Path) -> str:
    """Without the fences of a block that was copied from Markdown."""
    return re.sub(r"(?m)^```\w*[ \t]*$", "", decoded(read_bytes(path), path))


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


def without_titles(path: Path, lines: list[tuple[int, str]]) -> list[tuple[int, str]]:
    """From the first line that is mostly numbers."""

    def is_title(line: str) -> bool:
        words = re.findall(r"[^\s,;]+", line)
        return 2 * sum(bool(re.search(r"[^\W\d_]{2}", word)) for word in words) >= len(
            words
        ) or line.startswith("sep=")

    titles = list(itertools.takewhile(lambda numbered: is_title(numbered[1]), lines))
    note_skipped(path, titles, "as a title")
    return lines[len(titles) :]
