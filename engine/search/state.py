"""All that a tree search works with, made once so that no node allocates."""

from dataclasses import dataclass, field, fields
from typing import Any, Self

from plyground.engine.search.history import History
from plyground.engine.search.knowledge import Knowledge
from plyground.engine.search.limits import Limits
from plyground.engine.search.line import Lines
from plyground.engine.search.scores import INFINITY, MAX_PLY, Depth, Score
from plyground.engine.search.table import Table
from plyground.games.interface import CHANCE, Position
from plyground.games.native import Ints, compiled, tail, zeros


@compiled
@dataclass(frozen=True)
class Enhancements:
    """Switches for all that the search adds to the textbook algorithm."""

    # These change the work, but never the value at a given depth.
    pvs: bool = True
    table: bool = True
    table_move: bool = True
    symmetry: bool = True
    deepening: bool = True
    killers: bool = True
    history: bool = True
    hint: bool = True
    aspiration: bool = True
    immediate_pruning: bool = True
    shallow_pruning: bool = True
    star1: bool = True
    star2: bool = True

    # These see further than the given depth, or leave out what is unlikely to matter.
    deeper_entries: bool = True
    quiescence: bool = True
    probcut: bool = True
    filters: bool = True
    specialist: bool = True

    @classmethod
    def names(cls) -> list[str]:
        return [switch.name for switch in fields(cls)]

    @classmethod
    def without(cls, *names: str) -> Self:
        return cls(**dict.fromkeys(names, False))


INEXACT = ("deeper_entries", "quiescence", "probcut", "filters", "specialist")


@compiled
@dataclass
class Search:
    knowledge: Knowledge[Any]
    table: Table
    use: Enhancements
    players: int
    max_moves: int
    max_payoff: int
    salt: int
    """Keeps apart the entries of different games and algorithms in one table."""

    lines: Lines = field(default_factory=Lines)
    history: History = field(default_factory=History)
    move_stack: Ints = field(init=False)
    share_stack: Ints = field(init=False)
    shuffle: int = 0
    """If not 0, the seed that breaks ties between root moves."""

    uncut_plies: int = 0
    """ProbCut leaves out nothing so near to the root."""

    limits: Limits = field(default_factory=Limits)
    guessed: bool = False
    """The score returned last depends on an evaluation, and not on finished games alone."""
    may_narrow: bool = True
    is_narrowed: bool = False
    """Knowledge has left out some moves, so the search proves nothing."""
    root_score: float = 0.0
    """The score of the best root move so far."""

    def __post_init__(self) -> None:
        self.move_stack = zeros(3 * self.max_moves * (MAX_PLY + 1))
        self.share_stack = zeros(self.players * (MAX_PLY + 1))

    def enter(self, ply: int) -> bool:
        """Count a node. False if the search must stop instead."""
        if not self.limits.count_node():
            return False
        self.guessed = False
        self.lines.clear(ply)
        return True

    def moves_at(self, ply: int) -> Ints:
        """Room for this ply's moves, and behind them for two numbers about each."""
        return tail(self.move_stack, 3 * self.max_moves * ply)

    def generate(self, position: Position, depth: Depth, ply: int) -> int:
        moves = self.moves_at(ply)
        count = position.generate(moves)
        if not self.may_narrow:
            return count
        kept = count
        if ply == 0:
            kept = self.knowledge.root_moves(position, moves, count)
        elif self.use.filters and position.to_move() != CHANCE:
            kept = self.knowledge.plausible_moves(position, moves, count)
            breadth = self.knowledge.breadth(depth)
            kept = self.knowledge.keep_best(position, moves, kept, breadth, self.limits)
        self.is_narrowed |= kept < count
        return kept

    def shares_at(self, ply: int) -> Ints:
        return tail(self.share_stack, self.players * ply)

    def is_tabled(self, depth: Depth) -> bool:
        return self.use.table and depth >= self.knowledge.tabled_from()

    def key_of(self, position: Position) -> int:
        key = self.knowledge.table_key(position) if self.use.symmetry else position.key()
        # A search that proves must not trust one that has left out moves.
        return key ^ self.salt ^ self.may_narrow

    def aspiration(self) -> Score:
        """Half the width of the window in which the previous best move is searched first."""
        is_known = self.use.aspiration and self.lines.previous_length > 0
        return self.knowledge.aspiration() if is_known else INFINITY

    def found_best(self, ply: int, move: int, score: float) -> None:
        self.lines.extend(ply, move)
        if ply == 0:
            self.root_score = score
