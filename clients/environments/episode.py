"""One game in an environment, with its dice and its rewards."""

import random
from typing import Any

from plyground.clients.environments.spaces import Numbering, Observation
from plyground.engine.players.playthrough import Playthrough
from plyground.games import InputError
from plyground.games.game_type import type_of
from plyground.games.interface import AnyGame
from plyground.games.ordinary.questions import outcomes
from plyground.games.ordinary.samples import Step
from plyground.games.puzzle import Puzzle

_MOST_STEPS = 2000
_MOST_STEPS_ALONE = 50_000
"""In a game for one, good play often lasts long, and only the end is paid."""


def forfeit_reward(game: AnyGame, steps: list[Step]) -> float:
    """For an illegal action, which must not be a way out of a bad payoff."""
    if not type_of(game).plays_for_payoff:
        return -1.0
    ends = (step.position for step in steps if not step.legal)
    return float(min([0, *(payoff for end in ends for payoff in game.payoffs(end))])) - 1


class Episode:
    def __init__(
        self, game: AnyGame, numbering: Numbering, forfeit: float, luck: random.Random
    ) -> None:
        self._game, self._numbering, self._forfeit, self.luck = game, numbering, forfeit, luck
        self._type, self.line = type_of(game), Playthrough(game, luck)
        self._steps, self._is_forfeited = 0, False

    @property
    def is_terminated(self) -> bool:
        return self._is_forfeited or not self.line.legal

    @property
    def is_truncated(self) -> bool:
        is_alone = self._type.players == 1 and not self._type.is_puzzle
        most_steps = _MOST_STEPS_ALONE if is_alone else _MOST_STEPS
        return self._steps >= most_steps and not self.is_terminated

    @property
    def mover(self) -> int | None:
        """None once the episode has ended."""
        is_over = self.is_terminated or self.is_truncated
        return None if is_over else self._game.to_move(self.line.position)

    def observe(self, seat: int) -> Observation:
        return self._numbering.observe(self.line.position, seat, is_drawn=self.line.is_drawn)

    def act(self, action: int) -> list[float]:
        """Returns each seat's reward. An illegal action loses the game, or in a puzzle a step."""
        if (mover := self.mover) is None:
            raise InputError("the episode has ended: call reset")
        if int(action) in (moves := self._numbering.moves(self.line.position)):
            return self.play(moves[int(action)])
        self._steps, self._is_forfeited = self._steps + 1, not self._type.is_puzzle
        return [self._forfeit if seat == mover else 0.0 for seat in range(self._game.players)]

    def play(self, move: Any) -> list[float]:
        game, line, before = self._game, self.line, self.line.position
        line.play(move)
        self._steps += 1
        if isinstance(game, Puzzle):
            return [-float(game.cost(before, move))]
        return self.rewards()

    def rewards(self) -> list[float]:
        """For each seat: 0 until the game has ended, which the first rolls alone may do."""
        game, line = self._game, self.line
        if self._type.is_puzzle:
            return [0.0]
        if line.legal or line.is_drawn or self._type.plays_for_payoff:
            return list(line.payoffs)
        return [lead / (game.players - 1) for lead in outcomes(game, line.position)]
