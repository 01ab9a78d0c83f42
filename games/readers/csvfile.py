"""Tables as spreadsheets save them."""

import csv
import io
import re
from collections.abc import Collection, Sequence
from pathlib import Path
from typing import NamedTuple

from plyground.games.errors import InputError, quoted
from plyground.games.readers.numbers import is_number

_MOST_TITLE_ROWS = 20


class Table(NamedTuple):
    headings: list[str]
    """In lower case and without units; empty if the file has none."""
    rows: list[tuple[int, list[str]]]
    """With their line numbers."""
    delimiter: str

    def column(self, names: Sequence[str]) -> int | None:
        return next((self.headings.index(name) for name in names if name in self.headings), None)

    def cells(self, row: list[str], columns: Sequence[int]) -> list[str]:
        if max(columns) >= len(row) or not all(row[column] for column in columns):
            raise InputError(
                f"expected {len(columns)} values, not {quoted(self.delimiter.join(row))}"
            )
        if self.headings and len(row) > len(self.headings):
            raise InputError("the row has more cells than the heading; is a comma in one unquoted?")
        return [row[column] for column in columns]

    def unambiguous(self, number: str) -> str:
        """Refuses what could be thousands or decimals, in a file that does not say which."""
        mark = {",": ",", ";": r"\."}.get(self.delimiter)
        if mark and re.fullmatch(rf"-?[1-9][0-9]{{0,2}}{mark}[0-9]{{3}}", number):
            whole, part = re.split("[.,]", number)
            decimal = f"{whole}{'.' if mark == ',' else ','}{part}"
            raise InputError(f"{number} is ambiguous: write {whole}{part} or {decimal}")
        return number


def read_table(path: Path, text: str, known_headings: Collection[str]) -> Table:
    """A table of three or more columns, where each row of data holds a number."""
    sample = text[:20_000].split("\n")
    delimiter = max(";\t|,", key=lambda mark: sum(line.count(mark) >= 2 for line in sample))
    if delimiter not in text:
        delimiter, text = " ", text.replace("\t", " ")
    rows = _rows(path, text, delimiter)
    wide = [at for at, (_, cells) in enumerate(rows[:_MOST_TITLE_ROWS]) if len(cells) >= 3]
    wordy = [at for at in wide if not any(map(is_number, rows[at][1][1:]))]
    known = [
        at for at in wordy if sum(_heading(cell) in known_headings for cell in rows[at][1]) > 1
    ]
    if not wide:
        raise InputError(f"{path} holds no rows of three or more columns")
    if (top := (known or wide)[0]) not in wordy:
        return Table([], rows[top:], delimiter)
    if top + 1 == len(rows):
        raise InputError(f"{path} holds no rows below its headings")
    return Table([_heading(cell) for cell in rows[top][1]], rows[top + 1 :], delimiter)


def _heading(cell: str) -> str:
    return re.sub(r"[(\[].*|[\W_]", "", cell.lower())


def _rows(path: Path, text: str, delimiter: str) -> list[tuple[int, list[str]]]:
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    rows = []
    try:
        for cells in reader:
            cells = [cell.strip() for cell in cells]
            while cells and not cells[-1]:
                cells.pop()
            if cells and not cells[0].startswith("#"):
                rows.append((reader.line_num, cells))
    except csv.Error as error:
        raise InputError(f"{path}, line {reader.line_num}: {error}") from None
    if not any(cells[0] for _, cells in rows):  # a table that starts in column B
        return [(number, cells[1:]) for number, cells in rows]
    return rows
