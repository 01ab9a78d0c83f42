"""When the engine's moves arrive over the wire, at 50 ms a move."""

import argparse
import asyncio
import random
import time
from dataclasses import dataclass, field

from common import percentile, server

from plyground.clients import Clock, State, connect
from plyground.engine import Engine
from plyground.games import load_game

MOVE_MS, CLOCK_MS = 50, 3_000_000


@dataclass
class Timings:
    moves: list[float] = field(default_factory=list)
    """The milliseconds until each of the engine's moves arrived."""
    quick: list[str] = field(default_factory=list)
    """Positions in which it took under 60% of its time, by the server's clock."""
    pings: list[float] = field(default_factory=list)


async def play(url: str, spec: str, timings: Timings, wanted: int) -> None:
    """A random player against the engine in every other seat, timed from its own move."""
    seats = ["me"] + [f"engine:time={MOVE_MS}ms"] * (load_game(spec).players - 1)
    async with connect(url) as client:
        while len(timings.moves) < wanted:
            before: State | None = None
            asked, left = 0.0, [CLOCK_MS] * len(seats)
            match = (await client.create(spec, seats, clock=Clock(base_ms=CLOCK_MS))).match
            async for state in client.states(match):
                if before and (seat := before.to_move):
                    timings.moves.append(1000 * (time.perf_counter() - asked))
                    asked = time.perf_counter()
                    if left[seat] - state.clock_ms[seat] < 0.6 * MOVE_MS:
                        timings.quick.append(before.position)
                    left[seat] = state.clock_ms[seat]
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
    quick = map(game.parse_position, timings.quick)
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
                taken = timings.moves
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
