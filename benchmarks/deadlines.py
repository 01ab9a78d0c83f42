"""When the engine's moves arrive over the wire, at 50 ms a move."""

import argparse
import asyncio
import random
import time
from dataclasses import dataclass, field

from common import percentile, server

from plyground.clients import State, connect
from plyground.engine import Engine
from plyground.games import load_game

MOVE_MS = 50


@dataclass
class Timings:
    moves: list[tuple[str, float]] = field(default_factory=list)
    """The position that the engine faced, and the milliseconds until its move arrived."""
    pings: list[float] = field(default_factory=list)


async def play(url: str, spec: str, timings: Timings, wanted: int) -> None:
    """A random player against the engine in every other seat, timed from its own move."""
    seats = ["me"] + [f"engine:time={MOVE_MS}ms"] * (load_game(spec).players - 1)
    async with connect(url) as client:
        while len(timings.moves) < wanted:
            before: State | None = None
            asked = 0.0
            async for state in client.states((await client.create(spec, seats)).match):
                if before and not before.my_turn:
                    timings.moves.append((before.position, 1000 * (time.perf_counter() - asked)))
                    asked = time.perf_counter()
                before = state
                if len(timings.moves) >= wanted and not state.result:
                    await client.resign(state.match)
                    return
                if state.my_turn:
                    asked = time.perf_counter()
                    await client.move(state, random.choice(state.legal))


async def ping(url: str, timings: Timings) -> None:
    async with connect(url) as client:
        while True:
            timings.pings.append(1000 * await (await client._link.socket.ping()))
            await asyncio.sleep(0.01)


async def measure(url: str, spec: str, games: int, moves: int) -> Timings:
    timings = Timings()
    await play(url, spec, Timings(), 1)  # so that compiling is over
    pinging = asyncio.create_task(ping(url, timings))
    await asyncio.gather(*(play(url, spec, timings, moves) for _ in range(games)))
    pinging.cancel()
    return timings


def hasty_moves(spec: str, timings: Timings) -> int:
    """Moves that took under 60% of the time although there was a choice and no result in sight."""
    game = load_game(spec)
    engine = Engine(game)
    quick = [game.parse_position(text) for text, taken in timings.moves if taken < 0.6 * MOVE_MS]
    open_ones = [position for position in quick if len(game.legal_moves(position)) > 1]
    # A search that ends before its time has seen the result. Best-Reply Search never says exact.
    return sum(engine.analyze(position, time=0.2).seconds >= 0.2 for position in open_ones)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("games", nargs="*", default=["othello", "qubic"])
    parser.add_argument("--moves", type=int, default=400)
    arguments = parser.parse_args()
    with server() as running:
        for spec in arguments.games:
            for games in (1, 8):
                moves = arguments.moves * (1 if games == 1 else 3)
                timings = asyncio.run(measure(running.url, spec, games, moves))
                taken = [milliseconds for _, milliseconds in timings.moves]
                print(
                    f"{spec}, {games} at once: {len(taken)} moves, "
                    f"median {percentile(taken, 50):.1f} ms, 99% {percentile(taken, 99):.1f} ms, "
                    f"worst {max(taken):.1f} ms, {hasty_moves(spec, timings)} hasty; "
                    f"pings 99% {percentile(timings.pings, 99):.1f} ms, "
                    f"worst {max(timings.pings):.1f} ms",
                    flush=True,
                )


if __name__ == "__main__":
    main()
