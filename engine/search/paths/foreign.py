"""Presents a user's compiled puzzle or heuristic to the path searches, which call it by address."""

from dataclasses import dataclass, field

from plyground.engine.search.foreign import Caller, MoveNumbers
from plyground.engine.search.paths.problem import Heuristic
from plyground.games.interface import Move
from plyground.games.native import Floats, Ints, compiled, float_zeros, pack, unpack, zeros
from plyground.games.puzzle import Rules, State


@compiled
@dataclass(eq=False)
class ForeignRules(Rules):
    """A state is a position's words, and then zeros up to a length that many puzzles share."""

    caller: Caller
    numbers: MoveNumbers
    state_words: int
    list_moves: int
    advance: int
    test_goal: int
    find_cost: int
    here: Ints = field(init=False)
    there: Ints = field(init=False)
    listed: Ints = field(init=False)
    answer: Floats = field(init=False, default_factory=lambda: float_zeros(1))

    def __post_init__(self) -> None:
        room = self.state_words + self.numbers.width
        self.here, self.there = zeros(room), zeros(room)
        self.listed = zeros(1 + self.max_moves * self.numbers.width)

    def generate(self, state: State, moves: Ints) -> int:
        pack(state, self.here, 0)
        if self.caller.call(self.list_moves, self.here, self.here, self.listed):
            return self.numbers.number_all(self.listed, moves, self.caller)
        return 0

    def play(self, state: State, move: Move) -> State:
        pack(state, self.here, 0)
        if self.caller.call(self.advance, self.here, self.numbers.move(move), self.there):
            return unpack(state, self.there)
        return state

    def cost(self, state: State, move: Move) -> float:
        pack(state, self.here, 0)
        if self.caller.call(self.find_cost, self.here, self.numbers.move(move), self.answer):
            return self.answer[0]
        return 1.0

    def is_goal(self, state: State) -> bool:
        pack(state, self.here, 0)
        return (
            self.caller.call(self.test_goal, self.here, self.here, self.listed)
            and self.listed[0] != 0
        )

    def has_short_cycles(self) -> bool:
        return True


@compiled
@dataclass
class ForeignHeuristic(Heuristic):
    caller: Caller
    judge: int
    """0 if there is no heuristic."""
    words: Ints
    answer: Floats = field(default_factory=lambda: float_zeros(1))

    def estimate(self, state: State) -> float:
        pack(state, self.words, 0)
        if self.judge and self.caller.call(self.judge, self.words, self.words, self.answer):
            return self.answer[0]
        return 0.0
