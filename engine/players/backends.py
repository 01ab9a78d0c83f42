"""The three ways in which a search sees a game: built in, compiled from a user's class, or plain.

A backend belongs to one thread.
"""

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any, TypeVar, cast

from plyground.engine.knowledge.profile import Profile
from plyground.engine.players.copying import FaultError, check, decoded_move, new_caller
from plyground.engine.players.evaluations import Evaluation
from plyground.engine.search import plain
from plyground.engine.search.foreign import Caller, ForeignGame, ForeignOpinions, MoveNumbers
from plyground.engine.search.knowledge import Knowledge, Opinions
from plyground.engine.search.repetition import Repetitions
from plyground.games.interface import CHANCE, AnyGame, Move, Position
from plyground.games.native import Ints, buffer_of, native, zeros
from plyground.games.ordinary.keys import Keys
from plyground.games.ordinary.samples import checked_moves
from plyground.games.puzzle import has_built_in_rules

if TYPE_CHECKING:
    from plyground.games.compiler.copies import CompiledCopy

_Function = TypeVar("_Function", bound=Callable[..., Any])
_MOST_DIFFERENT_MOVES = 1 << 15


class Backend:
    """A built-in game's own positions, with any evaluation."""

    def __init__(self, game: Any, knowledge: Knowledge[Any], *, is_compiled: bool) -> None:
        self.game, self.knowledge, self.is_compiled = game, knowledge, is_compiled
        self.max_moves: int = getattr(game, "max_moves", 0)
        self.max_payoff: int = getattr(game, "max_payoff", 1)
        self._caller: Caller | None = getattr(knowledge, "caller", None)
        self.repetitions = Repetitions()

    def runnable(self, function: _Function) -> _Function:
        return cast(_Function, native(function)) if self.is_compiled else function

    def renumber(self, *, is_needed: bool) -> bool:
        """Forget the moves' numbers if that is needed or they run short. True if they are gone."""
        return is_needed

    def root(self, position: Any, stop: Ints) -> Position:
        if self._caller:
            self._caller.stop = stop
        return cast(Position, position)

    def count_repetitions(self, limit: int, history: Sequence[Any], root: Any) -> None:
        """Let the positions that are reached from `root`, the latest one, know the rule."""

    def users_line(self, position: Any, line: list[Move]) -> list[Any]:
        return line

    def check(self) -> None:
        """Raises `FaultError` if what has been searched is not to be trusted."""
        if self._caller:
            check(self._caller)


class _Plain(Backend):
    def __init__(self, game: AnyGame, knowledge: Knowledge[Any]) -> None:
        super().__init__(game, knowledge, is_compiled=False)
        self.max_moves, self.max_payoff, self._numbering = plain.MAX_MOVES, 1, plain.Numbering()
        self._keys = Keys()

    def renumber(self, *, is_needed: bool) -> bool:
        if is_gone := is_needed or len(self._numbering.values) > _MOST_DIFFERENT_MOVES // 2:
            self._numbering = plain.Numbering()
        if is_needed:
            self._keys = Keys()
        self._keys.make_room()
        return is_gone

    def root(self, position: Any, stop: Ints) -> Position:
        return plain.PlainPosition(self.game, position, self._numbering, self._keys)

    def count_repetitions(self, limit: int, history: Sequence[Any], root: Any) -> None:
        self._keys.may_forget, root.repetitions = False, self.repetitions
        earlier = (plain.PlainPosition(self.game, at, keys=self._keys).own_key for at in history)
        self.repetitions.start(limit, earlier, root.own_key)

    def users_line(self, position: Any, line: list[Move]) -> list[Any]:
        return [self._numbering.values[move] for move in line]


class _Foreign(Backend):
    def __init__(self, copy: "CompiledCopy", knowledge: Knowledge[Any], caller: Caller) -> None:
        super().__init__(copy.game, knowledge, is_compiled=True)
        self._copy, self.max_moves, self.max_payoff = copy, copy.max_moves, 1
        self._numbers = MoveNumbers(copy.move.width, _MOST_DIFFERENT_MOVES)
        self._keys: dict[Any, int] = {}
        """Of the last search's history, which the next one mostly shares."""
        entries = ("moves", "advance", "outcomes", "turn_holder", "odds", "payoffs")
        addresses = [copy.program.addresses.get(name, 0) for name in entries]
        rest: list[Any] = [*addresses, self.repetitions]
        self._rules = ForeignGame(caller, self._numbers, copy.game.players, copy.max_moves, *rest)

    def renumber(self, *, is_needed: bool) -> bool:
        if is_gone := is_needed or self._numbers.count() > _MOST_DIFFERENT_MOVES // 2:
            self._numbers.forget()
        return is_gone

    def root(self, position: Any, stop: Ints) -> Position:
        self._rules.caller.stop, self._legal = stop, self.game.legal_moves(position)
        mover = self.game.to_move(position) if self._legal else 0
        if mover not in range(CHANCE, self.game.players):
            checked_moves(self.game, position)
        root = self._rules.root(mover, self._copy.position.encode(position))
        # Every thread gives the root's moves the same numbers.
        root.generate(zeros(self.max_moves))
        return root

    def count_repetitions(self, limit: int, history: Sequence[Any], root: Any) -> None:
        # No search reaches a position that does not fit without building the copy again.
        fitting = [at for at in history if at in self._keys or self._copy.fits(at)]
        self._keys = {at: self._keys.get(at) or self._key_of(at) for at in fitting}
        key = native(ForeignGame.key_of)(self._rules, root.words())
        self.repetitions.start(limit, map(self._keys.__getitem__, fitting), key)

    def _key_of(self, position: Any) -> int:
        words = buffer_of(self._copy.position.encode(position))
        return native(ForeignGame.key_of)(self._rules, words)

    def users_line(self, position: Any, line: list[Move]) -> list[Any]:
        """Python is the referee: the move that will be played must be one of its own."""
        moves = [decoded_move(self._copy, self._numbers, move) for move in line]
        if moves and moves[0] not in self._legal:
            raise FaultError(None)
        return [self._legal[self._legal.index(move)] for move in moves[:1]] + moves[1:]


def new_backend(
    profile: Profile,
    evaluation: Evaluation,
    scale: tuple[float, float],
    copy: "CompiledCopy | None",
    *,
    may_compile: bool,
) -> Backend:
    game, is_built_in = profile.game, has_built_in_rules(profile.game)
    if copy:
        knowledge = _compiled_knowledge(evaluation, scale, copy, caller := new_caller(copy))
        if is_built_in:
            return Backend(game, knowledge, is_compiled=True)
        return _Foreign(copy, knowledge, caller)
    if is_built_in and not (evaluation.function or evaluation.network):
        knowledge = profile.knowledge() if evaluation.is_ours else Opinions(*scale)
        return Backend(game, knowledge, is_compiled=may_compile)
    knowledge = plain.PlainOpinions(*scale, game, evaluation.function)
    if evaluation.network:
        from plyground.engine.learning.value import PlainJudge

        knowledge = PlainJudge(evaluation.network, game, may_compile=may_compile)
    return Backend(game, knowledge, is_compiled=False) if is_built_in else _Plain(game, knowledge)


def _compiled_knowledge(
    evaluation: Evaluation, scale: tuple[float, float], copy: "CompiledCopy", caller: Caller
) -> Knowledge[Any]:
    if evaluation.network:
        from plyground.engine.learning.value import CompiledJudge

        return CompiledJudge.of(evaluation.network, copy, caller)
    return ForeignOpinions(*scale, caller, copy.program.addresses.get("judge", 0))
