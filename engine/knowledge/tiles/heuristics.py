"""Heuristics for sliding tiles."""

import functools
from collections.abc import Callable
from dataclasses import dataclass

from plyground.engine.knowledge.tiles.patterns import pattern_heuristic
from plyground.engine.knowledge.tiles.subgoals import blank_is_in_a_corner, subgoal_heuristic
from plyground.engine.search.paths.problem import Heuristic
from plyground.games.native import Floats, Ints, bits, buffer_of, compiled, floats_of
from plyground.games.puzzle import State
from plyground.games.puzzles.tiles import TileRules, tile_at

_REVERSALS, _CONFLICTS, _SEQUENCE = range(3)


@compiled
@dataclass
class TileSum(Heuristic):
    """A sum over the tiles, each by its own cell alone."""

    cells: int
    costs: Floats
    """By tile and cell."""

    def tile_sum(self, state: State) -> float:
        total = 0.0
        for cell in range(self.cells):
            total += self.costs[tile_at(state, cell) * self.cells + cell]
        return total

    def change(self, state: State, child: State) -> float:
        row = tile_at(state, child[0]) * self.cells
        return self.costs[row + state[0]] - self.costs[row + child[0]]

    def estimate(self, state: State) -> float:
        return self.tile_sum(state)

    def after(self, estimate: float, state: State, child: State) -> float:
        return estimate + self.change(state, child)


@compiled
@dataclass
class Interactions(TileSum):
    """Manhattan distance, and something for tiles that are in each other's way."""

    kind: int
    side: int
    homes: Ints
    """By tile: its row and column in the goal. The blank's are -1."""
    ring: Ints
    """The cells round the edge, clockwise."""
    successors: Ints
    """By tile: the next tile round the goal's edge, or -1 for a tile inside."""

    def estimate(self, state: State) -> float:
        extra = 0
        if self.kind == _SEQUENCE:
            extra = 3 * self.sequence_score(state)
        elif self.kind == _REVERSALS:
            for cell in range(self.cells):
                extra += self.is_reversed(state, cell)
        else:
            for line in range(self.side):
                extra += 2 * (self.conflicts(state, 0, line) + self.conflicts(state, 1, line))
        return self.tile_sum(state) + extra

    def after(self, estimate: float, state: State, child: State) -> float:
        if self.kind != _CONFLICTS:
            return self.estimate(child)
        # Only the moved tile's own goal line can change, and only as the tile enters or leaves it.
        axis = int(abs(state[0] - child[0]) == 1)
        line = self.homes[2 * tile_at(state, child[0]) + axis]
        here, there = divmod(state[0], self.side), divmod(child[0], self.side)
        if line in (here[axis], there[axis]):
            estimate += 2 * (self.conflicts(child, axis, line) - self.conflicts(state, axis, line))
        return estimate + self.change(state, child)

    def home(self, tile: int) -> int:
        return self.homes[2 * tile] * self.side + self.homes[2 * tile + 1]

    def is_reversed(self, state: State, cell: int) -> bool:
        """Whether this tile and a neighbour are on each other's homes, which costs a move each."""
        tile = tile_at(state, cell)
        is_next_to_home = self.costs[tile * self.cells + cell] == 1
        return is_next_to_home and self.home(tile_at(state, self.home(tile))) == cell

    def conflicts(self, state: State, axis: int, line: int) -> int:
        """How many tiles must leave their goal row (axis 0) or column for the rest to be in order.

        Counting conflicting pairs instead would overestimate.
        """
        members = run_ends = 0
        for index in range(self.side):
            tile = tile_at(state, index * self.side + line if axis else line * self.side + index)
            if self.homes[2 * tile + axis] == line:
                # Patience sorting: as many ends as the longest rising subsequence has tiles.
                place = 1 << self.homes[2 * tile + 1 - axis]
                higher = run_ends & -place
                run_ends, members = run_ends & ~(higher & -higher) | place, members + 1
        return members - bits.count(run_ends)

    def sequence_score(self, state: State) -> int:
        """Nilsson's S: 2 for an edge tile followed by the wrong one, 1 for a stray tile inside."""
        edge, score = 4 * self.side - 4, 0
        for index in range(edge):
            tile, follower = (
                tile_at(state, self.ring[index]),
                tile_at(state, self.ring[(index + 1) % edge]),
            )
            score += 2 * (tile != 0 and self.successors[tile] != follower)
        for row in range(1, self.side - 1):
            for cell in range(row * self.side + 1, (row + 1) * self.side - 1):
                score += tile_at(state, cell) != 0 and self.home(tile_at(state, cell)) != cell
        return score


def _costs(rules: TileRules, cost_of_steps: Callable[[int], int]) -> Floats:
    goal, side = rules.tiles(rules.goal), rules.side
    return floats_of(
        cost_of_steps(abs(home // side - cell // side) + abs(home % side - cell % side))
        if tile
        else 0
        for tile in range(len(goal))
        for home in [goal.index(tile)]
        for cell in range(len(goal))
    )


def _interactions(kind: int, rules: TileRules) -> Interactions:
    goal, side = rules.tiles(rules.goal), rules.side
    homes = [
        at
        for tile in range(len(goal))
        for at in (divmod(goal.index(tile), side) if tile else (-1, -1))
    ]
    last = len(goal) - 1
    half_ring = [*range(side - 1), *range(side - 1, last, side)]
    ring = [*half_ring, *(last - cell for cell in half_ring)]
    following = {
        goal[cell]: goal[after] for cell, after in zip(ring, ring[1:] + ring, strict=False)
    }
    successors = buffer_of(following.get(tile, -1) for tile in range(len(goal)))
    return Interactions(
        len(goal), _costs(rules, int), kind, side, buffer_of(homes), buffer_of(ring), successors
    )


def heuristics(rules: TileRules) -> dict[str, Callable[[], Heuristic]]:
    offered: dict[str, Callable[[], Heuristic]] = {}
    if rules.side <= 5:
        offered["pdb"] = functools.partial(pattern_heuristic, rules, is_large=False)
    offered |= {
        "linear-conflict": functools.partial(_interactions, _CONFLICTS, rules),
        "reversals": functools.partial(_interactions, _REVERSALS, rules),
        "manhattan": lambda: TileSum(rules.side**2, _costs(rules, int)),
        "misplaced": lambda: TileSum(rules.side**2, _costs(rules, bool)),
        "nilsson": functools.partial(_interactions, _SEQUENCE, rules),
    }
    if rules.side > 5 and blank_is_in_a_corner(rules):
        offered["subgoals"] = functools.partial(subgoal_heuristic, rules)
    if rules.side == 4:
        offered["pdb-large"] = functools.partial(pattern_heuristic, rules, is_large=True)
    return offered
