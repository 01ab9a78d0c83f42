"""One game in progress, for code that needs its rules but no referee, clocks or record."""

import copy
import random
from collections.abc import Sequence
from typing import Any

from plyground.games.history import History
from plyground.games.interface import CHANCE, AnyGame
from plyground.games.ordinary.samples import random_roll


class Playthrough:
    """It rolls the dice, and knows `draw_by_repetition`."""

    def __init__(self, game: AnyGame, dice: random.Random, moves: Sequence[Any] = ()) -> None:
        """`moves` have been played already, and include the rolls."""
        self._game, self._dice, self._moves = game, dice, list[Any]()
        self.history = History(game)
        self.legal: list[Any] = []
        self.is_drawn = False
        """By repetition, or since the dice would roll for ever."""
        self._enter(game.start())
        for move in moves:
            self._advance(move)
        self._roll()

    @property
    def payoffs(self) -> Sequence[float]:
        """A draw by repetition, and a game that was given up as endless, pay every seat 0."""
        if self.is_drawn or self.legal:
            return [0.0] * self._game.players
        return [float(payoff) for payoff in self._game.payoffs(self.position)]

    def play(self, move: Any) -> None:
        """Make a seat's move, and all the rolls that follow it."""
        self._advance(move)
        self._roll()

    def _is_roll(self) -> bool:
        return self._game.to_move(self.position) == CHANCE

    def _roll(self) -> None:
        while self.legal and self._is_roll():
            self._advance(random_roll(self._game, self.position, self._dice))
            if self.legal and self.history.is_endless and self._is_roll():
                self.is_drawn, self.legal = True, []

    def _advance(self, move: Any) -> None:
        self._moves.append(move)
        self.history.add([self.position])
        self._enter(self._game.play(self.position, move))

    def _enter(self, position: Any) -> None:
        self.position, self.legal = position, list(self._game.legal_moves(position))
        if self.legal and self.history.is_repetition(position):
            self.is_drawn, self.legal = True, []

    def __deepcopy__(self, memo: dict[int, Any]) -> "Playthrough":
        """Positions and moves never change, so a copy shares them."""
        twin = object.__new__(Playthrough)
        vars(twin).update(vars(self), _dice=copy.deepcopy(self._dice, memo))
        twin._moves, twin.history = self._moves.copy(), copy.copy(self.history)
        for name, value in vars(self.history).items():
            if isinstance(value, list | dict):
                setattr(twin.history, name, value.copy())
        return twin

    def __reduce__(self) -> tuple[Any, ...]:
        """By its moves, since a built-in puzzle's positions cannot be pickled."""
        return Playthrough, (self._game, self._dice, self._moves)
