"""Games as environments for reinforcement learning. It needs the `environments` extra."""

import contextlib
from collections.abc import Iterator
from typing import TYPE_CHECKING

from plyground.games.interface import AnyGame
from plyground.games.users.files import open_game

if TYPE_CHECKING:
    from plyground.clients.environments.against_engine import GymnasiumEnv
    from plyground.clients.environments.turn_based import PettingZooEnv

__all__ = ["gymnasium_env", "pettingzoo_env"]


def pettingzoo_env(game: str | AnyGame) -> "PettingZooEnv":
    """Every seat is an agent, and they take turns."""
    with _needing_the_extra():
        from plyground.clients.environments.turn_based import PettingZooEnv

    return PettingZooEnv(_opened(game))


def gymnasium_env(game: str | AnyGame, opponent: str = "engine") -> "GymnasiumEnv":
    """The agent gets a random seat in each episode, and `opponent` plays all the others."""
    with _needing_the_extra():
        from plyground.clients.environments.against_engine import GymnasiumEnv

    return GymnasiumEnv(_opened(game), opponent)


def _opened(game: str | AnyGame) -> AnyGame:
    return open_game(game) if isinstance(game, str) else game


@contextlib.contextmanager
def _needing_the_extra() -> Iterator[None]:
    try:
        yield
    except ModuleNotFoundError as error:
        raise ImportError(f"{error}: pip install 'plyground[environments]'") from None
