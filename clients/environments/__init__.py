"""Games as environments for reinforcement learning. It needs the `environments` extra."""

import contextlib
import os
from collections.abc import Iterator
from typing import TYPE_CHECKING

from plyground.games import load_game
from plyground.games.interface import AnyGame

if TYPE_CHECKING:
    from plyground.clients.environments.against_engine import GymnasiumEnv
    from plyground.clients.environments.turn_based import PettingZooEnv

__all__ = ["gymnasium_env", "pettingzoo_env"]


def pettingzoo_env(
    game: str | os.PathLike[str] | AnyGame, *, render_mode: str | None = "ansi"
) -> "PettingZooEnv":
    """Every seat is an agent, and they take turns."""
    with _needing_the_extra():
        from plyground.clients.environments.turn_based import PettingZooEnv

    return PettingZooEnv(_opened(game), render_mode)


def gymnasium_env(
    game: str | os.PathLike[str] | AnyGame,
    opponent: str = "engine",
    *,
    render_mode: str | None = "ansi",
) -> "GymnasiumEnv":
    """The agent gets a random seat in each episode, and `opponent` plays all the others."""
    with _needing_the_extra():
        from plyground.clients.environments.against_engine import GymnasiumEnv

    return GymnasiumEnv(_opened(game), opponent, render_mode)


def _opened(game: str | os.PathLike[str] | AnyGame) -> AnyGame:
    return load_game(game) if isinstance(game, str | os.PathLike) else game


@contextlib.contextmanager
def _needing_the_extra() -> Iterator[None]:
    try:
        yield
    except ModuleNotFoundError as error:
        raise ImportError(f"{error}: pip install 'plyground[environments]'") from None
