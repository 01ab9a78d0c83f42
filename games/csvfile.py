"""Tables as spreadsheets save them."""

import csv
import io
import re
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from plyground.games.errors import InputError, quoted
from plyground.games.numbers import is_number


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
        if self.delimiter == "," and re.fullmatch(r"-?[1-9][0-9]{0,2},[0-9]{3}", number):
            either = f"{number.replace(',', '')} or {number.replace(',', '.')}"
            raise InputError(f"{number} is ambiguous: write {either}")
        return number


def read_table(path: Path, text: str) -> Table:
    """A table of three or more columns, where each row of data holds a number."""
    sample = text[:20_000].split("\n")
    delimiter = max(";\t|,", key=lambda mark: sum(line.count(mark) >= 2 for line in sample))
    if delimiter not in text:
        delimiter, text = " ", text.replace("\t", " ")
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    rows: list[tuple[int, list[str]]] = []
    headings: list[str] = []
    try:
        for cells in reader:
            cells = [cell.strip() for cell in cells]
            while cells and not cells[-1]:
                cells.pop()
            if not cells or cells[0].startswith("#"):
                continue
            if rows or (len(cells) >= 3 and (headings or any(map(is_number, cells[1:])))):
                rows.append((reader.line_num, cells))
            elif len(cells) >= 3:
                headings = [re.sub(r"[(\[].*|[\W_]", "", cell.lower()) for cell in cells]
    except csv.Error as error:
        raise InputError(f"{path}, line {reader.line_num}: {error}") from None
    if not rows:
        raise InputError(f"{path} holds no rows of three or more columns")
    return Table(headings, rows, delimiter)
