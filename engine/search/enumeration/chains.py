"""The Markov chain that a component becomes once every seat's moves are fixed."""

from collections import defaultdict
from fractions import Fraction
from typing import Any, TypeAlias

from plyground.engine.search.enumeration.graph import Node, Pausable, TooLargeError
from plyground.engine.search.enumeration.values import Values
from plyground.games.interface import CHANCE

Number: TypeAlias = Any
"""A float, or a `Fraction` where the arithmetic is exact."""

_ENTRY_BYTES, _EXACT_ENTRY_BYTES = 200, 1000
_LEAST_SAFE_FLOAT = 1e-250
_ITERATED_FROM, _MOST_ITERATIONS, _NEGLIGIBLE_CHANCE = 2000, 20_000, 1e-17


class UnderflowError(Exception):
    """The chance of leaving a cycle is too small for a float."""


def successors(values: Values, node: Node) -> list[tuple[Node, float]]:
    """The children that play may go on to, each with its odds."""
    graph = values.graph
    if graph.movers[node] == CHANCE:
        return list(zip(graph.children[node], graph.numbers[node], strict=True))
    return [(graph.children[node][values.choices[node]], 1)]


def trapped_nodes(values: Values, component: list[Node]) -> Pausable[set[Node]]:
    """Those from which the chosen moves never lead out of the component."""
    parents = defaultdict[Node, list[Node]](list)
    for node in component:
        yield
        for child, _ in successors(values, node):
            parents[child].append(node)
    trapped = set(component)
    leaving = list(parents.keys() - trapped)
    while leaving:
        for node in filter(trapped.__contains__, parents[leaving.pop()]):
            trapped.remove(node)
            leaving.append(node)
    return trapped


def expected_totals(
    values: Values, component: list[Node], rewards: dict[Node, Number], *, is_exact: bool
) -> Pausable[dict[Node, Number]]:
    """By node, the expected sum of the rewards of the nodes visited, up to and with the first exit.

    A node without a reward has 0. Play that is trapped in the component gains nothing more.
    """
    trapped = yield from trapped_nodes(values, component)
    rows: dict[Node, dict[Node, Number]] = {node: {} for node in component if node not in trapped}
    gains = {node: rewards.get(node, 0) for node in rows}
    exit_chances: dict[Node, Number] = dict.fromkeys(rows, 0)
    for node, row in rows.items():
        yield
        following = successors(values, node)
        all_ways: Number = sum(ways for _, ways in following)
        for child, ways in following:
            chance = ways / (Fraction(all_ways) if is_exact else all_ways)
            if child in rows:
                row[child] = row.get(child, 0) + chance
            else:
                exit_chances[node] += chance
                gains[node] += 0 if child in trapped else chance * rewards.get(child, 0)
    totals = None
    if len(rows) >= _ITERATED_FROM and not is_exact:
        totals = yield from _iterate(rows, gains)
    if totals is None:
        room = values.graph.free_bytes // (_EXACT_ENTRY_BYTES if is_exact else _ENTRY_BYTES)
        totals = yield from _eliminate(rows, gains, exit_chances, room)
    return totals | dict.fromkeys(trapped, 0)


def _eliminate(
    rows: dict[Node, dict[Node, Number]],
    gains: dict[Node, Number],
    exit_chances: dict[Node, Number],
    room: int,
) -> Pausable[dict[Node, Number]]:
    """Sparse Gaussian elimination, in Grassmann, Taksar and Heyman's form, which never subtracts.

    It changes its arguments, and adds at most `room` entries to the rows.
    """
    parents: dict[Node, set[Node]] = {node: set() for node in rows}
    for node, row in rows.items():
        row.pop(node, None)
        for child in row:
            parents[child].add(node)
    onward_chances = {}
    for node, row in rows.items():
        onward = onward_chances[node] = exit_chances[node] + sum(row.values())
        if not isinstance(onward, Fraction) and onward < _LEAST_SAFE_FLOAT:
            raise UnderflowError
        for child in row:
            parents[child].remove(node)
        for parent in parents.pop(node):
            yield
            above = rows[parent]
            share = above.pop(node) / onward
            gains[parent] += share * gains[node]
            exit_chances[parent] += share * exit_chances[node]
            room += len(above) + 1
            for child, chance in row.items():
                if child != parent:
                    above[child] = above.get(child, 0) + share * chance
                    parents[child].add(parent)
            if (room := room - len(above)) < 0:
                raise TooLargeError
    totals: dict[Node, Number] = {}
    for node, row in reversed(rows.items()):
        yield
        later = sum(chance * totals[child] for child, chance in row.items())
        totals[node] = (gains[node] + later) / onward_chances[node]
    return totals


def _iterate(
    rows: dict[Node, dict[Node, float]], gains: dict[Node, float]
) -> Pausable[dict[Node, float] | None]:
    """Add the gains up ply by ply, until play has all but surely left. None if it lingers.

    Elimination would fill the rows of a large component.
    """
    import numpy as np

    indexes = {node: index for index, node in enumerate(rows)}
    sources = np.repeat(np.arange(len(rows)), [len(row) for row in rows.values()])
    targets = np.array([indexes[child] for row in rows.values() for child in row], dtype=int)
    chances = np.array([chance for row in rows.values() for chance in row.values()])
    first_gains = np.array(list(gains.values()), dtype=float)
    totals: Any = np.zeros(len(rows))
    staying: Any = np.ones(len(rows))
    for _ in range(_MOST_ITERATIONS):
        yield
        totals = first_gains + np.bincount(sources, chances * totals[targets], len(rows))
        staying = np.bincount(sources, chances * staying[targets], len(rows))
        if staying.max() < _NEGLIGIBLE_CHANCE:
            return dict(zip(rows, totals.tolist(), strict=True))
    return None
