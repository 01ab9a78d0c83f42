"""What both kinds of environment share: one game in progress, with its dice and its rewards."""

import random
from typing import Any

from plyground.clients.environments.spaces import Numbering, Observation
from plyground.games import InputError
from plyground.games.interface import CHANCE, AnyGame
from plyground.games.ordinary.questions import outcomes
from plyground.games.ordinary.samples import random_roll
from plyground.games.puzzle import Puzzle

_MOST_STEPS = 2000


class Episode:
    def __init__(self, game: AnyGame, numbering: Numbering, luck: random.Random) -> None:
        self._game, self._numbering, self.luck = game, numbering, luck
        self.position, self._steps, self._is_forfeited = game.start(), 0, False
        self._roll()

    @property
    def is_terminated(self) -> bool:
        return self._is_forfeited or not self._game.legal_moves(self.position)

    @property
    def is_truncated(self) -> bool:
        return self._steps >= _MOST_STEPS and not self.is_terminated

    @property
    def mover(self) -> int | None:
        """None once the episode has ended."""
        is_over = self.is_terminated or self.is_truncated
        return None if is_over else self._game.to_move(self.position)

    def act(self, action: int) -> list[float]:
        """Returns each seat's reward. An illegal action loses the game, or in a puzzle a step."""
        if (mover := self.mover) is None:
            raise InputError("the episode has ended: call reset")
        if int(action) in (moves := self._numbering.moves(self.position)):
            return self.play(moves[int(action)])
        self._steps, self._is_forfeited = self._steps + 1, self._game.players > 1
        return [-float(seat == mover) for seat in range(self._game.players)]

    def play(self, move: Any) -> list[float]:
        game, before = self._game, self.position
        self.position, self._steps = game.play(before, move), self._steps + 1
        self._roll()
        if isinstance(game, Puzzle):
            return [-float(game.cost(before, move))]
        leads = outcomes(game, self.position) if self.is_terminated else [0] * game.players
        return [lead / (game.players - 1) for lead in leads]

    def _roll(self) -> None:
        game = self._game
        while game.legal_moves(self.position) and game.to_move(self.position) == CHANCE:
            self.position = game.play(self.position, random_roll(game, self.position, self.luck))


class Environment:
    def __init__(self, game: AnyGame) -> None:
        self.game, self._numbering = game, Numbering(game)
        self._episode = Episode(game, self._numbering, random.Random())

    @property
    def position(self) -> Any:
        return self._episode.position

    def observation_of(self, position: Any) -> Observation:
        """As the mover would get it."""
        return self._numbering.observe(position, self.game.to_move(position))

    def moves_of(self, position: Any) -> dict[int, Any]:
        """The legal moves, by action."""
        return self._numbering.moves(position)

    def render(self) -> Any:
        return self.game.draw(self.position)

    def close(self) -> None:
        """It holds nothing."""
