"""Sliding tiles. A state is the blank's cell, and then the tiles packed into words."""

import functools
import itertools
import math
import random
import re
from collections.abc import Sequence
from dataclasses import dataclass

from plyground.games.errors import InputError, PositionError
from plyground.games.interface import Move, unreadable
from plyground.games.native import Ints, bits, buffer_of, compiled, tail, with_item, zeros
from plyground.games.notes import note_once
from plyground.games.options import option, squeezed, whole_number
from plyground.games.puzzle import NO_MOVE, CompiledPuzzle, Rules, Situation, Source, State
from plyground.games.puzzles.tile_files import MAX_SIDE, board_words, read_board, read_boards
from plyground.games.readers.textfile import parse_lines

WAYS = ("up", "down", "left", "right")
"""Where the blank goes. Opposite ways differ in the lowest bit."""

_GOALS = ("blank-last", "blank-first")


@compiled
def _place(state: State, cell: int) -> tuple[int, int]:
    """The word that holds a cell, and the shift. Up to 4×4 all fit one word, at four bits each."""
    return (1, 4 * cell) if len(state) == 2 else (1 + (cell >> 3), 8 * (cell & 7))


@compiled
def _word(state: State, wanted: int) -> int:
    word = state[1]
    for index in range(2, len(state)):  # unrolled, this keeps the state in registers
        word = state[index] if index == wanted else word
    return word


@compiled
def tile_at(state: State, cell: int) -> int:
    index, shift = _place(state, cell)
    return _word(state, index) >> shift & (15 if len(state) == 2 else 255)


@compiled
def _toggled(state: State, cell: int, tile: int) -> State:
    index, shift = _place(state, cell)
    return with_item(state, index, _word(state, index) ^ bits.shift_left(tile, shift))


def packed(tiles: Sequence[int]) -> State:
    """Only three lengths occur, since each is compiled separately."""
    state = (tiles.index(0), *[0] * (1 if len(tiles) <= 16 else 4 if len(tiles) == 25 else 13))
    for cell, tile in enumerate(tiles):
        state = _toggled(state, cell, tile)
    return state


@compiled
@dataclass(eq=False)
class TileRules(Rules):
    side: int
    neighbours: Ints
    """Four for each cell, or -1 at an edge."""
    onward_moves: Ints
    """By cell and previous move: a count, and that many moves."""
    goal: Ints
    """The solved state."""

    def target(self, state: State, move: Move) -> int:
        return self.neighbours[4 * state[0] + move]

    def generate(self, state: State, moves: Ints) -> int:
        count = 0
        for move in range(4):
            moves[count] = move
            count += self.target(state, move) >= 0
        return count

    def play(self, state: State, move: Move) -> State:
        cell = self.target(state, move)
        tile = tile_at(state, cell)
        return with_item(_toggled(_toggled(state, cell, tile), state[0], tile), 0, cell)

    def write_cells(self, state: State, cells: Ints) -> int:
        for cell in range(self.side**2):
            cells[cell] = tile_at(state, cell)
        return self.side**2

    def is_goal(self, state: State) -> bool:
        differences = 0
        for index in range(1, len(state)):
            differences |= state[index] ^ self.goal[index]
        return differences == 0

    def onward(self, state: State, previous: Move, scratch: Ints) -> tuple[Ints, int]:
        row = tail(self.onward_moves, 32 * state[0] + 5 * (previous + 1))
        return tail(row, 1), row[0]

    def tiles(self, state: Sequence[int]) -> list[int]:
        return [tile_at(tuple(state), cell) for cell in range(self.side**2)]


@functools.lru_cache(maxsize=64)
def _rules(goal: tuple[int, ...]) -> TileRules:
    side = math.isqrt(len(goal))
    neighbours = [
        row * side + column if 0 <= row < side and 0 <= column < side else -1
        for y in range(side)
        for x in range(side)
        for row, column in ((y - 1, x), (y + 1, x), (y, x - 1), (y, x + 1))
    ]
    onward_moves = zeros(32 * len(goal))
    for cell, previous in itertools.product(range(len(goal)), range(NO_MOVE, 4)):
        moves = [
            move for move in range(4) if neighbours[4 * cell + move] >= 0 and move ^ 1 != previous
        ]
        for offset, number in enumerate([len(moves), *moves], 32 * cell + 5 * (previous + 1)):
            onward_moves[offset] = number
    return TileRules(4, side, buffer_of(neighbours), onward_moves, buffer_of(packed(goal)))


def _parity(tiles: Sequence[int]) -> int:
    """Each move swaps two cells and takes the blank one step, so this never changes."""
    inversions = sum(later < tile for at, tile in enumerate(tiles) for later in tiles[at:])
    return (inversions + sum(divmod(tiles.index(0), math.isqrt(len(tiles))))) % 2


def _named_goal(name: str, cells: int) -> tuple[int, ...]:
    return tuple(range(cells)) if name == "blank-first" else (*range(1, cells), 0)


def _read_goal(text: str) -> str:
    if squeezed(text) in _GOALS:
        return squeezed(text)
    try:
        return " ".join(map(str, read_board(board_words(text))))
    except PositionError as error:
        raise InputError(f"expected blank-last, blank-first or a board; {error}") from None


@dataclass
class Tiles(CompiledPuzzle[TileRules]):
    """Slide the tiles into order.

    A move takes the blank up, down, left or right, and the tile there slides the other way.
    """

    name = "tiles"
    has_unit_costs = True

    size: int | None = option(
        None, "tiles along a side; 4, or as the board has", whole_number(2, MAX_SIDE)
    )
    goal: str | None = option(
        None, "blank-last (as without it), blank-first or a board", _read_goal
    )
    seed: int = option(0, "picks the starting board")
    scramble: int = option(
        0, "random moves from the goal; 0 is any solvable board", whole_number(0, 1000)
    )

    def _goal(self, cells: int) -> tuple[int, ...]:
        if self.goal is None or self.goal in _GOALS:
            return _named_goal(self.goal or "blank-last", cells)
        return tuple(map(int, self.goal.split()))

    def start(self) -> Situation[TileRules]:
        goal, luck = self._goal((self.size or 4) ** 2), random.Random(self.seed)
        position, previous = Situation(_rules(goal), packed(goal)), NO_MOVE
        for _ in range(self.scramble):
            previous = luck.choice([move for move in self.moves(position) if move ^ 1 != previous])
            position = self.play(position, previous)
        while self.is_solved(position):
            tiles = sorted(goal, key=lambda _: luck.random())
            if _parity(tiles) == _parity(goal):
                position = Situation(_rules(goal), packed(tiles))
        return position

    def parse_position(self, text: str) -> Situation[TileRules]:
        tiles = read_board(board_words(text))
        goal = self._goal(self.size**2 if self.size else len(tiles))
        if len(goal) != len(tiles):
            raise PositionError(
                f"the board has {len(tiles)} cells, but {self.spec} has {len(goal)}"
            )
        if _parity(tiles) != _parity(goal):
            reachable = [
                name for name in _GOALS if _parity(_named_goal(name, len(tiles))) == _parity(tiles)
            ]
            hint = f"; it can be solved with tiles:goal={reachable[0]}" if reachable else ""
            raise PositionError(
                f"the board is unsolvable, since its parity is not the goal's{hint}"
            )
        return Situation(_rules(goal), packed(tiles))

    def format_position(self, position: Situation[TileRules]) -> str:
        return " ".join(map(str, position.rules.tiles(position.state)))

    def format_move(self, position: Situation[TileRules], move: Move) -> str:
        return WAYS[move][0]

    def draw(self, position: Situation[TileRules]) -> str:
        cells = [f"{tile or '.':>3}" for tile in position.rules.tiles(position.state)]
        side = position.rules.side
        return "\n".join("".join(cells[at : at + side]) for at in range(0, len(cells), side))

    def _split_moves(self, text: str) -> list[str]:
        return (
            list(squeezed(text))
            if re.fullmatch("[udlr]*", squeezed(text))
            else super()._split_moves(text)
        )

    def _read_move(self, position: Situation[TileRules], text: str) -> Move:
        for move, way in enumerate(WAYS):
            if squeezed(text) in (way, way[0]):
                return move
        raise unreadable(text, "the blank's way: u, d, l or r")

    def _why_illegal(self, position: Situation[TileRules], move: Move) -> str:
        return "the blank would leave the board"

    def read_source(self, source: Source) -> list[Situation[TileRules]]:
        assert source.file
        (boards, goal), game = read_boards(source.file), self
        if goal and self.goal is None:
            is_usual = goal == " ".join(map(str, _named_goal("blank-last", len(goal.split()))))
            said = "has the blank first" if goal == "blank-first" else f"is {goal}"
            source.notes += [f"The file's heading says that the goal {said}."] * (not is_usual)
            game = self if is_usual else Tiles(self.size, goal)
        elif goal and goal != "blank-first":
            if " ".join(map(str, self._goal(len(goal.split())))) != goal:
                note_once(f"{source.file}: its goal is not used, since the option goal is given")
        return parse_lines(source.file, boards, game.parse_position)
