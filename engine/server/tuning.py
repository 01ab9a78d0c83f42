"""Settings for a process that does nothing but serve."""

import asyncio
import gc
import itertools
import sys

from plyground.engine.system.portable import allow_open_files

_YOUNG_SECONDS = 0.025
_ROUNDS_BETWEEN_CHECKS = 200
_GROWTH_BEFORE_FULL_COLLECTION = 1.5


def tune_process(connections: int) -> None:
    allow_open_files(connections + 1024)
    sys.setswitchinterval(0.0005)  # every acknowledgement waits for the database thread


async def collect_garbage() -> None:
    """In place of Python's own schedule, under which every match would stop for 50 ms each second.

    That goes by net allocations. A server frees as much as it allocates, so young objects from
    thousands of connections pile up between collections.
    """
    gc.disable()
    gc.freeze()
    blocks = sys.getallocatedblocks()
    for round in itertools.count():
        await asyncio.sleep(_YOUNG_SECONDS)
        gc.collect(1)
        is_time = round % _ROUNDS_BETWEEN_CHECKS == 0
        if is_time and sys.getallocatedblocks() > _GROWTH_BEFORE_FULL_COLLECTION * blocks:
            gc.collect()
            blocks = sys.getallocatedblocks()
