"""Keeps a user's compiled copy in step with their Python, and gives it up when it must."""

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING, Any

from plyground.engine.search.foreign import (
    ENTRY,
    FAULT_WORDS,
    STOPPED_FROM_WITHIN,
    TOO_MANY_MOVES,
    TRAP,
    Caller,
    MoveNumbers,
)
from plyground.games.compiler.errors import NotCompilableError
from plyground.games.interface import AnyGame, is_overridden, own_method
from plyground.games.native import Ints
from plyground.games.notes import note_once
from plyground.games.puzzle import Puzzle, has_built_in_rules

if TYPE_CHECKING:
    from plyground.games.compiler.copies import CompiledCopy


class FaultError(Exception):
    """Machine code has stopped, so the search must start again."""

    def __init__(self, fault: list[int] | None) -> None:
        self.fault = fault
        """None if it has given a move that Python does not know."""


def check(caller: Caller) -> None:
    if caller.fault[TRAP]:
        raise FaultError(caller.fault.tolist())


def lower_own_stop(stop: Ints) -> None:
    if stop[0] == STOPPED_FROM_WITHIN:
        stop[0] = 0


class Copying:
    """`copy` is None once the code has to run as Python."""

    def __init__(
        self,
        game: AnyGame,
        judge: Callable[..., float] | None,
        start: Any,
        aids: tuple[str, ...] = (),
    ) -> None:
        from plyground.games.compiler.copies import CompiledCopy

        self.copy: CompiledCopy | None = None
        self.refusal: NotCompilableError | None = None
        self._attempt(lambda: setattr(self, "copy", CompiledCopy(game, judge, start, aids)))

    def _attempt(self, build: Callable[[], None]) -> None:
        try:
            build()
        except NotCompilableError as refusal:
            self.copy, self.refusal = None, refusal
            note_once(f"Not compiled, so it is slow: {refusal}")

    def is_behind(self, position: Any) -> bool:
        """Whether its constants have been changed, or the position is unlike those so far."""
        return bool(
            self.copy and not (self.copy.program.assumptions.hold() and self.copy.fits(position))
        )

    def catch_up(self, position: Any) -> None:
        assert self.copy
        self._attempt(partial(self.copy.catch_up, position))

    def recover(self, error: FaultError) -> None:
        """Raises the user's own exception, if that is what stopped the machine code."""
        self._attempt(lambda: self._rebuild(error.fault))

    def _rebuild(self, fault: list[int] | None) -> None:
        copy = self.copy
        assert copy
        if fault is None:
            raise copy.disagreement("play")
        if fault[TRAP] == TOO_MANY_MOVES:
            place = copy.place_of("legal_moves")
            raise NotCompilableError(
                "there are too many different moves", "split them into steps", place
            )
        program, words = copy.program, iter(fault[FAULT_WORDS:])
        name = next(name for name, address in program.addresses.items() if address == fault[ENTRY])
        position, argument = (
            copy.position.decode(words),
            program.entries[name].argument.decode(words),
        )
        copy.recover(name, position, argument, program.trap(fault[TRAP]))


def new_caller(copy: "CompiledCopy") -> Caller:
    context = copy.new_context()
    caller = Caller(context.words, copy.position.width, max(copy.move.width, 1))
    vars(caller)["heap"] = context  # it must last as long
    return caller


def decoded_move(copy: "CompiledCopy", numbers: MoveNumbers, number: int) -> Any:
    return copy.move.decode(iter(numbers.move(number)))


def refusal_for(game: AnyGame) -> str | None:
    """Why the game, with its own evaluation or heuristic, does not compile."""
    from plyground.games.compiler.copies import CompiledCopy

    method = "heuristic" if isinstance(game, Puzzle) else "evaluate"
    judge = own_method(game, method) if is_overridden(game, method) else None
    try:
        if judge or not has_built_in_rules(game):
            CompiledCopy(game, judge, game.start())
    except NotCompilableError as refusal:
        return str(refusal)
    return None
