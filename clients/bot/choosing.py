"""What a bot is: one function from a state to a move."""

from collections.abc import Awaitable, Callable
from typing import TypeAlias

from plyground.protocol.replies import State

Bot: TypeAlias = Callable[[State], str | Awaitable[str]]


def checked_move(move: object, state: State) -> str:
    if not isinstance(move, str):
        raise TypeError(f"a bot returns a move as text, such as {state.legal[0]!r}, not {move!r}")
    return str.__str__(move)  # of whatever subclass, such as NumPy's
