"""Retrograde analysis of a strictly competitive game's cycles, where there is no chance."""

from collections import defaultdict
from heapq import heapify, heappop, heappush

from plyground.engine.search.enumeration.graph import Node, Pausable
from plyground.engine.search.enumeration.values import Values


def retrograde(values: Values, component: list[Node]) -> Pausable[None]:
    """Work out a component whose exits are known. What neither side can force is endless play."""
    children, worth = values.graph.children, values.by_seat[0]
    parents = defaultdict[Node, list[Node]](list)
    for node in component:
        yield
        worth[node] = values.endless
        for child in children[node]:
            parents[child].append(node)
    unsettled = set(component)
    exits = parents.keys() - unsettled
    for sign in (1, -1):
        yield from _force_wins(values, sign, exits, parents, unsettled)
    for node in unsettled:
        yield
        values.choose(node, next(c for c in children[node] if worth[c] == values.endless))


def _force_wins(
    values: Values,
    sign: int,
    exits: set[Node],
    parents: dict[Node, list[Node]],
    unsettled: set[Node],
) -> Pausable[None]:
    """Settle the nodes where one side can force more than endless play would give it.

    Its largest wins go first, and of those the nearest. So the first child to reach one of its own
    nodes is the best, and the last to reach one of the defender's is the best defence.
    """
    worth, children = values.by_seat[0], values.graph.children

    def priority(node: Node) -> tuple[float, int, Node]:
        return -sign * worth[node], values.distances[node], node

    wins = [priority(node) for node in exits if sign * (worth[node] - values.endless) > 0]
    heapify(wins)
    defences_left: dict[Node, int] = {}
    while wins:
        yield
        child = heappop(wins)[-1]
        for node in filter(unsettled.__contains__, parents[child]):
            if values.sign(node) != sign:
                defences_left[node] = defences_left.get(node, len(children[node])) - 1
                if defences_left[node]:
                    continue
            values.choose(node, child)
            unsettled.remove(node)
            heappush(wins, priority(node))
