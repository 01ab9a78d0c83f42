"""Tables with headings. Each column has a role, or cannot change the answer, or is refused."""

import math
import re
import string
from collections.abc import Callable, Collection, Mapping, Sequence
from typing import TypeAlias

from plyground.games.errors import InputError, quoted
from plyground.games.notes import note_once
from plyground.games.readers.numbers import is_number, read_number
from plyground.games.readers.tables import Row, Table, are_serial
from plyground.games.readers.textfile import at_line

Roles: TypeAlias = Mapping[str, Collection[str]]
"""The headings that each role goes by."""
Found: TypeAlias = dict[str, list[int]]
"""The columns that each role's headings stand over."""

YES, NO = ("yes", "y", "true", "1"), ("no", "n", "false", "0")

_MOST_TITLE_ROWS = 20
_UNIT = re.compile(r"(?<=\w)[\s_]+(in[\s_]+)?(k?g|lbs?|k?m|mi|miles|s|min|usd|eur|gbp|deg|[$€£])$")
_AFFIXES = re.compile(r"^(item|edge|road)(?=.)|(?<=.)(node|place|city)?(id|name|coord(inate)?)?$")
_DESCRIPTIVE = re.compile(
    r"(note|comment|remark|ignore|unnamed).*|id|gid|fid|no|nr|num|index|idx|row|name|label|title|"
    r"description|desc|code|ref|category|type|kind|colou?r|url|date|sku|owner"
)
_SWITCH = re.compile(
    r"(?i)[\W_]*|[ynxtfb]|yes|no|true|false|on|off|ja|nein|oui|non|open|closed|blocked|both|"
    r"(for|back)wards?|reversed?|(one|two).?way|(un)?directed|required|optional|must|skip"
)


def heading(cell: str) -> str:
    """In lower case, and without units or punctuation."""
    return re.sub(r"[\W_]", "", _UNIT.sub("", re.sub(r"[(\[].*", "", cell.lower()).strip()))


def _spellings(cell: str) -> tuple[str, ...]:
    """`from_node`, `SourceID` and `item weights` are also `from`, `source` and `weight`."""
    whole = heading(cell)
    return whole, (stem := _AFFIXES.sub("", whole)), stem.removesuffix("s")


def is_headed(cell: str, names: Collection[str]) -> bool:
    return any(spelling in names for spelling in _spellings(cell))


def roles_in(top: Row, roles: Roles) -> Found:
    found: Found = {}
    for column, cell in enumerate(top.cells):
        if role := next((role for role in roles if is_headed(cell, roles[role])), None):
            found.setdefault(role, []).append(column)
    return found


def headings_among(
    table: Table, rows: Sequence[Row], roles: Roles, is_enough: Callable[[Found], bool]
) -> Row | None:
    """The first row near the top that heads enough columns. It may be written as a comment."""
    for row in rows[:_MOST_TITLE_ROWS]:
        if not any(map(is_number, row.cells[1:])) and is_enough(roles_in(row, roles)):
            return row
    widths = {len(row.cells) for row in rows}
    for line, cells in table.comments[:_MOST_TITLE_ROWS]:
        bare = re.sub(r"(?i)^[#% ]*((columns|format|fields):)?", "", "\n".join(cells))
        for words in (bare.split("\n"), re.findall(r"[^\s,;]+", bare)):
            row = Row(line, [word.strip() for word in words])
            if len(words) in widths and line < rows[-1].line and is_enough(roles_in(row, roles)):
                return row
    return None


def aligned(table: Table, top: Row, rows: list[Row]) -> tuple[Row, list[Row]]:
    """Without the empty cells, where runs of tabs only line the columns up."""
    if table.delimiter != "\t" or any(len(row.filled) != len(top.filled) for row in rows):
        return top, rows
    return Row(top.line, top.filled), [Row(row.line, row.filled) for row in rows]


def cells_of(rows: Sequence[Row], column: int) -> list[str]:
    return [row.cells[column] if column < len(row.cells) else "" for row in rows]


def account_for(
    table: Table, top: Row, rows: Sequence[Row], found: Found, harmless: Callable[[int], bool]
) -> dict[str, int]:
    """Each role's column. Any other must be harmless by the puzzle's word, or only describe."""
    for role, (first, *others) in found.items():
        for other in others:
            if cells_of(rows, other) != cells_of(rows, first):
                raise table.error(
                    top,
                    f"both {quoted(top.cells[first])} and {quoted(top.cells[other])} could be "
                    f"the {role}; delete the one that is not, or head it note",
                )
    used = sorted(column for columns in found.values() for column in columns)
    unused = [at for at in range(len(top.cells)) if at not in used and any(cells_of(rows, at))]
    for column in unused:
        if not (harmless(column) or _only_describes(top, rows, column)):
            name = quoted(top.cells[column]) if top.cells[column] else column + 1
            raise table.error(
                top,
                f"the column {name} is not understood, and could change the answer; "
                "if it does not, delete it or head it note",
            )
    if unused:
        taken = ", ".join(top.cells[at] for at in used if top.cells[at])
        left = ", ".join(top.cells[at] or f"column {at + 1}" for at in unused)
        note_once(f"{table.path}: the columns {taken} are used, and not {left}")
    return {role: columns[0] for role, columns in found.items()}


def is_descriptive(cell: str) -> bool:
    return any(map(_DESCRIPTIVE.fullmatch, _spellings(cell)))


def _only_describes(top: Row, rows: Sequence[Row], column: int) -> bool:
    """Under an unknown heading, only names do: words that are no amount, switch or reference."""
    cells = cells_of(rows, column)
    if is_descriptive(top.cells[column]) or (not heading(top.cells[column]) and are_serial(cells)):
        return True
    if column == 0 and "".join(cells).lower() == string.ascii_lowercase[: len(cells)]:
        return True
    if any(re.match(r"\W*\d", cell) or _SWITCH.fullmatch(cell) for cell in cells):
        return False
    elsewhere = {cell for row in rows for at, cell in enumerate(row.cells) if at != column}
    return column == 0 or (len(set(cells)) == len(cells) and elsewhere.isdisjoint(cells))


def is_total(cell: str) -> bool:
    return heading(cell) in ("total", "totals", "grandtotal", "sum")


def without_total(table: Table, rows: list[Row], column: int) -> list[Row]:
    """A spreadsheet's last row may add up a column. It is labelled so, or alone has no name."""
    if len(rows) < 2:
        return rows
    is_labelled = any(map(is_total, rows[-1].cells))
    if not is_labelled and (rows[-1].cells[0] or not all(cells_of(rows[:-1], 0))):
        return rows
    if not all(map(is_number, cells := cells_of(rows, column))):
        return rows
    amounts = []
    for row, cell in zip(rows, cells, strict=True):
        with at_line(table.path, row.line):
            amounts.append(read_number(cell, "an amount", table.meanings))
    if math.isclose(sum(amounts[:-1]), amounts[-1], rel_tol=1e-6):
        table.skip(rows[-1:], "as the total")
        return rows[:-1]
    if is_labelled:
        raise table.error(rows[-1], "this is not the total of the rows above; delete or rename it")
    return rows


def record(
    table: Table, row: Row, width: int, columns: Mapping[str, int], optional: Collection[str] = ()
) -> dict[str, str]:
    """A row's cells by role."""
    if len(row.cells) > width:
        raise table.error(
            row,
            f"the row has more than {width} cells. Is a comma in one unquoted? "
            "If there are more columns, give each a heading",
        )
    padded = [*row.cells, *[""] * (width - len(row.cells))]
    cells = {role: padded[column] for role, column in columns.items()}
    needed = [role for role in columns if role not in optional]
    if missing := [role for role in needed if not cells[role]]:
        raise table.error(
            row, f"expected {len(needed)} values, not {table.quoted(row)}: it has no {missing[0]}"
        )
    return cells


def by_position(table: Table, top: Row, found: Found, wanted: Sequence[str]) -> Found:
    """With just as many columns as roles, those with unknown headings take the roles left."""
    missing = [role for role in wanted if role not in found]
    taken = {column for columns in found.values() for column in columns}
    spare = [column for column in range(len(top.cells)) if column not in taken]
    if missing and not len(spare) == len(missing) == len(wanted) - len(taken):
        raise InputError(
            f"{table.path}: cannot tell the columns apart; head them {', '.join(wanted)}"
        )
    return found | {role: [column] for role, column in zip(missing, spare, strict=False)}
