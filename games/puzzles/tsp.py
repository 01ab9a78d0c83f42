"""The travelling salesman. A state is the city, and the set of those still to be entered.

An open tour may start or end anywhere. "Anywhere" is then one more row and column of the matrix, at
no distance from any city, so that the bounds for a way home hold for it too.
"""

import functools
import math
import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import ClassVar, cast

import numpy as np

from plyground.games.errors import InputError, PositionError, quoted
from plyground.games.interface import Move, unreadable
from plyground.games.native import Floats, Ints, bits, compiled, with_item
from plyground.games.puzzle import CompiledPuzzle, Rules, Situation, Source, State
from plyground.games.puzzles.distances import (
    MAX_CITIES,
    Matrix,
    check_on_the_globe,
    check_size,
    distances_between,
    read_distances,
)
from plyground.games.puzzles.graph import folded
from plyground.games.puzzles.tsp_files import read_cities
from plyground.games.readers.numbers import plain, read_count, read_number, words_of
from plyground.games.readers.tables import are_serial

_ANYWHERE = "any"
_WORDS = (1, 2, 8, 32)
"""For the set of cities. There are few sizes, since a search is compiled for each."""


@compiled
def is_ahead(state: State, city: int) -> bool:
    return bool(state[1 + (city >> 6)] >> (city & 63) & 1)


@compiled
def write_ahead(state: State, home: int, cities: Ints) -> int:
    """Those still to be entered, in order, but for home. Returns how many."""
    count = 0
    for word in range(1, len(state)):
        left = state[word] & ~bits.bit(home & 63) if word == 1 + (home >> 6) else state[word]
        while left:
            cities[count], count = 64 * (word - 1) + bits.lowest(left), count + 1
            left = bits.without_lowest(left)
    return count


@compiled
@dataclass(eq=False)
class TourRules(Rules):
    distances: Floats
    """Row by row, for `max_moves` cities. Infinite where there is no road."""
    cities: int
    """How many there are. As `start` or `home`, this number means anywhere."""
    start: int
    home: int
    """Where the tour ends."""

    names: ClassVar[Sequence[str]]
    """Set on each instance, but not a field, since compiled code has no use for names."""

    def distance(self, start: int, end: int) -> float:
        return self.distances[start * self.max_moves + end]

    def generate(self, state: State, moves: Ints) -> int:
        ahead, count = write_ahead(state, self.home, moves), 0
        moves[0] = moves[0] if ahead else self.home  # it comes last
        for index in range(max(ahead, int(is_ahead(state, self.home)))):
            moves[count] = moves[index]
            count += self.distance(state[0], moves[index]) < math.inf
        return count

    def play(self, state: State, move: Move) -> State:
        word = 1 + (move >> 6)
        return with_item(with_item(state, word, state[word] ^ bits.bit(move & 63)), 0, move)

    def cost(self, state: State, move: Move) -> float:
        return self.distance(state[0], move)

    def write_cells(self, state: State, cells: Ints) -> int:
        for city in range(self.cities):
            cells[city] = 2 if city == state[0] else int(is_ahead(state, city))
        return self.cities

    def is_goal(self, state: State) -> bool:
        ahead = 0
        for word in range(1, len(state)):
            ahead |= state[word]
        return ahead == 0


def matrix_of(rules: TourRules) -> Matrix:
    return np.asarray(rules.distances).reshape(rules.max_moves, -1)


def tour_of(
    matrix: Matrix, start: int = 0, home: int = 0, names: Sequence[str] = ()
) -> Situation[TourRules]:
    cities = len(matrix)
    matrix = np.pad(np.asarray(matrix, np.float64), (0, int(cities in (start, home))))
    if len(matrix) > MAX_CITIES:
        raise PositionError(f"a tour with a free start or end has up to {MAX_CITIES - 1} cities")
    np.fill_diagonal(matrix, math.inf)
    firsts = range(0, 64 * next(words for words in _WORDS if len(matrix) <= 64 * words), 64)
    ahead = [city for city in range(cities) if city != start or start == home]
    words = (bits.from_squares(n - first for n in ahead if 0 <= n - first < 64) for first in firsts)
    rules = TourRules(len(matrix), cast(Floats, matrix.ravel().data), cities, start, home)
    vars(rules)["names"] = names
    return Situation(rules, (start, *words))


def _tour_between(
    matrix: Matrix, start: str | None, end: str | None, names: Sequence[str] = ()
) -> Situation[TourRules]:
    """With neither end it is the round trip from city 0. With one, the other is free."""

    def city(text: str | None) -> int:
        named = [at for at, name in enumerate(names) if text and folded(name) == folded(text)]
        if len(named) > 1:
            raise PositionError(f"{len(named)} cities are called {quoted(text or '')}")
        if named or text is None or folded(text) == _ANYWHERE:
            return named[0] if named else len(matrix)
        if names and (not text.isdigit() or any(map(str.isdigit, names))):
            known = f"they go from {quoted(names[0])} to {quoted(names[-1])}"
            raise PositionError(f"there is no city {quoted(text)}; {known}")
        return read_count(text.strip(), "a city", len(matrix) - 1)

    ends = (0, 0) if start is None and end is None else (city(start), city(end))
    return tour_of(matrix, *ends, names)


def _written_points(kind: str, words: list[str]) -> Matrix:
    is_globe, points = kind == "latlon", []
    for word in words:
        if len(parts := word.split(",")) != 2:
            raise PositionError(f"a point is two numbers with a comma between, not {quoted(word)}")
        point = [read_number(part, "a coordinate") for part in parts]
        points.append(point[::-1] if is_globe else point)
        if is_globe:
            check_on_the_globe(*points[-1])
    return distances_between(np.array(points), is_globe)


def _written_matrix(text: str) -> Matrix:
    rows = [words_of(row) for row in text.replace(";", "/").split("/") if row.strip()]
    check_size(len(rows))
    if wrong := [len(row) for row in rows if len(row) != len(rows)]:
        raise PositionError(f"the matrix has {len(rows)} rows, but one has {wrong[0]} entries")
    return np.array([read_distances(row) for row in rows])


@functools.lru_cache(maxsize=16)
def _written_tour(text: str) -> Situation[TourRules]:
    text, *trip = re.split(r"\b(from|to)\b", text)
    if trip[::2] not in ([], ["from"], ["to"], ["from", "to"]):
        raise PositionError("an open tour has from CITY, to CITY, or both in that order")
    ends = dict(zip(trip[::2], map(str.strip, trip[1::2]), strict=True))
    if text.startswith(("xy ", "latlon ")):
        kind, *words = re.sub(r"[/;]", " ", text).replace(", ", ",").split()
        matrix = _written_points(kind, words)
    else:
        matrix = _written_matrix(text)
    return _tour_between(matrix, ends.get("from"), ends.get("to"))


@functools.lru_cache(maxsize=4)
def _entries(rules: TourRules) -> list[list[str]]:
    rows = matrix_of(rules)[: rules.cities, : rules.cities].tolist()
    return [[str(plain(distance)).replace("inf", "-") for distance in row] for row in rows]


def _cities_ahead(position: Situation[TourRules]) -> list[int]:
    """With home."""
    return [city for city in range(position.rules.cities) if is_ahead(position.state, city)]


def _goes_home_early(position: Situation[TourRules], city: int) -> bool:
    return city == position.rules.home and _cities_ahead(position) != [city]


class Salesman(CompiledPuzzle[TourRules]):
    """Visit every city once and return, by the shortest tour.

    Cities count from 0, where the tour starts and ends unless the position names other ends. A
    move names the next city.
    """

    name = "tsp"
    has_places = True

    def start(self) -> Situation[TourRules]:
        return self.parse_position(
            "- 23 9 32 12 / 21 - 2 16 4 / 4 8 - 20 6 / 15 10 4 - 2 / 9 5 8 10 -"
        )

    def parse_position(self, text: str) -> Situation[TourRules]:
        matrix, _, visited = text.lower().partition("after")
        rules, state = _written_tour(matrix.strip())
        for word in words_of(visited):
            city = read_count(word, "a city", rules.cities - 1)
            if not is_ahead(state, city) or _goes_home_early(Situation(rules, state), city):
                raise PositionError(f"city {city} is visited twice")
            state = rules.play(state, city)
        return Situation(rules, state)

    def format_position(self, position: Situation[TourRules]) -> str:
        rules, state = position
        visited = [city for city in range(rules.cities) if not is_ahead(state, city)]
        visited = [city for city in visited if city != rules.start or city == rules.home]
        visited.sort(key=lambda city: city == state[0])
        matrix = " / ".join(map(" ".join, _entries(rules)))
        if rules.start or rules.home:
            start, end = (_ANYWHERE if n == rules.cities else n for n in (rules.start, rules.home))
            matrix += f" from {start} to {end}"
        return f"{matrix} after {' '.join(map(str, visited))}" if visited else matrix

    def draw(self, position: Situation[TourRules]) -> str:
        entries, here, cities = _entries(position.rules), position.state[0], _cities_ahead(position)
        width = 1 + max(2, *(len(entry) for row in entries for entry in row))
        rows = [("to", map(str, cities))]
        starts = [here, *(city for city in cities if city != position.rules.home)]
        for start in starts[here == position.rules.cities :]:
            label = f"{'at ' * (start == here)}{start}"
            rows.append((label, map(entries[start].__getitem__, cities)))
        return "\n".join(
            f"{label:>5}" + "".join(cell.rjust(width) for cell in cells) for label, cells in rows
        )

    def _read_move(self, position: Situation[TourRules], text: str) -> Move:
        if text.strip() not in map(str, range(position.rules.cities)):
            raise unreadable(text, f"a city from 0 to {position.rules.cities - 1}")
        return int(text.strip())

    def _why_illegal(self, position: Situation[TourRules], move: Move) -> str:
        if _goes_home_early(position, move):
            return "the tour goes home last"
        return "no road leads there" if is_ahead(position.state, move) else "it has been visited"

    def why_unsolvable(self, position: Situation[TourRules]) -> str:
        return "the roads allow no tour"

    def describe_solution(self, position: Situation[TourRules], moves: Sequence[Move]) -> str:
        rules, names = position.rules, position.rules.names
        cities = [city for city in (position.state[0], *moves) if city != rules.cities]
        numbers = " ".join(map(str, cities))
        # Cities that a file only numbers need no second list, unless the user has named one.
        is_plain = are_serial(names) and not (names[:1] == ["1"] and (rules.start or rules.home))
        return numbers if is_plain else f"{numbers} ({', '.join(names[city] for city in cities)})"

    def read_source(self, source: Source) -> list[Situation[TourRules]]:
        if source.companion or source.is_directed:
            raise InputError(
                "--coordinates and --directed are not for tsp: give the coordinates as its file, "
                "and mark one-way roads in a column oneway"
            )
        matrix, names = (
            read_cities(source.file) if source.file else (matrix_of(self.start().rules), ())
        )
        return [_tour_between(matrix, source.start, source.goal, names)]
