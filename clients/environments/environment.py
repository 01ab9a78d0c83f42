"""What both kinds of environment share: masks, rendering, copying and pickling."""

import copy
import random
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from plyground.clients.environments.episode import Episode, forfeit_reward
from plyground.clients.environments.spaces import Numbering, Observation
from plyground.engine.learning.inputs import sampled_games
from plyground.games import InputError
from plyground.games.interface import AnyGame
from plyground.games.users.files import add_file, source_of
from plyground.games.users.sources import SourceFile

RENDER_MODES = ("ansi", "human")


class Environment:
    def __init__(self, game: AnyGame, render_mode: str | None) -> None:
        if render_mode not in (*RENDER_MODES, None):
            raise InputError(f'render_mode is "ansi", "human" or None, not {render_mode!r}')
        steps = [step for steps in sampled_games(game) for step in steps]
        self.game, self._source, self.render_mode = game, source_of(game), render_mode
        self._numbering, self._forfeit = Numbering(game, steps), forfeit_reward(game, steps)
        self._episode = self._new_episode(random.Random())

    def _new_episode(self, luck: random.Random) -> Episode:
        return Episode(self.game, self._numbering, self._forfeit, luck)

    @property
    def position(self) -> Any:
        return self._episode.line.position

    def action_masks(self) -> NDArray[np.bool_]:
        """Which actions are legal for the agent to move. None are once the episode has ended."""
        return self._numbering.mask(self.position, self._episode.mover).astype(bool)

    def observation_of(self, position: Any) -> Observation:
        """As the mover would get it."""
        return self._numbering.observe(position, self.game.to_move(position))

    def moves_of(self, position: Any) -> dict[int, Any]:
        """The legal moves, by action."""
        return self._numbering.moves(position)

    def render(self) -> Any:
        """The board as text, which in the mode "human" is printed and not returned."""
        self._show()
        return self.game.draw(self.position) if self.render_mode == "ansi" else None

    def _show(self) -> None:
        if self.render_mode == "human":
            print(self.game.draw(self.position), end="\n\n")

    def close(self) -> None:
        """It holds nothing."""

    def __deepcopy__(self, memo: dict[int, Any]) -> Self:
        """The rules never change, so a copy shares them."""
        memo[id(self.game)] = self.game
        twin = memo[id(self)] = object.__new__(type(self))
        vars(twin).update(copy.deepcopy(vars(self), memo))
        return twin

    def __copy__(self) -> Self:
        return copy.deepcopy(self)

    def __reduce__(self) -> tuple[Any, ...]:
        """A game's file is run before the state is read, which names the classes in that file."""
        return _blank, (type(self), self._source), vars(self)


def _blank(cls: type[Environment], source: SourceFile | None) -> Environment:
    if source:
        add_file(source)
    return object.__new__(cls)
