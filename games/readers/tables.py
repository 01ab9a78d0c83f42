"""Tables as spreadsheets save them and as people type them. It serves every puzzle."""

import csv
import io
import re
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from plyground.games.errors import InputError, quoted
from plyground.games.readers.numbers import decimal_marks, is_number
from plyground.games.readers.textfile import note_skipped

_SAMPLED_CHARACTERS = 20_000
_END_MARK = re.compile(r"(?i)\W{0,9}(eof|end([ _]of[ _](input|file|data))?)\W{0,9}")


class Row(NamedTuple):
    line: int
    cells: list[str]
    """Without the empty ones at its end."""

    @property
    def filled(self) -> list[str]:
        return [cell for cell in self.cells if cell]


class Table(NamedTuple):
    path: Path
    rows: list[Row]
    """Without blank ones and comments."""
    delimiter: str
    meanings: dict[str, bool]
    """For `read_number`: what the file shows its points and commas to be."""
    comments: list[Row]

    def error(self, row: Row, cause: str) -> InputError:
        return InputError(f"{self.path}, line {row.line}: {cause}")

    def quoted(self, row: Row) -> str:
        return quoted(self.delimiter.join(row.cells))

    def skip(self, rows: Sequence[Row], why: str) -> None:
        note_skipped(self.path, [(row.line, " ".join(row.filled)) for row in rows], why)


def are_serial(cells: Sequence[str]) -> bool:
    """Whether they count up from 0 or from 1."""
    return any(list(cells) == [str(first + n) for n in range(len(cells))] for first in (0, 1))


def table_in(path: Path, text: str) -> Table:
    if declared := re.match(r'(?i)\s*"?sep=([^\n"])"?[^\n]*', text):
        delimiter, text = declared[1], "\n" * declared[0].count("\n") + text[declared.end() :]
    else:
        delimiter = _delimiter(text)
    rows = _rows(path, re.sub(r"[^\S\n]", " ", text) if delimiter == " " else text, delimiter)
    comments = [row for row in rows if row.filled[0][0] in "#%"]
    rows = [row for row in rows if row.filled[0][0] not in "#%"]
    if rows and _END_MARK.fullmatch(" ".join(rows[-1].filled)):
        rows.pop()
    if not rows:
        raise InputError(f"{path} holds no data")
    margin = min(row.cells.index(row.filled[0]) for row in rows)  # it may not start in column A
    rows = [Row(line, cells[margin:]) for line, cells in rows] if margin else rows
    shown = decimal_marks(cell for row in rows for cell in row.cells)
    if len(shown) == 1:
        meanings = {mark: mark in shown for mark in ".,"}
    else:
        meanings = {",": True} if delimiter == ";" else {".": True}
    table = Table(path, rows, delimiter, meanings, comments)
    width = len(rows[-1].cells)
    like_data = [row for row in comments if len(row.cells) == width and is_number(row.cells[-1])]
    table.skip(like_data, "as a comment")
    return table


def _delimiter(text: str) -> str:
    sample = [line.strip() for line in text[:_SAMPLED_CHARACTERS].split("\n") if line.strip()]
    lines = [line for line in sample if re.search(r"\d", line) and line[0] not in "#%"] or sample
    lines = [re.sub(r'"[^"]*"', "_", line) for line in lines]
    for mark in ";\t|,":
        marked = [line for line in lines if mark in line.strip(mark)]
        # A few lines of settings may come first, but the last are surely data.
        if marked and (2 * len(marked) >= len(lines) or lines[-1] in marked):
            return " " if _is_parted_by_spaces(marked, lines, mark) else mark
    return " "


def _is_parted_by_spaces(marked: list[str], lines: list[str], mark: str) -> bool:
    """Though it has this mark: its commas are all within numbers, or its tabs only align."""
    if mark == ",":
        return all(" " in line and not re.search(r"(?<!\d),|,(?!\d)", line) for line in marked)
    cells = (cell for line in lines for cell in line.split("\t"))
    return mark == "\t" and any(
        not is_number(cell) and len(words := cell.split()) > 1 and all(map(is_number, words))
        for cell in cells
    )


def _rows(path: Path, text: str, delimiter: str) -> list[Row]:
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    rows = []
    try:
        for cells in reader:
            cells = [cell.strip() for cell in cells]
            while cells and not cells[-1]:
                cells.pop()
            if cells:
                rows.append(Row(reader.line_num, cells))
    except (csv.Error, ValueError) as error:
        raise InputError(f"{path}, line {reader.line_num}: {error}") from None
    return rows
