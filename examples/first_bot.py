"""An Othello bot that takes a corner when it can. Run it with `plyground bot first_bot.py`."""

import random

from plyground.clients import State


def choose(state: State) -> str:
    corners = [move for move in state.legal if move in ("a1", "h1", "a8", "h8")]
    return random.choice(corners or state.legal)
