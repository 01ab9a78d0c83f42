"""Settings for a process that does nothing but serve."""

import asyncio
import gc
import itertools
import sys
from collections.abc import Sized

from plyground.engine.system.portable import allow_open_files

_YOUNG_SECONDS = 0.025
_ROUNDS_BETWEEN_CHECKS = 200
_GROWTH_BEFORE_FULL_COLLECTION = 1.5
_BLOCKS_A_CONNECTION = 500  # half as much again as one in a long match holds


def tune_process(connections: int) -> None:
    allow_open_files(connections + 1024)
    sys.setswitchinterval(0.0005)  # every acknowledgement waits for the database thread


async def collect_garbage(connections: Sized) -> None:
    """In place of Python's own schedule, under which every match would stop for 50 ms each second.

    That goes by net allocations. A server frees as much as it allocates, so young objects from
    thousands of connections pile up between collections. A full one then takes half a second,
    so it waits for more growth than the open connections account for.
    """
    gc.disable()
    gc.freeze()
    idle = kept = sys.getallocatedblocks()
    for round in itertools.count():
        await asyncio.sleep(_YOUNG_SECONDS)
        gc.collect(1)
        if round % _ROUNDS_BETWEEN_CHECKS == 0:
            in_use = idle + _BLOCKS_A_CONNECTION * len(connections)
            if sys.getallocatedblocks() > max(in_use, _GROWTH_BEFORE_FULL_COLLECTION * kept):
                gc.collect()
                kept = sys.getallocatedblocks()
