"""Others' pings beside the heaviest match that each game allows, and the restart after it."""

import argparse
import asyncio
import contextlib
import random
import tempfile
import time
from collections.abc import Callable, Iterator
from typing import Any

import gnubg_nn
from common import percentile, server

from plyground.clients import Client, connect
from plyground.protocol.records import Entry
from plyground.protocol.requests import Create, Ping


def spread_out_backgammon() -> str:
    """Fifteen checkers on as many points, with double ones to play: over 2,000 moves."""
    mover = [int(point in (*range(2, 24, 2), 5, 11, 17, 23)) for point in range(25)]
    return f"{gnubg_nn.position_id([[0] * 24 + [15], mover])} 11"


def heaviest() -> Iterator[Create]:
    def nim_log(length: int) -> list[Entry]:
        return [Entry("move", "1-1", ply % 2) for ply in range(length)]

    luck = random.Random(0)
    matrix = " / ".join(
        " ".join(str(luck.randrange(1000, 9999)) for _ in range(62)) for _ in range(62)
    )
    roads = "".join(f";A<>P{n}=1" for n in range(999))
    yield Create("knapsack", ["random"], "900 " + "1/1 " * 4990)
    yield Create("nim", ["me", "me"], "10000", log=nim_log(1000))
    yield Create("route", ["random"], f"A to Z;Z>A=1{roads}")
    yield Create("tsp", ["random"], matrix)
    yield Create("grid", ["random"], "0,0 139,139 " + "/".join(["." * 140] * 140))
    yield Create("tiles:size=10", ["random"])
    yield Create("coins", ["random"], "1000000 from 1")
    yield Create("backgammon", ["random", "random"], spread_out_backgammon())
    yield Create("chinese-checkers:players=6,cap=1000", ["random"] * 6)
    yield Create("othello:players=6", ["random"] * 6)
    yield Create("pig:goal=300", ["me", "me"])


async def keep_busy(client: Client, create: Create, on_state: Callable[[Any], None]) -> None:
    """Plays the match as fast as it can, and again when it ends."""
    while True:
        first = await client._link.ask(create, may_repeat=False)
        async for state in client.states(first.match):
            on_state(state)
            if state.my_turn:
                await client.move(state, "hold" if "hold" in state.legal else state.legal[0])


async def measure(create: Create, seconds: float) -> None:
    with tempfile.TemporaryDirectory() as folder:
        arguments, latest, waits = ("--db", f"{folder}/db", "--max-rate", "100000"), {}, []
        with server(*arguments) as running:
            async with connect(running.url) as heavy, connect(running.url) as other:
                work = keep_busy(heavy, create, lambda state: latest.update(state=state))
                busy, end = asyncio.create_task(work), time.monotonic() + seconds
                while time.monotonic() < end and not busy.done():
                    began = time.perf_counter()
                    await other._link.ask(Ping(), may_repeat=False)
                    waits.append(1000 * (time.perf_counter() - began))
                    await asyncio.sleep(0.005)
                busy.cancel()
                with contextlib.suppress(asyncio.CancelledError):
                    await busy
        began = time.monotonic()
        with server(*arguments) as running:
            listening = time.monotonic() - began
            async with connect(running.url) as other:
                ply = (await other.watch(latest["state"].match)).ply
    print(
        f"{create.game}: pings {percentile(waits, 99):.1f} ms at 99%, {max(waits):.0f} at most; "
        f"listening after {listening:.1f} s, and back at ply {ply} after "
        f"{time.monotonic() - began:.1f} s",
        flush=True,
    )


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("games", nargs="*", help="by default, all")
    parser.add_argument("--seconds", type=float, default=4, help="of play before the restart")
    given = parser.parse_args()
    for create in heaviest():
        if not given.games or create.game.partition(":")[0] in given.games:
            asyncio.run(measure(create, given.seconds))
