"""What a puzzle is: a game with one seat and a cost."""

from abc import abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, ClassVar, Generic, NamedTuple, TypeAlias, TypeVar

from plyground.games.interface import (
    MOST_CELLS,
    AnyGame,
    CompiledGame,
    Game,
    Move,
    MoveT,
    PositionT,
    Seat,
    is_overridden,
)
from plyground.games.native import Ints, compiled, zeros
from plyground.games.readers.textfile import positions_in


class Puzzle(Game[PositionT, MoveT]):
    """A problem for the path searches. It needs `start`, `moves`, `play` and `is_solved`."""

    name = "puzzle"
    players = 1
    _is_puzzle = True
    is_admissible: ClassVar[bool] = True
    """Whether `heuristic` never overestimates. If it may, no result is called optimal."""

    @abstractmethod
    def moves(self, position: PositionT) -> Sequence[MoveT]:
        """The moves from an unsolved position, always in the same order."""

    @abstractmethod
    def is_solved(self, position: PositionT) -> bool: ...

    def cost(self, position: PositionT, move: MoveT) -> float:
        """Never negative."""
        return 1

    def heuristic(self, position: PositionT) -> float:
        """An estimate of the cheapest cost from here to a solution."""
        return 0

    def to_move(self, position: PositionT) -> Seat:
        return 0

    def legal_moves(self, position: PositionT) -> Sequence[MoveT]:
        return [] if self.is_solved(position) else self.moves(position)

    def payoffs(self, position: PositionT) -> Sequence[float]:
        return [int(self.is_solved(position))]

    def format_position(self, position: PositionT) -> str:
        return repr(position)

    def solution_value(self, position: PositionT, cost: float) -> float:
        """What users are told of a solution of this cost. It must be its own inverse."""
        return cost

    def why_unsolvable(self, position: PositionT) -> str:
        """For the error that says so."""
        return "there is no solution"

    def describe_solution(self, position: PositionT, moves: Sequence[MoveT]) -> str | None:
        """A solution for people to read, if there is a better way than its list of moves."""
        return None


@dataclass
class Source:
    """Where `solve` is to get its problems. Only the local command line can name files."""

    file: Path | None = None
    companion: Path | None = None
    """Coordinates for a graph, or the map for a scenario."""
    start: str | None = None
    goal: str | None = None
    is_directed: bool = False
    notes: list[str] = field(default_factory=list)
    """What the reader assumed, for the user to see."""


NO_MOVE: Move = -1

State: TypeAlias = tuple[int, ...]
"""All states of one problem have the same length."""


@compiled
@dataclass(eq=False)
class Rules:
    """One problem, in code that can be compiled."""

    max_moves: int

    def generate(self, state: State, moves: Ints) -> int:
        """Write the moves from an unsolved state, and return how many."""
        raise NotImplementedError

    def play(self, state: State, move: Move) -> State:
        raise NotImplementedError

    def is_goal(self, state: State) -> bool:
        raise NotImplementedError

    def cost(self, state: State, move: Move) -> float:
        return 1.0

    def write_cells(self, state: State, cells: Ints) -> int:
        """Write what `Game.cells` gives, and return how many."""
        raise NotImplementedError

    def onward(self, state: State, previous: Move, scratch: Ints) -> tuple[Ints, int]:
        """The moves and their number, perhaps without the one that would undo `previous`."""
        return scratch, self.generate(state, scratch)

    def has_short_cycles(self) -> bool:
        """Whether a depth-first search should check its path for states that it has been in."""
        return False


RulesT = TypeVar("RulesT", bound=Rules)


class Situation(NamedTuple, Generic[RulesT]):
    """The position of a compiled puzzle. Its text holds the whole problem."""

    rules: RulesT
    state: State


class CompiledPuzzle(Puzzle[Situation[RulesT], Move]):
    has_unit_costs: ClassVar[bool] = False
    has_places: ClassVar[bool] = False
    """Whether a source may name a start, a goal and a companion file."""

    def moves(self, position: Situation[RulesT]) -> Sequence[Move]:
        moves = zeros(position.rules.max_moves + 1)
        return moves[: position.rules.generate(position.state, moves)].tolist()

    def play(self, position: Situation[RulesT], move: Move) -> Situation[RulesT]:
        return Situation(position.rules, position.rules.play(position.state, move))

    def is_solved(self, position: Situation[RulesT]) -> bool:
        return position.rules.is_goal(position.state)

    def cost(self, position: Situation[RulesT], move: Move) -> float:
        return position.rules.cost(position.state, move)

    def cells(self, position: Situation[RulesT]) -> tuple[int, ...]:
        cells = zeros(MOST_CELLS + position.rules.max_moves)
        return tuple(cells[: position.rules.write_cells(position.state, cells)])

    def has_equal_costs(self, position: Situation[RulesT]) -> bool:
        """Whether the fewest moves are also the cheapest."""
        return self.has_unit_costs

    def read_source(self, source: Source) -> list[Situation[RulesT]]:
        """The problems in a file, in this puzzle's own formats."""
        assert source.file
        return positions_in(source.file, self.parse_position)


def read_problems(puzzle: Puzzle[Any, Any], source: Source) -> list[Any]:
    if isinstance(puzzle, CompiledPuzzle):
        return puzzle.read_source(source)
    assert source.file
    return positions_in(source.file, puzzle.parse_position)


def has_built_in_rules(game: AnyGame) -> bool:
    """False for an ordinary class, and for a subclass that changes a built-in game's rules."""
    rules = ("to_move", "legal_moves", "play", "payoffs", "odds", "moves", "is_solved", "cost")
    if game.objective == "payoff" or game.draw_by_repetition:  # which no built-in position knows
        return False
    return isinstance(game, CompiledGame | CompiledPuzzle) and not is_overridden(game, *rules)
