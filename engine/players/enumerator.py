"""Enumerates a user's game a little at a time, by its Python class."""

import itertools
import math
from time import perf_counter
from typing import Any

from plyground.engine.players.analysis import Analysis, Task
from plyground.engine.search.enumeration.graph import Expansion, NoValueError, TooLargeError
from plyground.engine.search.enumeration.solver import Enumeration, Result
from plyground.games.game_type import type_of
from plyground.games.interface import CHANCE, AnyGame
from plyground.games.notes import note_once
from plyground.games.ordinary.samples import checked_child, checked_moves
from plyground.games.ordinary.watchdog import watched
from plyground.games.readers.numbers import plain
from plyground.games.users.blame import blamed

OUTNUMBERED = (
    "together the others can keep the mover from winning, and what each does alone depends on "
    "how it breaks ties; the algorithm maxn takes the first of equal moves"
)
_TRUSTED_DIGITS = 14
_CHILDREN_AT_ONCE = 32
"""Any more are made one by one, between which the memory and the time are looked at."""


class Enumerator:
    """Its values are in the same units as the default search's."""

    def __init__(self, game: AnyGame, task: Task, memory_mb: int) -> None:
        self._game, self._task, self._type, self._memory_mb = game, task, type_of(game), memory_mb
        self._holder = game.turn_holder(task.position)
        # As in paranoid search, all the others then play as one against the mover.
        self._is_paranoid = game.players > 2 and not (
            game.has_chance or self._type.plays_for_payoff
        )
        seats, seat = (2, 0) if self._is_paranoid else (game.players, self._holder)
        self._enumeration: Enumeration | None = Enumeration(
            self._expand, seats, self._type.draw_by_repetition, memory_mb << 20
        )
        self._steps = self._enumeration.solve(task.position, task.history, seat)
        self._error: Exception | None = None
        self.positions = 0
        self.proof: Analysis | None = None

    @property
    def has_no_value(self) -> bool:
        """Whether it has seen every position, and they settle no value."""
        return isinstance(self._error, NoValueError)

    @property
    def is_stuck(self) -> bool:
        """Whether it cannot get to every position, though a search may not need them all."""
        return self._error is not None and not self.has_no_value

    def work(self, deadline: float, most_steps: int | None = None) -> None:
        """Go on until it is done, the time on `perf_counter` has come, or the task is stopped."""
        if self._enumeration is None:
            return
        graph, stop = self._enumeration.graph, self._task.stop
        try:
            for _ in itertools.islice(itertools.count(), most_steps):
                if stop[0] or perf_counter() >= deadline:
                    break
                next(self._steps)
        except StopIteration as end:
            self._finish(end.value)
        except (TooLargeError, NoValueError) as error:
            self._error = error.with_traceback(None)  # its frames hold all the positions
        except Exception as error:
            self._error = error
        self.positions = len(graph.nodes)
        if self.is_stuck:  # the search may now run for very long, so this is told at once
            note_once(f"Only the search goes on, since {self._obstacle()}")
        if self._error or self.proof:
            self._enumeration = None

    def failure(self) -> str:
        """Why it has failed. If the user's code has raised, that exception is raised again."""
        assert self._error
        if self.has_no_value:
            return str(self._error)
        if self.positions and not isinstance(self._error, TooLargeError):
            raise self._error
        return self._obstacle()

    def _obstacle(self) -> str:
        assert self._error
        if isinstance(self._error, TooLargeError):
            return (
                f"the memory limit of {self._memory_mb} MiB was reached "
                f"with {self.positions:,} positions listed"
            )
        if not self.positions:  # not even the first could be put in a dictionary
            return "positions that are not hashable cannot be listed"
        return str(blamed(self._error) or self._error)

    def _expand(self, position: Any) -> Expansion:
        game = self._game
        with watched():
            if not (legal := list(checked_moves(game, position))):
                return Expansion(0, (), self._worth(position))
            children = itertools.chain(
                [checked_child(game, position, move) for move in legal[:_CHILDREN_AT_ONCE]],
                (self._child(position, move) for move in legal[_CHILDREN_AT_ONCE:]),
            )
            if (mover := int(game.to_move(position))) == CHANCE:
                odds = tuple(int(game.odds(position, roll)) for roll in legal)
                return Expansion(mover, children, odds)
        return Expansion(int(mover != self._holder) if self._is_paranoid else mover, children)

    def _child(self, position: Any, move: Any) -> Any:
        with watched():
            return checked_child(self._game, position, move)

    def _worth(self, end: Any) -> tuple[float, ...]:
        payoffs = list(self._game.payoffs(end))
        if self._type.plays_for_payoff:
            if not all(map(math.isfinite, payoffs)):
                raise NoValueError("a payoff is infinite")
            return tuple(map(float, payoffs))
        has_won = [bool(payoff == max(payoffs)) for payoff in payoffs]
        if len(payoffs) > 2 and not self._is_paranoid:
            return tuple(won / sum(has_won) for won in has_won)
        seat = self._holder if self._is_paranoid else 0
        outcome = int(sum(has_won) == 1) if has_won[seat] else -1
        return outcome, -outcome

    def _finish(self, result: Result) -> None:
        if self._is_paranoid and result.value < 0:
            self._error = NoValueError(OUTNUMBERED)
            return
        line = [self._game.legal_moves(position)[index] for position, index in result.line]
        value = result.value
        score = plain(value if value == int(value) else float(f"{value:.{_TRUSTED_DIGITS}g}"))
        self.proof = Analysis(line[0] if line else None, score, True, len(line), 0, 0.0, (*line,))
