"""Reads a matrix of distances, as people lay it out."""

import itertools
from pathlib import Path

import numpy as np

from plyground.games.errors import InputError, PositionError
from plyground.games.notes import note_once
from plyground.games.puzzles.distances import (
    Cities,
    Matrix,
    check_size,
    is_distance,
    read_distances,
)
from plyground.games.readers.columns import is_total
from plyground.games.readers.tables import Row, Table, are_serial
from plyground.games.readers.textfile import at_line

_WIDEST_POINT = 3


def read_matrix(table: Table) -> Cities:
    path, (rows, above, beside) = table.path, _bare_rows(table)
    if any(map(is_total, [*above[-1:], *beside[-1:]])):
        raise InputError(f"{path}: a matrix has no totals; delete their row and their column")
    check_size(size := len(rows))
    cells = [[*row.cells, *[""] * (size - len(row.cells))] for row in rows]
    is_triangle = _is_a_triangle(cells)
    matrix = np.zeros((size, size))
    for city, (row, own) in enumerate(zip(rows, cells, strict=True)):
        with at_line(path, row.line):
            if len(own) > size:
                raise PositionError(f"the matrix has {size} rows, but this has {len(own)} entries")
            if is_triangle:
                own = [cell or cells[other][city] for other, cell in enumerate(own)]
            if "" in (own := [*own[:city], own[city] or "0", *own[city + 1 :]]):
                raise PositionError(
                    f"the matrix has {size} rows, but entry {own.index('') + 1} of this is "
                    "missing; write - where there is no road"
                )
            matrix[city] = read_distances(own, table.meanings)
    _check_diagonal(table, rows, matrix, is_labelled_twice=above == beside != [])
    return Cities(_with_zeros_explained(path, matrix), beside or above)


def _check_diagonal(table: Table, rows: list[Row], matrix: Matrix, is_labelled_twice: bool) -> None:
    """A distance from a city to itself is a sign that the table is no matrix."""
    diagonal, is_road = matrix.diagonal(), ~np.eye(len(matrix), dtype=bool) & (matrix < np.inf)
    is_odd = (diagonal > 0) & (diagonal < np.inf)
    barriers = set(diagonal[is_odd])  # such as 9999
    if not barriers or (
        len(barriers) == 1 and is_odd.sum() > 1 and max(barriers) >= matrix[is_road].max(initial=0)
    ):
        return
    row, distance = rows[city := int(is_odd.argmax())], diagonal[city]
    is_out_of_order = (matrix == 0).any(axis=1).all()
    may_be_points = len(matrix) <= _WIDEST_POINT or are_serial([row.cells[0] for row in rows])
    if is_out_of_order or (may_be_points and not is_labelled_twice):
        raise table.error(
            row,
            f"as a matrix, this has {distance:g} from a city to itself; write 0 there. "
            "If these are coordinates, head the columns",
        )
    note_once(f"{table.path}: the distances from cities to themselves are not used")


def _with_zeros_explained(path: Path, matrix: Matrix) -> Matrix:
    halves = np.tril(matrix, -1), np.triu(matrix, 1)
    if len(matrix) > 2 and halves[0].any() != halves[1].any():
        note_once(f"{path}: half of the matrix is zeros, so the other half is taken both ways")
        return np.maximum(matrix, matrix.T)
    if (matrix == 0).sum() > (matrix.diagonal() == 0).sum():
        note_once(f"{path}: 0 between two cities is a road of no length; write - for no road")
    return matrix


def _is_a_triangle(cells: list[list[str]]) -> bool:
    """As in a road atlas. An entry on the diagonal would mean that the rows are out of line."""
    pairs = list(itertools.combinations(range(len(cells)), 2)) if not all(map(all, cells)) else []
    is_halved = not any(cells[a][b] for a, b in pairs) or not any(cells[b][a] for a, b in pairs)
    diagonal = {row[city] for city, row in enumerate(cells)}
    return bool(pairs) and is_halved and diagonal <= {"", "0", "-"}


def _is_wordy(row: Row) -> bool:
    return 2 * sum(map(is_distance, row.filled)) < len(row.filled)


def _bare_rows(table: Table) -> tuple[list[Row], list[str], list[str]]:
    """The distances alone, and the cities' names above them and beside them, if they have any."""
    rows = [_squeezed(row, table.delimiter) for row in table.rows]
    above = list(itertools.takewhile(lambda row: _is_wordy(row) or len(row.cells) == 1, rows))
    # A triangle's first row can be a name alone, or one entry.
    while above and rows[len(above) :] and len(rows[-1].cells) > len(rows) - len(above) + 1:
        above.pop()
    rows = rows[len(above) :]
    first_name = [row.filled[:1] for row in above[-2:-1]]
    if above and above[-1].cells in (["0"], ["-"], *first_name):
        rows.insert(0, above.pop())
    if not rows:
        raise InputError(f"{table.path} holds no distances")
    if _is_numbered_heading(table.path, rows):
        above.append(rows.pop(0))
    size = len(rows)
    names = (
        above.pop().filled[-size:] if above and len(above[-1].filled) in (size, size + 1) else []
    )
    for count in (row for row in above if len(row.cells) == 1 and row.cells[0].isdigit()):
        if count.cells[0] != str(size):
            raise InputError(f"{table.path} declares {count.cells[0]} cities, but has {size} rows")
    table.skip([row for row in above if row.cells != [str(size)]], "as a title")
    labels = [row.cells[0] for row in rows]
    is_wide = any(len(row.cells) > size for row in rows)
    is_labelled = labels == names or not all(not cell or is_distance(cell) for cell in labels)
    if not (is_labelled or (is_wide and are_serial(labels))):
        return rows, names if len(set(names)) == size else [], []
    if sorted(labels) == sorted(names) and len(set(names)) == size:
        rows.sort(key=lambda row: names.index(row.cells[0]))
    return [Row(line, cells[1:]) for line, cells in rows], names, [row.cells[0] for row in rows]


def _squeezed(row: Row, delimiter: str) -> Row:
    """Between spaces, a name of several words is one cell. Tabs in a run only align."""
    cells = row.cells
    if delimiter == "\t" and any(not a and not b for a, b in itertools.pairwise(cells[1:])):
        return row if not cells[0] else Row(row.line, row.filled)
    words = len(list(itertools.takewhile(lambda cell: not is_distance(cell), cells)))
    if delimiter == " " and 1 < words < len(cells):
        return Row(row.line, [" ".join(cells[:words]), *cells[words:]])
    return row


def _is_numbered_heading(path: Path, rows: list[Row]) -> bool:
    (line, top), others = rows[0], rows[1:]
    if len(top) == len(others) and are_serial(top):
        return len(others) > 1
    if top[1:] != [row.cells[0] for row in others] or (top[0] and is_distance(top[0])):
        return False
    if top[0] or any(row.cells[city:][:1] not in ([], [""]) for city, row in enumerate(rows)):
        return True
    if are_serial(top[1:]):
        raise InputError(
            f"{path}, line {line}: these could be distances or the cities' numbers; "
            "write 0 on the diagonal"
        )
    return False
