"""The 0/1 knapsack. A state is the next item to decide on, and the room left.

The cost is the value left behind, so the cheapest solution is the most valuable load.
"""

import math
import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from plyground.games.errors import PositionError, quoted
from plyground.games.interface import Move, unreadable
from plyground.games.native import Floats, Ints, buffer_of, compiled, floats_of
from plyground.games.options import squeezed
from plyground.games.puzzle import CompiledPuzzle, Rules, Situation, Source, State
from plyground.games.puzzles.knapsack_files import read_loads
from plyground.games.readers.numbers import plain, read_cost, read_count

TAKE, SKIP = range(2)
_VERBS = ("take", "skip")
_FINEST_WEIGHT = 10**6


@compiled
@dataclass(eq=False)
class KnapsackRules(Rules):
    """The items are in order of value for weight, the best first."""

    items: int
    numbers: Ints
    values: Floats
    weights: Ints
    parts: int
    """Weights are whole numbers of these parts of the user's unit."""

    def generate(self, state: State, moves: Ints) -> int:
        fits = self.weights[state[0]] <= state[1]
        moves[0], moves[1] = TAKE if fits else SKIP, SKIP
        return 1 + fits

    def play(self, state: State, move: Move) -> State:
        return state[0] + 1, state[1] - (self.weights[state[0]] if move == TAKE else 0)

    def cost(self, state: State, move: Move) -> float:
        return 0.0 if move == TAKE else self.values[state[0]]

    def write_cells(self, state: State, cells: Ints) -> int:
        cells[0], cells[1] = state[0], state[1] // self.parts
        return 2

    def is_goal(self, state: State) -> bool:
        return state[0] == self.items


def _problem(capacity: float, items: list[tuple[int, float, float]]) -> Situation[KnapsackRules]:
    """From each item's number, value and weight."""
    sizes, parts = [capacity, *(weight for _, _, weight in items)], 1
    while any(round(size * parts) / parts != size for size in sizes):
        if (parts := parts * 10) > _FINEST_WEIGHT:
            raise PositionError("a weight has at most six decimal places")
    if sum(sizes) * parts > 2**53:
        raise PositionError("the weights are too large to add up exactly")
    items.sort(key=lambda item: -item[1] / item[2] if item[2] else -math.inf)
    numbers, values = buffer_of([item[0] for item in items]), floats_of([item[1] for item in items])
    weights = buffer_of([round(item[2] * parts) for item in items])
    return Situation(
        KnapsackRules(2, len(items), numbers, values, weights, parts), (0, round(capacity * parts))
    )


class Knapsack(CompiledPuzzle[KnapsackRules]):
    """Pack the most value within a weight limit.

    The items come up one by one, the best value for weight first. Take each, or skip it.
    """

    name = "knapsack"

    def start(self) -> Situation[KnapsackRules]:
        return self.parse_position("26 44/12 30/9 29/9 21/7 16/6 13/5 5/3")

    def parse_position(self, text: str) -> Situation[KnapsackRules]:
        capacity, *words = text.split() or [""]
        items = []
        for number, word in enumerate(words, 1):
            if not (found := re.fullmatch(r"(?:([^:/]+):)?([^:/]+)/([^:/]+)", word)):
                raise PositionError(
                    f"after the capacity, an item is value/weight, not {quoted(word)}"
                )
            number = read_count(found[1], "an item's number", 10**9) if found[1] else number
            items.append((number, read_cost(found[2], "a value"), read_cost(found[3], "a weight")))
        return _problem(read_cost(capacity, "the capacity"), items)

    def format_position(self, position: Situation[KnapsackRules]) -> str:
        items = (
            f"{number}:{value}/{weight}" for number, value, weight in self._items_left(position)
        )
        return " ".join([str(plain(position.state[1] / position.rules.parts)), *items])

    def format_move(self, position: Situation[KnapsackRules], move: Move) -> str:
        return f"{_VERBS[move]}-{position.rules.numbers[position.state[0]]}"

    def draw(self, position: Situation[KnapsackRules]) -> str:
        left = self._items_left(position)
        rows = [
            f"  item {number}: value {value}, weight {weight}"
            for number, value, weight in left[:12]
        ]
        room = plain(position.state[1] / position.rules.parts)
        return "\n".join([f"Room for {room}; {len(left)} to decide on", *rows])

    def _items_left(self, position: Situation[KnapsackRules]) -> list[tuple[int, float, float]]:
        rules = position.rules
        return [
            (
                rules.numbers[item],
                plain(rules.values[item]),
                plain(rules.weights[item] / rules.parts),
            )
            for item in range(position.state[0], rules.items)
        ]

    def _read_move(self, position: Situation[KnapsackRules], text: str) -> Move:
        for move, verb in enumerate(_VERBS):
            if squeezed(text) in (verb, verb[0], self.format_move(position, move)):
                return move
        raise unreadable(
            text, " or ".join(self.format_move(position, move) for move in (TAKE, SKIP))
        )

    def _why_illegal(self, position: Situation[KnapsackRules], move: Move) -> str:
        return "the item is too heavy for the room left"

    def solution_value(self, position: Situation[KnapsackRules], cost: float) -> float:
        return sum(value for _, value, _ in self._items_left(position)) - cost

    def describe_solution(self, position: Situation[KnapsackRules], moves: Sequence[Move]) -> str:
        decisions = zip(self._items_left(position), moves, strict=False)
        taken = Counter(sorted(item[0] for item, move in decisions if move == TAKE))
        words = (f"{number}" + f" ({n} times)" * (n > 1) for number, n in taken.items())
        return f"take {', '.join(words) or 'nothing'}"

    def read_source(self, source: Source) -> list[Situation[KnapsackRules]]:
        assert source.file
        return [_problem(*load) for load in read_loads(source.file)]
