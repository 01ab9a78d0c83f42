"""Lists a game's positions, and gives each component of their graph to the method that fits it."""

import math
from collections import Counter
from collections.abc import Callable, Hashable, Sequence
from typing import Any, NamedTuple

from plyground.engine.search.enumeration.chains import trapped_nodes
from plyground.engine.search.enumeration.graph import (
    ROOT,
    Expansion,
    Graph,
    Node,
    NoValueError,
    Pausable,
)
from plyground.engine.search.enumeration.retrograde import retrograde
from plyground.engine.search.enumeration.strategies import has_choice, iterate_strategies
from plyground.engine.search.enumeration.values import Values
from plyground.games.interface import CHANCE, Seat

_DRAWN = object()
"""Stands for every position that ends the game by repetition."""


class Result(NamedTuple):
    value: float
    line: list[tuple[Any, int]]
    """Each position of the best line with its move's index, up to the end, a roll or a repetition.

    An equal position may list its moves in another order, as when it holds a set.
    """


class Enumeration:
    """Endless play, and a draw by repetition, pay every seat 0."""

    def __init__(
        self, expand: Callable[[Any], Expansion], seats: int, repetitions: int, memory_bytes: int
    ) -> None:
        """`repetitions` is how often a position must stand to end the game, or 0."""
        self._expand, self._seats, self._repetitions = expand, seats, repetitions
        self._draw = Expansion(0, (), (0.0,) * seats)
        self.graph = Graph(memory_bytes)

    def solve(self, root: Hashable, history: Sequence[Hashable], seat: Seat) -> Pausable[Result]:
        """The value for `seat`. Raises `TooLargeError` or `NoValueError` if it cannot be had."""
        counts = Counter([*history, root] if self._repetitions else [])
        last_time = {at for at, count in counts.items() if count + 1 >= self._repetitions}

        def expand(position: Hashable) -> Expansion:
            if position is _DRAWN:
                return self._draw
            mover, children, numbers = self._expand(position)
            return Expansion(mover, (_DRAWN if c in last_time else c for c in children), numbers)

        yield from self.graph.explore(root, expand if last_time else self._expand)
        components = yield from self.graph.components()
        values = Values(self.graph, self._seats)
        if self._repetitions and any(self._depends_on_path(values, own) for own in components):
            graph = yield from self._unrolled(components, counts)
            components = yield from graph.components()
            values = Values(graph, self._seats)
        for component in components:
            yield
            if values.graph.has_cycle(component):
                yield from _solve_cycles(values, component)
            else:
                values.back_up(component[0])
        if not math.isfinite(value := values.of(ROOT, seat)):
            raise NoValueError("its payoffs are too large to add up")
        line = [(values.graph.positions[node], values.choices[node]) for node in _best_line(values)]
        if values.graph is not self.graph:
            line = [(self.graph.positions[node], choice) for (node, _), choice in line]
        return Result(value, line)

    def _depends_on_path(self, values: Values, component: list[Node]) -> bool:
        """Whether it matters how often the component's positions have stood on the way.

        Without chance and with a sum of 0 it does not: whoever can force a win can do so without
        repeating a position, and a draw by repetition pays the same as endless play.
        """
        is_zero_sum = values.is_competitive and not values.endless
        return self.graph.has_cycle(component) and (
            not is_zero_sum or _has_chance(self.graph, component)
        )

    def _unrolled(self, components: list[list[Node]], counts: Counter[Hashable]) -> Pausable[Graph]:
        """A graph without cycles, of pairs: a node, and the nodes visited within its component."""
        graph = self.graph
        component_of = {node: own for own in components for node in own}
        earlier = Counter({graph.nodes[at]: n for at, n in counts.items() if at in graph.nodes})

        def after(node: Node, visited: tuple[Node, ...], child: Node) -> Hashable:
            if component_of[child] is not component_of[node]:
                return child, (child,)
            if earlier[child] + visited.count(child) + 1 >= self._repetitions:
                return _DRAWN
            return child, tuple(sorted((*visited, child)))

        def expand(pair: Any) -> Expansion:
            if pair is _DRAWN:
                return self._draw
            node, visited = pair
            children = [after(node, visited, child) for child in graph.children[node]]
            return Expansion(graph.movers[node], children, graph.numbers[node])

        unrolled = Graph(graph.free_bytes)
        yield from unrolled.explore((ROOT, ()), expand)
        return unrolled


def _has_chance(graph: Graph, component: list[Node]) -> bool:
    return any(graph.movers[node] == CHANCE for node in component)


def _solve_cycles(values: Values, component: list[Node]) -> Pausable[None]:
    if not values.is_competitive and any(has_choice(values, node) for node in component):
        raise NoValueError(
            "positions can repeat, and that has a value only for one seat, "
            "or for two where one gains what the other loses"
        )
    if values.is_competitive and not _has_chance(values.graph, component):
        yield from retrograde(values, component)
    else:
        yield from iterate_strategies(values, component)
    if values.endless and (yield from trapped_nodes(values, component)):
        raise NoValueError(
            f"play can go on for ever, which pays both seats 0 and not {values.total:g} between "
            "them; let the payoffs add up to 0"
        )


def _best_line(values: Values) -> list[Node]:
    graph, node, line = values.graph, ROOT, dict[Node, None]()
    while graph.children[node] and graph.movers[node] != CHANCE and node not in line:
        line[node] = None
        node = graph.children[node][values.choices[node]]
    return list(line)
