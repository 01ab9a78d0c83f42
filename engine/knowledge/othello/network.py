"""The evaluation: a small network on top of the patterns' rows of weights.

The rows around each corner are added up and rectified, with the same weights for all four, so no
symmetry changes a value. A second layer and the output follow, and each phase has its own.
"""

from dataclasses import dataclass, field
from typing import Any, NamedTuple, Self

from plyground.engine.knowledge.othello.patterns import (
    BY_A_CORNER,
    BY_A_SIDE,
    CENTRE_AT,
    FIRST_ROWS,
    MOVES_AT,
    PLIES_A_PHASE,
    ROWS,
    SIDES_AT,
    TABLE_OF,
    Patterns,
)
from plyground.games.native import Floats, Ints, compiled, float_zeros, outlined, tail, zeros
from plyground.games.native.vectors import Vector, as_floats, load, store, total, where_positive
from plyground.games.othello.two import OthelloPosition

DISC = 100
"""The score for a lead of one disc at the end."""

PHASES = 15
WIDTH, INNER = 32, 16
"""The units of the two layers. A row of the first is one cache line."""

# Where the activations are. Each one's weight in the output is at the same place in a head.
WHOLE, POOLED, SECOND, ACTIVATIONS = 0, WIDTH, 2 * WIDTH, 2 * WIDTH + INNER
# The rest of a head: the second layer's biases, and its weights for each pooled unit.
BIASES, TO_SECOND = ACTIVATIONS, ACTIVATIONS + INNER
HEAD = TO_SECOND + WIDTH * INNER

_ROWS_BYTES = 2 * ROWS * WIDTH
SIZE, FIRST_SIZE = _ROWS_BYTES + 4 * PHASES * HEAD, 2 * PHASES * FIRST_ROWS
"""In bytes. The first release had one weight for each configuration in each phase."""


class Weights(NamedTuple):
    rows: "memoryview[Any]"
    """Whole numbers in play, and floats while they are fitted."""
    heads: Floats

    @classmethod
    def unpacked(cls, data: Ints) -> Self:
        """The rows are copied, since they are read at random and a file gets no huge pages."""
        rows, heads = zeros(ROWS * WIDTH, "h"), float_zeros(PHASES * HEAD, "f")
        if data.nbytes == FIRST_SIZE:  # each phase gets a unit of its own, and outputs that
            for phase in range(PHASES):
                first = data.cast("h")[phase * FIRST_ROWS :][:FIRST_ROWS]
                rows[phase : FIRST_ROWS * WIDTH : WIDTH], heads[phase * (HEAD + 1)] = first, 1.0
        else:
            rows.cast("B")[:], heads.cast("B")[:] = data[:_ROWS_BYTES], data[_ROWS_BYTES:]
        return cls(rows, heads)

    def packed(self) -> Ints:
        return memoryview(b"".join(self))


@compiled
def phase_of(position: OthelloPosition) -> int:
    return (position.empties() - 1) // PLIES_A_PHASE


@compiled
@dataclass
class PatternNetwork:
    rows: "memoryview[Any]"
    heads: Floats
    patterns: Patterns = field(default_factory=Patterns)
    activations: Floats = field(default_factory=lambda: float_zeros(ACTIVATIONS, "f"))
    corners: "memoryview[Any]" = field(init=False)
    """The sums around each corner."""

    def __post_init__(self) -> None:
        self.corners = zeros(4 * WIDTH, self.rows.format)

    @outlined
    def evaluate(self, position: OthelloPosition) -> int:
        """For a position with an empty square."""
        self.patterns.read(position)
        return int(self.run(phase_of(position)))

    def run(self, phase: int) -> float:
        """On the patterns that were read last."""
        self.run_first_layer()
        head, units = tail(self.heads, phase * HEAD), self.activations
        # Four sums, so that no addition waits for the one before.
        a, b = load(head, BIASES, INNER), load(units, WHOLE, INNER)
        c = d = load(head, BIASES, INNER) * 0.0
        for unit in range(WIDTH):
            a, b, c, d = (
                b,
                c,
                d,
                a + load(head, TO_SECOND + unit * INNER, INNER) * units[POOLED + unit],
            )
        second = (a + b) + (c + d)
        store(units, SECOND, where_positive(second, second))
        products = load(units, 0, INNER) * load(head, 0, INNER)
        for at in range(INNER, ACTIVATIONS, INNER):
            products = products + load(units, at, INNER) * load(head, at, INNER)
        return total(products)

    def run_first_layer(self) -> None:
        centre = self.added(CENTRE_AT, MOVES_AT - CENTRE_AT)
        top, bottom = self.side(0), self.side(1)
        left, right = self.side(2), self.side(3)
        whole, pooled = centre + top + bottom + left + right, centre - centre
        for corner in range(4):
            own = self.added(corner * BY_A_CORNER, BY_A_CORNER)
            own = own + self.row(MOVES_AT + corner) + self.row(MOVES_AT + 4 + corner)
            around = (
                own + centre + (bottom if corner & 2 else top) + (right if corner & 1 else left)
            )
            store(self.corners, corner * WIDTH, around)
            whole, pooled = whole + own, pooled + where_positive(around, around)
        store(self.activations, WHOLE, as_floats(whole))
        store(self.activations, POOLED, as_floats(pooled))

    def side(self, side: int) -> Vector:
        return self.added(SIDES_AT + side * BY_A_SIDE, BY_A_SIDE)

    def added(self, first: int, count: int) -> Vector:
        rows = self.row(first)
        for feature in range(first + 1, first + count):
            rows = rows + self.row(feature)
        return rows

    def row(self, feature: int) -> Vector:
        return load(self.rows, self.place(feature), WIDTH)

    def place(self, feature: int) -> int:
        return (TABLE_OF[feature] + self.patterns.numbers[feature]) * WIDTH
