"""The travelling salesman. A state is the city, and the set of those still to be entered."""

import functools
import math
from collections.abc import Sequence
from dataclasses import dataclass

from plyground.games.errors import PositionError
from plyground.games.interface import Move, unreadable
from plyground.games.native import Floats, Ints, bits, compiled, floats_of
from plyground.games.puzzle import CompiledPuzzle, Rules, Situation, Source, State
from plyground.games.puzzles.tsp_files import Matrix, check_size, read_matrix, read_row
from plyground.games.readers.numbers import plain, read_count, words_of

HOME = 0


@compiled
@dataclass(eq=False)
class TourRules(Rules):
    distances: Floats
    """Row by row, for `max_moves` cities. Infinite where there is no road."""

    def distance(self, start: int, end: int) -> float:
        return self.distances[start * self.max_moves + end]

    def generate(self, state: State, moves: Ints) -> int:
        here, ahead = state
        count, cities = 0, ahead & ~bits.bit(HOME) or ahead  # home comes last
        while cities:
            moves[count] = bits.lowest(cities)
            count += self.distance(here, moves[count]) < math.inf
            cities = bits.without_lowest(cities)
        return count

    def play(self, state: State, move: Move) -> State:
        return move, state[1] ^ bits.bit(move)

    def cost(self, state: State, move: Move) -> float:
        return self.distance(state[0], move)

    def write_cells(self, state: State, cells: Ints) -> int:
        for city in range(self.max_moves):
            cells[city] = 2 if city == state[0] else state[1] >> city & 1
        return self.max_moves

    def is_goal(self, state: State) -> bool:
        return state[1] == 0


def _tour(matrix: Matrix) -> Situation[TourRules]:
    check_size(len(matrix))
    if wrong := [len(row) for row in matrix if len(row) != len(matrix)]:
        raise PositionError(f"the matrix has {len(matrix)} rows, but one has {wrong[0]} entries")
    flat = [math.inf if a == b else d for a, row in enumerate(matrix) for b, d in enumerate(row)]
    return Situation(
        TourRules(len(matrix), floats_of(flat)), (HOME, bits.from_squares(range(len(matrix))))
    )


@functools.lru_cache(maxsize=16)
def _written_tour(text: str) -> Situation[TourRules]:
    return _tour(
        [read_row(words_of(row)) for row in text.replace(";", "/").split("/") if row.strip()]
    )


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
            if not state[1] >> city & 1 or (city == HOME and state[1] != 1):
                raise PositionError(f"city {city} is visited twice")
            state = rules.play(state, city)
        return Situation(rules, state)

    def format_position(self, position: Situation[TourRules]) -> str:
        here, ahead = position.state
        visited = [city for city in range(position.rules.max_moves) if not ahead >> city & 1]
        visited.sort(key=lambda city: city == here)
        matrix = " / ".join(map(" ".join, self._entries(position.rules)))
        return f"{matrix} after {' '.join(map(str, visited))}" if visited else matrix

    def draw(self, position: Situation[TourRules]) -> str:
        entries, (here, ahead) = self._entries(position.rules), position.state
        cities = list(bits.squares(ahead))
        width = 1 + max(2, *(len(entry) for row in entries for entry in row))
        rows = [("to", map(str, cities))]
        for start in [here, *(city for city in cities if city != HOME)]:
            label = f"{'at ' * (start == here)}{start}"
            rows.append((label, map(entries[start].__getitem__, cities)))
        return "\n".join(
            f"{label:>5}" + "".join(cell.rjust(width) for cell in cells) for label, cells in rows
        )

    def _entries(self, rules: TourRules) -> list[list[str]]:
        cities = range(rules.max_moves)
        return [
            [str(plain(rules.distance(a, b))).replace("inf", "-") for b in cities] for a in cities
        ]

    def _read_move(self, position: Situation[TourRules], text: str) -> Move:
        if text.strip() not in map(str, range(position.rules.max_moves)):
            raise unreadable(text, f"a city from 0 to {position.rules.max_moves - 1}")
        return int(text.strip())

    def _why_illegal(self, position: Situation[TourRules], move: Move) -> str:
        if move == HOME and position.state[1] != 1:
            return "the tour goes home last"
        return "no road leads there" if position.state[1] >> move & 1 else "it has been visited"

    def why_unsolvable(self, position: Situation[TourRules]) -> str:
        return "the roads allow no tour"

    def describe_solution(self, position: Situation[TourRules], moves: Sequence[Move]) -> str:
        return " ".join(map(str, [position.state[0], *moves]))

    def read_source(self, source: Source) -> list[Situation[TourRules]]:
        assert source.file
        return [_tour(read_matrix(source.file))]
