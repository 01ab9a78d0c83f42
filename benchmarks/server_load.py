"""The server under load, on loopback, with storage on. Reads /proc, so it needs Linux."""

import argparse
import asyncio
import contextlib
import gc
import os
import random
import resource
import signal
import sqlite3
import sys
import tempfile
import time
from pathlib import Path
from typing import Any

import msgspec
import uvloop
from common import cpu_seconds_of, percentile, server
from swarm import Light, frame
from websockets.asyncio.server import ServerConnection, serve


def memory_kib(pid: int) -> int:
    return int(Path(f"/proc/{pid}/statm").read_text().split()[1]) * resource.getpagesize() >> 10


class Table:
    """Two named bots, who play one rated match after another and move after `pause` seconds."""

    def __init__(self, game: str, pause: float) -> None:
        self.game, self.pause = game, pause
        self.latencies: list[float] = []
        self.acknowledged: dict[str, dict[int, str]] = {}
        self.finished, self.is_playing, self._sent = 0, False, 0.0
        self._phase = random.uniform(0, pause)
        self._tokens: list[str | None] = [None, None]
        self._name, self._latest = f"bot{random.getrandbits(60):x}", {}

    async def connect(self, url: str) -> None:
        self.clients = [await Light.open(url) for _ in range(2)]
        self._latest = {}
        for seat, client in enumerate(self.clients):
            client.on_message = lambda message, client=client: self._hear(client, message)
            welcome = await client.ask(
                type="hello", name=f"{self._name}-{seat}", token=self._tokens[seat]
            )
            self._tokens[seat] = welcome["token"]
            await client.ask(type="ping")  # so the states of live matches have come
        if not self._latest:
            await self.clients[0].ask(type="create", game=self.game, seats=["me", "open"])

    def start(self) -> None:
        self.is_playing = True
        for client, state in list(self._latest.items()):
            self._react(client, state)

    def _hear(self, client: Light, message: Any) -> None:
        if message["type"] == "state":
            if message.get("re") == 1:
                self.latencies.append(time.perf_counter() - self._sent)
                self.acknowledged.setdefault(message["match"], {})[message["ply"]] = message["last"]
            self._latest[client] = message
            if self.is_playing:
                self._react(client, message)

    def _react(self, client: Light, state: Any) -> None:
        if state["result"] and client is self.clients[0]:
            self.finished += 1
            client.send(type="create", game=self.game, seats=["me", "open"])
        elif None in state["players"]:
            self.clients[1].send(type="join", match=state["match"])
        elif state["to_move"] in state["you"]:
            # Each table keeps to its own beat, so that a hiccup does not bunch them up for good.
            now = time.perf_counter()
            beat = (
                self.pause and (self._phase - now - self.pause / 50) % self.pause + self.pause / 50
            )
            asyncio.get_running_loop().call_later(beat, self._move, client, state)

    def _move(self, client: Light, state: Any) -> None:
        self._sent, move = time.perf_counter(), random.choice(state["legal"])
        client.send(type="move", id=1, match=state["match"], ply=state["ply"], move=move)


async def seat_all(tables: list[Table], url: str) -> None:
    for start in range(0, len(tables), 100):
        await asyncio.gather(*(table.connect(url) for table in tables[start : start + 100]))
    for table in tables:
        table.start()


async def latencies_over(seconds: float, tables: list[Table]) -> list[float]:
    for table in tables:
        table.latencies.clear()
    await asyncio.sleep(seconds)
    return [1000 * latency for table in tables for latency in table.latencies]


def leave(tables: list[Table]) -> None:
    for table in tables:
        table.is_playing = False
        for client in table.clients:
            client.transport.abort()


async def crowd() -> None:
    with server() as running:
        await asyncio.sleep(1)
        empty, tables = memory_kib(running.pid), [Table("othello", 1.0) for _ in range(2500)]
        await seat_all(tables, running.url)
        await asyncio.sleep(7)
        taken = await latencies_over(30, tables)
        each = (memory_kib(running.pid) - empty) / 5000
        print(f"5,000 connections, {len(taken) / 30:.0f} moves/s, {each:.1f} KiB a connection")
        print("median, 99%, worst:", *(f"{percentile(taken, p):.1f} ms" for p in (50, 99, 100)))
        leave(tables)


async def echo_server() -> None:
    async def echo(socket: ServerConnection) -> None:
        with contextlib.suppress(Exception):
            async for message in socket:
                await socket.send(message)

    async with serve(echo, "127.0.0.1", 0, compression=None) as listening:
        print(f"ws://127.0.0.1:{listening.sockets[0].getsockname()[1]}", flush=True)
        await asyncio.sleep(60)


async def echo_rate() -> float:
    with server(command=[sys.executable, __file__, "echo_server"]) as running:
        clients, trips = [await Light.open(running.url) for _ in range(200)], []
        for client in clients:
            client.on_message = lambda m, client=client: (trips.append(0), client.send(**m))
            client.send(type="move", id=1, match="k3f9x2wq7d", ply=0, move="f5")
        before = cpu_seconds_of(running.pid)
        await asyncio.sleep(5)
        return len(trips) / (cpu_seconds_of(running.pid) - before)


async def throughput() -> None:
    for game in ("othello", "tictactoe"):
        theirs = await echo_rate()
        with server() as running:
            tables = [Table(game, 0) for _ in range(100)]
            await seat_all(tables, running.url)
            before = cpu_seconds_of(running.pid)
            ours = len(await latencies_over(5, tables)) / (cpu_seconds_of(running.pid) - before)
            leave(tables)
        print(f"{game}: {ours:,.0f} moves a CPU-second; echo {theirs:,.0f}; {ours / theirs:.1%}")


async def endurance() -> None:
    with server() as running:
        tables = [Table("pig:goal=1", 0) for _ in range(100)]  # the shortest rated game there is
        await seat_all(tables, running.url)
        for finished in range(20_000, 100_001, 20_000):
            async with asyncio.timeout(120):
                while sum(table.finished for table in tables) < finished:
                    await latencies_over(0.2, tables)
            print(f"{finished:,} matches: {memory_kib(running.pid) / 1024:.1f} MiB", flush=True)
        leave(tables)


async def crashes() -> None:
    tables = [Table("tictactoe", 0) for _ in range(30)]
    with tempfile.TemporaryDirectory() as folder:
        for _ in range(50):
            with server("--db", f"{folder}/db", "--workers", "1") as running:
                await seat_all(tables, running.url)
                await asyncio.sleep(random.uniform(0.1, 0.4))
                os.kill(running.pid, signal.SIGKILL)
                await asyncio.gather(
                    *(client.closed for table in tables for client in table.clients)
                )
                leave(tables)
        with contextlib.closing(sqlite3.connect(f"{folder}/db")) as db:
            stored = set(
                db.execute(
                    "SELECT id, e.number + 1, text FROM entries e, matches m WHERE m.number = match"
                )
            )
            (ended,) = db.execute(
                "SELECT count(*) FROM matches WHERE rated AND result IS NOT NULL"
            ).fetchone()
            (counted,) = db.execute("SELECT sum(games) FROM ratings").fetchone()
    told = {
        (id, *move)
        for t in tables
        for id, moves in t.acknowledged.items()
        for move in moves.items()
    }
    print(f"50 crashes: {len(told):,} moves acknowledged, {len(told - stored)} lost;")
    print(f"{ended:,} rated matches, and ratings that count {counted / 2:,.1f}")


async def nuisances() -> None:
    async def flood(url: str) -> None:
        client = await Light.open(url)
        await client.ask(type="hello")
        client.transport.pause_reading()
        burst = frame(msgspec.msgpack.encode({"type": "ping"})) * 200
        while not client.closed.done():
            client.transport.write(burst)
            await asyncio.sleep(0.001)

    async def idle(url: str) -> None:
        client = await Light.open(url)
        await client.ask(type="hello")
        for match in (await client.ask(type="lobby"))["matches"][:100]:
            await client.ask(type="watch", match=match["match"])
        client.transport.pause_reading()
        while not client.closed.done():
            client.transport.write(frame(b"", 0x8A))  # fails once the server has hung up
            await asyncio.sleep(0.2)

    with server() as running:
        tables = [Table("pig:goal=300", 0.05) for _ in range(100)]
        await seat_all(tables, running.url)
        for name, nuisance in (("a flood", flood), ("a spectator that never reads", idle)):
            usual = percentile(await latencies_over(4, tables), 99)
            began, timing = time.monotonic(), asyncio.create_task(latencies_over(4, tables))
            await asyncio.wait_for(nuisance(running.url), 90)
            seconds = time.monotonic() - began
            await timing
            during = percentile([1000 * each for table in tables for each in table.latencies], 99)
            print(f"{name}: dropped in {seconds:.1f} s; 99% {during:.1f} ms, usually {usual:.1f}")
        leave(tables)


async def spectators() -> None:
    async def follow(audience: list[Light], table: Table) -> None:
        watched = None
        while True:
            if (match := next(reversed(table.acknowledged), None)) != watched:
                for client in audience:
                    client.send(type="watch", match=match)
            watched = match
            await asyncio.sleep(0.05)

    with server() as running:
        table = Table("chinese-checkers", 0.05)
        await seat_all([table], running.url)
        audience = [await Light.open(running.url) for _ in range(200)]
        for client in audience:
            await client.ask(type="hello")
        alone = await latencies_over(20, [table])
        heard = list[object]()
        for client in audience:
            client.on_message = lambda message: heard.append(message["type"])
        following = asyncio.create_task(follow(audience, table))
        watched = await latencies_over(20, [table])
        following.cancel()
        print(f"{len(heard) / len(watched):.0f} spectators' states a move")
        for name, taken in (("alone", alone), ("watched", watched)):
            print(f"{name}: median, 99%:", *(f"{percentile(taken, p):.1f} ms" for p in (50, 99)))
        leave([table])


def main() -> None:
    loads = crowd, throughput, endurance, crashes, nuisances, spectators, echo_server
    parts = {part.__name__: part for part in loads}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("part", choices=parts)
    resource.setrlimit(resource.RLIMIT_NOFILE, (resource.getrlimit(resource.RLIMIT_NOFILE)[1],) * 2)
    gc.disable()  # this process's pauses would count against the server
    uvloop.run(parts[parser.parse_args().part]())


if __name__ == "__main__":
    main()
