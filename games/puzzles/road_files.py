"""Reads tables of roads."""

import re

from plyground.games.errors import InputError, quoted
from plyground.games.notes import note_once
from plyground.games.puzzles.graph import Road, folded
from plyground.games.readers import columns
from plyground.games.readers.columns import NO, YES, Found, cells_of, heading, is_headed
from plyground.games.readers.layouts import only_reading
from plyground.games.readers.numbers import is_number, read_cost, read_number
from plyground.games.readers.tables import Row, Table
from plyground.games.readers.textfile import at_line

_DISTANCES = ("distance", "length", "dist", "len", "km", "miles")
_PRICES = ("time", "minutes", "duration", "traveltime", "toll", "fare")
"""These are the length only where no other column is."""
ROLES = {
    "from": ("from", "source", "start", "origin", "src", "init", "tail", "u"),
    "to": ("to", "target", "end", "destination", "dest", "dst", "term", "head", "v"),
    "length": ("cost", "weight", "w", *_DISTANCES, *_PRICES),
    "cost back": ("reversecost", "rcost", "reverselength", "reversedistance"),
    "one-way mark": ("oneway", "isoneway", "directed"),
    "direction": ("direction", "dir"),
    "two-way mark": ("twoway", "bothways", "bidirectional", "undirected"),
}
_SAY_THE_WAYS = "add a column oneway, or for a route give --directed"
_NEEDED = ("from", "to", "length")
_HARMLESS = re.compile(
    r"road|street|highway|route|edge|osm|key|lanes|width|surface|bridge|tunnel|junction|reversed|"
    r"(max)?speed(limit|kph)?|(the)?geom(etry)?|wkt|[xy][12]|"
    r"(from|to|source|target|start|end)(lat|lon|lng|x|y)|(road|street)(type|class)"
)
"""What maps say of a road, and that has no bearing on its length."""
_WAYS = {
    **dict.fromkeys((*YES, "forward", "oneway", "one-way", "one way", "ft"), (True, False)),
    **dict.fromkeys((*NO, "both", "twoway", "two-way", "two way", "b"), (True, True)),
    **dict.fromkeys(("-1", "backward", "reverse", "tf"), (False, True)),
}
"""Whether a road goes forward, and whether it goes back."""


def read_roads(table: Table, is_directed: bool) -> list[Road]:
    """Each way of a road by itself."""
    top, rows = _below_headings(table)
    at, width = dict(zip(_NEEDED, range(3), strict=True)), 3
    titles = [row for row in table.rows if row.line < (top or rows[0]).line]
    if top:
        top, rows = columns.aligned(table, top, rows)
        at, width = _columns(table, top, rows), len(top.cells)
        rows = columns.without_total(table, rows, at["length"])
    elif len(rows) == 3 and all(cells_of(rows, n)[n] == "0" for n in range(3)):
        raise InputError(f"{table.path} could be a matrix; head its columns from, to, length")
    marks = ("one-way mark", "two-way mark", "direction")
    records = [(row, columns.record(table, row, width, at, marks)) for row in rows]
    places = {folded(cells[end]) for _, cells in records for end in ("from", "to")}
    says_ways = len(at) > len(_NEEDED)
    _check_titles(table, titles, places, is_directed or says_ways)
    if top and not columns.roles_in(top, ROLES):
        if places & set(map(folded, top.cells)):
            raise table.error(top, "the first row names a place, but its length is not a number")
        table.skip([top], "as headings")
    if is_directed and says_ways:
        note_once(f"{table.path}: where a row says which ways it goes, --directed has no effect")
    roads = []
    for row, cells in records:
        with at_line(table.path, row.line):
            roads += _ways_of(table, cells, is_one_way=is_directed or not says_ways)
    if not roads:
        raise InputError(f"{table.path}: every road is closed")
    return roads if is_directed or says_ways else _both_ways(table, roads)


def _both_ways(table: Table, listed: list[Road]) -> list[Road]:
    """For a table that does not say which ways its roads go."""
    lengths = _shortest(listed)
    is_paired = all((end, start) in lengths for start, end in lengths)
    if uneven := [
        ends for ends, length in lengths.items() if lengths.get(ends[::-1], length) != length
    ]:
        note_once(
            f"{table.path}: {' and '.join(uneven[0])} are joined by two roads, each taken to go "
            "both ways; if they are one-way, {_SAY_THE_WAYS}"
        )
    layouts = {
        "two-way roads": lambda: [*listed, *((end, start, km) for start, end, km in listed)],
        "one-way roads, since each has a row for the way back": lambda: (
            listed if is_paired else None
        ),
    }
    return only_reading(
        table.path, layouts, _SAY_THE_WAYS, lambda a, b: _shortest(a) == _shortest(b)
    )


def _below_headings(table: Table) -> tuple[Row | None, list[Row]]:
    wide = [row for row in table.rows if len(row.cells) >= 3]
    if not wide:
        raise InputError(f"{table.path} holds no rows of three or more columns")
    top = columns.headings_among(table, wide, ROLES, lambda found: len(found) > 1)
    if not top and any(map(is_number, wide[0].cells[1:])):
        return None, [row for row in table.rows if row.line >= wide[0].line]
    top = top or wide[0]
    if not (rows := [row for row in table.rows if row.line > top.line]):
        raise InputError(f"{table.path} holds no rows below its headings")
    return top, rows


def _columns(table: Table, top: Row, rows: list[Row]) -> dict[str, int]:
    named = columns.roles_in(top, ROLES)
    found = columns.by_position(table, top, named, _NEEDED)

    def is_harmless(column: int) -> bool:
        name = heading(top.cells[column])
        return column in outranked or bool(_HARMLESS.fullmatch(name.removesuffix("id")))

    outranked = _outranked(top, rows, found)
    cell = top.cells[length := found["length"][0]]
    if "length" not in named and (is_harmless(length) or columns.is_descriptive(cell)):
        raise table.error(top, f"{quoted(cell)} is no length; head the columns from, to, length")
    found = {role: [at for at in among if at not in outranked] for role, among in found.items()}
    return columns.account_for(table, top, rows, found, is_harmless)


def _outranked(top: Row, rows: list[Row], found: Found) -> set[int]:
    """The columns that say again what another says, or that a shortest way does not depend on."""

    def lengths(*names: str) -> list[int]:
        return [at for at in found["length"] if is_headed(top.cells[at], names)]

    outranked = set()
    if "cost back" in found and lengths("cost"):  # pgRouting's tables have other lengths too
        outranked = set(found["length"]) - {min(lengths("cost"), key=lambda at: len(top.cells[at]))}
    elif len(lengths(*_PRICES)) < len(found["length"]):
        outranked = set(lengths(*_PRICES)) | set(lengths("miles") if lengths("km") else ())
    if len(found["from"]) == len(found["to"]) == 2:  # places by number, and by name
        ends = sorted(found["from"] + found["to"])
        names = {at for at in ends if not all(map(is_number, cells_of(rows, at)))}
        if len(names & set(found["from"])) == len(names & set(found["to"])) == 1:
            outranked |= set(ends) - names if ends[0] in names else names
    return outranked


def _check_titles(table: Table, titles: list[Row], places: set[str], knows_ways: bool) -> None:
    for row in titles:
        named = sum(folded(cell) in places and not is_number(cell) for cell in row.cells[:2])
        if named == 2 or (named and len(row.cells) == 3 and is_number(row.cells[2])):
            raise table.error(row, f"{table.quoted(row)} names places, but is no row of the table")
        if not knows_ways and re.search(r"(?i)\b(directed|one.?way)\b", " ".join(row.cells)):
            raise table.error(row, f"the title speaks of one-way roads; {_SAY_THE_WAYS}")
    table.skip(titles, "as a title")


def _ways_of(table: Table, cells: dict[str, str], is_one_way: bool) -> list[Road]:
    start, end, marked = cells["from"], cells["to"], _marked_ways(cells)
    if "cost back" in cells:
        lengths = [
            read_number(cells[role], "a road's cost", table.meanings)
            for role in ("length", "cost back")
        ]
        ways = lengths[0] >= 0, lengths[1] >= 0  # pgRouting closes a way by a negative cost
        if marked not in (None, ways):
            raise InputError("the costs and the one-way mark disagree on the ways that it goes")
    else:
        lengths = [read_cost(cells["length"], "a road's length", table.meanings)] * 2
        ways = marked or (True, not is_one_way)
    both = (start, end, lengths[0]), (end, start, lengths[1])
    return [road for road, is_open in zip(both, ways, strict=True) if is_open]


def _marked_ways(cells: dict[str, str]) -> tuple[bool, bool] | None:
    said = set()
    if mark := cells.get("one-way mark", "").lower():
        if mark not in _WAYS:
            raise InputError(f"a one-way mark is yes, no, or -1 for backward, not {quoted(mark)}")
        said.add(_WAYS[mark])
    if "direction" in cells:
        if (mark := cells["direction"].lower()) not in _WAYS or is_number(mark) or mark in YES + NO:
            raise InputError(f"a direction is forward, backward or both, not {quoted(mark)}")
        said.add(_WAYS[mark])
    if mark := cells.get("two-way mark", "").lower():
        if mark not in (*YES, *NO):
            raise InputError(f"a two-way mark is yes or no, not {quoted(mark)}")
        said.add((True, mark in YES))
    elif "two-way mark" in cells and not said:
        raise InputError("the two-way mark is missing; write yes or no")
    if len(said) > 1:
        raise InputError("the marks of the ways that it goes disagree")
    return said.pop() if said else None


def _shortest(roads: list[Road]) -> dict[tuple[str, str], float]:
    longest_first = sorted(roads, key=lambda road: -road[2])
    return {(folded(start), folded(end)): length for start, end, length in longest_first}
