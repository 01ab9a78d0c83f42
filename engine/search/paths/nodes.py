"""The memory of a best-first search: every state seen, and a queue of those still open."""

from dataclasses import dataclass, field

from plyground.engine.search.paths.problem import hash_of
from plyground.games.interface import Move
from plyground.games.native import Floats, Ints, compiled, float_zeros, with_item, zeros
from plyground.games.puzzle import State

NO_NODE = -1

_FEWEST_SLOTS = 1024


def capacity_within(memory_bytes: int, state_words: int) -> int:
    """A node is its state, five more words, up to four half-word slots and a place in the queue."""
    return min(max(16, memory_bytes // (8 * (state_words + 5 + 2 + 3))), 1 << 29)


@compiled
@dataclass
class Nodes:
    """All of it is reserved at once, but the system hands out only the pages that get used."""

    capacity: int
    width: int
    size: int = 0
    mask: int = 0
    words: Ints = field(init=False)
    """For each node: its parent, the move from there, its depth, and then its state."""
    costs: Floats = field(init=False)
    """For each node: g and h."""
    slots: Ints = field(init=False)
    """An open hash table of nodes, which doubles as it fills."""

    def __post_init__(self) -> None:
        self.words, self.costs = (
            zeros(self.capacity * (3 + self.width)),
            float_zeros(2 * self.capacity),
        )
        self.slots = zeros(4 * self.capacity + _FEWEST_SLOTS, "i")

    def clear(self, like: State) -> None:
        self.size = 0
        self.rehash(_FEWEST_SLOTS, like)

    def rehash(self, slots: int, like: State) -> None:
        self.mask = slots - 1
        for slot in range(slots):
            self.slots[slot] = NO_NODE
        for node in range(self.size):
            slot = hash_of(self.state(node, like)) & self.mask
            while self.slots[slot] != NO_NODE:
                slot = slot + 1 & self.mask
            self.slots[slot] = node

    def node_for(self, state: State) -> tuple[int, bool]:
        """The state's node, and whether it is new. There must be room for one more."""
        if 2 * self.size > self.mask:
            self.rehash(2 * (self.mask + 1), state)
        slot = hash_of(state) & self.mask
        while self.slots[slot] != NO_NODE:
            if self.state(self.slots[slot], state) == state:
                return self.slots[slot], False
            slot = slot + 1 & self.mask
        node = self.slots[slot] = self.size
        self.size += 1
        for index in range(len(state)):
            self.words[node * (3 + len(state)) + 3 + index] = state[index]
        return node, True

    def state(self, node: int, like: State) -> State:
        for index in range(len(like)):
            like = with_item(like, index, self.words[node * (3 + len(like)) + 3 + index])
        return like

    def link(self, node: int, parent: int, move: Move, cost: float, estimate: float) -> None:
        at = node * (3 + self.width)
        self.words[at], self.words[at + 1] = parent, move
        self.words[at + 2] = 0 if parent == NO_NODE else self.depth(parent) + 1
        self.costs[2 * node], self.costs[2 * node + 1] = cost, estimate

    def move(self, node: int) -> Move:
        return self.words[node * (3 + self.width) + 1]

    def depth(self, node: int) -> int:
        return self.words[node * (3 + self.width) + 2]

    def cost(self, node: int) -> float:
        return self.costs[2 * node]

    def estimate(self, node: int) -> float:
        return self.costs[2 * node + 1]

    def path_to(self, node: int) -> list[Move]:
        moves = []
        while (parent := self.words[node * (3 + self.width)]) != NO_NODE:
            moves.append(self.move(node))
            node = parent
        return moves[::-1]


@compiled
@dataclass
class Queue:
    """A binary heap of (priority, g, node). Of equal priorities, the greater g comes first."""

    capacity: int
    size: int = 0
    entries: Floats = field(init=False)

    def __post_init__(self) -> None:
        self.entries = float_zeros(3 * (self.capacity + 1))

    def entry(self, place: int) -> tuple[float, float, float]:
        return self.entries[3 * place], self.entries[3 * place + 1], self.entries[3 * place + 2]

    def put(self, place: int, entry: tuple[float, float, float]) -> None:
        self.entries[3 * place], self.entries[3 * place + 1], self.entries[3 * place + 2] = entry

    def push(self, priority: float, cost: float, node: int) -> None:
        self.size += 1
        self.rise(self.size - 1, (priority, cost, float(node)))

    def rise(self, place: int, entry: tuple[float, float, float]) -> None:
        while place > 0 and _precedes(entry, self.entry(place - 1 >> 1)):
            self.put(place, self.entry(place - 1 >> 1))
            place = place - 1 >> 1
        self.put(place, entry)

    def pop(self) -> tuple[float, float, int]:
        """The hole sinks to the bottom, and the last entry rises from there: fewer comparisons."""
        priority, cost, node = self.entry(0)
        self.size -= 1
        place = 0
        while 2 * place + 1 < self.size:
            child = 2 * place + 1
            child += (child + 1 < self.size) & _precedes(self.entry(child + 1), self.entry(child))
            self.put(place, self.entry(child))
            place = child
        self.rise(place, self.entry(self.size))
        return priority, cost, int(node)


@compiled
def _precedes(one: tuple[float, float, float], other: tuple[float, float, float]) -> bool:
    return (one[0] < other[0]) | (one[0] == other[0]) & (one[1] > other[1])
