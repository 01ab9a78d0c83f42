"""The travelling salesman. A state is the city, and the set of those still to be entered."""

import functools
import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import cast

import numpy as np

from plyground.games.errors import PositionError
from plyground.games.interface import Move, unreadable
from plyground.games.native import Floats, Ints, bits, compiled, with_item
from plyground.games.puzzle import CompiledPuzzle, Rules, Situation, Source, State
from plyground.games.puzzles.distances import Matrix, check_size, read_distances
from plyground.games.puzzles.tsp_files import read_matrix
from plyground.games.readers.numbers import plain, read_count, words_of

HOME = 0
_WORDS = (1, 2, 8, 32)
"""For the set of cities. There are few sizes, since a search is compiled for each."""


@compiled
def is_ahead(state: State, city: int) -> bool:
    return bool(state[1 + (city >> 6)] >> (city & 63) & 1)


@compiled
def write_ahead(state: State, cities: Ints) -> int:
    """Those still to be entered, in order, but for home. Returns how many."""
    count = 0
    for word in range(1, len(state)):
        left = state[word] & ~bits.bit(HOME) if word == 1 else state[word]
        while left:
            cities[count], count = 64 * (word - 1) + bits.lowest(left), count + 1
            left = bits.without_lowest(left)
    return count


@compiled
@dataclass(eq=False)
class TourRules(Rules):
    distances: Floats
    """Row by row, for `max_moves` cities. Infinite where there is no road."""

    def distance(self, start: int, end: int) -> float:
        return self.distances[start * self.max_moves + end]

    def generate(self, state: State, moves: Ints) -> int:
        ahead, count = write_ahead(state, moves), 0
        moves[0] = moves[0] if ahead else HOME  # it comes last
        for index in range(max(ahead, int(is_ahead(state, HOME)))):
            moves[count] = moves[index]
            count += self.distance(state[0], moves[index]) < math.inf
        return count

    def play(self, state: State, move: Move) -> State:
        word = 1 + (move >> 6)
        return with_item(with_item(state, word, state[word] ^ bits.bit(move & 63)), 0, move)

    def cost(self, state: State, move: Move) -> float:
        return self.distance(state[0], move)

    def write_cells(self, state: State, cells: Ints) -> int:
        for city in range(self.max_moves):
            cells[city] = 2 if city == state[0] else int(is_ahead(state, city))
        return self.max_moves

    def is_goal(self, state: State) -> bool:
        return not is_ahead(state, HOME)


def matrix_of(rules: TourRules) -> Matrix:
    return np.asarray(rules.distances).reshape(rules.max_moves, -1)


def tour_of(matrix: Matrix) -> Situation[TourRules]:
    cities, matrix = len(matrix), np.array(matrix, np.float64)
    np.fill_diagonal(matrix, math.inf)
    starts = range(0, 64 * next(words for words in _WORDS if cities <= 64 * words), 64)
    ahead = (bits.from_squares(range(min(cities - start, 64))) for start in starts)
    return Situation(TourRules(cities, cast(Floats, matrix.ravel().data)), (HOME, *ahead))


@functools.lru_cache(maxsize=16)
def _written_tour(text: str) -> Situation[TourRules]:
    rows = [words_of(row) for row in text.replace(";", "/").split("/") if row.strip()]
    check_size(len(rows))
    if wrong := [len(row) for row in rows if len(row) != len(rows)]:
        raise PositionError(f"the matrix has {len(rows)} rows, but one has {wrong[0]} entries")
    return tour_of(np.array([read_distances(row) for row in rows]))


@functools.lru_cache(maxsize=4)
def _entries(rules: TourRules) -> list[list[str]]:
    rows = matrix_of(rules).tolist()
    return [[str(plain(distance)).replace("inf", "-") for distance in row] for row in rows]


def _cities_ahead(position: Situation[TourRules]) -> list[int]:
    """With home."""
    return [city for city in range(position.rules.max_moves) if is_ahead(position.state, city)]


class Salesman(CompiledPuzzle[TourRules]):
    """Visit every city once and return, by the shortest tour.

    Cities count from 0, where the tour starts and ends. A move names the next city.
    """

    name = "tsp"

    def start(self) -> Situation[TourRules]:
        return self.parse_position(
            "- 23 9 32 12 / 21 - 2 16 4 / 4 8 - 20 6 / 15 10 4 - 2 / 9 5 8 10 -"
        )

    def parse_position(self, text: str) -> Situation[TourRules]:
        matrix, _, visited = text.lower().partition("after")
        rules, state = _written_tour(matrix.strip())
        for word in words_of(visited):
            city = read_count(word, "a city", rules.max_moves - 1)
            if not is_ahead(state, city) or (city == HOME and any((state[1] - 1, *state[2:]))):
                raise PositionError(f"city {city} is visited twice")
            state = rules.play(state, city)
        return Situation(rules, state)

    def format_position(self, position: Situation[TourRules]) -> str:
        rules, state = position
        visited = [city for city in range(rules.max_moves) if not is_ahead(state, city)]
        visited.sort(key=lambda city: city == state[0])
        matrix = " / ".join(map(" ".join, _entries(rules)))
        return f"{matrix} after {' '.join(map(str, visited))}" if visited else matrix

    def draw(self, position: Situation[TourRules]) -> str:
        entries, here, cities = _entries(position.rules), position.state[0], _cities_ahead(position)
        width = 1 + max(2, *(len(entry) for row in entries for entry in row))
        rows = [("to", map(str, cities))]
        for start in [here, *(city for city in cities if city != HOME)]:
            label = f"{'at ' * (start == here)}{start}"
            rows.append((label, map(entries[start].__getitem__, cities)))
        return "\n".join(
            f"{label:>5}" + "".join(cell.rjust(width) for cell in cells) for label, cells in rows
        )

    def _read_move(self, position: Situation[TourRules], text: str) -> Move:
        if text.strip() not in map(str, range(position.rules.max_moves)):
            raise unreadable(text, f"a city from 0 to {position.rules.max_moves - 1}")
        return int(text.strip())

    def _why_illegal(self, position: Situation[TourRules], move: Move) -> str:
        if move == HOME and _cities_ahead(position) != [HOME]:
            return "the tour goes home last"
        return "no road leads there" if is_ahead(position.state, move) else "it has been visited"

    def why_unsolvable(self, position: Situation[TourRules]) -> str:
        return "the roads allow no tour"

    def describe_solution(self, position: Situation[TourRules], moves: Sequence[Move]) -> str:
        return " ".join(map(str, [position.state[0], *moves]))

    def read_source(self, source: Source) -> list[Situation[TourRules]]:
        assert source.file
        return [tour_of(read_matrix(source.file))]
