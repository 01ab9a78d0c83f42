"""The stream between the server and its workers."""

import pytest

from plyground.engine.players.budget import Budget
from plyground.engine.players.spec import EngineSpec
from plyground.engine.server.workers.messages import (
    Command,
    Prepare,
    Search,
    Setup,
    Stop,
    Stream,
    packed,
)
from plyground.games.users.sources import SourceFile


@pytest.mark.parametrize("size", [1, 7, 10**6])
def test_messages_come_whole_however_the_bytes_are_cut(size):
    search = Search(
        Setup("route"), "é\n" * 40_000, EngineSpec(seed=2**62), Budget(0.5, nodes=10**15), "m"
    )
    sent = [
        Prepare(Setup("mine", None, "own", SourceFile("mine.py", "pass")), None),
        search,
        Stop(),
    ]
    data, stream = b"".join(map(packed, sent)), Stream(Command)
    pieces = (data[at : at + size] for at in range(0, len(data), size))
    assert [message for piece in pieces for message in stream.feed(piece)] == sent
