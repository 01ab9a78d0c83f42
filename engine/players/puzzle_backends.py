"""How a path search sees a puzzle: built in, compiled from a class, or plain."""

from collections.abc import Callable
from typing import TYPE_CHECKING, Any, TypeVar, cast

from plyground.engine.players.copying import check, decoded_move, new_caller
from plyground.engine.search import plain
from plyground.engine.search.foreign import MoveNumbers
from plyground.engine.search.paths.foreign import ForeignHeuristic, ForeignRules
from plyground.engine.search.paths.plain import PlainHeuristic, PlainRules
from plyground.engine.search.paths.problem import Heuristic, Problem
from plyground.games.interface import Move
from plyground.games.native import Ints, native, zeros
from plyground.games.ordinary.questions import Estimate
from plyground.games.puzzle import Puzzle, Rules, State

if TYPE_CHECKING:
    from plyground.games.compiler.copies import CompiledCopy

_Function = TypeVar("_Function", bound=Callable[..., Any])
_MOST_DIFFERENT_MOVES = 1 << 20
_PYTHON_OBJECT_WORDS = 40


class PuzzleBackend:
    """One problem of a built-in puzzle, with any heuristic."""

    def __init__(self, rules: Rules, heuristic: Heuristic, *, is_compiled: bool) -> None:
        self.is_compiled = is_compiled
        # Python's stack is much shallower than the machine's.
        self.problem = Problem(rules, heuristic, max_depth=10_000 if is_compiled else 800)

    def runnable(self, function: _Function) -> _Function:
        return cast(_Function, native(function)) if self.is_compiled else function

    def state_of(self, position: Any) -> State:
        return cast(State, position.state)

    def words_a_node(self, state: State) -> int:
        return len(state)

    def users_move(self, move: Move) -> Any:
        return move

    def stop_by(self, stop: Ints) -> None:
        if isinstance(self.problem.heuristic, ForeignHeuristic):
            self.problem.heuristic.caller.stop = stop

    def check(self) -> None:
        """Raises `FaultError` if what has been searched is not to be trusted."""
        if isinstance(self.problem.heuristic, ForeignHeuristic):
            check(self.problem.heuristic.caller)


class PlainPuzzle(PuzzleBackend):
    def __init__(self, puzzle: Puzzle[Any, Any], function: Estimate | None) -> None:
        self._rules = PlainRules(plain.MAX_MOVES, puzzle)
        heuristic = PlainHeuristic(puzzle, function, self._rules) if function else Heuristic()
        super().__init__(self._rules, heuristic, is_compiled=False)

    def state_of(self, position: Any) -> State:
        return self._rules.state_of(position)

    def words_a_node(self, state: State) -> int:
        return _PYTHON_OBJECT_WORDS

    def users_move(self, move: Move) -> Any:
        return self._rules.moves.values[move]


class ForeignPuzzle(PuzzleBackend):
    def __init__(self, copy: "CompiledCopy") -> None:
        self._copy, self._numbers = copy, MoveNumbers(copy.move.width, _MOST_DIFFERENT_MOVES)
        self._width, heuristic = (
            1 << max(copy.position.width - 1, 1).bit_length(),
            foreign_heuristic(copy),
        )
        addresses = [
            copy.program.addresses[name] for name in ("moves", "play", "is_solved", "cost")
        ]
        rules = ForeignRules(
            copy.max_moves, heuristic.caller, self._numbers, self._width, *addresses
        )
        super().__init__(rules, heuristic, is_compiled=True)

    def state_of(self, position: Any) -> State:
        words = self._copy.position.encode(position)
        return (*words, *[0] * (self._width - len(words)))

    def users_move(self, move: Move) -> Any:
        return decoded_move(self._copy, self._numbers, move)


def foreign_heuristic(copy: "CompiledCopy") -> ForeignHeuristic:
    words = zeros(2 * copy.position.width + copy.move.width + 2)
    return ForeignHeuristic(new_caller(copy), copy.program.addresses.get("judge", 0), words)
