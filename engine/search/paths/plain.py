"""Presents a puzzle that is an ordinary Python class to the path searches, which run uncompiled."""

from dataclasses import dataclass, field
from typing import Any

from plyground.engine.search.paths.problem import Heuristic
from plyground.engine.search.plain import Numbering, write_moves
from plyground.games.interface import Move
from plyground.games.native import Ints
from plyground.games.ordinary.questions import Estimate, estimate, step_cost
from plyground.games.puzzle import Puzzle, Rules, Situation, State


@dataclass(eq=False)
class PlainRules(Rules):
    """A state is the number of a position."""

    puzzle: Puzzle[Any, Any]
    positions: Numbering = field(default_factory=Numbering)
    moves: Numbering = field(default_factory=Numbering)

    def state_of(self, position: Any) -> State:
        return (self.positions.number(position),)

    def generate(self, state: State, moves: Ints) -> int:
        return write_moves(self.puzzle.moves(self.positions.values[state[0]]), self.moves, moves)

    def play(self, state: State, move: Move) -> State:
        return self.state_of(
            self.puzzle.play(self.positions.values[state[0]], self.moves.values[move])
        )

    def cost(self, state: State, move: Move) -> float:
        return step_cost(self.puzzle, self.positions.values[state[0]], self.moves.values[move])

    def is_goal(self, state: State) -> bool:
        return self.puzzle.is_solved(self.positions.values[state[0]])

    def has_short_cycles(self) -> bool:
        return True


@dataclass
class PlainHeuristic(Heuristic):
    """A user's heuristic, of their own puzzle or of a built-in one."""

    puzzle: Puzzle[Any, Any]
    function: Estimate
    rules: Rules

    def estimate(self, state: State) -> float:
        rules = self.rules
        position = (
            rules.positions.values[state[0]]
            if isinstance(rules, PlainRules)
            else Situation(rules, state)
        )
        return estimate(self.function, self.puzzle, position)
