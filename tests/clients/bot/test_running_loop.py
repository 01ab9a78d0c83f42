"""`run` is called where an event loop is running already, as it is in Jupyter."""

import signal
import threading

import pytest
from helpers import wire

from plyground.clients import ServerError, run


async def test_a_match_is_played_and_errors_reach_the_caller(url):
    assert run(lambda state: state.legal[0], "tictactoe", ["me", "random"], url=url).result
    with pytest.raises(ZeroDivisionError):
        run(lambda state: 1 / 0, "tictactoe", ["me", "random"], url=url)
    with pytest.raises(ServerError, match="unknown game"):
        run(lambda state: "", "no-such-game", url=url)


async def test_ctrl_c_ends_it_and_closes_the_connection(url):
    is_over = threading.Event()

    def think_for_ever(state):
        signal.raise_signal(signal.SIGINT)
        is_over.wait()

    usual = signal.signal(signal.SIGINT, signal.default_int_handler)  # as Jupyter does for a cell
    try:
        with pytest.raises(KeyboardInterrupt):
            run(think_for_ever, "tictactoe", ["me", "random"], url=url, name="interrupted")
    finally:
        signal.signal(signal.SIGINT, usual)
        is_over.set()
    async with wire(url) as client:
        assert "interrupted" not in (await client.ask("lobby"))["players"]
