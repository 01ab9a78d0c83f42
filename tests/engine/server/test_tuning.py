"""When a server stops for a full garbage collection. It has a process of its own for this."""

import subprocess
import sys

import pytest

GROWS = """
import asyncio, gc, sys, weakref
from plyground.engine.server import tuning

class Cycle:
    def __init__(self):
        self.itself, self.blocks = self, [object() for _ in range(sys.getallocatedblocks())]

async def rounds():
    for _ in range(10):
        await asyncio.sleep(0)

async def main():
    tuning._YOUNG_SECONDS, tuning._ROUNDS_BETWEEN_CHECKS = 0, 1
    connections = [None] * 5000
    collecting = asyncio.create_task(tuning.collect_garbage(connections))
    await rounds()
    cycle = Cycle()
    await rounds()
    garbage = weakref.ref(cycle)
    del cycle, connections[int(sys.argv[1]):]
    await rounds()
    print("kept" if garbage() else "freed")

asyncio.run(main())
"""


@pytest.mark.parametrize(("still_open", "fate"), [(5000, "kept"), (10, "freed")])
def test_only_growth_beyond_the_open_connections_stops_every_match(still_open, fate):
    command = [sys.executable, "-P", "-c", GROWS, str(still_open)]
    assert subprocess.run(command, capture_output=True, text=True).stdout.strip() == fate
