"""The compiled copy of a user's rules or evaluation, checked against their Python."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from plyground.games.compiler.equality import check_equality
from plyground.games.compiler.errors import (
    ENDLESS,
    MISFIT,
    OTHER_CLASS,
    OVERFLOW,
    NotCompilableError,
    Place,
    Trap,
)
from plyground.games.compiler.fitting import layout_of, loosened
from plyground.games.compiler.hosts import Host
from plyground.games.compiler.layouts import Group, Layout, MisfitError, Real, Row, Whole
from plyground.games.compiler.program import Context, Entry, Program
from plyground.games.errors import EndlessRulesError, RulesError
from plyground.games.game_type import type_of
from plyground.games.interface import CHANCE
from plyground.games.ordinary import questions
from plyground.games.ordinary.samples import (
    MOST_MOVES,
    Step,
    checked_child,
    checked_moves,
    sample_steps,
    size_of,
)
from plyground.games.ordinary.shapes import shape_of
from plyground.games.ordinary.watchdog import EndlessError, watched
from plyground.games.puzzle import Puzzle, has_built_in_rules

MOST_CELLS = 4096
"""In one position. Compiling takes time in proportion."""
_WIDEST_STATE = 64
"""In words. A path search keeps every state, by value."""
_MOST_BUILDS = 8
_RAISES = object()
_UNUSED, _TRUTH = Layout(), Whole(0, 1, bool)
_METHODS = {"moves": "legal_moves", "advance": "play", "mover": "to_move", "outcomes": "payoffs"}


class CompiledCopy:
    """`judge` is an evaluation, a puzzle's heuristic or None. A built-in game is not copied.

    `aids` names the methods that a network needs too: `features` or `cells`, and `symmetries`.
    Making one, and each method that builds it anew, may raise `NotCompilableError`.
    """

    position: Layout
    program: Program
    move: Layout = _UNUSED
    max_moves = 0

    def __init__(
        self, game: Any, judge: Callable[..., float] | None, start: Any, aids: tuple[str, ...] = ()
    ) -> None:
        self.game, self._judge, self._start, self._aids = game, judge, start, aids
        self._host = Host(game, start) if has_built_in_rules(game) else None
        self._is_wide, self._is_loose, self._builds = False, False, 0
        self.steps: list[Step] = []
        self._positions: list[Any] = []
        self._take_samples(start)
        self._build()

    def new_context(self) -> Context:
        context = Context()
        if self._host:
            self._host.connect(context)
        return context

    def fits(self, position: Any) -> bool:
        try:
            self.position.encode(position)
        except MisfitError:
            return False
        return True

    def catch_up(self, position: Any) -> None:
        """Build it again, on the constants as they are now, and so that the position fits."""
        if not self.program.assumptions.hold():
            self._builds, self.steps, self._positions = 0, [], []
            self._take_samples(self._start)
            self._lay_out()
        if not self.fits(position):
            self._take_samples(position)
        self._build()

    def recover(self, entry: str, position: Any, argument: Any, trap: Trap) -> None:
        """Ask Python what machine code could not answer. If it raises, that is the user's error."""
        try:
            self._ask_python(entry, position, argument)
        except EndlessError:
            if trap.hazard != ENDLESS:
                raise
            message = str(trap.as_error()) + questions.in_position(self.game, position)
            raise EndlessRulesError(message) from None
        before = self.position, self.move, self.max_moves
        self._lay_out()
        if before == (self.position, self.move, self.max_moves):
            self._widen(trap)
        self._build()

    def _ask_python(self, entry: str, position: Any, argument: Any) -> None:
        """What it meets is added to the samples."""
        with watched():
            legal = checked_moves(self.game, position)
            self.steps.append(Step(position, legal, None, None))
            self._positions.append(position)
            if entry in ("advance", "play"):
                self._positions.append(child := checked_child(self.game, position, argument))
                self.steps.append(Step(position, legal, argument, child))
                checked_moves(self.game, child)
            self.program.entries[entry].function(position, argument)

    def _widen(self, trap: Trap) -> None:
        if trap.hazard == OVERFLOW and not self._is_wide:
            self._is_wide = True
        elif trap.hazard == OTHER_CLASS and not self._is_loose:
            self._is_loose = True
        else:
            raise trap.as_error()

    def _take_samples(self, start: Any) -> None:
        self._check_size(start)
        try:
            steps = sample_steps(self.game, start, is_brief=bool(self._host))
        except RulesError as error:  # it may yet run as it always has
            first_line = str(error).partition("\n")[0]
            raise NotCompilableError(first_line, "mend that") from None
        self.steps += steps
        self._positions += [start, *(step.child for step in steps if step.legal)]

    def _check_size(self, position: Any) -> None:
        if not self._host and (cells := size_of(position)) > MOST_CELLS:
            raise NotCompilableError(
                f"a position has {cells} cells", f"keep it to {MOST_CELLS}", self.place_of("start")
            )

    def _lay_out(self) -> None:
        if self._host:
            self.position = self._host.layout
            return
        is_puzzle = isinstance(self.game, Puzzle)
        moves = {move for step in self.steps for move in step.legal}
        self._check_size(max(self._positions, key=size_of))
        with self._blaming("play"):
            shape = shape_of(self._positions)
            shape = loosened(shape) if self._is_loose else shape
            self.position = layout_of(shape, "a position", is_packed=is_puzzle)
            if is_puzzle and self.position.width > _WIDEST_STATE:
                raise NotCompilableError("a position is too large", "keep it to 500 small numbers")
            if type_of(self.game).draw_by_repetition:
                check_equality(self.position)
        with self._blaming("legal_moves"):
            self.move = layout_of(shape_of(moves), "a move")
        most = max((len(step.legal) for step in self.steps), default=0)
        self.max_moves = min(max(64, 1 << (2 * most).bit_length()), MOST_MOVES)

    @contextmanager
    def _blaming(self, method: str) -> Iterator[None]:
        try:
            yield
        except NotCompilableError as error:
            is_known = error.place and error.place.file
            error.place = error.place if is_known else self.place_of(method)
            raise

    def place_of(self, method: str) -> Place | None:
        function = self._judge if method == "judge" else getattr(self.game, method)
        if method == "legal_moves" and isinstance(self.game, Puzzle):
            function = self.game.moves
        code = getattr(function, "__code__", None)
        return Place(code.co_filename, code.co_firstlineno) if code else None

    def disagreement(self, method: str) -> NotCompilableError:
        construct = "compiled, this gives another result than in Python"
        return NotCompilableError(
            construct, "let it depend on its arguments alone", self.place_of(method)
        )

    def _build(self) -> None:
        with self._blaming("judge" if self._host else "play"):
            while (builds := self._builds + 1) <= _MOST_BUILDS:
                self._builds = builds
                self._lay_out()
                stand_ins = self._host.stand_ins() if self._host else {}
                self.program = Program(self._entries(), stand_ins, is_wide=self._is_wide)
                if (trap := self._compare()) is None:
                    return
                self._widen(trap)
            raise NotCompilableError("positions keep growing", "give them a fixed length")

    def _entries(self) -> dict[str, Entry]:
        game, judge, position, move = self.game, self._judge, self.position, self.move
        moves, seat = Row(move, self.max_moves, False, object), Whole(0, game.players - 1)
        entries: dict[str, tuple[Callable[[Any, Any], Any], Layout, Layout]]
        if isinstance(game, Puzzle):
            entries = {
                "moves": (lambda at, _: game.moves(at), _UNUSED, moves),
                "play": (lambda at, step: game.play(at, step), move, position),
                "is_solved": (lambda at, _: bool(game.is_solved(at)), _UNUSED, _TRUTH),
                "cost": (lambda at, step: questions.step_cost(game, at, step), move, Real()),
            }
        else:
            mover = Whole(CHANCE, game.players - 1)
            entries = {
                "moves": (lambda at, _: game.legal_moves(at), _UNUSED, moves),
                "advance": (
                    lambda at, step: (game.to_move(child := game.play(at, step)), child),
                    move,
                    Group(tuple, (mover, position)),
                ),
                "outcomes": (
                    lambda at, _: questions.outcomes(game, at),
                    _UNUSED,
                    Row(Whole(), game.players, True, object),
                ),
            }
            if type_of(game).plays_for_payoff:
                entries["payoffs"] = (
                    lambda at, _: questions.real_payoffs(game, at),
                    _UNUSED,
                    Row(Real(), game.players, True, object),
                )
            if game.has_chance:
                entries["turn_holder"] = (lambda at, _: game.turn_holder(at), _UNUSED, seat)
                entries["odds"] = (lambda at, roll: game.odds(at, roll), move, Whole(1))
        entries = {} if self._host else entries
        if judge and isinstance(game, Puzzle):
            entries["judge"] = (lambda at, _: questions.estimate(judge, game, at), _UNUSED, Real())
        elif judge:
            entries["judge"] = (
                lambda at, own: questions.opinion(judge, game, at, own),
                seat,
                Real(),
            )
        entries |= {aid: self._aid(aid) for aid in self._aids}
        return {name: Entry(call, position, *rest) for name, (call, *rest) in entries.items()}

    def _aid(self, name: str) -> tuple[Callable[[Any, Any], Any], Layout, Layout]:
        game = self.game
        if name == "symmetries":
            return lambda at, number: questions.twin(game, at, number), Whole(0), self.position
        numbers = Row(Whole(), len(getattr(game, name)(self._start)), True, object)
        if name == "cells":
            return lambda at, _: game.cells(at), _UNUSED, numbers
        return lambda at, _: game.features(at), _UNUSED, numbers

    def _calls(self, number: int, step: Step) -> Iterator[tuple[str, Any]]:
        """Those that a search could make in this position."""
        is_puzzle, is_played = isinstance(self.game, Puzzle), step.child is not None
        if step.legal or not is_puzzle:
            yield "moves", None
        yield from (("is_solved", None), ("turn_holder", None))
        if step.legal:
            yield "judge", number % self.game.players
        else:
            yield from (("outcomes", None), ("payoffs", None))
        yield from ((aid, number) for aid in self._aids if step.legal)
        if is_played:
            yield from ((name, step.move) for name in ("advance", "play", "cost"))
            if self.game.has_chance and self.game.to_move(step.position) == CHANCE:
                yield "odds", step.move

    def _compare(self) -> Trap | None:
        """The trap, if machine code stops where Python has an answer."""
        program, context = self.program, self.new_context()
        for number, step in enumerate(self.steps):
            for name, argument in self._calls(number, step):
                if name not in program.entries:
                    continue
                try:
                    with watched():
                        expected = program.entries[name].function(step.position, argument)
                except EndlessError:
                    raise
                except Exception:
                    expected = _RAISES
                try:
                    found = program.call(context, name, step.position, argument)
                except MisfitError:  # as for a huge integer in the place of a float
                    raise NotCompilableError(*MISFIT) from None
                if isinstance(found, Trap):
                    if expected is not _RAISES:
                        return found
                elif not _agree(found, expected):
                    raise self.disagreement(_METHODS.get(name, name))
        return None


def _agree(found: Any, expected: Any) -> bool:
    return bool(found == (tuple(expected) if isinstance(expected, list | range) else expected))
