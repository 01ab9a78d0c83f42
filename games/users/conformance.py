"""Plays a game's rules at random, and runs the checks on the positions that arise."""

import contextlib
import inspect
import random
from collections import Counter
from collections.abc import Iterator
from typing import Any, NamedTuple

from plyground.games.errors import InputError, RulesError
from plyground.games.game_type import type_of
from plyground.games.interface import AnyGame, Game
from plyground.games.ordinary.questions import in_position
from plyground.games.ordinary.samples import Step, checked_start, random_game, size_of
from plyground.games.ordinary.watchdog import watched
from plyground.games.puzzle import Puzzle, has_built_in_rules
from plyground.games.users.blame import blamed, users_traceback
from plyground.games.users.position_checks import CHECKS, Check, NotCheckedError

_GAMES, _LONGEST_GAME, _LONGEST_WALK, _CHECKED_POSITIONS = 20, 10_000, 50, 300
_MOST_PLAYED, _MOST_CHECKED = 3_000_000, 150_000
"""In cells and moves, over all positions. Only a very large game comes to so many."""
_OTHER_MOVES_TRIED = 5000
_HOW_TO_DRAW = "set draw_by_repetition = 3 in the class"


class Outcome(NamedTuple):
    check: str
    problem: str | None
    notes: tuple[str, ...] = ()
    """What is worth knowing, but no fault."""


class _RandomGames:
    """Seeded games, each played to its end or to a draw by repetition."""

    def __init__(self, game: AnyGame) -> None:
        self._game, self._type, self._generator = game, type_of(game), random.Random(0)
        self._looks_for_repetition = not (
            self._type.is_puzzle or self._type.draw_by_repetition or has_built_in_rules(game)
        )
        self._other_moves_left = _OTHER_MOVES_TRIED
        self.steps: list[Step] = []
        self.size = self.finished = 0
        self.repeated: Any = None
        """A position that can come again, in a game that has no rule for that."""

    def play(self) -> None:
        while self.finished < _GAMES and self.size < _MOST_PLAYED:
            self.finished += self._play_one()

    def _play_one(self) -> bool:
        """False if it is too large to finish."""
        game, seen = self._game, Counter[Any]()
        longest = _LONGEST_WALK if self._type.is_puzzle else _LONGEST_GAME
        for step in random_game(game, checked_start(game), self._generator, longest):
            self.steps.append(step)
            self.size += size_of(step.position) + len(step.legal)
            seen[step.position] += 1
            if not step.legal or seen[step.position] == self._type.draw_by_repetition:
                return True
            if self.size >= _MOST_PLAYED:
                return False
            if self._looks_for_repetition and self.repeated is None:
                self._look_for_repetition(step, seen)
        if self._type.is_puzzle:
            return True
        advice = "add a rule that ends it"
        if len(seen) < longest and self._looks_for_repetition:
            advice = f"positions repeat, so {_HOW_TO_DRAW}, or {advice}"
        raise RulesError(f"a random game goes on for {longest:,} moves; {advice}")

    def _look_for_repetition(self, step: Step, seen: Counter[Any]) -> None:
        """Random play seldom takes a move back, so the other moves are tried as well."""
        tried = step.legal[
            : min(self._other_moves_left, _MOST_CHECKED // (size_of(step.position) or 1))
        ]
        self._other_moves_left -= len(tried)
        children = [step.child]
        # A fault in a move that was not played is no part of this game.
        with contextlib.suppress(Exception), watched():
            children += [self._game.play(step.position, move) for move in tried]
        self.repeated = next((child for child in children if child in seen), None)

    def checked_steps(self) -> list[Step]:
        """Some from all through the games, and their ends."""
        affordable = max(1, _MOST_CHECKED * len(self.steps) // max(1, self.size))
        stride = 1 + len(self.steps) // min(_CHECKED_POSITIONS, affordable)
        return [*self.steps[::stride], *[s for s in self.steps if not s.legal][:affordable]]

    def notes(self) -> Iterator[str]:
        if self.repeated is not None:
            yield (
                "positions can repeat, and the game has no rule for that. Endless play counts as a "
                f"draw. To end a game when a position stands for the third time, {_HOW_TO_DRAW}"
                + ". None is needed if the dice end every game in time" * self._type.has_chance
                + in_position(self._game, self.repeated)
            )
        if self.size >= _MOST_PLAYED and not self.finished:
            yield f"the game is so large that only {len(self.steps):,} moves were played, to no end"


def _misdeclared(game: AnyGame) -> Iterator[str]:
    base = Puzzle if isinstance(game, Puzzle) else Game
    for name, method in inspect.getmembers(base, inspect.isfunction):
        if not name.startswith("_") and callable(own := getattr(game, name)):
            declared = inspect.signature(method).parameters.values()
            needed = [each.name for each in declared if each.default is each.empty]
            try:
                inspect.signature(own).bind(*needed[1:])
            except TypeError:
                yield f"{name} must be defined as {name}({', '.join(needed)})"


def run_checks(game: AnyGame) -> Iterator[Outcome]:
    if wrong := "\n".join(_misdeclared(game)):
        yield Outcome("methods take the right arguments", wrong)
        return
    games, problem = _RandomGames(game), None
    try:
        games.play()
    except Exception as error:
        problem = _explained(error)
    yield Outcome("random games are played to a result", problem, tuple(games.notes()))
    chosen = games.checked_steps()
    for name, check in CHECKS.items() if chosen else ():
        yield Outcome(name, _problem(check, game, chosen))


def _explained(error: Exception) -> str:
    """The project's own errors are explanations already, unless the user's code has raised them."""
    if explained := blamed(error, is_input_trusted=True):
        return str(explained)
    return str(error) if isinstance(error, InputError) else users_traceback(error)


def _problem(check: Check, game: AnyGame, steps: list[Step]) -> str | None:
    """An exception in any position goes before a wrong result, which it often explains."""
    first = None
    for step in steps:
        try:
            with watched():
                problem = check(game, step)
        except NotCheckedError as error:
            return f"this cannot be checked, since {error}"
        except Exception as error:
            problem, where = _explained(error), in_position(game, step.position)
            return problem if "\nIn the position: " in problem else problem + where
        first = first or (problem and problem + in_position(game, step.position))
    return first
