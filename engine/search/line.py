"""The principal variation: the line that both sides are expected to play."""

from dataclasses import dataclass, field

from plyground.engine.search.scores import MAX_PLY
from plyground.games.interface import Move
from plyground.games.native import Ints, compiled, tail, zeros


@compiled
@dataclass
class Lines:
    """The best line so far from each ply, and the previous iteration's from the root."""

    rows: Ints = field(default_factory=lambda: zeros((MAX_PLY + 1) * MAX_PLY))
    lengths: Ints = field(default_factory=lambda: zeros(MAX_PLY + 1))
    previous: Ints = field(default_factory=lambda: zeros(MAX_PLY))
    previous_length: int = 0
    retraced: int = 0

    def clear(self, ply: int) -> None:
        self.lengths[ply] = 0

    def extend(self, ply: int, move: Move) -> None:
        """The best line from `ply` is now `move`, and then the line just found below it."""
        row, below = tail(self.rows, ply * MAX_PLY), tail(self.rows, (ply + 1) * MAX_PLY)
        row[0] = move
        for index in range(self.lengths[ply + 1]):
            row[index + 1] = below[index]
        self.lengths[ply] = self.lengths[ply + 1] + 1

    def retrace(self, ply: int, moves: Ints, count: int) -> int:
        """On an iteration's first descent, the index of the previous one's move here; else -1."""
        if ply == self.retraced and ply < self.previous_length:
            for index in range(count):
                if moves[index] == self.previous[ply]:
                    self.retraced += 1
                    return index
        return -1

    def from_root(self) -> list[Move]:
        return self.rows[: self.lengths[0]].tolist()

    def start_iteration(self, previous: list[Move]) -> None:
        for ply, move in enumerate(previous):
            self.previous[ply] = move
        self.previous_length, self.retraced = len(previous), 0
        self.clear(0)
