"""The graph of all positions that can arise, and its strongly connected components."""

import gc
import sys
from collections.abc import Callable, Generator, Hashable, Iterable, Iterator
from dataclasses import dataclass, field
from typing import Any, NamedTuple, TypeAlias, TypeVar

from plyground.games.interface import Seat

_T = TypeVar("_T")
Pausable: TypeAlias = Generator[None, None, _T]
Node: TypeAlias = int

ROOT: Node = 0
_NODE_BYTES, _EDGE_BYTES = 400, 32
"""Besides the position itself, and with what it takes to work the values out."""
_NODES_A_MEASUREMENT = 64


class TooLargeError(Exception):
    """The work does not fit in the memory that it may use."""


class NoValueError(Exception):
    """All positions are known, but they settle no value. The message says why."""


class Expansion(NamedTuple):
    mover: Seat
    children: Iterable[Hashable]
    """In the order of the moves. A finished game has none."""
    numbers: tuple[float, ...] = ()
    """The odds of a chance node's children, or a finished game's payoffs."""


@dataclass
class Graph:
    """Positions are numbered in the order found. The lists hold their `Expansion`s by number."""

    free_bytes: int
    nodes: dict[Hashable, Node] = field(default_factory=dict)
    positions: list[Any] = field(default_factory=list)
    movers: list[Seat] = field(default_factory=list)
    children: list[tuple[Node, ...]] = field(default_factory=list)
    numbers: list[tuple[float, ...]] = field(default_factory=list)

    def explore(self, root: Hashable, expand: Callable[[Any], Expansion]) -> Pausable[None]:
        """List all that can be reached from `root`, breadth first."""
        nodes, positions, position_bytes = self.nodes, self.positions, 0
        distinct_numbers: dict[tuple[float, ...], tuple[float, ...]] = {}
        nodes[root] = ROOT
        positions.append(root)
        for position in positions:
            mover, children, numbers = expand(position)
            numbered = []
            for child in children:
                numbered.append(node := nodes.setdefault(child, len(positions)))
                if node == len(positions):
                    positions.append(child)
                    if node % _NODES_A_MEASUREMENT == 1:
                        position_bytes = _added_bytes(child, position)
                    self.free_bytes -= _NODE_BYTES + position_bytes
                    if self.free_bytes < 0:
                        raise TooLargeError
                    yield
            self.movers.append(mover)
            self.children.append(tuple(numbered))
            self.numbers.append(distinct_numbers.setdefault(numbers, numbers))
            self.free_bytes -= _EDGE_BYTES * len(numbered)
            yield

    def components(self) -> Pausable[list[list[Node]]]:
        """Tarjan's algorithm, without recursion. A component comes after all that it leads to."""
        size = len(self.children)
        order, low = [0] * size, [0] * size
        order[ROOT] = low[ROOT] = visited = 1
        path, unplaced, found = [(ROOT, iter(self.children[ROOT]))], [ROOT], []
        while path:
            yield
            node, children = path[-1]
            for child in children:
                if not order[child]:
                    order[child] = low[child] = visited = visited + 1
                    path.append((child, iter(self.children[child])))
                    unplaced.append(child)
                    break
                low[node] = min(low[node], order[child])
            else:
                path.pop()
                if low[node] < order[node]:
                    low[path[-1][0]] = min(low[path[-1][0]], low[node])
                    continue
                component = [unplaced.pop()]
                while component[-1] != node:
                    component.append(unplaced.pop())
                for member in component:
                    order[member] = size + 1  # so that it lowers no other node's link
                found.append(component)
        return found

    def has_cycle(self, component: list[Node]) -> bool:
        return len(component) > 1 or component[0] in self.children[component[0]]


def _added_bytes(child: object, parent: object) -> int:
    """The size of those parts of a position that it does not share with the one before."""
    shared = {id(part) for part in _parts(parent)}
    return sum(sys.getsizeof(part) for part in _parts(child) if id(part) not in shared)


def _parts(value: object) -> Iterator[object]:
    waiting, seen = [value], set()
    while waiting:
        part = waiting.pop()
        is_preallocated = type(part) is int and -5 <= part <= 256
        if id(part) in seen or is_preallocated or callable(part):
            continue
        seen.add(id(part))
        yield part
        waiting += gc.get_referents(part)
