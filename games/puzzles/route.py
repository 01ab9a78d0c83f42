"""The shortest way between two places. A state is the place, and a move is a road."""

import functools
import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import ClassVar

from plyground.games.errors import IllegalMoveError, InputError, PositionError, quoted
from plyground.games.interface import Move
from plyground.games.native import Floats, Ints, compiled
from plyground.games.puzzle import CompiledPuzzle, Rules, Situation, Source, State
from plyground.games.puzzles.graph import Graph, folded
from plyground.games.puzzles.graph_files import read_graph
from plyground.games.puzzles.romania import romania
from plyground.games.readers.numbers import plain, read_cost

_MOST_WRITTEN_ROADS = 2000


@compiled
@dataclass(eq=False)
class RouteRules(Rules):
    first_road: Ints
    ends: Ints
    lengths: Floats
    goal: int

    graph: ClassVar[Graph]
    """Set on each instance, but not a field, since compiled code has no use for names."""

    def generate(self, state: State, moves: Ints) -> int:
        first = self.first_road[state[0]]
        count = self.first_road[state[0] + 1] - first
        for index in range(count):
            moves[index] = first + index
        return count

    def play(self, state: State, move: Move) -> State:
        return (self.ends[move],)

    def cost(self, state: State, move: Move) -> float:
        return self.lengths[move]

    def write_cells(self, state: State, cells: Ints) -> int:
        cells[0], cells[1] = state[0], self.goal
        return 2

    def is_goal(self, state: State) -> bool:
        return state[0] == self.goal

    def has_short_cycles(self) -> bool:
        return True


def journey(graph: Graph, start: int, goal: int) -> Situation[RouteRules]:
    rules = RouteRules(graph.most_roads, graph.first_road, graph.ends, graph.lengths, goal)
    vars(rules)["graph"] = graph
    return Situation(rules, (start,))


@functools.lru_cache(maxsize=16)
def _written_graph(text: str) -> Graph:
    roads = []
    for part in filter(str.strip, text.split(";")):
        if not (found := re.fullmatch(r"([^<>=]+)(<?>)([^<>=]+)=([^=]+)", part.strip())):
            raise PositionError(f"a road is A>B=7, or A<>B=7 for both ways, not {quoted(part)}")
        start, way, end, length = found.groups()
        roads.append((start, end, read_cost(length, "a road's length")))
        roads += [(end, start, roads[-1][2])] * (way == "<>")
    if len(roads) > _MOST_WRITTEN_ROADS or any(folded(a) == folded(b) for a, b, _ in roads):
        most = _MOST_WRITTEN_ROADS
        raise PositionError(f"a position has up to {most} one-way roads, each between two places")
    return Graph.of_roads(roads, is_directed=True) if roads else romania()


class Route(CompiledPuzzle[RouteRules]):
    """Find the shortest way between two places.

    A move names the next place. The cost is the length of the roads.
    """

    name = "route"
    has_places = True

    def start(self) -> Situation[RouteRules]:
        return self.parse_position("Arad to Bucharest")

    def parse_position(self, text: str) -> Situation[RouteRules]:
        trip, _, roads = text.partition(";")
        graph, places = _written_graph(roads), re.split(r"(?i)\sto\s", trip, maxsplit=1)
        if len(places) != 2:
            raise PositionError(f"expected a trip such as Arad to Bucharest, not {quoted(trip)}")
        return journey(graph, *map(graph.find, places))

    def format_position(self, position: Situation[RouteRules]) -> str:
        graph, names = position.rules.graph, position.rules.graph.names
        trip = f"{names[position.state[0]]} to {names[position.rules.goal]}"
        if graph is romania() or len(graph.ends) > _MOST_WRITTEN_ROADS:
            return trip
        roads = (
            f"{names[start]}>{names[graph.ends[road]]}={plain(graph.lengths[road])}"
            for start in range(len(names))
            for road in range(graph.first_road[start], graph.first_road[start + 1])
        )
        return "; ".join([trip, *sorted(roads)])

    def format_move(self, position: Situation[RouteRules], move: Move) -> str:
        return position.rules.graph.names[position.rules.ends[move]]

    def draw(self, position: Situation[RouteRules]) -> str:
        roads = [
            f"  {self.format_move(position, road)}: {plain(self.cost(position, road))}"
            for road in self.legal_moves(position)
        ]
        return "\n".join([self.format_position(position).partition(";")[0], *roads])

    def _moves_by_text(self, position: Situation[RouteRules]) -> dict[str, Move]:
        return _roads_by_name(self, position)

    def _read_move(self, position: Situation[RouteRules], text: str) -> Move:
        for road in self.moves(position):
            if folded(self.format_move(position, road)) == folded(text):
                return road
        here = position.rules.graph.names[position.state[0]]
        raise IllegalMoveError(f"no road leads from {here} to {quoted(text)}")

    def why_unsolvable(self, position: Situation[RouteRules]) -> str:
        names = position.rules.graph.names
        return f"{names[position.rules.goal]} is unreachable from {names[position.state[0]]}"

    def describe_solution(self, position: Situation[RouteRules], moves: Sequence[Move]) -> str:
        start = position.rules.graph.names[position.state[0]]
        return ", ".join([start, *(self.format_move(position, road) for road in moves)])

    def read_source(self, source: Source) -> list[Situation[RouteRules]]:
        if (source.companion or source.is_directed) and not source.file:
            raise InputError("--coordinates and --directed need a file of roads")
        if source.start is None or source.goal is None:
            raise InputError("a route needs both --from and --to")
        graph = (
            read_graph(source.file, source.companion, source.is_directed)
            if source.file
            else romania()
        )
        return [journey(graph, graph.find(source.start), graph.find(source.goal))]


_roads_by_name = functools.lru_cache(maxsize=16)(CompiledPuzzle._moves_by_text)
"""A long walk keeps coming back to the places with most roads."""
